import { MAX_NUMBER_LENGTH, numberKey } from '../numbers';
import { shortHash } from './hash';

const SHORT_CHECK = 8;
const LONG_CHECK = 13;

/**
 * The invoice number for a Deduplication Key: the key as far as it fits, then a hash of all of it.
 * The hash is always there, as PayPal counts on from the last number and would otherwise hand out
 * the next deal's. Invoices already sent depend on this function: it must never change.
 */
export function numberFromKey(key: string): string {
	const fits =
		key.length < MAX_NUMBER_LENGTH - SHORT_CHECK && /^[A-Za-z0-9]+(-[A-Za-z0-9]+)*$/.test(key);
	const checkLength = fits ? SHORT_CHECK : LONG_CHECK;
	const readable = key
		.replace(/[^A-Za-z0-9]+/g, '-')
		.slice(-(MAX_NUMBER_LENGTH - checkLength - 1))
		.replace(/^-|-$/g, '');
	const check = shortHash(key, checkLength);
	return readable ? `${readable}-${check}` : check;
}

const SPELT_OUT: Record<string, string | undefined> = {
	ä: 'ae',
	ö: 'oe',
	ü: 'ue',
	Ä: 'Ae',
	Ö: 'Oe',
	Ü: 'Ue',
	ß: 'ss',
	æ: 'ae',
	Æ: 'Ae',
	ø: 'oe',
	Ø: 'Oe',
	å: 'aa',
	Å: 'Aa',
	œ: 'oe',
	Œ: 'Oe',
	ł: 'l',
	Ł: 'L',
	đ: 'd',
	Đ: 'D',
	ı: 'i',
	þ: 'th',
	Þ: 'Th',
};

/** The same with the key's start, in whole words. It ends in the same hash, and must never change either. */
export function numberFromKeyStart(key: string): string {
	const number = numberFromKey(key);
	if (keyInNumber(number)) return number;
	const room = MAX_NUMBER_LENGTH - LONG_CHECK - 1;
	const words = key
		.normalize()
		.replace(/\P{ASCII}/gu, (letter) => SPELT_OUT[letter] ?? letter)
		.normalize('NFD')
		.replace(/\p{M}/gu, '')
		.replace(/[^A-Za-z0-9]+/g, '-')
		.replace(/^-|-$/g, '');
	const start =
		words.length <= room
			? words
			: words
					.slice(0, room + 1)
					.replace(/-[^-]*$/, '')
					.slice(0, room);
	return [start, number.slice(-LONG_CHECK)].filter(Boolean).join('-');
}

/** The numbers that any node version makes from this key. */
export const numbersOfKey = (key: string): string[] => [
	...new Set([numberFromKey(key), numberFromKeyStart(key)]),
];

export const isNumberOfKey = (number: string | null | undefined, key: string): boolean =>
	mayBeDerived(number ?? null) &&
	numbersOfKey(key).some((each) => numberKey(each) === numberKey(number ?? null));

/** The key that a number was made from, if it was short enough to stand in it whole. */
export function keyInNumber(number: string | null | undefined): string | null {
	const key = /^(.+)-[\dA-Z]{8}$/.exec(number ?? '')?.[1];
	return key && numberFromKey(key) === number ? key : null;
}

/** Whether a number ends as every number made from a key does. */
export function mayBeDerived(number: string | null): boolean {
	return /(^|-)([\dA-Z]{8}|[\dA-Z]{13})$/i.test(number?.trim() ?? '');
}
