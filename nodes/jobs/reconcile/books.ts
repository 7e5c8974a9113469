// The user's books as they arrive, and the ledger that they are read into.
import { InputError } from '../../invoice/input/problems';
import type { Invoice } from '../../invoice/model';
import { quote, Refusal } from '../../reading/reader';
import type { HeaderWish } from '../../reading/tables/header';
import type { Sample } from '../../reading/tables/sample';
import type { TableRow } from '../../reading/tables/table';
import { findColumns, type Layout, NO_COLUMN } from './columns/findColumns';
import { isUsualHeading } from './columns/vocabulary';
import { type Ledger, readLedger } from './ledger';
import type { LedgerSettings, MatcherFor } from './model';
import { kindOfType } from './rowKinds';
import { wantedColumns } from './rowReader';

/** One input item's file, or all the input items. */
export interface Source {
	/** For messages. */
	name: string;
	/** One for each sheet that could hold the ledger. */
	tables: Table[];
}

export interface Table {
	sheet?: string;
	sample(wish: HeaderWish): Sample;
	rows(wish: HeaderWish): TableRow[] | Refusal;
}

/** What PayPal's invoices can tell about the books. */
export interface Known {
	matcherFor: MatcherFor;
	inRange: Invoice[];
}

export function wishOf(how: LedgerSettings): HeaderWish {
	return {
		names: wantedColumns(how).filter((name) => name !== NO_COLUMN),
		isUsual: how.findsColumns ? isUsualHeading : undefined,
	};
}

function rowsOrThrow(table: Table, { name }: Source, how: LedgerSettings): TableRow[] {
	const rows = table.rows(wishOf(how));
	if (rows instanceof Refusal) throw new InputError([`${name} ${rows.reason}`]);
	return rows;
}

function layoutOf(table: Table, source: Source, how: LedgerSettings, known?: Known): Layout {
	if (known && how.findsColumns) {
		const sample = table.sample(wishOf(how));
		const isNamed = how.columns.numberField && how.columns.amountField;
		if (sample.header.length > 0 || !isNamed)
			return findColumns(sample, how, known.matcherFor, known.inRange);
	}
	if (source.tables.length > 1) rowsOrThrow(table, source, how);
	return { how, matches: 0, warnings: [] };
}

/** Of a workbook's sheets, the one that holds the invoices. */
function chooseTable(
	source: Source,
	how: LedgerSettings,
	known?: Known,
): Layout & { table: Table } {
	const faults: InputError[] = [];
	const readable = source.tables.flatMap((table) => {
		try {
			return { table, ...layoutOf(table, source, how, known) };
		} catch (error) {
			faults.push(error instanceof InputError ? error : new InputError([String(error)]));
			return [];
		}
	});
	if (readable.length === 0) throw faults[0];
	const narrowed = [
		({ matches }: Layout): boolean => matches > 0,
		({ table }: { table: Table }): boolean =>
			(kindOfType(table.sheet ?? '') ?? 'invoice') === 'invoice',
	].reduce((left, holds) => (left.some(holds) ? left.filter(holds) : left), readable);
	// A sheet that could not be read may be the right one, unless PayPal knows the numbers in another.
	const [best] = narrowed;
	if (narrowed.length === 1 && (faults.length === 0 || best.matches > 0 || !how.findsColumns))
		return best;
	const sheets = (narrowed.length > 1 ? narrowed.map(({ table }) => table) : source.tables).map(
		({ sheet }) => quote(sheet),
	);
	throw new InputError([
		`Sheet: the sheets ${sheets.join(' and ')} could each hold the invoices. Enter the name of the right one as Sheet in Options.`,
	]);
}

/** Several files are one ledger, with the columns of the first. */
export function readBooks(
	[first, ...others]: Source[],
	given: LedgerSettings,
	known?: Known,
): Ledger {
	const { table, how, warnings } = chooseTable(first, given, known);
	const rows = [
		rowsOrThrow(table, first, how),
		...others.map((source) =>
			rowsOrThrow(
				chooseTable(source, how, source.tables.length > 1 ? known : undefined).table,
				source,
				how,
			),
		),
	];
	const ledger = readLedger(rows.flat(), how, known?.matcherFor);
	return { ...ledger, sheet: table.sheet, warnings: [...warnings, ...ledger.warnings] };
}
