import { Big } from '../vendor';
import { currenciesFor } from './currency';
import { type Decimal, decimalsOf, formatMoney, minorUnitsIn, roundMoney } from './decimals';
import { notANumber, type Numeral, parseNumeral } from './numeral';
import { quote, type Reader, Refusal, Rounded, type Settings } from './reader';

const MAX_FINE_DECIMALS = 5;

function ambiguous(
	input: unknown,
	asThousands: Big,
	asDecimal: Big,
	fix = 'Set Number Format in Options.',
): Refusal {
	return new Refusal(
		`${quote(input)} could be ${asThousands.toFixed()} or ${asDecimal.toFixed()}. ${fix}`,
	);
}

const groupsThousands = (separator: string, format: string): boolean => format[1] === separator;

function settleAmount(
	input: unknown,
	{ value, rival }: Numeral,
	settings: Settings,
): Big | Refusal {
	if (!rival) return value;
	const { numberFormat, currencyCode } = settings;
	if (numberFormat)
		return groupsThousands(rival.separator, numberFormat) ? rival.asThousands : value;
	if (currencyCode === undefined) return rival.asThousands;
	// Without decimals only thousands are left, but "500.000" is also how a database pads 500.
	const couldBePadding = rival.separator === '.' && value.round(0).eq(value);
	if (decimalsOf(currencyCode) === 0 && !couldBePadding) return rival.asThousands;
	return ambiguous(input, rival.asThousands, value);
}

/** The currencies that the code or symbol written beside an amount allows; undefined without one. */
export function currenciesWritten(input: unknown): string[] | undefined {
	const numeral = parseNumeral(input);
	return numeral instanceof Refusal ? undefined : currenciesOfMark(numeral.mark);
}

function currenciesOfMark(mark: string): string[] | undefined {
	if (mark === '') return undefined;
	return mark
		.split(' ')
		.map(currenciesFor)
		.reduce((a, b) => a.filter((code) => b.includes(code)));
}

/** An amount with however many decimals it was written with. */
export const readExactAmount: Reader<Big> = (input, settings) => {
	const numeral = parseNumeral(input);
	if (numeral instanceof Refusal) return numeral;
	const written = currenciesOfMark(numeral.mark);
	if (written?.length === 0) return notANumber(input);
	const { currencyCode } = settings;
	if (written && currencyCode && !written.includes(currencyCode)) {
		return new Refusal(
			`the symbol in ${quote(input)} contradicts the currency, ${currencyCode}. Correct the amount or the currency.`,
		);
	}
	const value = settleAmount(input, numeral, settings);
	if (value instanceof Refusal || settings.amountUnit !== 'minor') return value;
	const perUnit = minorUnitsIn(currencyCode);
	if (perUnit > 1 && typeof input === 'string' && /[.,]\d\d\D*$|\p{Sc}/u.test(input)) {
		return new Refusal(
			`${quote(input)} is written in whole currency, but Amount Unit is Minor. Give every amount in cents, or change the option.`,
		);
	}
	return value.div(perUnit);
};

export const readAmount: Reader<Decimal> = (input, settings) => {
	const value = readExactAmount(input, settings);
	if (value instanceof Refusal) return value;
	const { currencyCode } = settings;
	const decimals = decimalsOf(currencyCode);
	if (value.abs().gte(1e12))
		return new Refusal(`${quote(input)} is too large for an invoice. Check the value.`);
	if (value.round(decimals).eq(value)) return formatMoney(value, currencyCode);
	const rule = `${currencyCode ?? 'an amount'} has ${decimals === 0 ? 'no decimals at PayPal' : 'two decimals'}`;
	if (settings.rounding === 'allowed') {
		const rounded = formatMoney(roundMoney(value, currencyCode ?? ''), currencyCode);
		return new Rounded(
			`The amount ${value.toFixed()} was rounded to ${rounded}, as ${rule}.`,
			rounded,
		);
	}
	const fix = settings.rounding
		? 'Round it first, or set Expected Total and a Rounding Allowance.'
		: 'Round it first; this node never rounds for you.';
	return new Refusal(`${quote(input)} is too fine, as ${rule}. ${fix}`);
};

function amountWhere(isAllowed: (amount: Decimal) => boolean, rule: string): Reader<Decimal> {
	return (input, settings) => {
		const amount = readAmount(input, settings);
		const read = amount instanceof Rounded ? amount.nearest : amount;
		return read instanceof Refusal || isAllowed(read)
			? amount
			: new Refusal(`${quote(input)} ${rule}`);
	};
}

export const readUnsignedAmount = amountWhere(
	(amount) => !amount.startsWith('-'),
	'is negative. Enter it without a sign.',
);
export const readPositiveAmount = amountWhere(
	(amount) => /^[\d.]*[1-9]/.test(amount),
	'is not above zero. Enter a positive amount.',
);

