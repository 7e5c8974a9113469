import type { IPollFunctions } from 'n8n-workflow';
import { scopeOf, type WatchState } from '../invoice/stored/watchState';
import type { PollEvent } from '../jobs/watch/changes';
import { pollSince } from '../jobs/watch/poll';
import { sampleEvent } from '../jobs/watch/sampleEvent';
import { startingWith, type Watch } from '../jobs/watch/scope';
import { takeLateSnapshot, takeSnapshot, widenSnapshot } from '../jobs/watch/snapshot';
import type { Gateway } from '../paypal/gateway';
import { Sender } from '../paypal/transport/sender';
import { isStartingUp } from '../shared/activation';
import { connect, CREDENTIAL_TYPES } from '../shared/connect';
import { explain } from '../shared/nodeError';
import { PollMemory } from './memory';
import { type PollSettings, readPollSettings } from './settings';

/** What n8n allows at the least, for the versions that do not say. */
const LEAST_BUDGET_MS = 36_000;
/** The rest is for the reads under way to end. */
const SHARE_FOR_READS = 0.6;
const CALLS_AT_ONCE = 8;

/** The poll that is under way for each trigger. n8n does not wait for one tick before the next. */
const underWay = new Map<string, { activation: object }>();
/** n8n gives each activation of a workflow its own object of static data, by which it is known here. */
const begun = new WeakMap<object, Set<string>>();

async function watching(
	context: IPollFunctions,
): Promise<{ gateway: Gateway; watch: Watch & PollSettings }> {
	const readsWithinMs =
		((context as Partial<IPollFunctions>).getPollBudgetMs?.() ?? LEAST_BUDGET_MS) * SHARE_FOR_READS;
	const watch = { ...readPollSettings(context), deadline: Date.now() + readsWithinMs };
	const api = context.getNodeParameter('authentication') === 'classic' ? 'classic' : 'rest';
	const sender = new Sender(context.helpers, {
		timeoutMs: 30_000,
		concurrency: CALLS_AT_ONCE,
		maxWaitMs: readsWithinMs,
	});
	return {
		gateway: connect(api, await context.getCredentials(CREDENTIAL_TYPES[api]), sender),
		watch,
	};
}

/** The state to go on from, or undefined if there is none and a snapshot is to be taken. */
async function stateBefore(
	gateway: Gateway,
	watch: Watch & PollSettings,
	memory: PollMemory,
	scope: string,
): Promise<WatchState | undefined> {
	const saved = memory.load(scope);
	if (saved) return saved;
	// A prefix with a date in it used to be saved as it had come out.
	const narrower = memory.load(scopeOf(gateway.accountId, watch.numberPrefix ?? ''));
	if (narrower)
		return await widenSnapshot(gateway, watch, scope, narrower, startingWith(watch.numberPrefix));
	const { snapshotDueAt } = memory;
	return snapshotDueAt ? await takeLateSnapshot(gateway, watch, scope, snapshotDueAt) : undefined;
}

async function newEvents(
	context: IPollFunctions,
	memory: PollMemory,
	isCurrent: () => boolean,
): Promise<PollEvent[]> {
	const { gateway, watch } = await watching(context);
	const scope = scopeOf(gateway.accountId, watch.numbers.name);
	const saved = await stateBefore(gateway, watch, memory, scope);
	if (!saved) {
		const snapshot = await takeSnapshot(gateway, watch, scope);
		if (isCurrent()) memory.saveSnapshot(snapshot);
		return [];
	}
	const { events, state, failure } = await pollSince(gateway, watch, saved);
	if (!isCurrent()) return [];
	const meant = events.filter((event) => watch.isMeant(event));
	memory.save(state, meant.length > 0);
	if (failure && meant.length === 0) throw failure;
	if (failure)
		context.logger.warn(`PayPal Invoice Poll Trigger will ask again next time: ${failure.message}`);
	return meant;
}

export async function poll(context: IPollFunctions): Promise<PollEvent[]> {
	if (context.getMode() === 'manual') {
		const { gateway, watch } = await watching(context);
		const event = await sampleEvent(gateway, watch, (each) => watch.isMeant(each));
		return event ? [event] : [];
	}
	const trigger = `${context.getWorkflow().id} ${context.getNode().id}`;
	const activation = context.getWorkflowStaticData('global');
	// A new activation does not wait for the old one's poll: it takes over, and that poll gives nothing.
	if (underWay.get(trigger)?.activation === activation) return [];
	const turn = { activation };
	underWay.set(trigger, turn);
	const isCurrent = (): boolean => underWay.get(trigger) === turn;

	const polled = begun.get(activation) ?? new Set<string>();
	const isAtStartUp = !polled.has(trigger) && isStartingUp(context);
	begun.set(activation, polled.add(trigger));
	const memory = new PollMemory(context);
	return await newEvents(context, memory, isCurrent)
		.catch((error: unknown) => {
			// An error now would leave the workflow off for good, with nobody there to see it.
			if (!isAtStartUp) throw error;
			if (!context.getWorkflowStaticData('node').watch) memory.noteSnapshotIsDue();
			context.logger.warn(
				`PayPal Invoice Poll Trigger could not ask PayPal, and tries again at its next poll: ${explain(error).message}`,
			);
			return [];
		})
		.finally(() => isCurrent() && underWay.delete(trigger));
}
