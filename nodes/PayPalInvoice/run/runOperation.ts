import type { IDataObject, IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { InputError, withOlderLabels } from '../../invoice/input/problems';
import type { Progress } from '../../jobs/billing/create';
import { restIfDue } from '../../pace';
import { isPretended, pretending } from '../../paypal/dryRun';
import type { Gateway } from '../../paypal/gateway';
import { stopped } from '../../paypal/transport/http';
import { Sender, type SenderSettings } from '../../paypal/transport/sender';
import { wholeNumber } from '../../reading/amounts';
import { at } from '../../reading/json';
import { connect, CREDENTIAL_TYPES } from '../../shared/connect';
import { makeSearchable } from '../../shared/history';
import { isTool } from '../../shared/nodeError';
import { CONCURRENCY, TIMEOUT_SECONDS } from '../fields/options';
import { ItemInput, RunInput } from '../input/parameters';
import { failureItems, pairedWith, runFailure } from './failure';
import type { Operation, Output, Turn } from './operation';
import { warningHints, withResult } from './output';
import { plan, type PlannedJob } from './plan';
import { ProgressReport } from './progress';
import { RetryLog } from './retryLog';
import { inLanes } from './schedule';

function senderSettings(
	context: IExecuteFunctions,
	run: RunInput,
	firstItem: number,
	writes: boolean,
): SenderSettings & { itemsAtOnce: number } {
	const input = new ItemInput(run, firstItem);
	const chosen = input.option('concurrency', wholeNumber(1, CONCURRENCY.most));
	const timeout =
		input.option('timeout', wholeNumber(1, TIMEOUT_SECONDS.most)) ?? TIMEOUT_SECONDS.usual;
	input.problems.throwIfAny();
	return {
		itemsAtOnce: chosen ?? CONCURRENCY.usual,
		concurrency: chosen ?? (writes ? CONCURRENCY.usual : CONCURRENCY.pages),
		timeoutMs: timeout * 1000,
		stop: context.getExecutionCancelSignal(),
	};
}

async function toItems(
	context: IExecuteFunctions,
	outputs: Output[],
	items: number[],
	jsonOf: (output: Output) => object,
): Promise<INodeExecutionData[]> {
	const result: INodeExecutionData[] = [];
	for (const output of outputs) {
		await restIfDue();
		const { files = [], items: own } = output;
		const item: INodeExecutionData = {
			json: jsonOf(output) as IDataObject,
			// Pairing each of many outputs with each of many inputs would take their product in memory.
			pairedItem: pairedWith(own ?? (outputs.length > 1 ? items.slice(0, 1) : items)),
		};
		for (const { field, bytes, name, mimeType } of files)
			(item.binary ??= {})[field] = await context.helpers.prepareBinaryData(bytes, name, mimeType);
		result.push(item);
	}
	return result;
}

/** A run's items share their lookups and their numbers, so they are all tried or all real. */
function isDryRunOf(jobs: PlannedJob[]): boolean {
	const tried = jobs.filter(({ isDryRun }) => isDryRun);
	if (tried.length > 0 && tried.length < jobs.length)
		throw new InputError([
			'Dry Run: is on for some items and off for others. Send the two kinds through two nodes.',
		]);
	return tried.length > 0;
}

async function runJobs(
	context: IExecuteFunctions,
	run: RunInput,
	jobs: PlannedJob[],
	{ writes }: Operation,
	retryLog: RetryLog | undefined,
): Promise<void> {
	const isDryRun = writes !== undefined && isDryRunOf(jobs);
	const jsonOf = (output: Output): object => {
		const json =
			writes && (run.behaviours.reportsResult || isDryRun)
				? withResult(output, writes)
				: output.json;
		return isDryRun
			? { ...json, ...(isPretended(at(json, 'invoiceId')) && { invoiceId: null }), dryRun: true }
			: json;
	};
	if (isDryRun)
		run.hints.add(
			'This was a dry run: nothing was changed at PayPal, and nobody was emailed. Turn off Dry Run in Options to do it.',
		);
	const settings = senderSettings(context, run, jobs[0].items[0], retryLog !== undefined);
	const report = new ProgressReport(context, jobs.length);
	let gateway: Gateway | undefined;
	if (jobs.some(({ work }) => !Array.isArray(work))) {
		if (!context.getNode().credentials?.[CREDENTIAL_TYPES[run.api]])
			throw new InputError([
				'The node has no PayPal credential. Choose one at the top of the node. If one is already shown there, n8n has not saved it: move the node a little, so that it does, and publish that change.',
			]);
		const credential = await context.getCredentials(CREDENTIAL_TYPES[run.api], jobs[0].items[0]);
		gateway = connect(
			run.api,
			credential,
			new Sender(context.helpers, {
				...settings,
				isReadOnly: isDryRun,
				onCall: () => report.count('calls'),
			}),
		);
		if (isDryRun) gateway = pretending(gateway);
	}

	const once: Turn['once'] = async (name, work) =>
		await (retryLog ? retryLog.share(name, work) : work());
	let isHalted = false;

	const laneOf = ({ work }: PlannedJob): string | undefined =>
		Array.isArray(work) ? undefined : work?.lane;
	await inLanes(jobs, settings.itemsAtOnce, laneOf, async (job, release) => {
		const { items, work = [] } = job;
		job.work = undefined;
		if (isHalted) return;
		const perform = async (progress: Progress): Promise<INodeExecutionData[]> => {
			if (settings.stop?.aborted) throw stopped('refused');
			return await toItems(
				context,
				Array.isArray(work) ? work : await work.run(gateway!, { progress, release, once }),
				items,
				jsonOf,
			);
		};
		try {
			job.output = await (retryLog
				? retryLog.once(items[0], Array.isArray(work) ? undefined : work.write, perform)
				: perform({}));
		} catch (failure) {
			job.failure = failure;
			// Calls under way are left to finish, so that their outcome is known.
			isHalted ||= !context.continueOnFail();
		}
		report.count('tasks');
	});
}

/** Agents before version 3 call a tool themselves, and tell the model nothing of an error that it throws. Retry On Fail needs that error all the same. */
const losesErrors = (context: IExecuteFunctions): boolean =>
	isTool(context.getNode()) && 'cloneWith' in context && !context.getNode().retryOnFail;

/** The one item loop: read all input, do the work, and keep the output in input order. */
export async function runOperation(
	context: IExecuteFunctions,
	operation: Operation,
): Promise<INodeExecutionData[]> {
	const run = new RunInput(context);
	// A credential that cannot be read fails the run later, with n8n's own error.
	if (run.parameter('inputMode', 0) === 'order')
		run.isHarmless =
			!operation.writes ||
			(await context.getCredentials(CREDENTIAL_TYPES[run.api], 0).then(
				({ environment }) => environment === 'sandbox',
				() => false,
			));
	const jobs = await plan(run, operation);
	const sound = jobs.filter((job) => !job.failure);
	const retryLog = operation.writes && new RetryLog(context);

	if (sound.length > 0 && (sound.length === jobs.length || context.continueOnFail())) {
		// Thrown under Continue On Fail, an error would make n8n pass the input on as a success.
		await runJobs(context, run, sound, operation, retryLog).catch((failure: unknown) => {
			for (const job of context.continueOnFail() ? sound : sound.slice(0, 1)) job.failure = failure;
		});
	}

	makeSearchable(
		context,
		jobs.flatMap(
			({ output, key }): object[] =>
				output?.slice(0, 1).map(({ json }) => json) ?? [{ deduplicationKey: key }],
		),
	);
	const outputs = jobs.flatMap(({ output = [] }) => output.map(({ json }) => json));
	for (const hint of [
		...(operation.hintsOn?.(outputs) ?? []),
		...(operation.writes ? await warningHints(outputs) : []),
	])
		run.hints.add(hint);
	for (const message of run.hints)
		context.addExecutionHints({
			message: run.behaviours.tidiesForms ? message : withOlderLabels(message),
			location: 'outputPane',
		});
	for (const job of run.behaviours.tidiesForms ? [] : jobs)
		if (job.failure instanceof InputError)
			job.failure.problems.splice(0, Infinity, ...job.failure.problems.map(withOlderLabels));
	const namesItems = run.rows.length > 1 || !run.behaviours.tidiesForms;
	if (!jobs.some((job) => job.failure)) retryLog?.close();
	else if (!context.continueOnFail() && !losesErrors(context))
		throw runFailure(context.getNode(), jobs, operation.writes !== undefined, namesItems);
	await restIfDue();
	// Copies, as the engine alters the items it is given and a retry may need them again.
	return jobs.flatMap(
		(job) =>
			job.output?.map((item) => ({ ...item })) ??
			failureItems(job, context.getNode(), operation.writes !== undefined, namesItems),
	);
}
