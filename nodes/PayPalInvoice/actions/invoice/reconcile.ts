import { UNKNOWN_FEES } from '../../../invoice/payments';
import { skippedFinding, type Finding } from '../../../invoice/reconcile/findings';
import type { Ledger } from '../../../invoice/reconcile/ledger';
import { reportOf } from '../../../invoice/reconcile/report';
import { reportHtml, reportText } from '../../../invoice/reconcile/reportFormats';
import { summarize } from '../../../invoice/reconcile/summary';
import { reconcile } from '../../../paypal/queries/reconcile';
import { today } from '../../../reading/calendar';
import { readBoolean } from '../../../reading/texts';
import { choice, day, toggle } from '../../fields/build';
import { feesOption, feesReader } from '../../fields/fees';
import { readRange } from '../../fields/filters';
import { ledgerFields, ledgerLoader, ledgerOptions, readLedgerSettings } from '../../fields/ledger';
import type { Operation, Output } from '../../run/operation';

function findingOutput(finding: Finding, { warnings }: Ledger, isOriginal: boolean): Output {
	const items = finding.ledgerItem === null ? [] : [finding.ledgerItem];
	if (!isOriginal) return { json: Object.assign(finding, { warnings }), items };
	const { deduplicationKey, ledgerLine, ledgerDate, ledgerAmountDue, ...json } = finding;
	return { json, items };
}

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
		const listsSkipped = input.option('listSkippedRows', readBoolean);
		const readFees = feesReader(input);
		const output = input.value('output');
		const isOneItem = output === 'summary' || output === 'report';
		// Version 1 keeps its fields for as long as it uses nothing newer.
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
				const {
					warnings,
					skipped: { length: skippedRows },
				} = ledger;
				for (const warning of warnings) run.hints.add(warning);
				if (skippedRows > 0 && !listsSkipped)
					run.hints.add(
						`Rows skipped as no invoice: ${skippedRows}. To see them, turn on List Skipped Rows in Options.`,
					);

				const { findings, inRange, invoices } = await reconcile(gateway, {
					ledger,
					how,
					range,
					includeUnbilled,
					needsAllBalances: isOneItem,
				});
				const view = { today: today(settings.timezone), matchBy: how.matchBy };
				const skipped = listsSkipped ? ledger.skipped.map((row) => skippedFinding(row, view)) : [];
				if (!isOneItem) {
					const shown =
						output === 'differences'
							? findings.filter(({ finding }) => finding !== 'matched')
							: findings;
					const ids = new Set(readFees && shown.map(({ invoiceId }) => invoiceId));
					const fees = await readFees?.(
						gateway,
						invoices.filter(({ invoiceId }) => ids.has(invoiceId)),
					);
					return [...shown, ...skipped].map((finding) =>
						findingOutput(
							Object.assign(finding, fees && (fees.get(finding.invoiceId ?? '') ?? UNKNOWN_FEES)),
							ledger,
							isOriginal,
						),
					);
				}

				const summary = summarize(
					findings,
					inRange,
					view.today,
					await readFees?.(gateway, inRange),
				);
				if (output === 'summary') {
					const isPlain = isOriginal && skippedRows === 0;
					return [
						{
							json: {
								...summary,
								...(!isPlain && { skippedRows, warnings }),
								...(listsSkipped && { skipped }),
							},
						},
					];
				}
				const report = reportOf([...findings, ...skipped], inRange, summary, ledger, view.today);
				return [
					{
						json: {
							subject: report.subject,
							html: reportHtml(report),
							text: reportText(report),
							...summary,
							skippedRows,
							warnings,
						},
					},
				];
			},
		};
	},
};
