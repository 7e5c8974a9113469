// Splitting delimited text, one record at a time. csv-parse cannot pause, and builds an error for
// every row of another length, which took 13 seconds for a file of blank lines.
import { MAX_COLUMNS, tooWide, UnreadableFile } from './grid';

export interface TextRecord {
	line: number;
	cells: string[];
}

/** Where the quotation mark at `start` is closed. Two in a row stand for one. */
function closingQuote(text: string, start: number): number {
	let end = text.indexOf('"', start + 1);
	while (end >= 0 && text[end + 1] === '"') end = text.indexOf('"', end + 2);
	return end;
}

/** The lines end in `\n`. A quotation mark inside a value is part of it. */
export function* recordsOf(text: string, delimiter: string): Generator<TextRecord, void> {
	const endOfCell = new RegExp(
		`[\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}\\n]|$`,
		'g',
	);
	for (let at = 0, line = 1; at < text.length;) {
		const record: TextRecord = { line, cells: [] };
		do {
			while (text[at] === ' ' || (text[at] === '\t' && delimiter !== '\t')) at++;
			const closed = text[at] === '"' ? closingQuote(text, at) : at;
			if (closed < 0)
				throw new UnreadableFile(
					`has a quotation mark on line ${record.line} that is never closed, so it may be cut short. Export it again.`,
				);
			endOfCell.lastIndex = closed;
			const end = endOfCell.exec(text)?.index ?? text.length;
			const cell = text.slice(at, end);
			if (closed > at) line += cell.split('\n').length - 1;
			const isQuoted = closed > at && text.slice(closed + 1, end).trim() === '';
			// Empty cells past the limit are only separators that a spreadsheet has padded the row with.
			if (record.cells.length < MAX_COLUMNS)
				record.cells.push(isQuoted ? text.slice(at + 1, closed).replaceAll('""', '"') : cell);
			else if (cell.trim() !== '') throw tooWide();
			at = end + 1;
		} while (text[at - 1] === delimiter);
		line++;
		yield record;
	}
}
