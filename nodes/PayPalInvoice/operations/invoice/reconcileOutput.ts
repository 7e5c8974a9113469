import type { Fees, Invoice } from '../../../invoice/model';
import { UNKNOWN_FEES } from '../../../invoice/payments';
import { type Finding, skippedFinding } from '../../../jobs/reconcile/findings';
import type { Compared } from '../../../jobs/reconcile/reconcile';
import { reportOf } from '../../../jobs/reconcile/report';
import { reportHtml, reportText } from '../../../jobs/reconcile/reportFormats';
import { columnsUsed, skippedByReason, summarize } from '../../../jobs/reconcile/summary';
import type { Output } from '../../run/operation';

/** A finished comparison, and how the user wants it. */
export interface Reconciled extends Compared {
	listsSkipped: boolean;
	/** Whether to give only the first fields, as an older node does for as long as it uses nothing newer. */
	isOriginal: boolean;
	/** Set if the user has asked for fees. */
	feesOf?: (invoices: Invoice[]) => Promise<Map<string, Fees> | undefined>;
}

const skippedOf = ({ ledger, view, listsSkipped }: Reconciled): Finding[] =>
	listsSkipped ? ledger.skipped.map((row) => skippedFinding(row, view)) : [];

async function findingItems(result: Reconciled, shown: Finding[]): Promise<Output[]> {
	const {
		ledger: { warnings },
		invoices,
		isOriginal,
		feesOf,
	} = result;
	const ids = new Set(feesOf && shown.map(({ invoiceId }) => invoiceId));
	const fees = await feesOf?.(invoices.filter(({ invoiceId }) => ids.has(invoiceId)));
	return [...shown, ...skippedOf(result)].map((finding) => {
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

	const summary = summarize(findings, inRange, view, await feesOf?.(inRange));
	const reading = ledger.how.findsColumns && {
		skippedByReason: skippedByReason(ledger),
		columns: columnsUsed(ledger),
		sheet: ledger.sheet ?? null,
		openItemsOnly: ledger.how.openItemsOnly ?? false,
	};
	const remarks = { skippedRows: ledger.skipped.length, ...reading, warnings: ledger.warnings };
	const skipped = skippedOf(result);
	if (output === 'summary') {
		const isPlain = isOriginal && remarks.skippedRows === 0;
		return [{ json: { ...summary, ...(!isPlain && remarks), ...(listsSkipped && { skipped }) } }];
	}
	const report = reportOf([...findings, ...skipped], inRange, summary, ledger, view.today);
	return [
		{
			json: {
				subject: report.subject,
				html: reportHtml(report),
				text: reportText(report),
				...summary,
				...remarks,
			},
		},
	];
}
