import type { INodeProperties } from 'n8n-workflow';
import { CLASSIC_ONLY_DETAILS, type Party } from '../../invoice/input/invoiceShape';
import { collection, only, text } from './build';

const details = [
	text('firstName'),
	text('lastName'),
	text('businessName'),
	text('phone', { placeholder: 'e.g. +1 408 555 0100' }),
	text('fax', { placeholder: 'e.g. +1 408 555 0101' }),
	text('website', { placeholder: 'e.g. https://example.com' }),
	text('language', { placeholder: 'e.g. de_DE', description: "The language of PayPal's emails" }),
	text('taxId', { description: 'A VAT or other tax number' }),
	text('customValue', { description: 'A further line printed with these details' }),
];

export const addressFields = [
	text('line1'),
	text('line2'),
	text('city'),
	text('state', { description: 'The state, province or county' }),
	text('postalCode'),
	text('countryCode', {
		placeholder: 'e.g. US',
		description:
			'The country as a two-letter code or by its English name, such as DE or Germany. Every address needs one.',
	}),
	only('classic', text('type', { displayName: 'Address Type' })),
];

const PLACEHOLDERS: Record<Party, string> = {
	billingInfo: "Add Customer's Detail",
	shippingInfo: 'Add Delivery Detail',
	merchantInfo: 'Add Your Detail',
};

export const contactFields: INodeProperties[] = (Object.keys(PLACEHOLDERS) as Party[]).map(
	(party) => {
		const classicOnly: string[] = CLASSIC_ONLY_DETAILS[party];
		return collection(party, PLACEHOLDERS[party], [
			...details.map((field) =>
				classicOnly.includes(field.name) ? only('classic', field) : field,
			),
			...addressFields,
		]);
	},
);
