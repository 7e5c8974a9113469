import { type CsvOptions, parseCsv } from '../../vendor';
import { decodeText } from '../encodings';
import { Refusal } from '../reader';
import { binaryKind, textKind } from './fileKinds';
import { byLikeness, type Header, HEADER_WITHIN, headerFault, likeliestHeader } from './header';
import { type TableRow, textOfCells } from './table';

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

/** Spreadsheets keep leading zeros by writing `="0151"` or `'0151`. */
const unguarded = (cell: string | undefined): string | undefined =>
	cell?.replace(/^="(.*)"$|^'(\d+)$/, '$1$2');

const breaksIn = (cells: string[]): number =>
	cells.reduce(
		(count, cell) => (cell.includes('\n') ? count + cell.split('\n').length - 1 : count),
		0,
	);

function rowsBelow(
	header: Header,
	text: string,
	delimiter: string,
	item: number,
): TableRow[] | Refusal {
	const rows: TableRow[] = [];
	let line = 1;
	let index = 0;
	const take = (cells: string[]): null => {
		const filled = cells.findLastIndex((cell) => cell.trim() !== '') + 1;
		if (index++ > header.index && filled > 0) {
			const width = header.cells.length;
			rows.push({
				item,
				line,
				cells: header.places.map(([place]) => unguarded(cells[place])),
				text: textOfCells(cells),
				surplus: Math.max(filled, Math.min(cells.length, width)) - width,
			});
		}
		line += 1 + breaksIn(cells);
		return null;
	};
	try {
		split(text, delimiter, { on_record: take });
		return rows;
	} catch {
		return new Refusal(
			`has a quotation mark on line ${line} that is never closed. The file may be cut short: export it again.`,
		);
	}
}

/** The rows of a delimited text file, below the header that holds these names. */
export function rowsOfFile(
	bytes: Buffer,
	names: string[],
	item: number,
	encoding?: string,
): TableRow[] | Refusal {
	const kind = binaryKind(bytes);
	if (kind) return kind;
	// Old programs end a file with Ctrl-Z.
	const whole = decodeText(bytes, encoding).replace(/\r\n?/g, '\n').replaceAll('\x1a', '');
	const refusal = textKind(whole);
	if (refusal) return refusal;

	const [stated, separator] = SEPARATOR_LINE.exec(whole.slice(0, 50).split('\n')[0]) ?? [];
	const text = whole.slice(stated?.length);
	const [header] = (separator && !/["\w]/.test(separator) ? [separator, ...SEPARATORS] : SEPARATORS)
		.flatMap((delimiter) => {
			const head = split(text.slice(0, HEAD_LENGTH), delimiter, {
				to: HEADER_WITHIN,
				skip_records_with_error: true,
			});
			const found = likeliestHeader(head, names);
			return found ? [{ ...found, delimiter }] : [];
		})
		.sort(byLikeness);
	if (!header?.cells.some(Boolean))
		return new Refusal('has no header. Export the ledger again, with the names of its columns.');
	return headerFault(header, names) ?? rowsBelow(header, text, header.delimiter, item);
}
