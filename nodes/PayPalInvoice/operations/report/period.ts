// What the reports have in common.
import type { INodeProperties, INodePropertyOptions } from 'n8n-workflow';
import type { Report } from '../../../documents/report';
import { openPeriodWarning, type Period } from '../../../jobs/reports/period';
import { mapPaced } from '../../../pace';
import { addDays, today, type Day } from '../../../reading/calendar';
import { readDay } from '../../../reading/dates';
import type { Warned } from '../../../reading/reader';
import { choice, day } from '../../fields/build';
import type { ItemInput } from '../../input/parameters';
import type { Output } from '../../run/operation';
import { receiptOutput, reportOutput } from '../../run/output';

export const periodFields = [
	day('from', 'The first day to include. With both days empty, the report is for last month.'),
	day('to', "The last day to include. Left empty, it is the end of the first day's month."),
];

export const outputField = (...more: INodePropertyOptions[]): INodeProperties =>
	choice(
		'output',
		[
			{ name: 'Rows', value: 'rows', description: 'Items for a spreadsheet or an accounting node' },
			{
				name: 'Report',
				value: 'report',
				description: 'One item with a subject, HTML, text and a file, for an email or a chat',
			},
			...more,
		],
		'rows',
		{ noDataExpression: true },
	);

/** A day that is mapped and comes out empty must not turn into the usual one. */
export const dayIn = (input: ItemInput, name: string): Day | undefined =>
	input.run.isExpression(name) ? input.required(name, readDay) : input.optional(name, readDay);

export function periodIn(input: ItemInput): Period {
	const { timezone } = input.settings;
	const [first, last] = [dayIn(input, 'from'), dayIn(input, 'to')];
	const startOfMonth = (date: Day): Day => `${date.slice(0, 8)}01`;
	const from = first ?? startOfMonth(last ?? addDays(startOfMonth(today(timezone)), -1));
	const to = last ?? addDays(startOfMonth(addDays(startOfMonth(from), 31)), -1);
	if (to < from) input.problems.add('to', `${to} is before the start, ${from}. Swap the two.`);
	if (from > today(timezone))
		input.problems.add('from', `${from} is in the future. Enter today or an earlier day.`);
	return { from, to, timezone };
}

export async function asRows(
	input: ItemInput,
	{ value: rows, warnings }: Warned<object[]>,
	whenEmpty: () => string,
): Promise<Output[]> {
	for (const warning of warnings) input.run.hints.add(warning);
	if (rows.length === 0) input.run.hints.add(`${whenEmpty()}.`);
	return await mapPaced(rows, (row) =>
		receiptOutput(row, { correlationId: null, warnings, raw: null }, input.shape),
	);
}

export function asReport(
	input: ItemInput,
	report: Report,
	fileName: string,
	more?: object,
): Output {
	for (const warning of report.warnings) input.run.hints.add(warning);
	return reportOutput(report, fileName, { ...more, warnings: report.warnings });
}

/** `to` is the last day of a period that may not be over. */
export async function rowsOrReport<T extends object>(
	input: ItemInput,
	read: Warned<T[]>,
	report: (rows: Warned<T[]>) => Report,
	fileName: string,
	to?: Day,
): Promise<Output[]> {
	const rows = { ...read, warnings: [...read.warnings, ...(to ? openPeriodWarning(to) : [])] };
	return input.value('output') === 'report'
		? [asReport(input, report(rows), fileName)]
		: await asRows(input, rows, () => report(rows).subject);
}
