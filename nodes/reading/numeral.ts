import { Big } from '../vendor';
import { quote, Refusal } from './reader';

/** A number as it was written, before the field decides what it may be. */
export interface Numeral {
	value: Big;
	/** Set when a lone separator before three digits could also be grouping thousands. */
	rival?: { separator: string; asThousands: Big };
	/** What stood beside the digits: a currency, a percent sign, or nothing. */
	mark: string;
}

const MAX_LENGTH = 64;
/** What nearly every cell of a large ledger holds, and what can mean only one thing. */
const PLAIN = /^\d{1,15}(\.\d\d?)?$/;
const GROUPED = /^[1-9]\d{0,2}(?:(?:#\d{3})+|(?:#\d{2})+#\d{3})$/;
const PARTS =
	/^([-+]?) ?([^\d\s.,+-]*(?:\. )?) ?([-+]?) ?([.,]?\d(?:[\d.,' ]*\d)?) ?([^\d\s.,-][^\d\s-]*)? ?(-?)$/;

/** Drops what binary floating point adds to a sum such as 0.1 + 0.2, and nothing a person wrote. */
function withoutFloatNoise(value: Big): Big {
	const clean = value.prec(15).round(9);
	return clean.eq(clean.round(6)) ? clean : value;
}

function tidy(text: string): string {
	return text
		.replace(/[\u200b-\u200f\u202a-\u202e]/g, '')
		.replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
		.replace(/[\u2212\u2013]/g, '-')
		.replace(/’/g, "'")
		.replace(/\s+/g, ' ')
		.trim()
		.replace(/^'/, '') // A spreadsheet's mark for "keep as text".
		.replace(/(\d)[.,]-+(?=$| )/, '$1') // "12,-" is twelve exactly.
		.replace(/^([^\d()]*)\((.+)\)([^\d()]*)$/, '-$1$2$3');
}

function parseDigits(digits: string): Omit<Numeral, 'mark'> | undefined {
	const last = /[.,](?=\d+$)/.exec(digits);
	const isDecimalMark = last !== null && digits.indexOf(last[0]) === last.index;
	const whole = isDecimalMark ? digits.slice(0, last.index) : digits;
	const fraction = isDecimalMark ? digits.slice(last.index + 1) : '';
	const grouping = /\D/.exec(whole)?.[0];
	if (grouping && !GROUPED.test(whole.replaceAll(grouping, '#'))) return undefined;

	const value = new Big(`0${whole.replace(/\D/g, '')}.${fraction}0`);
	if (isDecimalMark && /^[1-9]\d{0,2}$/.test(whole) && fraction.length === 3) {
		return { value, rival: { separator: last[0], asThousands: value.times(1000) } };
	}
	return { value: fraction.length > 12 ? withoutFloatNoise(value) : value };
}

export function parseNumeral(input: unknown): Numeral | Refusal {
	if (typeof input === 'number' && Number.isFinite(input)) {
		return { value: withoutFloatNoise(new Big(input)), mark: '' };
	}
	if (typeof input === 'string' && PLAIN.test(input)) return { value: new Big(input), mark: '' };
	const parts =
		typeof input === 'string' && input.length <= MAX_LENGTH ? PARTS.exec(tidy(input)) : null;
	if (parts) {
		const [, signBefore, prefix, signAfter, digits, suffix = '', signBehind] = parts;
		const sign = signBefore + signAfter + signBehind;
		const parsed = sign.length <= 1 ? parseDigits(digits) : undefined;
		if (parsed) {
			const signed = (value: Big): Big => (sign === '-' && !value.eq(0) ? value.neg() : value);
			return {
				value: signed(parsed.value),
				rival: parsed.rival && { ...parsed.rival, asThousands: signed(parsed.rival.asThousands) },
				mark: `${prefix.trim()} ${suffix}`.trim(),
			};
		}
	}
	return notANumber(input);
}

export function notANumber(input: unknown): Refusal {
	return new Refusal(`${quote(input)} is not a number. Enter one such as 1234.50.`);
}
