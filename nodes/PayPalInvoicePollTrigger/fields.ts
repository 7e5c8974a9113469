import type { INodeProperties, IPollFunctions } from 'n8n-workflow';
import type { EventName } from '../invoice/event';
import { Problems } from '../invoice/input/problems';
import { requireField } from '../invoice/input/rules';
import type { PollEvent } from '../jobs/watch/changes';
import type { Watch } from '../jobs/watch/poll';
import { wholeNumber } from '../reading/amounts';
import { today } from '../reading/calendar';
import { at } from '../reading/json';
import { isBlank, type Reader } from '../reading/reader';
import { listOf, readBoolean, readText } from '../reading/texts';
import { eventsField } from '../shared/events';

const MAX_DAYS = 3650;
const readDays = wholeNumber(1, MAX_DAYS);

export const pollFields: INodeProperties[] = [
	eventsField([
		'canceled',
		'dueSoon',
		'overdue',
		'paid',
		'partiallyPaid',
		'paymentPending',
		'refunded',
	]),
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
					'Only invoices whose number starts like this. After a change, the trigger takes stock again.',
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

export interface PollSettings extends Omit<Watch, 'deadline'> {
	isMeant(event: PollEvent): boolean;
}

export function readPollSettings(context: IPollFunctions): PollSettings {
	const problems = new Problems();
	const timezone = context.getTimezone();
	const read = <T>(
		name: string,
		reader: Reader<T>,
		value: unknown = context.getNodeParameter(name, ''),
	): T | undefined =>
		isBlank(value) ? undefined : problems.take(name, reader(value, { timezone }));

	const events = context.getNodeParameter('events', []) as EventName[];
	const wants = (event: EventName): boolean => events.length === 0 || events.includes(event);
	const written = context.getNodeParameter('overdueDays', '');
	const overdueDays =
		read(
			'overdueDays',
			listOf(readDays),
			typeof written === 'string' ? written.replace(/(?<=\d) +(?=\d)/g, ',') : written,
		) ?? [];
	if (wants('overdue'))
		requireField(overdueDays[0], 'overdueDays', problems, 'is empty. Enter days such as 1, 7, 30.');
	const dueSoonDays = read('dueSoonDays', wholeNumber(0, MAX_DAYS)) ?? 0;
	const filters = context.getNodeParameter('filters', {});
	const numberPrefix = read('numberPrefix', readText, at(filters, 'numberPrefix') ?? null);
	const needsKey = read('hasKey', readBoolean, at(filters, 'hasKey') ?? null);
	problems.throwIfAny();

	return {
		steps: { today: today(timezone), overdueDays, dueSoonDays },
		numberPrefix,
		wants,
		isMeant: ({ deduplicationKey }) => !needsKey || deduplicationKey !== null,
	};
}
