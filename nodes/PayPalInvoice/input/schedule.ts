import { INTERVAL_UNITS, type Plan } from '../../invoice/recurring';
import { wholeNumber } from '../../reading/amounts';
import { readDay } from '../../reading/dates';
import { compact, type Fields } from '../../reading/json';
import type { Reader } from '../../reading/reader';
import { oneOf } from '../../reading/texts';
import { MAX_CYCLES, MAX_INTERVAL } from '../fields/recurring';
import type { ItemInput } from './parameters';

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
