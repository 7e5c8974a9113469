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
	text('payerEmail', { description: "The customer's email address, or how it starts" }),
	text('recipientName', {
		description: "The customer's first name, last name or both, or their start",
	}),
	text('businessName', { description: "The customer's business name, or its start" }),
	text('number', { description: "The invoice's number, or how it starts, such as 2031-" }),
	text('deduplicationKey', { description: 'The whole key that the invoice was made with' }),
	text('status', {
		type: 'multiOptions',
		default: [],
		options: statuses.map((status) =>
			status.value === 'scheduled' ? only('rest', status) : status,
		),
	}),
	currencyField,
	text('lowerAmount', {
		description: "A limit on the invoice's total, such as 100.00. It needs a Currency Code.",
	}),
	text('upperAmount', {
		description: "A limit on the invoice's total, such as 100.00. It needs a Currency Code.",
	}),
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
			'Lists only the unpaid invoices that fall due within this many days. If Overdue is on too, both kinds are listed.',
	}),
	...DATES.flatMap((name) => [
		day(`${name}From`, 'The first day to include'),
		day(`${name}To`, 'The last day to include'),
	]),
]);
