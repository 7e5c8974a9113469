import { type CsvOptions, parseCsv } from '../../vendor';
import { decodeText } from '../encodings';
import { Refusal } from '../reader';
import { sheetsOf } from '../workbook/workbook';
import { binaryKind, isWorkbook, textKind } from './fileKinds';
import {
	FileBudget,
	type Grid,
	type GridRow,
	MAX_ROW_LENGTH,
	MAX_ROWS,
	packRow,
	UnreadableFile,
} from './grid';
import { byLikeness, HEADER_WITHIN, type HeaderWish, likeliestHeader } from './header';

const SEPARATORS = [',', ';', '\t', '|'];
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*$/im;
/** Enough for the lines among which the header is looked for. */
const HEAD_LENGTH = 200_000;

function split(text: string, delimiter: string, more: CsvOptions): string[][] {
	return parseCsv(text, {
		delimiter,
		record_delimiter: '\n',
		relax_column_count: true,
		relax_quotes: true,
		ltrim: delimiter !== '\t',
		...more,
	});
}

const breaksIn = (cells: string[]): number =>
	cells.reduce(
		(count, cell) => (cell.includes('\n') ? count + cell.split('\n').length - 1 : count),
		0,
	);

function hasLongLine(text: string): boolean {
	for (let start = 0; start + MAX_ROW_LENGTH < text.length;) {
		const end = text.lastIndexOf('\n', start + MAX_ROW_LENGTH);
		if (end < start) return true;
		start = end + 1;
	}
	return false;
}

function rowsOfText(text: string, delimiter: string, budget: FileBudget): GridRow[] | Refusal {
	const rows: GridRow[] = [];
	let line = 1;
	const take = (cells: string[]): null => {
		if (cells.some((cell) => cell.trim() !== '')) {
			const packed = packRow(cells);
			budget.spend(packed.length, 1);
			rows.push({ line, packed });
		}
		line += 1 + breaksIn(cells);
		return null;
	};
	try {
		split(text, delimiter, { on_record: take });
		return rows;
	} catch (error) {
		return new Refusal(
			error instanceof UnreadableFile
				? error.message
				: `has a quotation mark on line ${line} that is never closed, so it may be cut short. Export it again.`,
		);
	}
}

/** A delimited text file, split by whichever separator gives the likeliest header. */
export function gridOfText(
	bytes: Buffer,
	wish: HeaderWish,
	encoding?: string,
	budget = new FileBudget(),
): Grid | Refusal {
	const kind = binaryKind(bytes);
	if (kind) return kind;
	// Old programs end a file with Ctrl-Z.
	const whole = decodeText(bytes, encoding).replace(/\r\n?/g, '\n').replaceAll('\x1a', '');
	const refusal = textKind(whole);
	if (refusal) return refusal;
	if (hasLongLine(whole))
		return new Refusal(
			'has a line of over a million characters, so it is no table. Export the ledger as CSV.',
		);

	const [stated, separator] = SEPARATOR_LINE.exec(whole.slice(0, 50).split('\n')[0]) ?? [];
	const text = whole.slice(stated?.length);
	const [header] = (separator && !/["\w]/.test(separator) ? [separator, ...SEPARATORS] : SEPARATORS)
		.flatMap((delimiter) => {
			const head = split(text.slice(0, HEAD_LENGTH), delimiter, {
				to: HEADER_WITHIN,
				skip_records_with_error: true,
			});
			const found = likeliestHeader(head, wish);
			return found ? [{ ...found, delimiter }] : [];
		})
		.sort(byLikeness);
	const rows = rowsOfText(text, header?.delimiter ?? ',', budget);
	return rows instanceof Refusal ? rows : { rows };
}

/** A text file's one table, or a workbook's sheets: those that are visible, or else the one named. */
export async function gridsOfFile(
	bytes: Buffer,
	wish: HeaderWish,
	{ encoding, sheet }: { encoding?: string; sheet?: string },
	budget?: FileBudget,
): Promise<Grid[] | Refusal> {
	if (isWorkbook(bytes)) return await sheetsOf(bytes, sheet, budget ?? new FileBudget(MAX_ROWS));
	const grid = gridOfText(bytes, wish, encoding, budget);
	return grid instanceof Refusal ? grid : [grid];
}
