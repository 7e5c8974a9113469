import type { INodeProperties } from 'n8n-workflow';

import { withOlderLabels } from '../../../invoice/input/problems';
import { notComparedIn } from '../../../jobs/reconcile/compare/coverage';
import { reconcile } from '../../../jobs/reconcile/reconcile';
import { readBoolean } from '../../../reading/texts';
import { changedWith, choice, day, toggle } from '../../fields/build';
import { ledgerFields, ledgerOptions } from '../../fields/ledger';
import { disputesOption, feesOption } from '../../fields/options';
import { disputesReader, feesReader } from '../../input/extras';
import { readRange } from '../../input/filters';
import { readLedgerSettings, sourcesLoader } from '../../input/ledger';
import { asOne, type Operation } from '../../run/operation';
import { findingFields, reconcileOutput } from './reconcileOutput';

function withOlderLabel(field: INodeProperties): INodeProperties[] {
	const { displayName } = field;
	const older = withOlderLabels(displayName);
	return older === displayName
		? [field]
		: changedWith('tidiesForms', { ...field, displayName: older }, { displayName });
}

export const reconcileLedger: Operation = {
	choice: {
		name: 'Reconcile',
		value: 'reconcile',
		action: 'Reconcile ledger with invoices',
		description: 'Compare your books with the invoices at PayPal, changing nothing',
	},
	output: findingFields,
	// Its fields depend on its Output.
	hasFieldPicker: false,
	fields: [
		...ledgerFields.flatMap(withOlderLabel),
		day(
			'invoiceDateFrom',
			'Invoices at PayPal dated from this day on are expected in your books. Leave empty for no start.',
		),
		day('invoiceDateTo', 'The last day to include. Leave empty for no end.'),
		choice(
			'output',
			[
				{
					name: 'Every Finding',
					value: 'all',
					description: 'Each finding is one item, and so is each match',
				},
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
		...ledgerOptions.flatMap(withOlderLabel),
		feesOption,
		disputesOption,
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
	group: asOne,
	prepare(input) {
		const { run } = input;
		const how = readLedgerSettings(input);
		const range = readRange(input, 'invoiceDate', {
			invoiceDateFrom: input.value('invoiceDateFrom'),
			invoiceDateTo: input.value('invoiceDateTo'),
		});
		const includeUnbilled = input.option('includeUnbilled', readBoolean) ?? false;
		const listsSkipped = input.option('listSkippedRows', readBoolean) ?? false;
		const [readFees, readDisputes] = [feesReader(input), disputesReader(input)];
		const output = input.value('output');
		const needsAllBalances = output === 'summary' || output === 'report';
		const isOriginal =
			!run.behaviours.detailsFindings &&
			input.value('ledgerSource') !== 'file' &&
			how.matchBy === 'number' &&
			!how.columns.dueAmountField &&
			!how.columns.dateField;
		const loadSources = sourcesLoader(input, how);

		return {
			async run(gateway) {
				const compared = await reconcile(gateway, {
					sources: await loadSources(),
					how,
					range,
					includeUnbilled,
					needsAllBalances,
					reportsKeys: !isOriginal,
					isForPage: output === 'report',
					asOf: run.behaviours.comparesAsOf ? range.to : undefined,
					disputesOf: readDisputes && (async (invoices) => await readDisputes(gateway, invoices)),
				});
				const { skipped, warnings } = compared.ledger;
				for (const warning of warnings) run.hints.add(warning);
				for (const { what, why } of how.comparesAll ? notComparedIn(compared.ledger) : [])
					run.hints.add(`Not compared: ${what}. ${why}`);
				if (skipped.length > 0 && !listsSkipped)
					run.hints.add(
						`Rows skipped as no invoice: ${skipped.length}. To see them, turn on List Skipped Rows in Options.`,
					);
				return await reconcileOutput(output, {
					...compared,
					listsSkipped,
					isOriginal,
					feesOf: readFees && (async (invoices) => await readFees(gateway, invoices)),
				});
			},
		};
	},
};
