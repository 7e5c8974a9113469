import type { INodeProperties, INodePropertyOptions } from 'n8n-workflow';
import { CURRENCIES } from '../../invoice/input/limits';
import { labelOf } from '../../invoice/input/problems';
import {
	before,
	choice,
	collection,
	day,
	longText,
	only,
	shownWhen,
	since,
	text,
	toggle,
} from './build';
import { contactFields } from './contacts';
import { lineItemFields } from './lineItems';
import { templateLocator } from './locators';

const currencyNames = new Intl.DisplayNames('en', { type: 'currency' });

export const currencyField = choice(
	'currencyCode',
	CURRENCIES.map((code) => ({ name: `${code} - ${currencyNames.of(code)}`, value: code })),
	'USD',
);
export const payerEmailField = text('payerEmail', {
	placeholder: 'e.g. customer@example.com',
	description: 'The email address that the invoice is sent to, such as name@example.com',
});
export const numberField = text('number', { placeholder: 'e.g. 2031-0042' });

const taxAfterDiscount = toggle(
	'taxCalculatedAfterDiscount',
	'Whether tax is charged on the discounted price rather than the full one',
);

const net = (days: number): INodePropertyOptions => ({
	name: `Net ${days}`,
	value: `Net${days}`,
});

const paymentTerms = (counted: INodePropertyOptions[]): INodeProperties =>
	choice(
		'paymentTerms',
		[
			{ name: 'Due on a Set Date', value: 'DueOnDateSpecified' },
			{ name: 'Due on Receipt', value: 'DueOnReceipt' },
			...counted,
			{ name: 'No Due Date', value: 'NoDueDate' },
		],
		'DueOnReceipt',
	);

/** What an invoice, a template and a recurring invoice all may have. */
export const termsFields: INodeProperties[] = [
	before(
		'readsAnyNetTerms',
		paymentTerms([
			...[10, 15, 30, 45].map(net),
			...[60, 90].map((days) => only('rest', net(days))),
		]),
	),
	// In the alphabetical order that n8n's review asks for.
	since('readsAnyNetTerms', {
		...paymentTerms([10, 14, 15, 30, 45, 60, 7, 90].map(net)),
		description:
			'The time that the customer has to pay. For a number of days that is not listed, use an expression such as Net 21.',
	}),
	text('discountPercent', {
		placeholder: 'e.g. 10',
		description: 'The percentage that is taken off all line items, such as 10',
	}),
	text('discountAmount', {
		placeholder: 'e.g. 25.00',
		description: 'The amount that is taken off the sum of the line items, such as 20.00',
	}),
	before('taxAfterDiscount', taxAfterDiscount),
	since('taxAfterDiscount', { ...taxAfterDiscount, default: true }),
	toggle('taxInclusive', 'Whether the prices already include tax'),
	text('shippingAmount', { placeholder: 'e.g. 4.90' }),
	text('shippingTaxName', { placeholder: 'e.g. VAT' }),
	text('shippingTaxRate', {
		placeholder: 'e.g. 19',
		description: 'The rate of the tax on shipping in percent, such as 19',
	}),
	text('customAmountLabel', {
		placeholder: 'e.g. Packing',
		description: 'The name of one further charge or credit',
	}),
	text('customAmountValue', {
		placeholder: 'e.g. 2.50',
		description: 'The amount of that charge, such as 15.00. A negative amount is a credit.',
	}),
	toggle('allowPartialPayments', 'Whether the customer may pay in instalments'),
	only(
		'rest',
		text('minimumAmountDue', {
			placeholder: 'e.g. 20.00',
			description:
				'The smallest instalment that you accept, such as 50.00 or 25%. It needs Allow Partial Payments.',
		}),
	),
	only('rest', toggle('allowTip', 'Whether the customer may add a tip')),
	longText('note', 'A message to the customer, printed on the invoice'),
	longText('terms', 'Your general terms, printed on the invoice'),
	longText('merchantMemo', 'A note for your own records. The customer does not see it.'),
	only(
		'classic',
		longText('receiptDetails', 'The text that is printed on the receipt once the invoice is paid'),
	),
	only(
		'rest',
		text('reference', {
			description:
				"A reference that is printed on the invoice, such as the customer's purchase order number",
		}),
	),
	only('classic', text('referrerCode', { description: 'A PayPal partner code' })),
	text('logoUrl', { placeholder: 'e.g. https://example.com/logo.png' }),
	only(
		'rest',
		text('ccEmails', {
			placeholder: 'e.g. accounts@example.com',
			description: 'The addresses that get a copy of the invoice, separated by commas',
		}),
	),
	text('merchantEmail', {
		description: 'The address that the invoice comes from, if it is not the one in the credential',
	}),
];

