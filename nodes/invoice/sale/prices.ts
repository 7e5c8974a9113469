import { decimalsOf, formatMoney, roundMoney } from '../../reading/decimals';
import { Big } from '../../vendor';
import type { LineItem } from '../model';
import { allocate, sum, ZERO } from '../money';
import type { Charge } from './model';

const ONE = new Big(1);
/** The most that both APIs take. */
const MAX_QUANTITY = 10_000;
const MAX_QUANTITY_DECIMALS = 5;
/** Past this share of a line, the discount that evens out a price would mislead. */
const MAX_EVENING_SHARE = '0.1';

const takesShare = ({ isShipping, amount }: Charge): boolean => !isShipping && amount.gt(0);

/** The amount over which a discount on all these lines is shared. */
export const discountable = (lines: Charge[]): Big =>
	sum(lines.filter(takesShare).map(({ amount }) => amount));

/** The lines with a discount on them all shared out by their amounts, to the last minor unit. */
export function withSharedDiscount(lines: Charge[], discount: Big, currencyCode: string): Charge[] {
	if (discount.eq(0)) return lines;
	const shares = allocate(
		discount,
		lines.map((line) => (takesShare(line) ? line.amount : ZERO)),
		currencyCode,
	);
	return lines.map((line, index) =>
		takesShare(line)
			? { ...line, listed: line.listed ?? line.amount, amount: line.amount.minus(shares[index]) }
			: line,
	);
}

/** A quantity, price and discount that come to exactly the charge's amount. */
export function pricedLine(charge: Charge, currencyCode: string): LineItem {
	const { name, description, date, quantity = ONE, unitPrice, amount } = charge;
	const round = (value: Big): Big => roundMoney(value, currencyCode);
	const stated = round(unitPrice?.times(quantity) ?? charge.listed ?? amount);
	const listed = stated.gt(amount) && amount.gte(0) ? stated : amount;
	const line = (count: Big, price: Big, words = description): LineItem => {
		const discount = round(count.times(price)).minus(amount);
		return {
			name,
			description: words,
			date,
			quantity: count.toFixed(),
			unitPrice: formatMoney(price, currencyCode),
			discountAmount: discount.eq(0) ? undefined : formatMoney(discount, currencyCode),
		};
	};

	if (
		quantity.gt(0) &&
		quantity.lte(MAX_QUANTITY) &&
		quantity.round(MAX_QUANTITY_DECIMALS).eq(quantity)
	) {
		const exact = [unitPrice, listed.div(quantity)]
			.map((price) => price && round(price))
			.find((price) => price && round(price.times(quantity)).eq(listed));
		if (exact) return line(quantity, exact);
		// Three for 10.00 keeps its quantity, with the rest as the line's discount.
		const price = listed.div(quantity).round(decimalsOf(currencyCode), Big.roundUp);
		if (amount.gt(0) && price.times(quantity).minus(listed).lte(listed.times(MAX_EVENING_SHARE)))
			return line(quantity, price);
	}
	const count = quantity.eq(0)
		? undefined
		: `Quantity: ${quantity.round(MAX_QUANTITY_DECIMALS).toFixed()}`;
	return line(ONE, listed, [count, description].filter(Boolean).join('\n') || undefined);
}
