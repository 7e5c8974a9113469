import {
	type IExecuteFunctions,
	type INodeExecutionData,
	type IWebhookFunctions,
	sleep,
} from 'n8n-workflow';
import { SeenEvents } from '../invoice/stored/seenEvents';
import { DAY_MS } from '../reading/calendar';
import { textAt } from '../reading/json';
import { pLimit } from '../vendor';
import { handBack, isHandedBack, isStopping, takeUpAgain } from './stopping';

/** How long a delivery waits for earlier ones; with verification this stays under PayPal's 30 s. */
const MAX_WAIT_MS = 8000;

const LOOK_EVERY_MS = 250;
const EVENTS_IN_DATABASE = 10_000;

export type Admission = 'new' | 'repeat' | 'busy' | 'stopping';

interface Memory {
	/** The events for which n8n has answered PayPal with a success. */
	seen: SeenEvents;
	starting: Set<string>;
	lastTurn: Promise<unknown>;
}

// n8n loads static data for each request and saves it whole, so alone it loses what overlaps.
const memories = new Map<string, Memory>();

function memoryOf(context: IWebhookFunctions): Memory {
	const key = `${context.getWorkflow().id} ${context.getNodeWebhookUrl('default')}`;
	const memory = memories.get(key) ?? {
		seen: new SeenEvents(),
		starting: new Set(),
		lastTurn: Promise.resolve(),
	};
	memories.set(key, memory);
	return memory;
}

/** Whether n8n went on to answer with a success, which it does once the execution is under way. */
async function acknowledged(
	response: ReturnType<IWebhookFunctions['getResponseObject']>,
): Promise<boolean> {
	if (!response.destroyed) await new Promise((resolve) => response.once('close', resolve));
	// PayPal may hang up on a run that waits under n8n's concurrency limit, but n8n still starts it.
	const giveUpAt = Date.now() + DAY_MS;
	while (!response.writableEnded && Date.now() < giveUpAt) await sleep(LOOK_EVERY_MS);
	return response.writableEnded && response.statusCode < 300;
}

/**
 * Decides whether a genuine event starts the workflow. Deliveries take turns, each lasting until
 * n8n has answered. So an event counts as seen only once its run has started, a twin is
 * acknowledged only after that, and each save of static data holds all earlier events.
 */
export async function admit(context: IWebhookFunctions, eventId: string): Promise<Admission> {
	const memory = memoryOf(context);
	const stored = context.getWorkflowStaticData('node');
	memory.seen = memory.seen.mergedWith(stored.seenEvents);
	if (memory.seen.has(eventId)) return 'repeat';

	const earlier = memory.lastTurn;
	let endTurn = (): void => undefined;
	memory.lastTurn = new Promise<void>((resolve) => (endTurn = resolve));
	await Promise.race([earlier, sleep(MAX_WAIT_MS)]);
	if (memory.seen.has(eventId) || memory.starting.has(eventId)) {
		endTurn();
		return memory.seen.has(eventId) ? 'repeat' : 'busy';
	}
	if (isStopping(context)) {
		endTurn();
		return 'stopping';
	}

	takeUpAgain(context, eventId);
	memory.starting.add(eventId);
	stored.seenEvents = memory.seen.with(eventId).days;
	const settle = (isStarted: boolean): void => {
		if (isStarted && !isHandedBack(context, eventId)) memory.seen = memory.seen.with(eventId);
		memory.starting.delete(eventId);
		endTurn();
	};
	// If the answer cannot be observed, static data alone has to do.
	acknowledged(context.getResponseObject()).then(settle, () => settle(false));
	return 'new';
}

/**
 * For the moment before n8n saves and answers. Since this event was admitted, others may have
 * started, or n8n may have begun to stop.
 */
export function confirmStart(context: IWebhookFunctions, eventId: string): void {
	const { seen } = memoryOf(context);
	const isTooLate = isStopping(context);
	if (isTooLate) handBack(context, eventId);
	context.getWorkflowStaticData('node').seenEvents = (isTooLate ? seen : seen.with(eventId)).days;
}

// n8n reads its record and then writes it with no lock, and while booting may start a run twice.
const oneAtATime = pLimit(1);

/**
 * A second guard, inside the execution. Static data can be rolled back, or overwritten by another
 * process; n8n's own record of processed data cannot, but only an execution can reach it.
 */
export async function withoutRepeats(context: IExecuteFunctions): Promise<INodeExecutionData[]> {
	const items = context.getInputData();
	const eventId = textAt(items[0]?.json, 'eventId');
	// A retry or a test is meant to run again.
	if (!eventId || context.getMode() !== 'webhook') return items;
	if (isHandedBack(context, eventId)) return [];
	try {
		const { processed } = await oneAtATime(
			async () =>
				await context.helpers.checkProcessedAndRecord([eventId], 'node', {
					mode: 'entries',
					maxEntries: EVENTS_IN_DATABASE,
				}),
		);
		return processed.length > 0 ? [] : items;
	} catch {
		// Twice is better than never.
		return items;
	}
}
