import { InputError } from '../../invoice/input/problems';
import { type Ledger, readLedger } from '../../jobs/reconcile/ledger';
import { type LedgerSettings, REPEATED_ROWS } from '../../jobs/reconcile/model';
import { PAID_STATES } from '../../jobs/reconcile/paidStates';
import { wantedColumns } from '../../jobs/reconcile/rowReader';
import { readEncoding } from '../../reading/encodings';
import { Refusal } from '../../reading/reader';
import { rowsOfFile } from '../../reading/tables/fromFile';
import { rowsOfItems } from '../../reading/tables/fromItems';
import type { TableRow } from '../../reading/tables/table';
import { listOf, oneOf, readBoolean, readText } from '../../reading/texts';
import type { ItemInput } from './parameters';

/** About 400,000 rows of a usual export, four times what PayPal will list. */
const MAX_FILE_MEGABYTES = 50;

export function readLedgerSettings(input: ItemInput): LedgerSettings {
	return {
		columns: {
			numberField: input.required('numberField', readText),
			amountField: input.required('amountField', readText),
			currencyField: input.optional('currencyField', readText),
			paidStateField: input.optional('paidStateField', readText),
			paidAmountField: input.optional('paidAmountField', readText),
			dueAmountField: input.optional('dueAmountField', readText),
			dateField: input.option('dateField', readText),
		},
		settings: input.settings,
		matchBy: input.required('matchBy', oneOf(['number', 'key'])),
		repeatedRows: input.required('repeatedRows', oneOf(REPEATED_ROWS)),
		emptyMeansUnpaid: input.option('emptyMeansUnpaid', readBoolean) ?? false,
		ownWords: Object.fromEntries(
			PAID_STATES.map((state) => [state, input.option(`${state}Words`, listOf(readText))]),
		),
	};
}

function rowsOrThrow(rows: TableRow[] | Refusal, subject: string): TableRow[] {
	if (!(rows instanceof Refusal)) return rows;
	throw new InputError([`${subject} ${rows.reason}`]);
}

/** Reads the parameters now, and gives what reads the books: from the items, or from each item's file. */
export function ledgerLoader(input: ItemInput, how: LedgerSettings): () => Promise<Ledger> {
	const { run } = input;
	const { columns } = how;
	const names = wantedColumns(columns);
	if (input.value('ledgerSource') !== 'file') {
		input.problems.throwIfAny();
		const mayBeAbsent = how.emptyMeansUnpaid
			? [columns.paidStateField ?? '', columns.paidAmountField ?? '']
			: [];
		const rows = rowsOfItems(run.rows, names, mayBeAbsent);
		if (
			run.hasFile &&
			run.rows.length === 1 &&
			(rows instanceof Refusal || (rows.length === 0 && run.isRevised))
		)
			throw new InputError([
				'The input is a file, not the rows of a ledger. Set Ledger Source to File.',
			]);
		const ledger = readLedger(rowsOrThrow(rows, 'The ledger'), how);
		return async () => ledger;
	}

	const field = input.required('inputBinaryField', readText);
	const encoding = input.option('encoding', readEncoding);
	return async () => {
		const tables: TableRow[][] = [];
		for (const item of run.rows.keys()) {
			const bytes = await run.file(item, field, MAX_FILE_MEGABYTES);
			const rows = bytes instanceof Refusal ? bytes : rowsOfFile(bytes, names, item, encoding);
			tables.push(rowsOrThrow(rows, item > 0 ? `The file of item ${item}` : 'The file'));
		}
		return readLedger(tables.flat(), how);
	};
}
