// Step 1 of Reconcile: find how the books are laid out. PayPal's numbers may help to choose a column, and never what a row means.
import { InputError } from '../../../invoice/input/problems';
import type { Invoice } from '../../../invoice/model';
import { restIfDue } from '../../../pace';
import { quote, Refusal } from '../../../reading/reader';
import type { HeaderWish } from '../../../reading/tables/header';
import type { Table, TableRow } from '../../../reading/tables/table';
import type { Layout, LedgerSettings, MatcherFor } from '../model';
import { kindOfType } from '../rows/rowKinds';
import { wantedColumns } from '../rows/rowReader';
import { withConventions } from './conventions';
import type { Found } from './findColumns';
import { findColumns, NO_COLUMN } from './findColumns';
import { isUsualHeading } from './vocabulary';

/** One input item's file, or all the input items. */
export interface Source {
	/** For messages. */
	name: string;
	/** One for each sheet that could hold the ledger. */
	tables: Table[];
}

/** What PayPal's invoices can tell about the books. */
export interface Known {
	matcherFor: MatcherFor;
	inRange: Invoice[];
}

export function wishOf(how: Layout): HeaderWish {
	return {
		names: wantedColumns(how).filter((name) => name !== NO_COLUMN),
		isUsual: how.findsColumns ? isUsualHeading : undefined,
	};
}

async function rowsOrThrow(table: Table, { name }: Source, how: Layout): Promise<TableRow[]> {
	const rows = await table.rows(wishOf(how));
	if (rows instanceof Refusal) throw new InputError([`${name} ${rows.reason}`]);
	return rows;
}

async function columnsOf(table: Table, source: Source, how: Layout, known?: Known): Promise<Found> {
	if (known && how.findsColumns) {
		const sample = table.sample(wishOf(how));
		const isNamed = how.columns.numberField && how.columns.amountField;
		if (sample.header.length > 0 || !isNamed)
			return findColumns(sample, how, known.matcherFor, known.inRange);
	}
	if (source.tables.length > 1) await rowsOrThrow(table, source, how);
	return { how, matches: 0, warnings: [] };
}

/** Of a workbook's sheets, the one that holds the invoices. */
async function chooseTable(
	source: Source,
	how: Layout,
	known?: Known,
): Promise<Found & { table: Table }> {
	const faults: InputError[] = [];
	const readable: Array<Found & { table: Table }> = [];
	for (const table of source.tables) {
		await columnsOf(table, source, how, known).then(
			(found) => readable.push({ table, ...found }),
			(error: unknown) =>
				faults.push(error instanceof InputError ? error : new InputError([String(error)])),
		);
		await restIfDue();
	}
	if (readable.length === 0) throw faults[0];
	const tests: Array<(found: (typeof readable)[number]) => boolean> = [
		({ matches }) => matches > 0,
		({ table }) => (kindOfType(table.sheet ?? '') ?? 'invoice') === 'invoice',
		({ table }) => !/items?$|lines?$|transactions$|positionen$/i.test(table.sheet ?? ''),
	];
	const narrowed = tests.reduce(
		(left, holds) => (left.some(holds) ? left.filter(holds) : left),
		readable,
	);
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

export interface Books {
	how: Layout;
	rows: TableRow[];
	sheet?: string;
	warnings: string[];
}

/** Several files are one set of books, with the columns of the first. */
export async function findLayout(
	[first, ...others]: Source[],
	given: LedgerSettings,
	known?: Known,
): Promise<Books> {
	const { table, how, warnings } = await chooseTable(first, given, known);
	let rows = await rowsOrThrow(table, first, how);
	for (const source of others) {
		const chosen = await chooseTable(source, how, source.tables.length > 1 ? known : undefined);
		rows = rows.concat(await rowsOrThrow(chosen.table, source, how));
	}
	const layout = await withConventions(how, rows, known?.matcherFor ?? (() => () => []));
	return {
		how: layout.value,
		rows,
		sheet: table.sheet,
		warnings: [...warnings, ...layout.warnings],
	};
}
