// The fields of a new invoice, and those of them that a recurring invoice shares.
import type { INodeProperties, INodePropertyOptions } from 'n8n-workflow';

import { ORDER_SYSTEMS } from '../../invoice/stored/orderKey';
import { PAY_LATER_METHODS } from '../../orders/collecting';
import { READERS } from '../../orders/recognise';
import { ALSO_BILL } from '../../orders/states';
import { choice, count, notice, only, outOfSight, shownWhen, since, text, toggle } from './build';
import {
	additionalFields,
	currencyField,
	newFields,
	numberField,
	optionalFields,
	payerEmailField,
} from './invoice';
import { lineItemFields } from './lineItems';
import { sendOptions } from './notice';
import { dryRunOption, formatOptions, rateFormatOption } from './options';

export const MAX_AGE_DAYS = 90;

const MAPPED = { inputMode: ['fields', 'json'] };
const IN_ORDER_MODE = { inputMode: ['order'] };

const keyField = text('deduplicationKey', {
	placeholder: 'e.g. the deal or order ID',
	hint: 'With a key, running this again never bills twice',
	builderHint: {
		propertyHint:
			'Map a stable ID of the deal or order. Never use a time, a random value or the execution ID.',
	},
	description:
		'Your own ID for this bill, such as an order number. The same key always gives the same invoice, and finds it again later.',
});

const expectedTotalField = text('expectedTotal', {
	placeholder: "e.g. the order's own total",
	description:
		'The total that your own system has, with tax. If the line items come to another, nothing is sent.',
});

const expectedTaxField = text('expectedTax', {
	placeholder: "e.g. the order's own tax",
	description:
		'The tax that your own system charged. If the invoice would show another, beyond a cent for each line, nothing is sent.',
});

const amountPaidField = text('amountPaid', {
	placeholder: 'e.g. a gift card',
	description:
		'What the customer has already paid. It is taken off as a line of its own, and changes no tax. For a deposit that was invoiced, use Deduct Deposit in Options.',
});

export function billFields(
	firstModes: INodePropertyOptions[] = [],
	figures: INodeProperties[] = [],
): INodeProperties[] {
	const inBoth = [keyField, expectedTotalField, ...figures].map((field) =>
		shownWhen(MAPPED, field),
	);
	const [key, total, ...others] = inBoth;
	return newFields(
		[
			{ ...payerEmailField, required: true },
			key,
			total,
			currencyField,
			...lineItemFields(),
			...others,
		],
		inBoth,
		firstModes,
	);
}

const orderSystemField = choice(
	'orderSystem',
	[
		{ name: 'Detect Automatically', value: 'auto' },
		...ORDER_SYSTEMS.toSorted().map((value) => ({ name: READERS[value][0].label, value })),
	],
	'auto',
	{
		description:
			'The system that the order comes from. Set it only if the order is not recognised.',
	},
);

const orderFields: INodeProperties[] = [
	text('order', {
		type: 'json',
		default: '={{ $json }}',
		typeOptions: { rows: 1 },
		hint: 'Leave this as it is to bill the order that the node before this one gives',
		description: 'The whole order, just as your shop, CRM or accounting package gives it',
	}),
	// A program can set it here. A person seldom needs it, and finds it under Options.
	{ ...orderSystemField, type: 'hidden' as const },
	{
		...payerEmailField,
		placeholder: 'Taken from the order',
		description:
			"The email address that the invoice is sent to. Map it if the order has none, as a CRM's deal seldom does.",
	},
	{
		...keyField,
		hint: undefined,
		placeholder: "Made from the order's ID",
		description:
			"Your own ID for this bill. Leave it empty to use the system's name and the order's ID, such as wooCommerce:727.",
	},
	{
		...currencyField,
		options: [{ name: 'As in the Order', value: '' }, ...(currencyField.options ?? [])],
		default: '',
		description:
			'The currency to bill in. Choose one if the order names none. Amounts are never converted.',
	},
].map((field) => shownWhen(IN_ORDER_MODE, field));

const orderMode = since('tagsKey', {
	name: 'Order From a Shop or CRM',
	value: 'order',
	description:
		'Reads an order from Shopify, WooCommerce, Stripe, Xero, HubSpot and others, with nothing to map',
});

const ownNumberField = {
	...numberField,
	description:
		'Your own number for the invoice. Without one it is made from the Deduplication Key, and without that PayPal takes its next.',
};

export const newInvoiceFields: INodeProperties[] = [
	...billFields([orderMode], [expectedTaxField, amountPaidField].flatMap(outOfSight)),
	...orderFields,
	// Shown on Classic too: hidden, it would be dropped without a word and the numbers would change.
	since(
		'tagsKey',
		text('numberSeries', {
			placeholder: 'e.g. 2031-0001',
			description:
				'For consecutive invoice numbers, enter the first one, such as 2031-0001 or 001/2031. This needs a Deduplication Key and the REST API.',
		}),
	),
	...outOfSight(shownWhen({ inputMode: ['fields'] }, ownNumberField)),
	...additionalFields(optionalFields),
];

/** An order brings its own amounts, so these are the fields that change none. */
export const orderDetails: INodeProperties[] = additionalFields(
	[
		numberField,
		...optionalFields.filter(({ name }) => !/^(discount|tax|shipping|customAmount)/.test(name)),
	],
	'order',
);

