import { sum, ZERO } from '../../../invoice/money';
import { invoiceOfNote } from '../../../invoice/notes';
import { numberKey } from '../../../invoice/numbers';
import type { PaidState } from '../../../invoice/status';
import { readExactAmount } from '../../../reading/amounts';
import { decimalsOf, minorUnitsIn } from '../../../reading/decimals';
import { amountWithExponent } from '../../../reading/exponents';
import { textAt } from '../../../reading/json';
import {
	isBlank,
	type Reader,
	readWith,
	Refusal,
	type Settings,
	unwrapped,
} from '../../../reading/reader';
import type { TableRow } from '../../../reading/tables/table';
import { Big } from '../../../vendor';
import { type Column, COLUMNS, type Layout } from '../model';
import { paidStateReader } from './paidStates';
import { datevPosting, isReceivable, readSign, type RowKind } from './rowKinds';

/** A row with what it adds to its invoice. The amount is unset if the row has none, or it cannot be read. */
export interface Posted {
	row: TableRow;
	amount?: Big;
}

export const amountsOf = (all: Posted[]): Big[] => all.flatMap(({ amount }) => amount ?? []);
export const isDebit = ({ amount }: Posted): boolean => amount?.gt(0) ?? false;
export const isCredit = ({ amount }: Posted): boolean => amount?.lt(0) ?? false;
export const areEqual = (all: Posted[]): boolean =>
	amountsOf(all).every((amount, _, [first]) => amount.eq(first));

/** The names of the columns to read, in the order in which a row holds their cells. */
export const wantedColumns = ({ columns, ageColumns = [] }: Layout): string[] => [
	...COLUMNS.flatMap((column) => columns[column] ?? []),
	...ageColumns,
];

/** Reads single cells of a ledger, each in its column's own format. */
export class RowReader {
	readonly readState: Reader<PaidState | undefined>;
	private readonly places: Map<Column, number>;
	private readonly types: Map<string, RowKind>;
	private readonly settings: Settings;
	/** The settings for each currency and format, as copying them for each cell is slow. */
	private readonly variants = new Map<string, Settings>();

	constructor(readonly how: Layout) {
		this.places = new Map(
			COLUMNS.filter((column) => how.columns[column]).map((column, place) => [column, place]),
		);
		this.readState = paidStateReader(how.ownWords);
		this.settings = how.settings;
		this.types = new Map(how.types);
	}

	/** What the rows of one invoice have in common. */
	nameOf(row: TableRow): string {
		return this.noteOf(row)?.number ?? this.writtenName(row);
	}

	/** Set for a credit note or a debit note under the number that Get Document gave it. */
	noteOf(row: TableRow): ReturnType<typeof invoiceOfNote> {
		const name = this.how.noteNumbers?.size ? this.writtenName(row) : '';
		return this.how.noteNumbers?.has(name) ? invoiceOfNote(name) : undefined;
	}

	private writtenName(row: TableRow): string {
		return this.how.matchBy === 'key'
			? this.textOf(row, 'numberField')
			: numberKey(this.textOf(row, 'numberField'));
	}

	/** By its type, or else by its accounts. */
	kindOf(row: TableRow): RowKind {
		const kind =
			this.types.get(this.textOf(row, 'typeField')) ?? this.posting(row)?.kind ?? 'invoice';
		return kind !== 'payment' && this.noteOf(row) ? 'credit' : kind;
	}

	isReceivable(row: TableRow): boolean {
		return isReceivable(this.textOf(row, 'accountField'));
	}

	/** Some books say in a second column whether an invoice was issued, and that outranks whether it was paid. */
	stateColumnOf(row: TableRow): Column {
		return this.read(row, 'issueStateField', this.readState) === 'canceled'
			? 'issueStateField'
			: 'paidStateField';
	}

	stateOf(row: TableRow): PaidState | Refusal | undefined {
		return this.read(row, this.stateColumnOf(row), this.readState);
	}

