import type { INodeProperties } from 'n8n-workflow';
import { DISPUTE_EVENTS, type EventName } from '../invoice/event';
import { eventsField } from '../shared/events';

export const MAX_DAYS = 3650;

export const REST_EVENTS: EventName[] = [...DISPUTE_EVENTS, 'viewed'];

export const pollFields: INodeProperties[] = [
	eventsField(
		[
			'canceled',
			'disputeOpened',
			'disputeResolved',
			'dueSoon',
			'overdue',
			'paid',
			'partiallyPaid',
			'paymentPending',
			'refunded',
			'reversed',
			'viewed',
			'writtenOff',
		],
		Object.fromEntries(
			REST_EVENTS.map((event) => [
				event,
				{ displayOptions: { show: { '/authentication': ['rest'] } } },
			]),
		),
	),
	{
		displayName: 'Overdue After Days',
		name: 'overdueDays',
		type: 'string',
		default: '1, 7, 30',
		description:
			"An unpaid invoice gives Overdue once at each of these steps, counted in the workflow's time zone",
	},
	{
		displayName: 'Due Soon Within Days',
		name: 'dueSoonDays',
		type: 'number',
		typeOptions: { minValue: 0 },
		default: 3,
		description: 'An unpaid invoice gives Due Soon once, when its due date is this near',
	},
	{
		displayName: 'Filters',
		name: 'filters',
		type: 'collection',
		placeholder: 'Add Filter',
		default: {},
		options: [
			{
				displayName: 'Number Prefix',
				name: 'numberPrefix',
				type: 'string',
				default: '',
				placeholder: 'e.g. 2031-',
				description:
					'Only the invoices whose number starts like this. If an expression puts the date in it, earlier dates count too. After a change, unpublish the workflow and publish it again.',
			},
			{
				displayName: 'Only With a Deduplication Key',
				name: 'hasKey',
				type: 'boolean',
				default: true,
				description:
					'Whether to leave out invoices that were not made with a key, such as those written in PayPal',
			},
		],
	},
];
