import type { INodeProperties, INodePropertyOptions } from 'n8n-workflow';
import type { EventName } from '../invoice/event';
import { type OutputFields, typed } from './outputFields';

const NEEDS_DISPUTES = 'Your PayPal app needs the Disputes feature.';

const CHOICES: Record<EventName, Omit<INodePropertyOptions, 'value'>> = {
	canceled: { name: 'Canceled', description: 'The invoice can no longer be paid' },
	created: { name: 'Created', description: 'An invoice was made, and may still be a draft' },
	disputeOpened: {
		name: 'Dispute Opened',
		description: `The customer or their bank contests a payment. ${NEEDS_DISPUTES}`,
	},
	disputeResolved: {
		name: 'Dispute Resolved',
		description: `A dispute has ended, and the event says who won. ${NEEDS_DISPUTES}`,
	},
	dueSoon: { name: 'Due Soon', description: 'The due date of an unpaid invoice is near' },
	overdue: { name: 'Overdue', description: 'The due date of an unpaid invoice has passed' },
	paid: {
		name: 'Paid',
		description: 'Nothing is left to pay, after a payment or a credit for the rest',
	},
	partiallyPaid: {
		name: 'Partially Paid',
		description: 'A payment has arrived, and a balance remains',
	},
	paymentFailed: {
		name: 'Payment Failed',
		description: 'A payment that was pending will not arrive',
	},
	paymentPending: { name: 'Payment Pending', description: 'The money has not arrived yet' },
	refunded: { name: 'Refunded', description: 'Some or all of the money was given back' },
	reversalCanceled: {
		name: 'Reversal Canceled',
		description: 'Money that was taken back has been returned to you',
	},
	reversed: { name: 'Reversed', description: 'The money was taken back, as in a chargeback' },
	scheduled: { name: 'Scheduled', description: 'PayPal will send the invoice on a later day' },
	updated: { name: 'Updated', description: 'Someone has changed the invoice' },
	viewed: { name: 'Viewed', description: 'The customer has opened the invoice' },
	writtenOff: {
		name: 'Written Off',
		description: 'What was left to pay has been given up with Adjust',
	},
};

/** A trigger's choice among these events. `details` change or add to a choice. */
export function eventsField(
	events: EventName[],
	details: Partial<Record<EventName, Partial<INodePropertyOptions>>> = {},
): INodeProperties {
	return {
		displayName: 'Events',
		name: 'events',
		type: 'multiOptions',
		options: events.map((value) => ({ ...CHOICES[value], value, ...details[value] })),
		default: [],
		hint: 'With none chosen, every event starts the workflow, except disputes, reversals and views',
	};
}

/** For the editor, which shows an event's fields before the first has come. */
export const EVENT_FIELDS: OutputFields = {
	...typed(
		'string',
		'event eventId invoiceId number deduplicationKey dealKey part seriesId amount fee total amountDue currencyCode payerEmail payerName transactionId paymentSource occurredAt',
	),
	...typed('object', 'order dispute raw'),
	warnings: 'array',
	isTest: 'boolean',
};

export const POLL_EVENT_FIELDS: OutputFields = {
	...EVENT_FIELDS,
	...typed('string', 'dueDate payerViewUrl'),
	daysOverdue: 'number',
};
