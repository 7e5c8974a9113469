import type { IPollFunctions } from 'n8n-workflow';
import { InputError } from '../invoice/input/problems';
import { numberKey } from '../invoice/numbers';
import { shortHash } from '../invoice/stored/hash';
import { packState, unpackState } from '../invoice/stored/watchState';
import type { PollEvent } from '../jobs/watch/changes';
import { type Poll, pollSince, takeStock, type Watch } from '../jobs/watch/poll';
import { sampleEvent } from '../jobs/watch/sampleEvent';
import type { Gateway } from '../paypal/gateway';
import { Sender } from '../paypal/transport/sender';
import { Refusal } from '../reading/reader';
import { connect, CREDENTIAL_TYPES } from '../shared/connect';
import { type PollSettings, readPollSettings } from './fields';

/** What n8n allows at the least, for the versions that do not say. */
const LEAST_BUDGET_MS = 36_000;
/** The rest is for the reads under way to end. */
const SHARE_FOR_READS = 0.6;
const CALLS_AT_ONCE = 8;

/** The triggers whose poll is under way in this process. n8n does not wait for one tick before the next. */
const polling = new Set<string>();

async function watching(
	context: IPollFunctions,
): Promise<{ gateway: Gateway; watch: Watch & PollSettings }> {
	const budget = (context as Partial<IPollFunctions>).getPollBudgetMs?.() ?? LEAST_BUDGET_MS;
	const watch = { ...readPollSettings(context), deadline: Date.now() + budget * SHARE_FOR_READS };
	const api = context.getNodeParameter('authentication') === 'classic' ? 'classic' : 'rest';
	const sender = new Sender(context.helpers, { timeoutMs: 30_000, concurrency: CALLS_AT_ONCE });
	return {
		gateway: connect(api, await context.getCredentials(CREDENTIAL_TYPES[api]), sender),
		watch,
	};
}

async function newEvents(context: IPollFunctions): Promise<PollEvent[]> {
	const { gateway, watch } = await watching(context);
	const stored = context.getWorkflowStaticData('node');
	const scope = shortHash(
		JSON.stringify([gateway.accountId, numberKey(watch.numberPrefix ?? '')]),
		16,
	);
	const saved = unpackState(stored.watch, scope);
	if (saved instanceof Refusal) throw new InputError([saved.reason]);

	const { events, state, failure }: Poll = saved
		? await pollSince(gateway, watch, saved)
		: { events: [], state: await takeStock(gateway, watch, scope) };
	const meant = events.filter((event) => watch.isMeant(event));
	// Last, when every event in it is sure to be given.
	stored.watch = packState(state);
	if (failure && meant.length === 0) throw failure;
	if (failure)
		context.logger.warn(
			`PayPal Invoice Poll Trigger will read an invoice again next time: ${failure.message}`,
		);
	return meant;
}

export async function poll(context: IPollFunctions): Promise<PollEvent[]> {
	if (context.getMode() === 'manual') {
		const { gateway, watch } = await watching(context);
		const event = await sampleEvent(gateway, watch, (each) => watch.isMeant(each));
		return event ? [event] : [];
	}

	const trigger = `${context.getWorkflow().id} ${context.getNode().id}`;
	if (polling.has(trigger)) return [];
	polling.add(trigger);
	return await newEvents(context).finally(() => polling.delete(trigger));
}