function fineDecimal(input: unknown, value: Big): Decimal | Refusal {
	if (value.round(MAX_FINE_DECIMALS).eq(value)) return value.toFixed();
	return new Refusal(
		`${quote(input)} has more than ${MAX_FINE_DECIMALS} decimals. Round it first.`,
	);
}

const SECONDS_IN = { hours: 3600, minutes: 60, seconds: 1, milliseconds: 0.001 };
const CLOCK = /^(\d{1,6}):([0-5]\d)(?::([0-5]\d))?$/;
/** ISO 8601's `PT1H30M`, and `1h 30m` or `5400 seconds` as people type them. */
const PERIOD =
	/^(?:p(?:0d)?t)?(?=\d)(?:(\d{1,6}(?:\.\d+)?) ?h(?:ours?|rs?)?)? ?(?:(\d{1,8}(?:\.\d+)?) ?m(?:in(?:ute)?s?)?)? ?(?:(\d{1,10}(?:\.\d+)?) ?s(?:ec(?:ond)?s?)?)?$/i;

function secondsIn(input: unknown): Big | undefined {
	const text = typeof input === 'string' && input.length < 64 ? input.trim() : '';
	const [whole, hours = '0', minutes = '0', seconds = '0'] =
		CLOCK.exec(text) ?? PERIOD.exec(text) ?? [];
	return whole
		? new Big(hours)
				.times(SECONDS_IN.hours)
				.plus(new Big(minutes).times(SECONDS_IN.minutes))
				.plus(seconds)
		: undefined;
}

function asHours(input: unknown, seconds: Big): Decimal | Rounded {
	const exact = seconds.div(SECONDS_IN.hours);
	const quantity = exact.round(MAX_FINE_DECIMALS).toFixed();
	return exact.eq(quantity)
		? quantity
		: new Rounded(`The time ${quote(input)} is billed as ${quantity} hours.`, quantity);
}

export const readQuantity: Reader<Decimal> = (input, settings) => {
	const { readsDurations, quantityUnit } = settings;
	const seconds = readsDurations ? secondsIn(input) : undefined;
	if (seconds) return asHours(input, seconds);
	const count = readCount(input, settings);
	return quantityUnit && !(count instanceof Refusal)
		? asHours(input, new Big(count).times(SECONDS_IN[quantityUnit]))
		: count;
};

const readCount: Reader<Decimal> = (input, { numberFormat }) => {
	const numeral = parseNumeral(input);
	if (numeral instanceof Refusal || numeral.mark) return notANumber(input);
	const { value, rival } = numeral;
	if (rival?.separator === ',') {
		if (!numberFormat) return ambiguous(input, rival.asThousands, value);
		if (groupsThousands(',', numberFormat)) return rival.asThousands.toFixed();
	}
	// A point is a decimal point, but here the user's own Number Format says the opposite.
	if (rival?.separator === '.' && numberFormat === '1.234,56') {
		return ambiguous(
			input,
			rival.asThousands,
			value,
			'Write it without the point, or with a decimal comma.',
		);
	}
	return fineDecimal(input, value);
};

/** A percentage. It cannot reach a thousand, so either separator is a decimal mark. */
export const readRate: Reader<Decimal> = (input, { rateFormat, refusesUnclearRates }) => {
	const numeral = parseNumeral(input);
	if (
		numeral instanceof Refusal ||
		!['', '%'].includes(numeral.mark) ||
		numeral.value.lt(0) ||
		numeral.value.gt(100)
	) {
		return new Refusal(
			`${quote(input)} is not a percentage. Enter one from 0 to 100, such as 19 or 7.25%.`,
		);
	}
	const { value, mark } = numeral;
	if (mark === '%') return fineDecimal(input, value);
	if (rateFormat === 'fraction') {
		return value.gt(1)
			? new Refusal(
					`${quote(input)} is above 1, but Rate Format is Fraction. Add a % sign, or change the option.`,
				)
			: fineDecimal(input, value.times(100));
	}
	if (refusesUnclearRates && !rateFormat && value.gt(0) && value.lt(1)) {
		return new Refusal(
			`${quote(input)} could be ${value.times(100).toFixed()}% or ${value.toFixed()}%. Add a % sign, or set Rate Format in Options.`,
		);
	}
	return fineDecimal(input, value);
};

export function wholeNumber(min: number, max: number): Reader<number> {
	return (input) => {
		const value = typeof input === 'string' && /^\s*\d+\s*$/.test(input) ? Number(input) : input;
		if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max)
			return value;
		return new Refusal(`${quote(input)} is not a whole number from ${min} to ${max}. Enter one.`);
	};
}

/** The reader for amounts in this currency. */
export const inCurrency =
	<T>(read: Reader<T>, currencyCode: string | null | undefined): Reader<T> =>
	(value, settings) =>
		read(value, { ...settings, currencyCode: currencyCode ?? undefined });
