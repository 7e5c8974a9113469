import type { INodeProperties } from 'n8n-workflow';
import type { Column } from '../../jobs/reconcile/model';
import { PAID_STATES } from '../../jobs/reconcile/paidStates';
import { choice, notice, shownWhen, text, toggle } from './build';
import { formatOptions } from './options';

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
