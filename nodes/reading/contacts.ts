import { getCountries, isSupportedCountry, parsePhoneNumberFromString } from '../vendor';
import { quote, Refusal } from './reader';
import { fromText, squash } from './texts';

let countryNames: Map<string, string> | undefined;

function countryNamed(name: string): string | undefined {
	if (!countryNames) {
		const names = new Intl.DisplayNames('en', { type: 'region' });
		countryNames = new Map([
			...getCountries().map((code): [string, string] => [squash(names.of(code) ?? code), code]),
			...Object.entries({ uk: 'GB', greatbritain: 'GB', usa: 'US', unitedstatesofamerica: 'US' }),
		]);
	}
	return countryNames.get(squash(name));
}

export const readCountry = fromText((text) => {
	const code = text.toUpperCase();
	// C2 is PayPal's own code for China in cross-border trade.
	if (isSupportedCountry(code) || code === 'C2') return code;
	return (
		countryNamed(text) ??
		new Refusal(`${quote(text)} is not a country. Enter a two-letter code such as US or DE.`)
	);
});

export const readLanguage = fromText((text) => {
	const match = /^([a-z]{2})(?:[-_]([a-z]{2}))?$/i.exec(text);
	if (!match)
		return new Refusal(`${quote(text)} is not a language code. Enter one such as en_US or de_DE.`);
	return match[1].toLowerCase() + (match[2] ? `_${match[2].toUpperCase()}` : '');
});

export interface PhoneParts {
	callingCode: string;
	nationalNumber: string;
	extension?: string;
}

export function splitPhone(text: string, countryCode?: string): PhoneParts | undefined {
	const defaultCountry = countryCode && isSupportedCountry(countryCode) ? countryCode : undefined;
	const phone = parsePhoneNumberFromString(text.replace(/^00/, '+'), {
		defaultCountry,
		extract: false,
	});
	return (
		phone && {
			callingCode: phone.countryCallingCode,
			nationalNumber: phone.nationalNumber,
			extension: phone.ext,
		}
	);
}

export function joinPhone({ callingCode, nationalNumber, extension }: PhoneParts): string {
	return `+${callingCode} ${nationalNumber}${extension ? ` ext. ${extension}` : ''}`;
}
