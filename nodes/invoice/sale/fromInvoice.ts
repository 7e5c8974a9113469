// From PayPal's lines back to what was sold, for any invoice: ours, or one made by hand.
import type { Decimal } from '../../reading/decimals';
import { Big } from '../../vendor';
import type { InvoiceFields } from '../model';
import { allocate, sameAmount, sum, ZERO } from '../money';
import { readLineMark } from '../stored/lineMarks';
import { totalsOf } from '../totals';
import { SETTLEMENTS, type Charge, type Sale, type Settlement, type TaxedCharge } from './model';
import { roundingIn } from './rounding';

/** A line with its share of every discount taken off. */
export interface SoldLine extends TaxedCharge {
	net: Big;
	charged: Big;
}

export interface InvoicedSale extends Sale {
	currencyCode: string;
	lines: SoldLine[];
	tax: Big;
	/** In the total, and in no line. */
	rounding: Big;
	owed: Big;
}

/** The line that shows what was settled before the invoice, and how much it takes off. */
export function settlementIn(fields?: InvoiceFields): {
	settledBy?: Settlement;
	amount: Big;
	index: number;
} {
	const index = fields?.items.findLastIndex((item) => !readLineMark(item)) ?? -1;
	if (!fields || index < 1) return { amount: ZERO, index };
	const { name, quantity, unitPrice, taxRate, discountAmount, discountPercent } =
		fields.items[index];
	const settledBy = (Object.keys(SETTLEMENTS) as Settlement[]).find(
		(each) => SETTLEMENTS[each] === name,
	);
	// PayPal would take a discount on the whole invoice off such a line too, so we never write both.
	const isOurs =
		settledBy &&
		sameAmount(quantity, '1') &&
		[taxRate, discountAmount, discountPercent, fields.discountAmount, fields.discountPercent].every(
			(figure) => sameAmount(figure, '0'),
		) &&
		unitPrice.startsWith('-') === (settledBy !== 'earlierBalance');
	return isOurs ? { settledBy, amount: new Big(unitPrice).neg(), index } : { amount: ZERO, index };
}

export function saleOf(fields: InvoiceFields): InvoicedSale {
	const { currencyCode, items, taxInclusive: includesTax = false } = fields;
	const figures = totalsOf(fields);
	const { settledBy, amount: settled, index: last } = settlementIn(fields);
	const discounts = allocate(
		figures.invoiceDiscount,
		figures.lines.map(({ net }) => net),
		currencyCode,
	);
	const sold = (
		line: Charge,
		charged: Big,
		name = '',
		rate?: Decimal,
		note?: string,
	): SoldLine => ({
		...line,
		includesTax,
		charged,
		net: includesTax ? line.amount.minus(charged) : line.amount,
		tax: rate === undefined ? undefined : { name, rate: new Big(rate), note },
	});
	const lines = items.map(
		({ name, description, date, quantity, unitPrice, taxName, taxRate, taxNote }, index) => {
			const { amount: listed, net, tax } = figures.lines[index];
			const amount = net.minus(discounts[index]);
			return sold(
				{
					name,
					description,
					date,
					quantity: new Big(quantity),
					unitPrice: new Big(unitPrice),
					listed,
					amount,
				},
				tax,
				taxName,
				taxRate,
				taxNote,
			);
		},
	);
	if (settledBy) lines.splice(last, 1);
	if (!figures.shipping.eq(0))
		lines.push(
			sold(
				{ name: 'Shipping', amount: figures.shipping, isShipping: true },
				figures.tax.minus(sum(figures.lines.map(({ tax }) => tax))),
				fields.shippingTaxName,
				fields.shippingTaxRate,
			),
		);
	const { name, rounding } = roundingIn(fields);
	if (!figures.customAmount.eq(rounding))
		lines.push(sold({ name, amount: figures.customAmount.minus(rounding) }, ZERO));
	return {
		currencyCode,
		lines,
		rounding,
		settledBy,
		number: fields.number,
		email: fields.payerEmail,
		billing: fields.billingInfo,
		shipping: fields.shippingInfo,
		reference: fields.reference,
		tax: figures.tax,
		total: figures.total.plus(settled),
		owed: figures.total,
	};
}

export const grossOf = (lines: Array<Pick<SoldLine, 'net' | 'charged'>>): Big =>
	sum(lines.map(({ net, charged }) => net.plus(charged)));

export type RateSum = Pick<SoldLine, 'tax' | 'amount' | 'net' | 'charged'>;

/** The lines added up for each tax, and for no tax. */
export function ratesOf(lines: RateSum[]): RateSum[] {
	const sums = new Map<string, RateSum>();
	for (const { tax, amount, net, charged } of lines) {
		const key = `${tax?.rate.toFixed()} ${tax?.name}`;
		const before = sums.get(key);
		sums.set(key, {
			tax,
			amount: amount.plus(before?.amount ?? 0),
			net: net.plus(before?.net ?? 0),
			charged: charged.plus(before?.charged ?? 0),
		});
	}
	return [...sums.values()];
}
