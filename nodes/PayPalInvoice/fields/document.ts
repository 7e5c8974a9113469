import type { INodeProperties } from 'n8n-workflow';

import { LANGUAGES } from '../../documents/languages';
import { VAT_CATEGORIES } from '../../documents/vatCategories';
import { choice, collection, day, shownWhen, since, text, toggle } from './build';
import { addressFields } from './contacts';
import { dateFormatOption } from './options';

const partyFields = [
	text('name', { description: 'The legal name of the business' }),
	text('contactName'),
	text('email', { placeholder: 'e.g. name@example.com' }),
	text('phone'),
	text('vatId', { placeholder: 'e.g. DE123456789' }),
	text('registerNumber', {
		description: 'The number in the register of companies, such as a SIREN or a CVR number',
	}),
	text('peppolId', {
		placeholder: 'e.g. 0208:0123456749',
		description: 'The address on the Peppol network, with its scheme in front',
	}),
	...addressFields.filter(({ name }) => name !== 'type'),
];

const E_INVOICES = ['facturX', 'peppol', 'xRechnung'];
const NEEDED_OF_BOTH = {
	name: E_INVOICES,
	line1: E_INVOICES,
	postalCode: E_INVOICES,
	city: E_INVOICES,
	countryCode: E_INVOICES,
	vatId: E_INVOICES,
	peppolId: ['peppol'],
};

/** The details that have a field of their own, with the formats that usually need each. */
export const DETAILS_IN_SIGHT: Record<'seller' | 'buyer', Record<string, string[]>> = {
	seller: { ...NEEDED_OF_BOTH, contactName: ['xRechnung'], phone: ['xRechnung'], iban: E_INVOICES },
	buyer: { ...NEEDED_OF_BOTH, reference: E_INVOICES },
};

/** Such as `sellerVatId`. */
export const fieldInSight = (party: string, detail: string): string =>
	party + detail[0].toUpperCase() + detail.slice(1);

// A collection cannot open with these details in it: once n8n has shown it empty for a PDF, it stays empty.
function party(
	name: 'seller' | 'buyer',
	placeholder: string,
	fields: INodeProperties[],
): INodeProperties[] {
	const all = collection(name, placeholder, fields);
	const inSight = Object.entries(DETAILS_IN_SIGHT[name]).flatMap(([detail, format]) =>
		fields
			.filter((field) => field.name === detail)
			.map((field) => ({
				...shownWhen({ format }, field),
				name: fieldInSight(name, detail),
				displayName: `${all.displayName} ${field.displayName}`,
			})),
	);
	return [...inSight.map((field) => since('tidiesForms', field)), all];
}

export const documentFields: INodeProperties[] = [
	choice(
		'format',
		[
			{
				name: 'Factur-X (ZUGFeRD)',
				value: 'facturX',
				description: 'A PDF with the e-invoice inside it',
			},
			{
				name: 'PDF',
				value: 'pdf',
				description: 'A page to read or to print, with no e-invoice inside',
			},
			{ name: 'Peppol BIS 3', value: 'peppol', description: 'An XML file for the Peppol network' },
			{
				name: 'XRechnung',
				value: 'xRechnung',
				description: 'An XML file for German authorities and firms',
			},
		],
		'pdf',
	),
	choice(
		'documentType',
		[
			{ name: 'Invoice', value: 'invoice' },
			{
				name: 'Credit Note',
				value: 'creditNote',
				description: 'For the latest credit, refund or cancellation',
			},
			{
				name: 'By Number',
				value: 'byNumber',
				description: 'Any of its documents, such as a debit note or an earlier credit note',
			},
		],
		'invoice',
	),
	shownWhen(
		{ documentType: ['byNumber'] },
		text('documentNumber', {
			required: true,
			placeholder: 'e.g. 2031-0001-C1',
			description:
				'Adjust, Cancel, Refund and the Journal give it as documentNumber. Get Document lists them all in documents.',
		}),
	),
	...party('seller', 'Add Your Detail', [
		...partyFields,
		text('taxNumber', { description: 'Your national tax number, if you have no VAT ID' }),
		text('iban'),
		text('bic'),
	]),
	...party('buyer', "Add Customer's Detail", [
		...partyFields,
		text('reference', {
			description:
				"What the customer wants to be quoted, such as an order number or a Leitweg-ID. Without it, the invoice's own Reference is used.",
		}),
	]),
];

export const languageOption = choice(
	'language',
	Object.entries(LANGUAGES)
		.map(([value, name]) => ({ name, value }))
		.sort((a, b) => a.name.localeCompare(b.name)),
	'en',
	{ description: 'The language of the labels, and how dates and amounts are written' },
);

const pageOptions = [
	choice(
		'pageSize',
		[
			{ name: 'A4', value: 'a4' },
			{ name: 'Letter', value: 'letter' },
		],
		'a4',
	),
	text('logoField', {
		placeholder: 'e.g. logo',
		description: 'The binary field of the input item that holds your logo, as PNG or JPEG',
	}),
	text('fontField', {
		placeholder: 'e.g. font',
		description:
			'The binary field that holds a TrueType font, for text that is not Latin, Greek or Cyrillic',
	}),
];

export const documentOptions: INodeProperties[] = [
	languageOption,
	...pageOptions.map((option) => shownWhen({ '/format': ['pdf', 'facturX'] }, option)),
	shownWhen(
		{ '/format': ['pdf'] },
		toggle(
			'showLaterChanges',
			'Whether the PDF shows the invoice as it stands today, with its payments and adjustments, and not as it was issued',
			{ default: true },
		),
	),
	choice(
		'vatCategory',
		Object.entries(VAT_CATEGORIES)
			.map(([value, { name }]) => ({ name, value }))
			.sort((a, b) => a.name.localeCompare(b.name)),
		'AE',
		{ description: 'Why the lines without tax have none. An e-invoice must say so.' },
	),
	text('exemptionReason', {
		description: 'The words that explain why no VAT is charged, such as the rule that exempts you',
	}),
	day(
		'deliveryDate',
		'The day on which the goods or the service were delivered, or the first day of a period',
	),
	day('deliveryEndDate', 'The last day of the period in which the service was delivered'),
	shownWhen(
		{ '/format': E_INVOICES },
		text('deliveryCountry', {
			placeholder: 'e.g. FR',
			description: 'Where the goods went, if the invoice has no shipping address',
		}),
	),
	shownWhen(
		{ '/documentType': ['creditNote'] },
		text('creditNoteNumber', {
			description:
				"The credit note to make, if not the latest. Every document's output lists them in creditNotes.",
		}),
	),
	dateFormatOption,
];
