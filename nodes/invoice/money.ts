import { type Decimal, formatMoney, roundMoney } from '../reading/decimals';
import { Big } from '../vendor';
import type { Discount } from './model';

const DECIMAL = /^-?(\d+|\d*\.\d+)$/;

export const ZERO = new Big(0);
const HUNDREDTH = new Big('0.01');

export function sum(values: Array<Big | Decimal>): Big {
	return values.reduce<Big>((total, value) => total.plus(value), ZERO);
}

export const least = (a: Big, b: Big): Big => (a.lt(b) ? a : b);

export const atLeastZero = (amount: Big): Big => (amount.lt(0) ? ZERO : amount);

/** Exact, and several times faster than dividing by 100. */
export function percentOf(amount: Big, percent: Big | Decimal): Big {
	return amount.times(percent).times(HUNDREDTH);
}

/** A number from one of PayPal's messages, or undefined if it holds none. */
export function wireDecimal(text: string | undefined): Decimal | undefined {
	return text !== undefined && DECIMAL.test(text) ? new Big(text).toFixed() : undefined;
}

export function wireMoney(
	text: string | undefined,
	currencyCode: string | null | undefined,
): Decimal | undefined {
	return text !== undefined && DECIMAL.test(text)
		? formatMoney(new Big(text), currencyCode)
		: undefined;
}

/** The discount that was given. Beside a percentage, PayPal's amount is only its result. */
export function wireDiscount(discountPercent?: Decimal, discountAmount?: Decimal): Discount {
	return discountPercent && (discountPercent !== '0' || !discountAmount)
		? { discountPercent }
		: { discountAmount };
}

export function sameAmount(a: Decimal | null | undefined, b: Decimal | null | undefined): boolean {
	return new Big(a ?? 0).eq(b ?? 0);
}

/** An amount shared out in proportion to these weights, to the last minor unit. */
export function allocate(amount: Big, weights: Big[], currencyCode: string): Big[] {
	const whole = sum(weights);
	if (amount.eq(0) || whole.eq(0)) return weights.map(() => ZERO);
	let [passed, given] = [ZERO, ZERO];
	return weights.map((weight) => {
		passed = passed.plus(weight);
		const share = roundMoney(amount.times(passed).div(whole), currencyCode).minus(given);
		given = given.plus(share);
		return share;
	});
}
