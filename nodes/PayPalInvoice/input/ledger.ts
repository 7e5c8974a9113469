import { InputError } from '../../invoice/input/problems';
import { PAID_STATES } from '../../invoice/status';
import type { Source } from '../../jobs/reconcile/layout/findLayout';
import { wishOf } from '../../jobs/reconcile/layout/findLayout';
import type { Column, LedgerSettings } from '../../jobs/reconcile/model';
import { REPEATED_ROWS } from '../../jobs/reconcile/model';
import { isEmptyRow } from '../../reading/columns';
import { readEncoding } from '../../reading/encodings';
import { deepEqual } from '../../reading/json';
import { Refusal } from '../../reading/reader';
import { tablesOfFile } from '../../reading/tables/fromFile';
import { tableOfItems } from '../../reading/tables/fromItems';
import { FileBudget, MAX_ROWS } from '../../reading/tables/grid';
import { listOf, oneOf, readBoolean, readText } from '../../reading/texts';
import { filesOf } from './files';
import type { ItemInput } from './parameters';

export function readLedgerSettings(input: ItemInput): LedgerSettings {
	const { findsColumns, comparesAll } = input.run.behaviours;
	const essential = (name: Column): string | undefined =>
		findsColumns ? input.optional(name, readText) : input.required(name, readText);
	const invoiceTypes = input.option('invoiceTypes', listOf(readText));
	return {
		columns: {
			numberField: essential('numberField'),
			amountField: essential('amountField'),
			currencyField: input.optional('currencyField', readText),
			paidStateField: input.optional('paidStateField', readText),
			paidAmountField: input.optional('paidAmountField', readText),
			dueAmountField: input.optional('dueAmountField', readText),
			dateField: input.option('dateField', readText),
			typeField: input.option('typeField', readText),
			signField: input.option('signField', readText),
			taxField: input.option('taxField', readText),
			creditField: input.option('creditField', readText),
		},
		settings: input.settings,
		findsColumns,
		comparesAll,
		matchBy: input.required('matchBy', oneOf(['number', 'key'])),
		repeatedRows: input.required('repeatedRows', oneOf(REPEATED_ROWS)),
		emptyMeansUnpaid: input.option('emptyMeansUnpaid', readBoolean) ?? comparesAll,
		invoiceTypes: invoiceTypes?.length ? invoiceTypes : undefined,
		openItemsOnly: input.option('openItemsOnly', readBoolean),
		ownWords: Object.fromEntries(
			PAID_STATES.map((state) => [state, input.option(`${state}Words`, listOf(readText))]),
		),
	};
}

async function itemsAsSource(
	{ run, options }: ItemInput,
	{ columns, findsColumns }: LedgerSettings,
	names: string[],
): Promise<Source> {
	// By default a name that no row has is taken for a mistake, and not for a column of empty cells.
	const mayBeAbsent = options.emptyMeansUnpaid
		? [columns.paidStateField ?? '', columns.paidAmountField ?? '']
		: [];
	const table = tableOfItems(run.rows, mayBeAbsent);
	// What is wrong with the names that the user gave is said before any call.
	const rows = await table.rows({ names });
	if (
		run.hasFile &&
		run.rows.length === 1 &&
		(rows instanceof Refusal || (rows.length === 0 && run.behaviours.detailsFindings))
	)
		throw new InputError([
			'The input is a file, not the rows of a ledger. Set Ledger Source to File.',
		]);
	if (rows instanceof Refusal) throw new InputError([`The ledger ${rows.reason}`]);
	if (findsColumns && rows.length > MAX_ROWS)
		throw new InputError([
			`The ledger has more than the limit of ${MAX_ROWS.toLocaleString('en')} rows. Reconcile a shorter period.`,
		]);
	return {
		name: 'The ledger',
		tables: [
			{
				...table,
				rows: async (wish) => (deepEqual(wish.names, names) ? rows : await table.rows(wish)),
			},
		],
	};
}

/** Reads the parameters now, and gives what opens the books: the items, or each item's file. */
export function sourcesLoader(input: ItemInput, how: LedgerSettings): () => Promise<Source[]> {
	const { run } = input;
	const wish = wishOf(how);
	// A lone file with nothing beside it can only be meant as the ledger.
	const isBareFile =
		how.findsColumns &&
		run.hasFile &&
		wish.names.length === 0 &&
		(run.rows.length === 1 || run.rows.every(isEmptyRow));
	if (input.value('ledgerSource') !== 'file' && !isBareFile) {
		return async () => [await itemsAsSource(input, how, wish.names)];
	}
	const options = {
		encoding: input.option('encoding', readEncoding),
		sheet: input.option('sheet', readText),
	};
	return async () => {
		const budget = how.findsColumns ? new FileBudget(MAX_ROWS) : undefined;
		const sources: Source[] = [];
		for await (const file of filesOf(run)) {
			const tables = await tablesOfFile(file, wish, options, budget);
			if (tables instanceof Refusal) throw new InputError([`${file.name} ${tables.reason}`]);
			sources.push({ name: file.name, tables });
		}
		return sources;
	};
}
