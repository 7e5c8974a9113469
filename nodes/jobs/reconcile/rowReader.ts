import { sum, ZERO } from '../../invoice/money';
import type { PaidState } from '../../invoice/status';
import { readExactAmount } from '../../reading/amounts';
import { decimalsOf, minorUnitsIn } from '../../reading/decimals';
import { amountWithExponent } from '../../reading/exponents';
import { textAt } from '../../reading/json';
import {
	isBlank,
	type Reader,
	readWith,
	Refusal,
	type Settings,
	unwrapped,
} from '../../reading/reader';
import { dateFormatOf, numberFormatOf } from '../../reading/tables/formats';
import type { TableRow } from '../../reading/tables/table';
import { Big } from '../../vendor';
import { type Column, COLUMNS, type LedgerSettings } from './model';
import { isDate, paidStateReader } from './paidStates';
import { datevPosting, readSign } from './rowKinds';

const AMOUNTS = [
	'amountField',
	'paidAmountField',
	'dueAmountField',
	'taxField',
	'creditField',
] as const;

/** The names of the columns to read, in the order in which a row holds their cells. */
export const wantedColumns = ({ columns, ageColumns = [] }: LedgerSettings): string[] => [
	...COLUMNS.flatMap((column) => columns[column] ?? []),
	...ageColumns,
];

/** Reads single cells of a ledger, each in its column's own format. */
export class RowReader {
	readonly readState: Reader<PaidState>;
	private readonly places: Map<Column, number>;
	private readonly formats = new Map<Column, Settings['numberFormat']>();
	private settings: Settings;
	/** The settings for each currency and format, as copying them for each cell is slow. */
	private readonly variants = new Map<string, Settings>();
	/** Set for books that write every invoice with a minus, or on the credit side. */
	isReversed = false;
	/** Set where the paid state is a date, so that an empty cell says unpaid. */
	isPaidByDate = false;

	constructor(readonly how: LedgerSettings) {
		this.places = new Map(
			COLUMNS.filter((column) => how.columns[column]).map((column, place) => [column, place]),
		);
		this.readState = paidStateReader(how.ownWords);
		this.settings = how.settings;
	}

	/** A format that the user has set outranks what the values show. */
	learnFormats(rows: TableRow[]): void {
		const valuesOf = (column: Column): unknown[] =>
			this.places.has(column) ? rows.map((row) => this.cell(row, column)) : [];
		const ages = rows.flatMap((row) => row.cells.slice(this.places.size));
		for (const column of this.settings.numberFormat ? [] : AMOUNTS)
			this.formats.set(
				column,
				numberFormatOf(
					column === 'amountField' ? [...valuesOf(column), ...ages] : valuesOf(column),
				),
			);
		this.isPaidByDate = valuesOf('paidStateField').some(isDate);
		this.settings = {
			...this.settings,
			dateFormat: this.settings.dateFormat ?? dateFormatOf(valuesOf('dateField')),
		};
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
		const ages = row.cells
			.slice(this.places.size)
			.map((cell) => this.figure(cell, 'amountField', currencyCode));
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
		const isTurned = ((sign === -1) !== Boolean(this.posting(row)?.isSwapped)) !== this.isReversed;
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
		const numberFormat = this.formats.get(column);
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
