// An order from another system, in one item or in several rows: what invoices and series share.
import type { INodeProperties } from 'n8n-workflow';
import { revised, shownWhen, text } from './build';
import {
	additionalFields,
	currencyField,
	newFields,
	numberField,
	optionalFields,
	payerEmailField,
} from './invoice';
import { lineItemFields } from './lineItems';
import { formatOptions, rateFormatOption } from './options';

const keyField = text('deduplicationKey', {
	placeholder: 'e.g. the deal or order ID',
	hint: 'With a key, running again never bills twice',
	description:
		'Whatever identifies this bill in your own system. The same key always gives the same invoice, and finds it again later.',
});

const expectedTotalField = text('expectedTotal', {
	placeholder: "e.g. the order's own total",
	description:
		'The total that your own system has, with tax. If the line items come to another, nothing is sent.',
});

export const billFields: INodeProperties[] = newFields(
	[
		{ ...payerEmailField, required: true },
		keyField,
		expectedTotalField,
		currencyField,
		...lineItemFields(),
	],
	[keyField, expectedTotalField],
);

export const billOptions: INodeProperties[] = [
	...formatOptions,
	rateFormatOption,
	text('roundingAllowance', {
		default: '0',
		placeholder: 'e.g. 0.02',
		description:
			'How far the line items may be from the Expected Total, in whole currency. The difference is shown on the invoice as Rounding.',
	}),
	text('groupBy', {
		requiresDataPath: 'single',
		placeholder: 'e.g. Order ID',
		description:
			'The name of an input field. Rows with the same value in it become one invoice, with a line item from each.',
	}),
];

export const newInvoiceFields: INodeProperties[] = [
	...billFields,
	// Shown on Classic too: hidden, it would be dropped without a word and the numbers would change.
	revised(
		text('numberSeries', {
			placeholder: 'e.g. 2031-0001',
			description:
				'For consecutive numbers: the first one, whose last digits count up. Needs a Deduplication Key and the REST API.',
		}),
	),
	shownWhen(
		{ inputMode: ['fields'] },
		{
			...numberField,
			description:
				'Your own number. Without one it is made from the Deduplication Key, and without that PayPal takes its next.',
		},
	),
	...additionalFields(optionalFields),
];
