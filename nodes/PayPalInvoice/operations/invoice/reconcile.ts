import { reconcile } from '../../../jobs/reconcile/reconcile';
import { today } from '../../../reading/calendar';
import { readBoolean } from '../../../reading/texts';
import { choice, day, toggle } from '../../fields/build';
import { ledgerFields, ledgerOptions } from '../../fields/ledger';
import { feesOption } from '../../fields/options';
import { feesReader } from '../../input/extras';
import { readRange } from '../../input/filters';
import { ledgerLoader, readLedgerSettings } from '../../input/ledger';
import type { Operation } from '../../run/operation';
import { reconcileOutput } from './reconcileOutput';

export const reconcileLedger: Operation = {
	choice: {
		name: 'Reconcile',
		value: 'reconcile',
		action: 'Reconcile ledger with invoices',
		description: 'Compare your books with the invoices at PayPal, changing nothing',
	},
	fields: [
		...ledgerFields,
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
				{
					name: 'Report',
					value: 'report',
					description: 'One item with a subject, HTML and text, for an email or a chat',
				},
			],
			'all',
			{ noDataExpression: true },
		),
	],
	options: [
		...ledgerOptions,
		feesOption,
		toggle(
			'includeUnbilled',
			'Whether drafts and scheduled and canceled invoices are also expected in your books',
			{ displayName: 'Expect Drafts and Canceled' },
		),
		toggle(
			'listSkippedRows',
			'Whether to give the rows that are no invoice, such as totals, as well as counting them',
		),
	],
	group: ({ run }) => [run.rows.map((_, index) => index)],
	prepare(input) {
		const { settings, run } = input;
		const how = readLedgerSettings(input);
		const range = readRange(input, 'invoiceDate', {
			invoiceDateFrom: input.value('invoiceDateFrom'),
			invoiceDateTo: input.value('invoiceDateTo'),
		});
		const includeUnbilled = input.option('includeUnbilled', readBoolean) ?? false;
		const listsSkipped = input.option('listSkippedRows', readBoolean) ?? false;
		const readFees = feesReader(input);
		const output = input.value('output');
		const needsAllBalances = output === 'summary' || output === 'report';
		const isOriginal =
			!run.isRevised &&
			input.value('ledgerSource') !== 'file' &&
			how.matchBy === 'number' &&
			!how.columns.dueAmountField &&
			!how.columns.dateField;
		const loadLedger = ledgerLoader(input, how);

		return {
			async run(gateway) {
				const ledger = await loadLedger();
				const skippedRows = ledger.skipped.length;
				for (const warning of ledger.warnings) run.hints.add(warning);
				if (skippedRows > 0 && !listsSkipped)
					run.hints.add(
						`Rows skipped as no invoice: ${skippedRows}. To see them, turn on List Skipped Rows in Options.`,
					);

				return await reconcileOutput(output, {
					...(await reconcile(gateway, { ledger, how, range, includeUnbilled, needsAllBalances })),
					ledger,
					view: { today: today(settings.timezone), matchBy: how.matchBy },
					listsSkipped,
					isOriginal,
					feesOf: readFees && (async (invoices) => await readFees(gateway, invoices)),
				});
			},
		};
	},
};
