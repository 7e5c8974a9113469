// When told to stop, n8n closes its triggers, waits for the executions that it has begun, and exits.
// It takes deliveries all the while, so a run that starts then can be cut off after PayPal's answer.
import type {
	IExecuteFunctions,
	ITriggerFunctions,
	ITriggerResponse,
	IWebhookFunctions,
} from 'n8n-workflow';

/** Twice n8n's default for stopping. A process that lives on has only ceased to be the leader. */
const STOPS_WITHIN_MS = 60_000;

type Context = ITriggerFunctions | IWebhookFunctions | IExecuteFunctions;

const closedAt = new Map<string, number>();
const handedBack = new Set<string>();

function keyOf(context: Context, eventId = ''): string {
	return `${context.getWorkflow().id} ${context.getNode().name} ${eventId}`;
}

/** Closing a trigger is the only notice of a stop that n8n gives to a node. */
export function watchForStop(context: ITriggerFunctions): ITriggerResponse {
	const key = keyOf(context);
	closedAt.delete(key);
	return { closeFunction: async () => void closedAt.set(key, Date.now()) };
}

export function isStopping(context: IWebhookFunctions): boolean {
	return Date.now() - (closedAt.get(keyOf(context)) ?? 0) < STOPS_WITHIN_MS;
}

/** Hangs up, so that PayPal sends the event again. By now n8n would answer with a success. */
export function handBack(context: IWebhookFunctions, eventId: string): void {
	handedBack.add(keyOf(context, eventId));
	context.getResponseObject().destroy();
}

export function takeUpAgain(context: IWebhookFunctions, eventId: string): void {
	handedBack.delete(keyOf(context, eventId));
}

export function isHandedBack(context: Context, eventId: string): boolean {
	return handedBack.has(keyOf(context, eventId));
}
