import { daysOverdue, isBilled } from '../../invoice/balance';
import type { Fees, Invoice } from '../../invoice/model';
import { sum } from '../../invoice/money';
import { feeTotals } from '../../invoice/payments';
import type { Day } from '../../reading/calendar';
import { type Decimal, formatMoney } from '../../reading/decimals';
import type { Finding } from './findings';
import { FINDINGS } from './model';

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
	today: Day,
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
	today: Day,
	fees?: Map<string, Fees>,
): Summary {
	const billed = inRange.filter((invoice) => isBilled(invoice.status));
	const codes = [...new Set(billed.map((invoice) => invoice.currencyCode ?? ''))].sort();
	const counts = Object.fromEntries(FINDINGS.map((kind) => [kind, 0]));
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
