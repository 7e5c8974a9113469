// The rows of an export that are no invoice.
import { InputError } from '../../invoice/input/problems';
import { isBlank, quote } from '../../reading/reader';
import { namesOfColumns } from '../../reading/tables/header';
import type { TableRow } from '../../reading/tables/table';
import { squash } from '../../reading/texts';
import { kindOfType, type RowKind } from './rowKinds';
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

/** Gives what tells a row that is no invoice by its type or its accounts, and a warning for each type that is not known. */
export function typeSkipper(
	rows: TableRow[],
	reader: RowReader,
	warnings: string[],
): (row: TableRow) => SkipReason | undefined {
	const { invoiceTypes, columns } = reader.how;
	const own = invoiceTypes && new Set(invoiceTypes.map(squash));
	const kinds = new Map<string, RowKind | undefined>();
	for (const type of new Set(rows.map((row) => reader.textOf(row, 'typeField')))) {
		const kind = kindOfType(type);
		if (type)
			kinds.set(
				type,
				own
					? own.has(squash(type))
						? 'invoice'
						: kind === 'invoice'
							? 'other'
							: (kind ?? 'other')
					: kind,
			);
	}
	const unknown = [...kinds].flatMap(([type, kind]) => (kind ? [] : type));
	const hasInvoices = [...kinds.values()].includes('invoice');
	if (kinds.size > 0 && !hasInvoices && unknown.length !== 1)
		throw new InputError([
			`Invoice Types: the column ${quote(columns.typeField)} has ${namesOfColumns([...kinds.keys()])}, and it is not clear which of them are invoices. Enter those under Invoice Types in Options.`,
		]);
	if (hasInvoices && unknown.length > 0)
		warnings.push(
			`Rows of the type ${namesOfColumns(unknown)} were not taken for invoices. If they are, list all the types that are under Invoice Types in Options.`,
		);
	return (row) => {
		const type = reader.textOf(row, 'typeField');
		const kind = type
			? (kinds.get(type) ?? (hasInvoices ? 'other' : 'invoice'))
			: reader.posting(row)?.kind;
		return kind === 'invoice' ? undefined : kind;
	};
}

export function skipReason(row: TableRow, reader: RowReader): SkipReason | undefined {
	const { numberField = '', amountField = '' } = reader.how.columns;
	const [number, amount] = [reader.textOf(row, 'numberField'), reader.textOf(row, 'amountField')];
	// What is neither empty nor text is left for the reader to refuse.
	if (number === '' && !isBlank(reader.cell(row, 'numberField'))) return undefined;
	if (!/[\p{L}\d]/u.test(number)) {
		if (row.text.split('\t').some(isTotal)) return 'total';
		return /\d/.test(amount) ? 'noNumber' : 'text';
	}
	if (isTotal(number)) return 'total';
	if (/\d/.test(amount)) return undefined;
	if (squash(number) === squash(numberField) && squash(amount) === squash(amountField))
		return 'header';
	const isAlone = row.text === number;
	return (isAlone && /\s|^\D{5,}$/.test(number)) ||
		/^[#*]\s|(\S+\s+){2}\S/.test(number.slice(0, 200))
		? 'text'
		: undefined;
}
