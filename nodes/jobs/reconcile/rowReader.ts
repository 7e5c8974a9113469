import { ZERO } from '../../invoice/money';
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
import type { Big } from '../../vendor';
import { type Column, type Columns, COLUMNS, type LedgerSettings } from './model';
import { type PaidState, paidStateReader } from './paidStates';

const AMOUNTS = ['amountField', 'paidAmountField', 'dueAmountField'] as const;

/** The names of the columns to read, in the order in which a row holds their cells. */
export const wantedColumns = (columns: Columns): string[] =>
	COLUMNS.flatMap((column) => columns[column] ?? []);

/** Reads single cells of a ledger, each in its column's own format. */
export class RowReader {
	readonly readState: Reader<PaidState>;
	private readonly places: Map<Column, number>;
	private readonly formats = new Map<Column, Settings['numberFormat']>();
	private settings: Settings;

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
		for (const column of this.settings.numberFormat ? [] : AMOUNTS)
			this.formats.set(column, numberFormatOf(valuesOf(column)));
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
		return isBlank(cell) ? undefined : readWith(read, cell, this.settings);
	}

	amount(row: TableRow, column: Column, currencyCode?: string): Big | Refusal | undefined {
		const cell = this.cell(row, column);
		if (isBlank(cell)) return undefined;
		const expanded = amountWithExponent(cell);
		if (expanded instanceof Refusal) return expanded;
		// Accounting formats write zero as a dash.
		if (typeof cell === 'string' && /^\s*\p{Sc}?\s*[-–—]\s*\p{Sc}?\s*$/u.test(cell)) return ZERO;
		if (expanded)
			return this.settings.amountUnit === 'minor'
				? expanded.div(minorUnitsIn(currencyCode))
				: expanded;

		const settings = { ...this.settings, currencyCode };
		const numberFormat = this.formats.get(column);
		// A currency without decimals settles "1,234" by itself, whatever the other rows' currencies do.
		const alone =
			numberFormat && decimalsOf(currencyCode) > 0 ? undefined : readExactAmount(cell, settings);
		return !alone || (alone instanceof Refusal && numberFormat)
			? readExactAmount(cell, { ...settings, numberFormat })
			: alone;
	}
}
