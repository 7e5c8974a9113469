// The numbers by which a business and its bank account are known.
import { isSupportedCountry } from '../vendor';
import { quote, Refusal } from './reader';
import { fromText } from './texts';

const compacted = (text: string): string => text.replace(/[\s.-]/g, '').toUpperCase();

/** What people write in front of a VAT ID. */
const VAT_LABEL =
	/^(VAT|U?St-?Id|UID|TVA|BTW|IVA|P\.? ?IVA)(?![A-Z]{2})(\W*(ID|Nr|No|Number|Nummer|Reg)\b)*\W*/i;

/** In most countries a digit follows the country's code, which tells SI12345678 from "SIRET 303265045". */
const VAT_ID = /^([A-Z]{2}\d|ATU|CHE|(ES|FR|MC)[A-Z]|(GB|XI)(GD|HA))[\dA-Z+*]{1,14}$/;

export const readVatId = fromText((text) => {
	const id = compacted(text.replace(VAT_LABEL, '')).replace(/^NO\d{9}$/, '$&MVA');
	return VAT_ID.test(id) &&
		/\d{3}/.test(id) &&
		(isSupportedCountry(id.slice(0, 2)) || /^(EL|XI)/.test(id))
		? id
		: new Refusal(
				`${quote(text)} is no VAT ID. Enter it with its country in front, such as DE123456789.`,
			);
});

export const readIban = fromText((text) => {
	const iban = compacted(text);
	const digits = (iban.slice(4) + iban.slice(0, 4)).replace(/[A-Z]/g, (letter) =>
		String(parseInt(letter, 36)),
	);
	return /^[A-Z]{2}\d\d[\dA-Z]{11,30}$/.test(iban) && BigInt(digits) % 97n === 1n
		? iban
		: new Refusal(`${quote(text)} is no IBAN, or has a typing error. Check it.`);
});

/** The schemes of an address that Peppol's rules take, with the newest of EN 16931. */
const PEPPOL_SCHEMES =
	/^(000[279]|0037|0060|0088|009[67]|0106|013[05]|014[27]|015[148]|017[07]|018[348]|019[0-689]|020[0-589]|021[0-35-8]|022[15]|023[05]|024[024-68]|991[034589]|992[02-9]|99[34]\d|995[0-379])$/;

const weighted = (id: string, weights: number[]): number[] =>
	[...id].map((digit, place) => Number(digit) * weights[place % weights.length]);
const total = (figures: number[]): number => figures.reduce((all, each) => all + each, 0);

/** The schemes whose form and check digits Peppol's rules test. */
const CHECKED_SCHEMES: Partial<Record<string, (id: string) => boolean>> = {
	'0007': (id) =>
		/^\d{10}$/.test(id) &&
		total(weighted(id, [2, 1]).map((each) => (each > 9 ? each - 9 : each))) % 10 === 0,
	'0088': (id) => /^\d{13}$/.test(id) && total(weighted(id, [1, 3])) % 10 === 0,
	'0151': (id) =>
		/^\d{11}$/.test(id) &&
		(total(weighted(id, [10, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19])) - 10) % 89 === 0,
	'0184': (id) => /^\d{8}$/.test(id),
	'0192': (id) => /^\d{9}$/.test(id) && total(weighted(id, [3, 2, 7, 6, 5, 4, 3, 2, 1])) % 11 === 0,
	'0208': (id) =>
		/^[01]\d{9}$/.test(id) && 97 - (Number(id.slice(0, 8)) % 97) === Number(id.slice(8)),
};

/** A number as its scheme wants it: `BE 0403.170.701` is 0403170701. Undefined if it fails that scheme's check. */
export function inScheme(scheme: string, text: string): string | undefined {
	const check = CHECKED_SCHEMES[scheme];
	if (!check) return text;
	const id = compacted(text).replace(/^[A-Z:]+|MVA$/g, '');
	return check(id) ? id : undefined;
}

export const readPeppolId = fromText((text) => {
	const [, scheme, given] =
		/^(\d{4}):(.+)$/.exec(text.replace(/^iso6523-actorid-upis::|\s/g, '')) ?? [];
	if (!given)
		return new Refusal(
			`${quote(text)} is no Peppol address. Enter it with its scheme in front, such as 0208:0123456749.`,
		);
	if (!PEPPOL_SCHEMES.test(scheme))
		return new Refusal(
			`Peppol does not take the scheme ${scheme}. Look the address up in the Peppol Directory. A Belgian one starts with 0208.`,
		);
	const id = inScheme(scheme, given);
	return id
		? `${scheme}:${id}`
		: new Refusal(
				`${quote(text)} has the wrong length for its scheme, or a typing error. Check it.`,
			);
});
