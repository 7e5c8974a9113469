import type { Fees, Invoice } from '../../../invoice/model';
import { UNKNOWN_FEES } from '../../../invoice/payments';
import { notComparedIn } from '../../../jobs/reconcile/compare/coverage';
import { skippedFinding, type Finding } from '../../../jobs/reconcile/compare/findings';
import { reportOf } from '../../../jobs/reconcile/compare/report';
import { columnsUsed, skippedByReason, summarize } from '../../../jobs/reconcile/compare/summary';
import type { Compared } from '../../../jobs/reconcile/reconcile';
import { mapPaced } from '../../../pace';
import { typed } from '../../../shared/outputFields';
import type { Output } from '../../run/operation';
import { reportOutput } from '../../run/output';
import type { DeclaredOutput } from '../../run/shapes';

/** Its findings are what Reconcile gives unless another Output is chosen. */
export const findingFields: DeclaredOutput = ({ detailsFindings }) => ({
	...typed(
		'string',
		'finding number difference note ledgerNumber ledgerAmount ledgerCurrencyCode ledgerPaidState ledgerAmountPaid',
	),
	...typed(
		'string',
		'invoiceId payPalStatus payPalAmount payPalCurrencyCode payPalAmountPaid payPalAmountRefunded payerEmail invoiceDate dueDate merchantViewUrl',
	),
	...typed('number', 'daysOverdue ledgerItem'),
	overdue: 'boolean',
	...(detailsFindings && {
		...typed('string', 'deduplicationKey ledgerDate ledgerAmountDue'),
		ledgerLine: 'number',
		warnings: 'array',
	}),
});

/** A finished comparison, and how the user wants it. */
export interface Reconciled extends Compared {
	listsSkipped: boolean;
	/** Whether to give only the first fields, as an older node does for as long as it uses nothing newer. */
	isOriginal: boolean;
	/** Set if the user has asked for fees. */
	feesOf?: (invoices: Invoice[]) => Promise<Map<string, Fees> | undefined>;
}

const skippedOf = async ({ ledger, view, listsSkipped }: Reconciled): Promise<Finding[]> =>
	await mapPaced(listsSkipped ? ledger.skipped : [], (row) => skippedFinding(row, view));

async function findingItems(result: Reconciled, shown: Finding[]): Promise<Output[]> {
	const {
		ledger: { warnings },
		invoices,
		isOriginal,
		feesOf,
	} = result;
	const ids = new Set(feesOf && shown.map(({ invoiceId }) => invoiceId));
	const fees = await feesOf?.(invoices.filter(({ invoiceId }) => ids.has(invoiceId)));
	return await mapPaced([...shown, ...(await skippedOf(result))], (finding): Output => {
		const items = finding.ledgerItem === null ? [] : [finding.ledgerItem];
		if (fees) Object.assign(finding, fees.get(finding.invoiceId ?? '') ?? UNKNOWN_FEES);
		if (!isOriginal) return { json: Object.assign(finding, { warnings }), items };
		const { deduplicationKey, ledgerLine, ledgerDate, ledgerAmountDue, ...json } = finding;
		return { json, items };
	});
}

export async function reconcileOutput(output: unknown, result: Reconciled): Promise<Output[]> {
	const { findings, inRange, ledger, view, listsSkipped, isOriginal, feesOf } = result;
	if (output === 'differences')
		return await findingItems(
			result,
			findings.filter(({ finding }) => finding !== 'matched'),
		);
	if (output !== 'summary' && output !== 'report') return await findingItems(result, findings);

	const summary = await summarize(result, await feesOf?.(inRange));
	const reading = ledger.how.findsColumns && {
		notCompared: notComparedIn(ledger).map(({ what, why }) => ({ what, why })),
		skippedByReason: skippedByReason(ledger),
		columns: columnsUsed(ledger),
		sheet: ledger.sheet ?? null,
		openItemsOnly: ledger.how.openItemsOnly ?? false,
	};
	const remarks = { skippedRows: ledger.skipped.length, ...reading, warnings: ledger.warnings };
	const skipped = await skippedOf(result);
	if (output === 'summary') {
		const isPlain = isOriginal && remarks.skippedRows === 0;
		return [{ json: { ...summary, ...(!isPlain && remarks), ...(listsSkipped && { skipped }) } }];
	}
	return [
		reportOutput(await reportOf(result, summary, skipped), `reconciliation-${view.today.here}`, {
			...summary,
			...remarks,
		}),
	];
}
