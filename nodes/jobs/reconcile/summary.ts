import { daysOverdue } from '../../invoice/account';
import { isBilled } from '../../invoice/balance';
import type { Today } from '../../invoice/days';
import type { Fees, Invoice } from '../../invoice/model';
import { sum } from '../../invoice/money';
import { feeTotals } from '../../invoice/payments';
import { type Decimal, formatMoney } from '../../reading/decimals';
import type { Finding, Viewpoint } from './findings';
import type { Ledger } from './ledger';
import { type Column, COLUMNS, FINDINGS } from './model';
import type { SkipReason } from './skipping';

/** Each band of the ageing, with the most days overdue that it holds. */
const BANDS = { current: 0, days1To30: 30, days31To60: 60, days61To90: 90, over90Days: Infinity };

export interface CurrencySummary extends Partial<Fees> {
	invoices: number;
	billed: Decimal;
	paid: Decimal;
	refunded: Decimal;
	outstanding: Decimal;
	ageing: Record<string, Decimal>;
}

export interface Summary {
	differences: number;
	findings: Record<string, number>;
	currencies: Record<string, CurrencySummary>;
}

function summarizeCurrency(
	invoices: Invoice[],
	currencyCode: string,
	today: Today,
	fees?: Map<string, Fees>,
): CurrencySummary {
	const add = (
		figure: 'total' | 'amountPaid' | 'amountRefunded' | 'amountDue',
		these = invoices,
	): Decimal => formatMoney(sum(these.map((invoice) => invoice[figure] ?? '0')), currencyCode);
	const bands = Object.entries(BANDS);
	const bandOf = invoices.map((invoice) => {
		const days = daysOverdue(invoice, today);
		return bands.findIndex(([, most]) => days <= most);
	});
	return {
		invoices: invoices.length,
		billed: add('total'),
		paid: add('amountPaid'),
		refunded: add('amountRefunded'),
		...(fees &&
			feeTotals(
				invoices.map(({ invoiceId }) => fees.get(invoiceId)),
				currencyCode,
			)),
		outstanding: add('amountDue'),
		ageing: Object.fromEntries(
			bands.map(([name], band) => [
				name,
				add(
					'amountDue',
					invoices.filter((_, index) => bandOf[index] === band),
				),
			]),
		),
	};
}

/** PayPal's side of the books for the invoices in the range, one currency at a time. */
export function summarize(
	findings: Finding[],
	inRange: Invoice[],
	{ today, disputes }: Viewpoint,
	fees?: Map<string, Fees>,
): Summary {
	const billed = inRange.filter((invoice) => isBilled(invoice.status));
	const codes = [...new Set(billed.map((invoice) => invoice.currencyCode ?? ''))].sort();
	const counts = Object.fromEntries(
		FINDINGS.filter((kind) => kind !== 'chargedBack' || disputes).map((kind) => [kind, 0]),
	);
	for (const { finding } of findings) counts[finding]++;
	return {
		differences: findings.length - counts.matched,
		findings: counts,
		currencies: Object.fromEntries(
			codes.map((code) => [
				code,
				summarizeCurrency(
					billed.filter((invoice) => invoice.currencyCode === code),
					code,
					today,
					fees,
				),
			]),
		),
	};
}

const ROLES: Record<Column, string> = {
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
};

/** The column that was used for each role. */
export function columnsUsed({ how: { columns, ageColumns = [] } }: Ledger): Record<string, string> {
	const used = COLUMNS.flatMap((column): Array<[string, string]> =>
		columns[column] ? [[ROLES[column], columns[column]]] : [],
	);
	return { ...Object.fromEntries(used), amount: [columns.amountField, ...ageColumns].join(' + ') };
}

/** How many rows were skipped for each reason. */
export function skippedByReason({ skipped }: Ledger): Partial<Record<SkipReason, number>> {
	const counts: Partial<Record<SkipReason, number>> = {};
	for (const { reason } of skipped) counts[reason] = (counts[reason] ?? 0) + 1;
	return counts;
}
