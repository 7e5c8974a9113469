// The numbers by which a business and its bank account are known.

const compacted = (text: string): string => text.replace(/[\s.-]/g, '').toUpperCase();

import { isSupportedCountry } from '../vendor';
import { quote, Refusal } from './reader';
import { fromText } from './texts';
export const readVatId = fromText((text) => {
	const id = compacted(text);
	return /^[A-Z]{2}[\dA-Z+*]{2,15}$/.test(id) &&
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

export const readPeppolId = fromText((text) => {
	const id = text.replace(/^iso6523-actorid-upis::|\s/g, '');
	return /^\d{4}:.+$/.test(id)
		? id
		: new Refusal(
				`${quote(text)} is no Peppol address. Enter it with its scheme in front, such as 0208:0123456749.`,
			);
});
