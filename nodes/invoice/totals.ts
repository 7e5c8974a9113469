import { type Decimal, formatMoney, roundMoney } from '../reading/decimals';
import { Big } from '../vendor';
import type { Discount, InvoiceFields } from './model';
import { percentOf, sum, ZERO } from './money';

type LineFigure = 'amount' | 'discount' | 'net' | 'tax';
type Figure =
	'subtotal' | 'itemDiscount' | 'invoiceDiscount' | 'shipping' | 'customAmount' | 'tax' | 'total';

export interface Totals<T> extends Record<Figure, T> {
	lines: Array<{ name: string } & Record<LineFigure, T>>;
	taxes: Array<{ name: string; rate: Decimal; amount: T }>;
}

export function taxOn(
	base: Big,
	rate: Big | Decimal,
	isIncluded: boolean,
	currencyCode: string,
): Big {
	const tax = isIncluded ? base.times(rate).div(new Big(rate).plus(100)) : percentOf(base, rate);
	return roundMoney(tax, currencyCode);
}

/** Totals an invoice as PayPal's published sample does: each line's figures rounded half up. */
export function totalsOf(invoice: InvoiceFields): Totals<Big> {
	const round = (value: Big): Big => roundMoney(value, invoice.currencyCode);
	const discountOn = (amount: Big, { discountPercent, discountAmount }: Discount): Big =>
		discountPercent ? round(percentOf(amount, discountPercent)) : new Big(discountAmount ?? 0);

	const taxes = new Map<string, Totals<Big>['taxes'][number]>();
	const levy = (base: Big, name = '', rate?: Decimal): Big => {
		if (rate === undefined) return ZERO;
		const amount = taxOn(base, rate, Boolean(invoice.taxInclusive), invoice.currencyCode);
		const key = `${rate} ${name}`;
		taxes.set(key, { name, rate, amount: amount.plus(taxes.get(key)?.amount ?? 0) });
		return amount;
	};

	const priced = invoice.items.map((item) => {
		const amount = round(new Big(item.quantity).times(item.unitPrice));
		const discount = discountOn(amount, item);
		return { item, amount, discount, net: amount.minus(discount) };
	});
	const net = sum(priced.map((line) => line.net));
	const invoiceDiscount = discountOn(net, invoice);
	const afterInvoiceDiscount = (lineNet: Big): Big => {
		if (invoice.discountPercent) return lineNet.minus(percentOf(lineNet, invoice.discountPercent));
		return net.eq(0) ? lineNet : lineNet.minus(lineNet.times(invoiceDiscount).div(net));
	};
	const lines = priced.map(({ item, ...line }) => {
		const base = invoice.taxCalculatedAfterDiscount ? afterInvoiceDiscount(line.net) : line.amount;
		return { name: item.name, ...line, tax: levy(base, item.taxName, item.taxRate) };
	});

	const shipping = new Big(invoice.shippingAmount ?? 0);
	const shippingTax = levy(shipping, invoice.shippingTaxName, invoice.shippingTaxRate);
	const tax = sum(lines.map((line) => line.tax)).plus(shippingTax);
	const customAmount = new Big(invoice.customAmountValue ?? 0);
	return {
		lines,
		taxes: [...taxes.values()],
		subtotal: sum(lines.map((line) => line.amount)),
		itemDiscount: sum(lines.map((line) => line.discount)),
		invoiceDiscount,
		shipping,
		customAmount,
		tax,
		total: sum([net, shipping, customAmount, invoice.taxInclusive ? ZERO : tax]).minus(
			invoiceDiscount,
		),
	};
}

export function totalOf(invoice: InvoiceFields): Decimal {
	return formatMoney(totalsOf(invoice).total, invoice.currencyCode);
}

export type Sums = Record<'total' | 'tax', Decimal>;

/** An invoice's fields with their total and tax, for the steps that would each work them out again. */
export interface Priced extends Sums {
	fields: InvoiceFields;
}

export function priced(fields: InvoiceFields): Priced {
	const { total, tax } = totalsOf(fields);
	const { currencyCode } = fields;
	return { fields, total: formatMoney(total, currencyCode), tax: formatMoney(tax, currencyCode) };
}

export function breakdownOf(invoice: InvoiceFields): Totals<Decimal> {
	const money = (value: Big): Decimal => formatMoney(value, invoice.currencyCode);
	const allMoney = <K extends string>(figures: Record<K, Big>): Record<K, Decimal> =>
		Object.fromEntries(
			Object.entries<Big>(figures).map(([key, value]) => [key, money(value)]),
		) as Record<K, Decimal>;
	const { lines, taxes, ...figures } = totalsOf(invoice);
	return {
		lines: lines.map(({ name, ...line }) => ({ name, ...allMoney(line) })),
		taxes: taxes.map((tax) => ({ ...tax, amount: money(tax.amount) })),
		...allMoney(figures),
	};
}
