// The rows of an export that are no invoice.
import { isBlank } from '../../../reading/reader';
import type { TableRow } from '../../../reading/tables/table';
import { squash } from '../../../reading/texts';
import type { RowReader } from './rowReader';

export const SKIP_REASONS = {
	total: 'It is a total.',
	header: 'It repeats the header.',
	text: 'It is a heading or a footer.',
	noNumber: 'It has no number.',
	payment: 'It is a payment.',
	credit: 'It is a credit note.',
	estimate: 'It is an estimate or an order.',
	other: 'It is another kind of transaction.',
	notIssued: 'It is a draft, or has been voided.',
};
export type SkipReason = keyof typeof SKIP_REASONS;

export interface SkippedRow {
	row: TableRow;
	reason: SkipReason;
}

const TOTAL_WORD =
	'(grand |sub[- ]?|sous[- ])?(total(s|e|es|i|en)?|totaal|totaux)|(gesamt|zwischen|end)?summen?|gesamt(betrag|ergebnis)?|übertrag|eindtotaal|sum|suma|somme|somma|soma';
/** A word for total, alone or with a label; followed by a short number, it names an invoice. */
const TOTAL = new RegExp(
	`^[^\\p{L}\\d]*(${TOTAL_WORD})($|:|\\s(?!\\W*\\d{1,3}$))|\\s(${TOTAL_WORD}):?$`,
	'iu',
);
const isTotal = (cell: string): boolean => cell.length < 200 && TOTAL.test(cell);

/** Those that structure a report, and so may end a section of it. */
export const isFurniture = (reason?: SkipReason): boolean =>
	reason === 'total' || reason === 'header' || reason === 'text';

export function skipReason(row: TableRow, reader: RowReader): SkipReason | undefined {
	const { numberField = '', amountField = '' } = reader.how.columns;
	const [number, amount] = [reader.textOf(row, 'numberField'), reader.textOf(row, 'amountField')];
	// What is neither empty nor text is left for the reader to refuse.
	if (number === '' && !isBlank(reader.cell(row, 'numberField'))) return undefined;
	if (!/[\p{L}\d]/u.test(number)) {
		if (row.text.split('\t').some(isTotal)) return 'total';
		return /\d/.test(amount) ? 'noNumber' : 'text';
	}
	// A grouped list heads each group with its name, its count and its sum.
	if (isTotal(number) || /\p{L}\.? \(\d+\)$/u.test(number)) return 'total';
	if (/^(ouverture|opening( balance)?|saldovortrag|a-?nouveaux?)\b/i.test(number)) return 'other';
	if (/\d/.test(amount)) return undefined;
	if (squash(number) === squash(numberField) && squash(amount) === squash(amountField))
		return 'header';
	const isAlone = row.text === number;
	return (isAlone && /\s|^\D{5,}$/.test(number)) ||
		/^[#*]\s|(\S+\s+){2}\S/.test(number.slice(0, 200))
		? 'text'
		: undefined;
}
