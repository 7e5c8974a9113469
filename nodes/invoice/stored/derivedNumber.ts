import { MAX_NUMBER_LENGTH } from '../numbers';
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

/** The key that a number was made from, if it was short enough to stand in it whole. */
export function keyInNumber(number: string | null | undefined): string | null {
	const key = /^(.+)-[\dA-Z]{8}$/.exec(number ?? '')?.[1];
	return key && numberFromKey(key) === number ? key : null;
}

/** Whether a number ends as every number made from a key does. */
export function mayBeDerived(number: string | null): boolean {
	return /(^|-)([\dA-Z]{8}|[\dA-Z]{13})$/i.test(number?.trim() ?? '');
}
