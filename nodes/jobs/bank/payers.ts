// Whether the name on a transfer is the one on an invoice.
import type { Invoice } from '../../invoice/model';
import type { BankEntry } from '../../reading/bank/entry';

const NO_NAME =
	/^(gmbh|mbh|ltd|limited|llc|inc|corp|company|sarl|sas|srl|spa|and|und|the|herr|frau|mrs|kg|ag|ug|co|bv|nv|sa|mr|ms|dr)$/;

/** Banks write ü as ue or as u, and put the surname first. */
function wordsOfName(name: string | null | undefined): string[] {
	const plain = (name ?? '')
		.normalize('NFD')
		.toLowerCase()
		.replace(/[\p{M}.']/gu, '')
		.replaceAll('ß', 'ss')
		.replace(/([aou])e/g, '$1');
	return [...new Set(plain.match(/[\p{L}\d]{2,}/gu))].filter((word) => !NO_NAME.test(word)).sort();
}

export const payerKey = (name: string | null): string => wordsOfName(name).join(' ');

export function isPayerOf(
	{ payerName, businessName }: Invoice,
	{ name, text }: BankEntry,
): boolean {
	const written = new Set(wordsOfName(name || text));
	return [payerName, businessName]
		.map(wordsOfName)
		.some((words) => words.length > 0 && words.every((word) => written.has(word)));
}
