import type { INodeProperties } from 'n8n-workflow';
import { readLedger } from '../../../invoice/reconcile/ledger';
import { summarize } from '../../../invoice/reconcile/summary';
import { reconcile } from '../../../paypal/queries/reconcile';
import { today } from '../../../reading/calendar';
import { readBoolean, readText } from '../../../reading/texts';
import { choice, day, text, toggle } from '../../fields/build';
import { readRange } from '../../fields/filters';
import { formatOptions } from '../../fields/options';
import type { Operation } from '../../run/operation';

function column(
	name: string,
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

export const reconcileLedger: Operation = {
	choice: {
		name: 'Reconcile',
		value: 'reconcile',
		action: 'Reconcile a ledger with invoices',
		description: 'Compare the rows of your books with the invoices at PayPal, changing nothing',
	},
	fields: [
		{
			displayName:
				'Each input item is one row of your books. Enter the names of its fields below, not their values.',
			name: 'ledgerNotice',
			type: 'notice',
			default: '',
		},
		column('numberField', 'Invoice No', "Holds the invoice's number", true),
		column('amountField', 'Total', "Holds the invoice's total, with tax", true),
		column(
			'currencyField',
			'Currency',
			'Holds the currency. Leave empty not to compare currencies.',
		),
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
		day(
			'invoiceDateFrom',
			'Invoices at PayPal dated from this day on are expected in your books. Leave empty for no start.',
		),
		day('invoiceDateTo', 'The last day to include. Leave empty for no end.'),
		choice(
			'output',
			[
				{ name: 'Every Finding', value: 'all', description: 'One item for each, matches included' },
				{ name: 'Differences Only', value: 'differences' },
				{
					name: 'Summary',
					value: 'summary',
					description: 'One item with totals and ageing for each currency',
				},
			],
			'all',
			{ noDataExpression: true },
		),
	],
	options: [
		...formatOptions,
		toggle(
			'emptyMeansUnpaid',
			'Whether an empty paid state or paid amount means that nothing is paid, rather than unknown',
		),
		toggle(
			'includeUnbilled',
			'Whether drafts and scheduled and canceled invoices are also expected in your books',
			{ displayName: 'Expect Drafts and Canceled' },
		),
	],
	group: ({ run }) => [run.rows.map((_, index) => index)],
	prepare(input) {
		const { settings, problems, run } = input;
		const columns = {
			numberField: input.required('numberField', readText),
			amountField: input.required('amountField', readText),
			currencyField: input.optional('currencyField', readText),
			paidStateField: input.optional('paidStateField', readText),
			paidAmountField: input.optional('paidAmountField', readText),
		};
		const range = readRange(input, 'invoiceDate', {
			invoiceDateFrom: input.value('invoiceDateFrom'),
			invoiceDateTo: input.value('invoiceDateTo'),
		});
		const ledger = {
			columns,
			settings,
			emptyMeansUnpaid: input.option('emptyMeansUnpaid', readBoolean) ?? false,
		};
		const includeUnbilled = input.option('includeUnbilled', readBoolean) ?? false;
		const output = input.value('output');
		problems.throwIfAny();
		const rows = readLedger(run.rows, ledger);
		return {
			async run(gateway) {
				const { findings, inRange } = await reconcile(gateway, {
					ledger,
					rows,
					range,
					includeUnbilled,
					needsAllBalances: output === 'summary',
				});
				if (output === 'summary')
					return [{ json: summarize(findings, inRange, today(settings.timezone)) }];
				const shown =
					output === 'differences'
						? findings.filter(({ finding }) => finding !== 'matched')
						: findings;
				return shown.map((json) => ({
					json,
					items: json.ledgerItem === null ? [] : [json.ledgerItem],
				}));
			},
		};
	},
};