	posted(row: TableRow): Posted {
		const amount = this.total(row);
		return { row, amount: amount instanceof Refusal ? undefined : amount };
	}

	/** The further cells of an ageing report. */
	ages(row: TableRow): unknown[] {
		return row.cells.slice(this.places.size);
	}

	cell(row: TableRow, column: Column): unknown {
		return unwrapped(row.cells[this.places.get(column) ?? -1], this.settings);
	}

	textOf(row: TableRow, column: Column): string {
		return textAt(this.cell(row, column))?.trim() ?? '';
	}

	/** Undefined for an empty cell. */
	read<T>(row: TableRow, column: Column, read: Reader<T>): T | Refusal | undefined {
		const cell = this.cell(row, column);
		if (cell instanceof Refusal) return cell;
		return isBlank(cell) ? undefined : readWith(read, cell, this.settings);
	}

	posting(row: TableRow): ReturnType<typeof datevPosting> {
		return this.places.has('contraAccountField')
			? datevPosting(this.textOf(row, 'accountField'), this.textOf(row, 'contraAccountField'))
			: undefined;
	}

	/** What a row adds to its invoice: its amount with its tax and its sign. */
	total(row: TableRow, currencyCode?: string): Big | Refusal | undefined {
		const [amount, tax, credit] = (['amountField', 'taxField', 'creditField'] as const).map(
			(column) => this.amount(row, column, currencyCode),
		);
		const ages = this.ages(row).map((cell) => this.figure(cell, 'amountField', currencyCode));
		const parts = [
			amount,
			tax,
			credit instanceof Big ? credit.abs().neg() : credit,
			...ages,
		].filter((part) => part !== undefined);
		const sign = this.read(row, 'signField', readSign) ?? 1;
		const refusal = [...parts, sign].find((part) => part instanceof Refusal);
		if (refusal ?? (parts.length === 0 || (amount === undefined && tax !== undefined)))
			return refusal;
		const isTurned =
			((sign === -1) !== Boolean(this.posting(row)?.isSwapped)) !== Boolean(this.how.isReversed);
		const total = parts.length === 1 ? (parts[0] as Big) : sum(parts as Big[]);
		return isTurned ? total.neg() : total;
	}

	amount(row: TableRow, column: Column, currencyCode?: string): Big | Refusal | undefined {
		return this.places.has(column)
			? this.figure(this.cell(row, column), column, currencyCode)
			: undefined;
	}

	private figure(cell: unknown, column: Column, currencyCode?: string): Big | Refusal | undefined {
		if (isBlank(cell)) return undefined;
		if (cell instanceof Refusal) return cell;
		const expanded = amountWithExponent(cell);
		if (expanded instanceof Refusal) return expanded;
		// Accounting formats write zero as a dash.
		if (typeof cell === 'string' && /^\s*\p{Sc}?\s*[-–—]\s*\p{Sc}?\s*$/u.test(cell)) return ZERO;
		if (expanded)
			return this.settings.amountUnit === 'minor'
				? expanded.div(minorUnitsIn(currencyCode))
				: expanded;

		const settings = this.settingsFor(currencyCode);
		const numberFormat = this.how.numberFormats?.[column];
		// A currency without decimals settles "1,234" by itself, whatever the other rows' currencies do.
		const alone =
			numberFormat && decimalsOf(currencyCode) > 0 ? undefined : readExactAmount(cell, settings);
		return !alone || (alone instanceof Refusal && numberFormat)
			? readExactAmount(cell, this.settingsFor(currencyCode, numberFormat))
			: alone;
	}

	private settingsFor(currencyCode?: string, numberFormat = this.settings.numberFormat): Settings {
		const name = `${currencyCode} ${numberFormat}`;
		const settings = this.variants.get(name) ?? { ...this.settings, currencyCode, numberFormat };
		this.variants.set(name, settings);
		return settings;
	}
}
