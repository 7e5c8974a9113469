import { createHash } from 'node:crypto';

/** The longest invoice number that both APIs can store and search for. */
export const MAX_NUMBER_LENGTH = 25;

// No I, L, O or U, which people misread or which could spell words.
const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';
const SHORT_CHECK = 8;
const LONG_CHECK = 13;

export function shortHash(text: string, length: number): string {
	const hash = createHash('sha256').update(text).digest().subarray(0, length);
	return Array.from(hash, (byte) => ALPHABET[byte % ALPHABET.length]).join('');
}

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

/** The key that a number was made from, if it was short enough to stand in it whole. */
export function keyInNumber(number: string | null | undefined): string | null {
	const key = /^(.+)-[\dA-Z]{8}$/.exec(number ?? '')?.[1];
	return key && numberFromKey(key) === number ? key : null;
}

/** What two spellings of one invoice number have in common. */
export function numberKey(number: string | null): string {
	return (number ?? '').trim().toLowerCase();
}

/** The invoice ID in one of PayPal's links, such as `…/invoice/p/#INV2-AAAA-BBBB-CCCC-DDDD`. */
export function invoiceIdIn(url: string): string | undefined {
	const whole = /INV2(-[A-Z0-9]{4}){4}/i.exec(url)?.[0];
	// Short links leave out the prefix and the dashes.
	const short = /\/invoice\/p\/#([A-Z0-9]{16})$/i.exec(url)?.[1];
	return (whole ?? (short && `INV2${short.replace(/..../g, '-$&')}`))?.toUpperCase();
}
