import { Big } from '../vendor';

/** A decimal number as text. Money has its currency's own number of decimals. */
export type Decimal = string;

// PayPal's own list, which differs from ISO 4217 for HUF and TWD.
const WITHOUT_DECIMALS = new Set(['HUF', 'JPY', 'TWD']);

export function decimalsOf(currencyCode: string | null | undefined): number {
	return WITHOUT_DECIMALS.has(currencyCode ?? '') ? 0 : 2;
}

export function roundMoney(value: Big, currencyCode: string): Big {
	return value.round(decimalsOf(currencyCode), Big.roundHalfUp);
}

/** Pads to the currency's decimals and never rounds: finer digits stay in sight. */
export function formatMoney(value: Big, currencyCode: string | null | undefined): Decimal {
	const decimals = decimalsOf(currencyCode);
	return value.round(decimals).eq(value) ? value.toFixed(decimals) : value.toFixed();
}

// ISO 4217's exponents, where they are not 2.
const WITHOUT_MINOR_UNIT = new Set(
	'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF'.split(' '),
);
const WITH_THOUSANDTHS = new Set('BHD IQD JOD KWD LYD OMR TND'.split(' '));

export function minorUnitsIn(currencyCode = ''): number {
	return WITHOUT_MINOR_UNIT.has(currencyCode) ? 1 : WITH_THOUSANDTHS.has(currencyCode) ? 1000 : 100;
}

/** The smallest amount that PayPal can bill in this currency. */
export function minorUnitOf(currencyCode: string): Big {
	return new Big(1).div(10 ** decimalsOf(currencyCode));
}
