import type { INodeProperties } from 'n8n-workflow';
import { InputError } from '../../invoice/input/problems';
import {
	readLedger,
	REPEATED_ROWS,
	type Column,
	type Ledger,
	type LedgerSettings,
} from '../../invoice/reconcile/ledger';
import { PAID_STATES } from '../../invoice/reconcile/paidStates';
import { wantedColumns } from '../../invoice/reconcile/rowReader';
import { readEncoding } from '../../reading/encodings';
import { Refusal } from '../../reading/reader';
import { rowsOfFile } from '../../reading/tables/fromFile';
import { rowsOfItems } from '../../reading/tables/fromItems';
import type { TableRow } from '../../reading/tables/table';
import { listOf, oneOf, readBoolean, readText } from '../../reading/texts';
import type { ItemInput } from '../run/input';
import { choice, notice, shownWhen, text, toggle } from './build';
import { formatOptions } from './options';

/** About 400,000 rows of a usual export, four times what PayPal will list. */
const MAX_FILE_MEGABYTES = 50;

function column(
	name: Column,
	example: string,
	description: string,
	required = false,
): INodeProperties {
	return text(name, {
		requiresDataPath: 'single',
		placeholder: `e.g. ${example}`,
		description,
		...(required && { required }),
	});
}

export const ledgerFields: INodeProperties[] = [
	choice(
		'ledgerSource',
		[
			{ name: 'File', value: 'file', description: 'A CSV or text export, just as it was saved' },
			{ name: 'Input Items', value: 'items', description: 'One item for each row' },
		],
		'items',
		{ noDataExpression: true },
	),
	shownWhen(
		{ ledgerSource: ['file'] },
		text('inputBinaryField', {
			default: 'data',
			required: true,
			hint: 'The name of the input field that holds the file',
		}),
	),
	notice('ledgerNotice', "Below, enter the names of your books' columns, not their values."),
	choice(
		'matchBy',
		[
			{ name: 'Invoice Number', value: 'number' },
			{
				name: 'Deduplication Key',
				value: 'key',
				description: 'For books or a CRM that know only their own deal or order ID',
			},
		],
		'number',
	),
	column('numberField', 'Invoice No', "Holds the invoice's number, or its key", true),
	column('amountField', 'Total', "Holds the invoice's total, with tax", true),
	column('currencyField', 'Currency', 'Holds the currency. Leave empty not to compare currencies.'),
	column(
		'paidStateField',
		'Status',
		'Says whether the invoice is paid, such as paid, unpaid, yes or no. Leave empty not to compare that.',
	),
	column(
		'paidAmountField',
		'Received',
		'Holds how much has been paid. Leave empty not to compare that.',
	),
	column(
		'dueAmountField',
		'Balance',
		'Holds how much is still open. Leave empty not to compare that.',
	),
	choice(
		'repeatedRows',
		[
			{ name: 'Duplicates', value: 'duplicates', description: 'Each invoice should have one row' },
			{
				name: 'Lines Under One Total',
				value: 'lines',
				description: "The invoice's total is on each of its rows, or on one",
			},
			{
				name: 'Lines to Add Up',
				value: 'sum',
				description: 'Each row holds its own part of every amount',
			},
		],
		'duplicates',
		{ description: 'What several rows with one number are' },
	),
];

export const ledgerOptions: INodeProperties[] = [
	...formatOptions,
	toggle(
		'emptyMeansUnpaid',
		'Whether an empty paid state or paid amount means that nothing is paid, rather than unknown',
	),
	column(
		'dateField',
		'Date',
		"Holds the invoice's date. Where PayPal has another, the finding's note says so.",
	),
	text('encoding', {
		placeholder: 'e.g. windows-1250',
		description: "The file's encoding, if it is not UTF-8, UTF-16 or windows-1252",
	}),
	...PAID_STATES.map((state) =>
		text(`${state}Words`, {
			description: "Your books' own words for this state, separated by commas",
		}),
	),
];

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
