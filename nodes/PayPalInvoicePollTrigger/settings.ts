import type { IPollFunctions } from 'n8n-workflow';
import { todayIn } from '../invoice/days';
import { type EventName, isChosen } from '../invoice/event';
import { Problems } from '../invoice/input/problems';
import { requireField } from '../invoice/input/rules';
import type { PollEvent } from '../jobs/watch/changes';
import { type NumberFilter, ofAnyDate, startingWith, type Watch } from '../jobs/watch/scope';
import { wholeNumber } from '../reading/amounts';
import { at, textAt } from '../reading/json';
import { isBlank, type Reader } from '../reading/reader';
import { listOf, readBoolean, readText } from '../reading/texts';
import { MAX_DAYS, REST_EVENTS } from './fields';

const readDays = wholeNumber(1, MAX_DAYS);

export interface PollSettings extends Omit<Watch, 'deadline'> {
	/** As it has come out today. */
	numberPrefix?: string;
	isMeant(event: PollEvent): boolean;
}

/** A prefix such as `{{ $now.year }}-` must go on covering December's invoices in January. */
function numbersOf(prefix: string | undefined, written = ''): NumberFilter {
	const [, start, dynamic = '', end] = /^=(.*?)(\{\{.*\}\})(.*)$/s.exec(written.trim()) ?? [];
	return prefix && /\$now|\$today|Date/.test(dynamic)
		? ofAnyDate(prefix, start.trimStart(), end)
		: startingWith(prefix);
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
	const wants = (event: EventName): boolean => isChosen(event, events);
	if (context.getNodeParameter('authentication') === 'classic' && REST_EVENTS.some(wants))
		problems.add(
			'events',
			"PayPal's Classic API reports no disputes, reversals or views. Remove those events, or use a REST credential.",
		);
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
		steps: { today: todayIn(timezone), overdueDays, dueSoonDays },
		numberPrefix,
		numbers: numbersOf(
			numberPrefix,
			textAt(context.getNode().parameters, 'filters', 'numberPrefix'),
		),
		wants,
		isMeant: ({ deduplicationKey }) => !needsKey || deduplicationKey !== null,
	};
}
