import type { INodeProperties } from 'n8n-workflow';
import { labelOf } from '../../invoice/input/problems';
import { INTERVAL_UNITS } from '../../invoice/recurring';
import { choice, count, day } from './build';

export const MAX_INTERVAL = 52;
export const MAX_CYCLES = 99;

export const recurringLocator: INodeProperties = {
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
	count(
		'intervalCount',
		1,
		'The number of days, weeks, months or years from one invoice to the next, up to 52',
		{
			minValue: 1,
			maxValue: MAX_INTERVAL,
		},
	),
	choice(
		'intervalUnit',
		INTERVAL_UNITS.map((value) => ({ name: `${labelOf(value)}s`, value })),
		'month',
	),
	day('startDate', 'The day of the first invoice, which is today unless you set it'),
	{
		...count('totalCycles', 0, 'How many invoices to send in all, or 0 for no end', {
			minValue: 0,
			maxValue: MAX_CYCLES,
		}),
		hint: 'With 0, the recurring invoice runs until it is canceled',
	},
];
