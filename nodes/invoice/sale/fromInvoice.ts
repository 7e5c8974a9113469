// From PayPal's lines back to what was sold, for any invoice: ours, or one made by hand.
import type { Decimal } from '../../reading/decimals';
import { Big } from '../../vendor';
import type { InvoiceFields, LineItem } from '../model';
import { sameAmount, allocate, sum, ZERO } from '../money';
import { adjustmentKindOf } from '../stored/lineMarks';
import { totalsOf } from '../totals';
import { type Charge, type Sale, type Settlement, SETTLEMENTS, type TaxedCharge } from './model';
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

/** PayPal would take a discount on the whole invoice off such a line too, so we never write both. */
function settlementOf(item: LineItem, fields: InvoiceFields): Settlement | undefined {
	const isPlain =
		sameAmount(item.quantity, '1') &&
		[item.taxRate, fields.discountAmount, fields.discountPercent].every((figure) =>
			sameAmount(figure, '0'),
		);
	const kind = (Object.keys(SETTLEMENTS) as Settlement[]).find(
		(each) => SETTLEMENTS[each] === item.name,
	);
	return isPlain && item.unitPrice.startsWith('-') === (kind !== 'earlierBalance')
		? kind
		: undefined;
}

export function saleOf(fields: InvoiceFields): InvoicedSale {
	const { currencyCode, items, taxInclusive: includesTax = false } = fields;
	const figures = totalsOf(fields);
	const last = items.findLastIndex((item) => !adjustmentKindOf(item));
	const settledBy = last > 0 ? settlementOf(items[last], fields) : undefined;
	const discounts = allocate(
		figures.invoiceDiscount,
		figures.lines.map(({ net }) => net),
		currencyCode,
	);
	const sold = (line: Charge, charged: Big, name = '', rate?: Decimal): SoldLine => ({
		...line,
		includesTax,
		charged,
		net: includesTax ? line.amount.minus(charged) : line.amount,
		tax: rate === undefined ? undefined : { name, rate: new Big(rate) },
	});
	const lines = items.map(
		({ name, description, date, quantity, unitPrice, taxName, taxRate }, index) => {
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
		total: figures.total.minus(settledBy ? figures.lines[last].net : 0),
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
