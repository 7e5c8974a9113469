// The net and the tax of a period, for each rate.
import { barSection, grouped, moneyIn, type Report } from '../../documents/report';
import type { MovementKind } from '../../invoice/account';
import type { FullInvoice, Invoice } from '../../invoice/model';
import { sameAmount, sum } from '../../invoice/money';
import { ratesOf, type RateSum } from '../../invoice/sale/fromInvoice';
import { taxMovementsOf } from '../../invoice/taxMovements';
import { totalOf } from '../../invoice/totals';
import { forEachPaced } from '../../pace';
import type { Gateway } from '../../paypal/gateway';
import { type Decimal, formatMoney } from '../../reading/decimals';
import type { Warned } from '../../reading/reader';
import {
	byCurrency,
	isIn,
	type Period,
	periodNote,
	readPeriod,
	showsRefund,
	warningOn,
} from './period';

export type Basis = 'invoiceDate' | 'paymentDate';

export interface TaxRow extends Pick<Period, 'from' | 'to'> {
	currencyCode: string;
	/** Null for what has no tax at all. */
	taxRate: Decimal | null;
	net: Decimal;
	tax: Decimal;
	gross: Decimal;
	basis: Basis;
}

const COUNTED: Record<Basis, MovementKind[]> = {
	invoiceDate: ['billed', 'charged', 'credited', 'writtenOff', 'canceled', 'refunded'],
	paymentDate: ['paid', 'refunded'],
};

export async function taxIn(
	gateway: Gateway,
	period: Period,
	basis: Basis,
): Promise<Warned<TaxRow[]>> {
	const { from, to } = period;
	const { invoices, warnings } = await readPeriod(gateway, period, {
		inFull: (invoice) =>
			isIn(period, invoice.invoiceDate) ||
			showsRefund(invoice) ||
			invoice.memoMark !== undefined ||
			(basis === 'invoiceDate' && invoice.status === 'canceled'),
	});
	const sums = new Map<string, RateSum[]>();
	const unsound: Invoice[] = [];
	await forEachPaced(invoices as FullInvoice[], (invoice) => {
		const { currencyCode } = invoice.fields;
		const own = taxMovementsOf(invoice).filter(
			({ kind, day, isPending }) =>
				!isPending && COUNTED[basis].includes(kind) && isIn(period, day),
		);
		if (own.length === 0) return;
		if (!sameAmount(invoice.total, totalOf(invoice.fields))) unsound.push(invoice);
		// One rate goes by many names.
		const unnamed = own
			.flatMap(({ rates }) => rates)
			.map((rate) => ({ ...rate, tax: rate.tax && { name: '', rate: rate.tax.rate } }));
		sums.set(currencyCode, ratesOf([...(sums.get(currencyCode) ?? []), ...unnamed]));
	});
	const rows = [...sums.keys()].sort().flatMap((currencyCode) =>
		(sums.get(currencyCode) ?? [])
			.filter(({ net, charged }) => !net.eq(0) || !charged.eq(0))
			.sort((a, b) => Number(b.tax?.rate ?? -1) - Number(a.tax?.rate ?? -1))
			.map(({ tax, net, charged }) => ({
				currencyCode,
				taxRate: tax?.rate.toFixed() ?? null,
				net: formatMoney(net, currencyCode),
				tax: formatMoney(charged, currencyCode),
				gross: formatMoney(net.plus(charged), currencyCode),
				basis,
				from,
				to,
			})),
	);
	return {
		value: rows,
		warnings: [
			...warnings,
			...warningOn(
				unsound,
				"PayPal's total is not what the lines of these invoices add up to, so check their tax",
			),
		],
	};
}

export function taxReport(
	{ value: rows, warnings }: Warned<TaxRow[]>,
	period: Period,
	basis: Basis,
): Report {
	const currencies = byCurrency(rows).map(([code, own]) => ({
		code,
		own,
		tax: formatMoney(sum(own.map(({ tax }) => tax)), code),
	}));
	const labelOfRate = ({ taxRate }: TaxRow): string =>
		taxRate === null ? 'No tax' : `At ${taxRate}%`;
	return {
		subject: `Tax from ${period.from} to ${period.to}: ${currencies.map(({ tax, code }) => moneyIn(tax, code)).join(' and ') || 'none'}`,
		warnings,
		sections: currencies.flatMap(({ code, own, tax }) => [
			barSection(
				`Net sales in ${code}`,
				own.map((row) => ({ label: labelOfRate(row), amount: row.net })),
			),
			{
				title: `Tax in ${code}`,
				isFigures: true,
				rows: [
					...own
						.filter(({ taxRate }) => taxRate !== null)
						.map((row) => ({ label: labelOfRate(row), detail: grouped(row.tax) })),
					{ label: 'In all', detail: grouped(tax) },
				],
			},
		]),
		footnotes: [
			periodNote(period),
			basis === 'invoiceDate'
				? 'A sale counts on its invoice date. A charge, a credit, a write-off, a refund or a cancellation counts on the day on which it happened.'
				: 'A sale counts as far as it was paid in this period, and a refund on the day on which it was made.',
			'This is a summary for your bookkeeper, and not a tax return.',
		],
	};
}
