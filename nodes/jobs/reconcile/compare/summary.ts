import { daysOverdue } from '../../../invoice/account';
import { type Ageing, ageingOf } from '../../../invoice/ageing';
import { isBilled } from '../../../invoice/balance';
import type { Today } from '../../../invoice/days';
import type { Fees, Invoice } from '../../../invoice/model';
import { sum, ZERO } from '../../../invoice/money';
import { feeTotals } from '../../../invoice/payments';
import { forEachPaced, mapPaced } from '../../../pace';
import { type Decimal, formatMoney } from '../../../reading/decimals';
import { Big } from '../../../vendor';
import { type Column, COLUMNS, FINDINGS } from '../model';
import type { Compared } from '../reconcile';
import type { Ledger } from '../rows/ledger';
import type { SkipReason } from '../rows/skipping';

export interface CurrencySummary extends Partial<Fees> {
	invoices: number;
	billed: Decimal;
	paid: Decimal;
	refunded: Decimal;
	outstanding: Decimal;
	ageing: Ageing;
}

export interface Summary {
	differences: number;
	findings: Record<string, number>;
	currencies: Record<string, CurrencySummary>;
}

async function summarizeCurrency(
	billed: Invoice[],
	earlier: Invoice[],
	currencyCode: string,
	today: Today,
	fees?: Map<string, Fees>,
): Promise<CurrencySummary> {
	const add = async (figure: 'total' | 'amountPaid' | 'amountRefunded'): Promise<Decimal> => {
		let total = ZERO;
		await forEachPaced(billed, (invoice) => (total = total.plus(invoice[figure] ?? 0)));
		return formatMoney(total, currencyCode);
	};
	const debts = await mapPaced([...billed, ...earlier], (invoice) => ({
		amount: new Big(invoice.amountDue ?? 0),
		daysOverdue: daysOverdue(invoice, today),
	}));
	const ageing = ageingOf(debts, currencyCode);
	return {
		invoices: billed.length,
		billed: await add('total'),
		paid: await add('amountPaid'),
		refunded: await add('amountRefunded'),
		...(fees &&
			feeTotals(
				billed.map(({ invoiceId }) => fees.get(invoiceId)),
				currencyCode,
			)),
		outstanding: formatMoney(sum(Object.values(ageing)), currencyCode),
		ageing,
	};
}

/** PayPal's side of the books, one currency at a time. What is outstanding counts however old it is. */
export async function summarize(
	{
		findings,
		inRange,
		earlier,
		view: { today, disputes },
	}: Pick<Compared, 'findings' | 'inRange' | 'earlier' | 'view'>,
	fees?: Map<string, Fees>,
): Promise<Summary> {
	const billed = inRange.filter((invoice) => isBilled(invoice.status));
	const counts = Object.fromEntries(
		FINDINGS.filter((kind) =>
			kind === 'adjustmentMissing'
				? findings.some(({ finding }) => finding === kind)
				: kind !== 'chargedBack' || disputes,
		).map((kind) => [kind, 0]),
	);
	for (const { finding } of findings) counts[finding] = (counts[finding] ?? 0) + 1;
	const currencies: Summary['currencies'] = {};
	for (const code of [
		...new Set([...billed, ...earlier].map((invoice) => invoice.currencyCode ?? '')),
	].sort()) {
		const [own, older] = [billed, earlier].map((all) =>
			all.filter((invoice) => invoice.currencyCode === code),
		);
		currencies[code] = await summarizeCurrency(own, older, code, today, fees);
	}
	return { differences: findings.length - counts.matched, findings: counts, currencies };
}

const ROLES: Partial<Record<Column, string>> = {
	numberField: 'number',
	amountField: 'amount',
	currencyField: 'currency',
	paidStateField: 'status',
	paidAmountField: 'paid',
	dueAmountField: 'balance',
	dateField: 'date',
	typeField: 'type',
	signField: 'sign',
	taxField: 'tax',
	creditField: 'credit',
	accountField: 'account',
	contraAccountField: 'contraAccount',
	issueStateField: 'secondStatus',
};

/** The column that was used for each role. */
export function columnsUsed({ how: { columns, ageColumns = [] } }: Ledger): Record<string, string> {
	const used = COLUMNS.flatMap((column): Array<[string, string]> =>
		columns[column] && ROLES[column] ? [[ROLES[column], columns[column]]] : [],
	);
	return { ...Object.fromEntries(used), amount: [columns.amountField, ...ageColumns].join(' + ') };
}

/** How many rows were skipped for each reason. */
export function skippedByReason({ skipped }: Ledger): Partial<Record<SkipReason, number>> {
	const counts: Partial<Record<SkipReason, number>> = {};
	for (const { reason } of skipped) counts[reason] = (counts[reason] ?? 0) + 1;
	return counts;
}
