import type { INodeProperties } from 'n8n-workflow';
import { only, toggle } from './build';

/** Unless the user sets it, an operation that only reads may fetch more `pages` at once than it takes items. */
export const CONCURRENCY = { usual: 5, pages: 10, most: 20 };
export const TIMEOUT_SECONDS = { usual: 30, most: 300 };

export const dateFormatOption: INodeProperties = {
	displayName: 'Date Format',
	name: 'dateFormat',
	type: 'options',
	options: [
		{ name: 'Stop If Unclear', value: 'auto' },
		{ name: 'Day First (31/12/2031)', value: 'dayFirst' },
		{ name: 'Month First (12/31/2031)', value: 'monthFirst' },
	],
	default: 'auto',
	description: 'How to read a date such as 03/04/2031',
};

export const numberFormatOption: INodeProperties = {
	displayName: 'Number Format',
	name: 'numberFormat',
	type: 'options',
	options: [
		{ name: 'Stop If Unclear', value: 'auto' },
		{ name: 'Decimal Point (1,234.56)', value: '1,234.56' },
		{ name: 'Decimal Comma (1.234,56)', value: '1.234,56' },
	],
	default: 'auto',
	description: 'How to read an amount such as 1,234',
};

const amountUnitOption: INodeProperties = {
	displayName: 'Amount Unit',
	name: 'amountUnit',
	type: 'options',
	options: [
		{ name: 'Major (49.00)', value: 'major' },
		{ name: 'Minor (4900)', value: 'minor' },
	],
	default: 'major',
	description: 'Choose Minor if every amount is given in cents, as payment systems give them',
};

export const rateFormatOption: INodeProperties = {
	displayName: 'Rate Format',
	name: 'rateFormat',
	type: 'options',
	options: [
		{ name: 'Stop If Unclear', value: 'auto' },
		{ name: 'Percent (19)', value: 'percent' },
		{ name: 'Fraction (0.19)', value: 'fraction' },
	],
	default: 'auto',
	description: 'How to read a tax or discount rate that has no % sign',
};

export const formatOptions = [dateFormatOption, numberFormatOption, amountUnitOption];

export const commonOptions: INodeProperties[] = [
	{
		displayName: 'Concurrency',
		name: 'concurrency',
		type: 'number',
		typeOptions: { minValue: 1, maxValue: CONCURRENCY.most },
		default: 5,
		description:
			'The number of calls that the node makes to PayPal at once. If you set it, invoices that PayPal numbers may get their numbers out of order.',
	},
	{
		displayName: 'Simplify',
		name: 'simplify',
		type: 'boolean',
		default: true,
		description: 'Whether to return a simplified version of the response instead of the raw data',
	},
	{
		displayName: 'Timeout',
		name: 'timeout',
		type: 'number',
		typeOptions: { minValue: 1, maxValue: TIMEOUT_SECONDS.most },
		default: 30,
		description: 'How many seconds to wait for each answer from PayPal',
	},
];

export const limitFields: INodeProperties[] = [
	{
		displayName: 'Return All',
		name: 'returnAll',
		type: 'boolean',
		default: false,
		description: 'Whether to return all results or only up to a given limit',
	},
	{
		displayName: 'Limit',
		name: 'limit',
		type: 'number',
		typeOptions: { minValue: 1 },
		default: 50,
		description: 'Max number of results to return',
		displayOptions: { show: { returnAll: [false] } },
	},
];

export const dryRunOption = toggle(
	'dryRun',
	'Whether to only say what would happen. The node reads PayPal, but changes nothing there and emails nobody.',
);

export const feesOption = only(
	'rest',
	toggle(
		'includeFees',
		"Whether to add PayPal's fee and what was left after it, at up to two more calls for each paid invoice",
	),
);

export const disputesOption = only(
	'rest',
	toggle(
		'includeDisputes',
		"Whether to add the disputes and chargebacks on an invoice's payments. Your PayPal app needs the Disputes feature.",
	),
);
