import type { INodeProperties } from 'n8n-workflow';
import { labelOf } from '../../invoice/input/problems';
import { INTERVAL_UNITS, type Plan, type Series } from '../../invoice/series';
import { noSuchInvoice } from '../../paypal/errors';
import type { RestGateway } from '../../paypal/gateway';
import { seriesWithKey } from '../../paypal/queries/series';
import { wholeNumber } from '../../reading/amounts';
import { readDay } from '../../reading/dates';
import { at, compact, type Fields } from '../../reading/json';
import { quote, type Reader } from '../../reading/reader';
import { oneOf, readText } from '../../reading/texts';
import type { ItemInput } from '../run/input';
import type { Output, Task } from '../run/operation';
import { choice, count, day } from './build';
import { locatorValue, readId } from './locators';

const MAX_INTERVAL = 365;
const MAX_CYCLES = 999;

export const seriesLocator: INodeProperties = {
	displayName: 'Recurring Invoice',
	name: 'seriesId',
	type: 'resourceLocator',
	default: { mode: 'list', value: '' },
	required: true,
	modes: [
		{
			displayName: 'From List',
			name: 'list',
			type: 'list',
			placeholder: "Type the customer's email...",
			typeOptions: { searchListMethod: 'searchSeries', searchable: true },
		},
		{ displayName: 'By ID', name: 'id', type: 'string', placeholder: 'e.g. RI-0AA00000AA000000A' },
		{ displayName: 'By Deduplication Key', name: 'key', type: 'string', placeholder: 'e.g. C-204' },
	],
};

export const planFields: INodeProperties[] = [
	count('intervalCount', 1, 'With the Interval Unit, the time from one invoice to the next', {
		minValue: 1,
		maxValue: MAX_INTERVAL,
	}),
	choice(
		'intervalUnit',
		INTERVAL_UNITS.map((value) => ({ name: `${labelOf(value)}s`, value })),
		'month',
	),
	day('startDate', 'The day of the first invoice. Today if not set.'),
	{
		...count('totalCycles', 0, 'How many invoices to send in all, or 0 for no end', {
			minValue: 0,
			maxValue: MAX_CYCLES,
		}),
		hint: 'With 0, the series runs until it is canceled',
	},
];

/** Those of the plan's fields that are among `given`. */
export function readPlan(input: ItemInput, given: Fields): Plan {
	// One that came out empty must not turn into "every month" or "without end".
	const read = <T>(name: string, reader: Reader<T>): T | undefined =>
		name in given ? input.required(name, reader, given[name] ?? null) : undefined;
	const plan = {
		intervalUnit: read(
			'intervalUnit',
			oneOf(INTERVAL_UNITS, {
				days: 'day',
				daily: 'day',
				weeks: 'week',
				weekly: 'week',
				months: 'month',
				monthly: 'month',
				years: 'year',
				yearly: 'year',
				annually: 'year',
			}),
		),
		intervalCount: read('intervalCount', wholeNumber(1, MAX_INTERVAL)),
		startDate: input.optional('startDate', readDay, given.startDate ?? null),
	};
	const totalCycles = read('totalCycles', wholeNumber(0, MAX_CYCLES));
	return {
		...compact(plan),
		...(totalCycles !== undefined && { totalCycles: totalCycles || undefined }),
	};
}

/** A task on the series that the user picked, which is read first. */
export function onSeries(
	input: ItemInput,
	work: (gateway: RestGateway, series: Series) => Promise<Output>,
): Task<RestGateway> {
	const locator = input.value('seriesId');
	const isByKey = at(locator, 'mode') === 'key';
	const name = input.required('seriesId', isByKey ? readText : readId, locatorValue(locator));
	return {
		lane: name,
		async run(gateway) {
			const series = isByKey
				? (await seriesWithKey(gateway, name)).at(0)
				: await gateway.recurring.get(name);
			if (!series) throw noSuchInvoice(`series with the Deduplication Key ${quote(name)}`);
			return [await work(gateway, series)];
		},
	};
}
