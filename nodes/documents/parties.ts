import { fullName, type Address, type Contact } from '../invoice/model';
import { plainWords } from '../invoice/stored/fingerprint';
import { inScheme, readVatId } from '../reading/identifiers';
import { compact } from '../reading/json';
import { words } from '../reading/texts';
import type { Wording } from './languages';

// The seller and the buyer of a document, from what PayPal has and what the user enters.

export interface DocumentParty extends Address {
	name?: string;
	contactName?: string;
	email?: string;
	phone?: string;
	vatId?: string;
	taxNumber?: string;
	/** Its number in the register of companies. */
	registerNumber?: string;
	/** The free text that PayPal keeps beside an address. */
	remark?: string;
	peppolId?: string;
	iban?: string;
	bic?: string;
	/** What the buyer wants to be quoted. */
	reference?: string;
}

const ADDRESS_PARTS = ['line1', 'line2', 'city', 'state', 'postalCode', 'countryCode'] as const;

const asVatId = (text?: string): string | undefined => {
	const id = text && readVatId(text);
	return typeof id === 'string' ? id : undefined;
};

/** What the user enters outranks what PayPal has. It may complete PayPal's address, but one that differs replaces it whole. */
export function partyOf(
	contact: Contact = {},
	email?: string,
	given: DocumentParty = {},
): DocumentParty {
	const { firstName, lastName, businessName, phone, taxId, customValue, address = {} } = contact;
	const person = fullName(firstName, lastName) ?? undefined;
	const isAnother = ADDRESS_PARTS.some(
		(part) => given[part] && address[part] && plainWords(given[part]) !== plainWords(address[part]),
	);
	return {
		name: businessName ?? person,
		contactName: businessName && person,
		email,
		phone,
		vatId: asVatId(taxId) ?? asVatId(customValue),
		taxNumber: asVatId(taxId) ? undefined : taxId,
		remark: asVatId(customValue) && !asVatId(taxId) ? undefined : customValue,
		...(!given.line1 && !isAnother && address),
		...compact(given),
	};
}

/** The standard's code for each country's register of companies. */
const REGISTERS: Partial<Record<string, string>> = {
	BE: '0208',
	DK: '0184',
	NO: '0192',
	SE: '0007',
};

/** The register number with its scheme, if it is one of its country's. A French SIRET starts with the SIREN. */
export function registrationOf({
	registerNumber,
	countryCode = '',
}: DocumentParty): [id?: string, attributes?: Record<string, string>] {
	if (!registerNumber) return [];
	const siren =
		countryCode === 'FR'
			? /^\D*(\d{9})(\d{5})?$/.exec(registerNumber.replace(/\s/g, ''))?.[1]
			: undefined;
	const schemeID = siren ? '0002' : REGISTERS[countryCode];
	const id = siren ?? (schemeID && inScheme(schemeID, registerNumber));
	return id && schemeID ? [id, { schemeID }] : [registerNumber];
}

/** A party's address and numbers, as they are printed under its name. */
export function addressLinesOf(party: DocumentParty, { labels, country }: Wording): string[] {
	const { contactName, line1, line2, city, state, postalCode, countryCode, email, phone, remark } =
		party;
	const isCodeLast = /^(US|CA|AU|GB|IE|NZ)$/.test(countryCode ?? '');
	return [
		contactName,
		line1,
		line2,
		isCodeLast
			? words([city, state].filter(Boolean).join(', '), postalCode)
			: words(postalCode, city, state),
		countryCode && /^[A-Z]{2}$/.test(countryCode) ? country(countryCode) : countryCode,
		email,
		phone,
		...(['vatId', 'taxNumber', 'registerNumber'] as const).map(
			(name) => party[name] && `${labels[name]} ${party[name]}`,
		),
		remark,
	].flatMap((line) => line || []);
}
