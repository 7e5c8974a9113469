import { mapPaced } from '../../pace';
import { decodeText } from '../encodings';
import { isBlank, Refusal } from '../reader';
import { sheetsOf } from '../workbook/workbook';
import { recordsOf } from './delimited';
import { binaryKind, isWorkbook, NoTable, textKind } from './fileKinds';
import type { Grid, GridRow } from './grid';
import { FileBudget, MAX_ROW_LENGTH, MAX_ROWS, packRow, rowsOfGrid } from './grid';
import type { HeaderWish } from './header';
import { byLikeness, HEADER_WITHIN, likeliestHeader } from './header';
import { sampleOfGrid } from './sample';
import type { Table } from './table';

const SEPARATORS = [',', ';', '\t', '|'];
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*$/im;
/** Enough for the lines among which the header is looked for. */
const HEAD_LENGTH = 200_000;

function hasLongLine(text: string): boolean {
	for (let start = 0; start + MAX_ROW_LENGTH < text.length;) {
		const end = text.lastIndexOf('\n', start + MAX_ROW_LENGTH);
		if (end < start) return true;
		start = end + 1;
	}
	return false;
}

/** The first records, as far as this separator can split them. */
function headOf(text: string, delimiter: string): string[][] {
	const head: string[][] = [];
	try {
		for (const { cells } of recordsOf(text.slice(0, HEAD_LENGTH), delimiter))
			if (cells.some(Boolean) && head.push(cells) === HEADER_WITHIN) break;
	} catch {
		// What cannot be split so has another separator, or is refused when it is read.
	}
	return head;
}

async function rowsOfText(
	text: string,
	delimiter: string,
	budget: FileBudget,
): Promise<GridRow[] | Refusal> {
	const packed = mapPaced(recordsOf(text, delimiter), ({ line, cells }) => {
		if (cells.every(isBlank)) return undefined;
		const row = { line, packed: packRow(cells) };
		budget.spend(row.packed.length, 1);
		return row;
	});
	return await packed.catch((error: Error) => new Refusal(error.message));
}

/** A delimited text file, split by whichever separator gives the likeliest header. */
export async function gridOfText(
	bytes: Buffer,
	wish: HeaderWish,
	encoding?: string,
	budget = new FileBudget(),
): Promise<Grid | Refusal> {
	const kind = binaryKind(bytes);
	if (kind) return kind;
	// Old programs end a file with Ctrl-Z.
	const whole = (await decodeText(bytes, encoding)).replaceAll('\x1a', '');
	const refusal = textKind(whole);
	if (refusal) return refusal;
	if (hasLongLine(whole))
		return new NoTable(
			'has a line of over a million characters, so it is no table',
			'Export the ledger as CSV.',
		);

	const [stated, separator] = SEPARATOR_LINE.exec(whole.slice(0, 50).split('\n')[0]) ?? [];
	const text = whole.slice(stated?.length);
	const [header] = (separator && !/["\w]/.test(separator) ? [separator, ...SEPARATORS] : SEPARATORS)
		.flatMap((delimiter) => {
			const found = likeliestHeader(headOf(text, delimiter), wish);
			return found ? [{ ...found, delimiter }] : [];
		})
		.sort(byLikeness);
	const rows = await rowsOfText(text, header?.delimiter ?? ',', budget);
	return rows instanceof Refusal ? rows : { rows };
}

/** A text file's one table, or a workbook's sheets: those that are visible, or else the one named. */
export async function tablesOfFile(
	{ bytes, item }: { bytes: Buffer; item: number },
	wish: HeaderWish,
	{ encoding, sheet }: { encoding?: string; sheet?: string },
	budget?: FileBudget,
): Promise<Table[] | Refusal> {
	const grids = isWorkbook(bytes)
		? await sheetsOf(bytes, sheet, budget ?? new FileBudget(MAX_ROWS))
		: await gridOfText(bytes, wish, encoding, budget);
	if (grids instanceof Refusal) return grids;
	return [grids].flat().map((grid) => ({
		sheet: grid.sheet,
		sample: (own) => sampleOfGrid(grid, own),
		rows: async (own) => await rowsOfGrid(grid, own, item),
	}));
}
