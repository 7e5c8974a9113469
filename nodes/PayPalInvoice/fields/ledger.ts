import type { INodeProperties, INodePropertyOptions } from 'n8n-workflow';
import { labelOf } from '../../invoice/input/problems';
import { PAID_STATES } from '../../invoice/status';
import type { Column } from '../../jobs/reconcile/model';
import { before, choice, notice, shownWhen, since, text, toggle } from './build';
import { formatOptions } from './options';

const FOUND = 'Leave it empty to have it found, or enter a dash to do without it.';

function column(name: Column, example: string, what: string): INodeProperties {
	return text(name, {
		requiresDataPath: 'single',
		placeholder: `e.g. ${example}`,
		description: `The name of the column that ${what}`,
	});
}

/** The field as it is where columns must be named, and where they are found. */
function namedOrFound(field: INodeProperties, isEssential = false): INodeProperties[] {
	const { description } = field;
	return [
		before(
			'findsColumns',
			isEssential
				? { ...field, required: true }
				: { ...field, description: `${description}. Leave it empty not to compare that.` },
		),
		since('findsColumns', {
			...field,
			placeholder: 'Found by itself',
			description: `${description}. ${isEssential ? 'Leave it empty to have it found.' : FOUND}`,
		}),
	];
}

const repeatedRows = (initial: string, first: INodePropertyOptions[] = []): INodeProperties =>
	choice(
		'repeatedRows',
		[
			...first,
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
		initial,
		{ description: 'What it means when several rows have the same number' },
	);

export const ledgerFields: INodeProperties[] = [
	choice(
		'ledgerSource',
		[
			{
				name: 'File',
				value: 'file',
				description: 'A workbook (.xlsx) or a CSV export, just as it was saved',
			},
			{ name: 'Input Items', value: 'items', description: 'Each item is one row of your books' },
		],
		'items',
		{ noDataExpression: true, description: 'How your books arrive at this node' },
	),
	shownWhen(
		{ ledgerSource: ['file'] },
		text('inputBinaryField', {
			default: 'data',
			required: true,
			hint: 'Left as it is, this takes every file that the item has',
		}),
	),
	before(
		'findsColumns',
		notice('ledgerNotice', "Below, enter the names of your books' columns, not their values."),
	),
	since(
		'findsColumns',
		notice(
			'foundNotice',
			'You can leave the columns below empty. The node finds them, and asks you only if it cannot tell.',
		),
	),
	choice(
		'matchBy',
		[
			{
				name: 'Invoice Number',
				value: 'number',
				description: "Your books have each invoice's number",
			},
			{
				name: 'Deduplication Key',
				value: 'key',
				description: 'Your books or your CRM know only their own deal or order ID',
			},
		],
		'number',
	),
	...namedOrFound(
		column('numberField', 'Invoice No', "holds the invoice's number, or its key"),
		true,
	),
	...namedOrFound(column('amountField', 'Total', "holds the invoice's total, with tax"), true),
	...namedOrFound(column('currencyField', 'Currency', 'holds the currency')),
	...namedOrFound(
		column('paidStateField', 'Status', 'says whether the invoice is paid, in a word or by a date'),
	),
	...namedOrFound(column('paidAmountField', 'Received', 'holds how much has been paid')),
	...namedOrFound(column('dueAmountField', 'Balance', 'holds how much is still open')),
	before('findsColumns', repeatedRows('duplicates')),
	since(
		'findsColumns',
		repeatedRows('auto', [
			{
				name: 'Detect Automatically',
				value: 'auto',
				description:
					'Rows that are alike in every cell are duplicates, and others are lines or payments',
			},
		]),
	),
];

const foundOptions: INodeProperties[] = [
	...[
		column('typeField', 'Type', 'says whether a row is an invoice, a payment or something else'),
		column('signField', 'Soll/Haben', 'marks an amount as debit or credit, such as with S and H'),
		column('taxField', 'VAT', 'holds the tax, if the amount is without it'),
		column(
			'creditField',
			'Credit',
			'holds the credits, if the amount column holds only the debits',
		),
	].map((field) => ({ ...field, description: `${field.description}. ${FOUND}` })),
	text('invoiceTypes', {
		placeholder: 'e.g. SI, Sales Invoice',
		description:
			'The values in the type column that are invoices, separated by commas. Rows of any other type are skipped.',
	}),
	toggle(
		'openItemsOnly',
		'Whether your books list only what is still owed, so that paid invoices are not missing from them. Without this option the node works that out.',
		{ default: true },
	),
];

const emptyMeansUnpaid = toggle(
	'emptyMeansUnpaid',
	'Whether an empty paid state or paid amount means that nothing is paid, rather than that it is unknown',
);

export const ledgerOptions: INodeProperties[] = [
	...formatOptions,
	...foundOptions.map((option) => since('findsColumns', option)),
	before('comparesAll', emptyMeansUnpaid),
	since('comparesAll', { ...emptyMeansUnpaid, default: true }),
	column(
		'dateField',
		'Date',
		"holds the invoice's date. Where PayPal has another date, the finding's note says so.",
	),
	text('sheet', {
		placeholder: 'e.g. Invoices',
		description:
			"The name of the workbook's sheet to read. Without it, the node takes the one that holds the invoices.",
	}),
	text('encoding', {
		placeholder: 'e.g. windows-1250',
		description:
			'The encoding of a CSV file, if it is not UTF-8, UTF-16, windows-1252 or Shift_JIS',
	}),
	...PAID_STATES.map((state) =>
		text(`${state}Words`, {
			description: `The words that your books use for an invoice that is ${labelOf(state).toLowerCase()}, separated by commas`,
		}),
	),
];
