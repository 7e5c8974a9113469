import { createHash } from 'node:crypto';

// No I, L, O or U, which people misread or which could spell words.
const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';

export function shortHash(text: string, length: number): string {
	const hash = createHash('sha256').update(text).digest().subarray(0, length);
	return Array.from(hash, (byte) => ALPHABET[byte % ALPHABET.length]).join('');
}
