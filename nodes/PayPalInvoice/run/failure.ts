import type { INode, INodeExecutionData } from 'n8n-workflow';
import { InputError } from '../../invoice/input/problems';
import { textAt } from '../../reading/json';
import { explain, toNodeError } from '../../shared/nodeError';

const MAX_NAMED = 50;

/** One task: waiting to run, done, or failed. */
export interface Job {
	items: number[];
	output?: INodeExecutionData[];
	failure?: unknown;
}

/** PayPal's errors say this themselves. */
const whetherSent = (failure: unknown, writes: boolean): string[] =>
	writes && failure instanceof InputError && failure.code !== 'notSent'
		? ['Nothing was sent for this item.']
		: [];

export function failureItems(
	{ items, failure }: Job,
	{ onError }: INode,
	writes: boolean,
	namesItems: boolean,
): INodeExecutionData[] {
	const { message, description } = explain(failure, namesItems ? items[0] : undefined);
	// n8n sends an item to the error output only if `error` is all that it holds.
	const error = [`${message}.`, description, ...whetherSent(failure, writes)]
		.filter(Boolean)
		.join(' ');
	// There it rebuilds each from its first paired item alone, so every row needs its own.
	const groups = onError === 'continueErrorOutput' ? items.map((item) => [item]) : [items];
	return groups.map((group) => ({ json: { error }, pairedItem: pairedWith(group) }));
}

export function pairedWith(items: number[]): INodeExecutionData['pairedItem'] {
	return items.length === 1 ? { item: items[0] } : items.map((item) => ({ item }));
}

/** `0, 1, 2, 5` as "items 0–2, 5". */
export function itemRanges(jobs: Job[]): string {
	const indexes = jobs.flatMap((job) => job.items).sort((a, b) => a - b);
	const starts = indexes.filter((index, at) => indexes[at - 1] !== index - 1);
	const ends = indexes.filter((index, at) => indexes[at + 1] !== index + 1);
	const ranges = starts.map((start, at) => (start === ends[at] ? start : `${start}–${ends[at]}`));
	return `${indexes.length === 1 ? 'item' : 'items'} ${ranges.join(', ')}`;
}

function doneEntry({ items, output }: Job): Record<string, string | number | undefined> {
	const [invoiceId, number, status] = ['invoiceId', 'number', 'status'].map((key) =>
		textAt(output?.[0]?.json, key),
	);
	return { item: items[0], invoiceId, number, status };
}

function report(jobs: Job[]): string[] {
	const done = jobs.filter((job) => job.output);
	const waiting = jobs.filter((job) => !job.output && !job.failure);
	if (done.length === 0) return waiting.length > 0 ? ['No other item was done.'] : [];
	const named = done
		.slice(0, MAX_NAMED)
		.map(doneEntry)
		.filter(({ invoiceId }) => invoiceId);
	const list = named.map(
		({ item, invoiceId, number, status }) =>
			`item ${item}: ${[number, invoiceId, status].filter(Boolean).join(', ')}`,
	);
	return [
		`Already done, so leave out when you run this again: ${itemRanges(done)}${list.length > 0 ? ` (${list.join('; ')}${done.length > MAX_NAMED ? '; …' : ''})` : ''}.`,
		...(waiting.length > 0 ? [`Not started: ${itemRanges(waiting)}.`] : []),
	];
}

/** The error that fails the node. n8n then drops all output, so it also says what was done. */
export function runFailure(node: INode, jobs: Job[], writes: boolean, namesItems: boolean): Error {
	const [first, ...others] = jobs.filter((job) => job.failure);
	const alsoFailed = others
		.filter(({ failure }) => failure !== first.failure)
		.slice(0, MAX_NAMED)
		.map(({ items, failure }) => `Also failed: ${explain(failure, items[0]).message}.`);
	if (others.length > MAX_NAMED)
		alsoFailed.push(`In all, ${itemRanges([first, ...others])} failed.`);
	const error = toNodeError(node, first.failure, namesItems ? first.items[0] : undefined, [
		...whetherSent(first.failure, writes),
		...alsoFailed,
		...(writes ? report(jobs) : []),
	]);
	const done = jobs.filter((job) => job.output).length;
	// The message is all that many people read.
	if (writes && done > 0)
		error.message = `${done === 1 ? '1 item was' : `${done} items were`} done, and then this failed: ${error.message}`;
	if (writes) error.context.done = jobs.filter((job) => job.output).map(doneEntry);
	return error;
}