export const optionalFields: INodeProperties[] = [
	...termsFields,
	day(
		'invoiceDate',
		'The date on the invoice, which is today unless you set it. On REST, an invoice with a future date is sent on that day.',
	),
	day('dueDate', 'The last day to pay, such as 2031-03-04. Set either this or Payment Terms.'),
	only('rest', {
		...templateLocator,
		description:
			"The template that sets the invoice's layout. PayPal may also fill in its content where you give none.",
	}),
];

const inputMode = (firstModes: INodePropertyOptions[]): INodeProperties =>
	choice(
		'inputMode',
		[
			...firstModes,
			{ name: 'Fields', value: 'fields', description: 'You type or map each field yourself' },
			{
				name: 'JSON',
				value: 'json',
				description: 'The whole invoice as one object, such as the output of Get',
			},
		],
		'fields',
		{ noDataExpression: true },
	);

const EXAMPLE = {
	payerEmail: '',
	currencyCode: 'USD',
	paymentTerms: 'Net30',
	items: [{ name: '', quantity: 1, unitPrice: '' }],
};

function inEitherMode(
	fields: INodeProperties[],
	json: object,
	description: string,
	inBoth: INodeProperties[] = [],
	firstModes: INodePropertyOptions[] = [],
): INodeProperties[] {
	const invoiceJson = text('invoiceJson', {
		type: 'json',
		required: true,
		default: JSON.stringify(json, null, 2),
		description,
	});
	return [
		inputMode(firstModes),
		...fields.map((field) =>
			inBoth.includes(field) ? field : shownWhen({ inputMode: ['fields'] }, field),
		),
		shownWhen({ inputMode: ['json'] }, invoiceJson),
	];
}

export function additionalFields(fields: INodeProperties[], mode = 'fields'): INodeProperties[] {
	return [collection('additionalFields', 'Add Field', fields), ...contactFields].map((field) =>
		shownWhen({ inputMode: [mode] }, field),
	);
}

/** Those of the fields that are also `inBoth` show beside the JSON too. */
export function newFields(
	fields: INodeProperties[],
	inBoth?: INodeProperties[],
	firstModes?: INodePropertyOptions[],
): INodeProperties[] {
	return inEitherMode(
		fields,
		EXAMPLE,
		'An object with payerEmail, currencyCode, items (each with name, quantity and unitPrice), and any other field of an invoice',
		inBoth,
		firstModes,
	);
}

const ALWAYS_SET = new Set([
	'payerEmail',
	'number',
	'currencyCode',
	'invoiceDate',
	'paymentTerms',
	'merchantEmail',
]);

export const clearable = (fields: INodeProperties[]): INodeProperties[] => [
	...fields.filter(({ name, type }) => !ALWAYS_SET.has(name) && type !== 'boolean'),
	...contactFields,
];

export function changeFields(fields: INodeProperties[]): INodeProperties[] {
	const options = clearable(fields)
		.map(({ name, displayOptions }) => ({ name: labelOf(name), value: name, displayOptions }))
		.sort((a, b) => a.name.localeCompare(b.name));
	const clearFields = text('clearFields', {
		type: 'multiOptions',
		options,
		default: [],
		description: 'The fields to remove from the invoice. Leaving a field empty does not remove it.',
	});
	return inEitherMode(
		[
			collection('updateFields', 'Add Field', fields),
			...lineItemFields('Keep As They Are'),
			...contactFields,
			clearFields,
		],
		{ note: '' },
		'An object with only the fields to change. A field set to null is cleared.',
	);
}
