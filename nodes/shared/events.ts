import type { INodeProperties, INodePropertyOptions } from 'n8n-workflow';
import type { EventName } from '../invoice/event';

const CHOICES: Record<EventName, Omit<INodePropertyOptions, 'value'>> = {
	canceled: { name: 'Canceled' },
	created: { name: 'Created' },
	dueSoon: { name: 'Due Soon' },
	overdue: { name: 'Overdue' },
	paid: { name: 'Paid', description: 'Nothing is left to pay' },
	partiallyPaid: { name: 'Partially Paid' },
	paymentFailed: { name: 'Payment Failed' },
	paymentPending: { name: 'Payment Pending', description: 'The money has not arrived yet' },
	refunded: { name: 'Refunded', description: 'In full or in part' },
	reversalCanceled: {
		name: 'Reversal Canceled',
		description: 'Money that was taken back has been returned to you',
	},
	reversed: { name: 'Reversed', description: 'The money was taken back, as in a chargeback' },
	scheduled: { name: 'Scheduled' },
	updated: { name: 'Updated' },
};

/** A trigger's choice among these events. `meanings` replace the usual descriptions. */
export function eventsField(
	events: EventName[],
	meanings: Partial<Record<EventName, string>> = {},
): INodeProperties {
	return {
		displayName: 'Events',
		name: 'events',
		type: 'multiOptions',
		options: events.map((value) => ({
			...CHOICES[value],
			value,
			...(meanings[value] && { description: meanings[value] }),
		})),
		default: [],
		hint: 'With none chosen, every event starts the workflow',
	};
}