const mappedOptions: INodeProperties[] = [
	...formatOptions,
	rateFormatOption,
	choice(
		'quantityUnit',
		[
			{ name: 'As Given', value: 'given' },
			{ name: 'Milliseconds, Billed as Hours', value: 'milliseconds' },
			{ name: 'Minutes, Billed as Hours', value: 'minutes' },
			{ name: 'Seconds, Billed as Hours', value: 'seconds' },
		],
		'given',
		{
			description:
				'What a quantity counts. A time tracker may give 5400 seconds for an hour and a half.',
		},
	),
	text('roundingAllowance', {
		default: '0',
		placeholder: 'e.g. 0.02',
		description:
			'How far the line items may be from the Expected Total, such as 0.02. The difference is shown on the invoice as Rounding.',
	}),
	text('groupBy', {
		requiresDataPath: 'single',
		placeholder: 'e.g. Order ID',
		description:
			'The name of a column. Rows with the same value in it become one invoice, with a line item from each.',
	}),
];

export const billOptions: INodeProperties[] = [
	...mappedOptions.map((option) => shownWhen({ '/inputMode': MAPPED.inputMode }, option)),
	only(
		'rest',
		text('taxNote', {
			placeholder: 'e.g. Reverse charge',
			description:
				'A note on the tax of each line, of up to 40 characters. Where no tax is charged, the lines get a tax of 0% to carry it.',
		}),
	),
	only(
		'rest',
		since(
			'keepsItemsUnsaved',
			toggle('saveItems', "Whether PayPal adds the invoice's lines to your list of saved items"),
		),
	),
];

const newInvoiceOptions: INodeProperties[] = [
	...billOptions,
	...[expectedTaxField, amountPaidField].map((field) =>
		since('tidiesForms', shownWhen({ '/inputMode': MAPPED.inputMode }, field)),
	),
	since('tidiesForms', shownWhen({ '/inputMode': ['fields'] }, ownNumberField)),
	only(
		'rest',
		toggle(
			'payByBank',
			'Whether the customer is also offered payment by bank. PayPal must have set this up for your account.',
		),
	),
	...[
		orderSystemField,
		since(
			'asksIfOwed',
			text('alsoBill', {
				type: 'multiOptions',
				default: [],
				options: Object.entries(ALSO_BILL).map(([value, name]) =>
					value === 'paidLater' ? since('billsKnownOnly', { name, value }) : { name, value },
				),
				description:
					'The kinds of order to bill although the customer may not owe them yet. Without this option they are skipped.',
			}),
		),
		...[
			text('billedMethods', {
				placeholder: 'e.g. alg_custom_gateway_1, Net 30',
				description:
					"Further payment methods that you collect yourself, with commas between them. A skipped order's reason gives its method's ID.",
			}),
			text('billedStatuses', {
				placeholder: 'e.g. awaiting-payment',
				description:
					'Further statuses in which an order is owed, such as those of a plugin, with commas between them',
			}),
			text('payLaterMethods', {
				default: PAY_LATER_METHODS.join(', '),
				description:
					'The payment methods with which your shop ships first, and then shows the order as paid by itself. Their invoices stay open until the money comes.',
			}),
		].map((option) => since('billsKnownOnly', option)),
		since(
			'asksIfOwed',
			count(
				'maxAgeDays',
				MAX_AGE_DAYS,
				"An older order is not billed. A deal's age counts from the day it was won. Enter 0 for no limit.",
				{ minValue: 0 },
			),
		),
		since(
			'followsOrders',
			toggle(
				'followOrder',
				'Whether an order that comes again keeps its invoice true. A canceled order cancels it, and a payment in your own system is recorded on it.',
				{ default: true },
			),
		),
		text('taxRate', {
			placeholder: 'e.g. 19',
			description: "The tax in percent to add to a CRM's deal, which states none",
		}),
		text('taxName', {
			placeholder: 'e.g. VAT',
			description: "The name that the invoice shows for a deal's tax",
		}),
		text('shopName', {
			placeholder: 'e.g. uk',
			description:
				'A short name for this shop, if you bill from two of the same kind. It becomes part of the key. You can add it later, but do not change it.',
		}),
	].map((option) => shownWhen({ '/inputMode': ['order'] }, option)),
];

const whenChangedOption = since(
	'tagsKey',
	choice(
		'whenChanged',
		[
			{
				name: 'Adjust',
				value: 'adjust',
				description:
					'The difference is added as lines with their own date, and what was billed stays as it is. Choose this if you hand out documents.',
			},
			{
				name: 'Fail',
				value: 'fail',
				description: 'The invoice stays as it is, and the error names the difference',
			},
			{
				name: 'Revise',
				value: 'revise',
				description:
					'An untouched invoice of this month is rewritten. Any other gets the difference as lines with their own date.',
			},
		],
		'fail',
		{ description: 'What happens when a deal has changed since it was billed' },
	),
);

const partOptions = [
	text('depositPercent', {
		placeholder: 'e.g. 30',
		description:
			'The share of the sale to bill now as a deposit, with its tax. Give the whole sale, and its key.',
	}),
	toggle(
		'deductDeposit',
		'Whether this is the final invoice, which takes off the deposit that was billed with the same key. Give the whole sale again.',
	),
].map((option) => since('tagsKey', option));

/** The editor drops what it hides. Create, Create and Send and Preview all have these, so that changing between them loses none. */
export const creationOptions: INodeProperties[] = [
	...newInvoiceOptions,
	whenChangedOption,
	...partOptions,
	dryRunOption,
	...sendOptions,
];

export const updateGuardFields = [
	{
		...expectedTotalField,
		placeholder: 'e.g. 635.00',
		description:
			'The total after this change, with tax. If it would be another, nothing is changed.',
	},
	notice(
		'replaceNotice',
		'Any lines that you enter here replace all the lines that are there. To add a fee or a credit to a sent invoice, use Adjust.',
	),
];
