import { labelOf } from '../../invoice/input/problems';
import { STATUSES } from '../../invoice/model';
import { choice, collection, day, only, text, toggle } from './build';
import { currencyField } from './invoice';

export const DATES = ['invoiceDate', 'dueDate', 'paymentDate', 'creationDate'] as const;

const statuses = STATUSES.toSorted().map((value) => ({
	name: labelOf(value).replace(' As ', ' as '),
	value,
}));

export const filtersField = collection('filters', 'Add Filter', [
	text('payerEmail', { description: 'The address, or its start' }),
	text('recipientName', {
		description: "The customer's first name, last name or both, or their start",
	}),
	text('businessName', { description: "The customer's business name, or its start" }),
	text('number', { description: 'The number, or its start' }),
	text('deduplicationKey', { description: 'The whole key that the invoice was made with' }),
	text('status', {
		type: 'multiOptions',
		default: [],
		options: statuses.map((status) =>
			status.value === 'scheduled' ? only('rest', status) : status,
		),
	}),
	currencyField,
	text('lowerAmount', { description: 'Needs a Currency Code' }),
	text('upperAmount', { description: 'Needs a Currency Code' }),
	text('memo', { description: 'Your Merchant Memo, or its start' }),
	only(
		'classic',
		choice(
			'origin',
			[
				{ name: 'API', value: 'API' },
				{ name: "PayPal's Website", value: 'Web' },
			],
			'API',
			{ description: 'Where the invoice was made' },
		),
	),
	only('rest', text('reference', { description: 'The reference, or its start' })),
	only('rest', toggle('archived', 'Whether to list only archived invoices, or only the others')),
	toggle(
		'overdue',
		"Whether to list only unpaid invoices past their due date, in the workflow's time zone",
		{ default: true },
	),
	text('dueWithinDays', {
		type: 'number',
		default: 7,
		typeOptions: { minValue: 0 },
		description:
			'Only unpaid invoices due from today to this many days ahead. With Overdue, both kinds are listed.',
	}),
	...DATES.flatMap((name) => [
		day(`${name}From`, 'The first day to include'),
		day(`${name}To`, 'The last day to include'),
	]),
]);
