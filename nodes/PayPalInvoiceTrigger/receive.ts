import {
	type IWebhookFunctions,
	type IWebhookResponseData,
	WorkflowConfigurationError,
} from 'n8n-workflow';
import { isChosen, type Verdict } from '../invoice/event';
import { eventOfDelivery } from '../jobs/watch/delivered';
import { receiveIpn } from '../paypal/classic/ipn/receive';
import { RestInvoicing } from '../paypal/rest/gateway';
import { receiveWebhook } from '../paypal/rest/webhooks/receive';
import { Sender } from '../paypal/transport/sender';
import { textAt } from '../reading/json';
import { explain } from '../shared/nodeError';
import { type Admission, admit, confirmStart } from './repeats';
import { chosenEvents, ipnSettings, isTest, restClient, usesIpn, webhookIdKey } from './settings';

const MAX_BODY_BYTES = 64 * 1024;
const VERIFY_WITHIN_MS = 10_000;
/** For all calls about one delivery, of which a search can take 20 seconds. PayPal waits 30 for the answer. */
const ANSWER_WITHIN_MS = 27_000;

const CALLS_AT_ONCE = 8;

type Turndown = Exclude<Verdict, { kind: 'event' }>;

const NOT_ADMITTED: Record<Exclude<Admission, 'new'>, Turndown> = {
	repeat: { kind: 'ignored', reason: 'This event has started the workflow before.' },
	busy: { kind: 'undecided', reason: 'Another delivery of this event is still being handled.' },
	stopping: { kind: 'undecided', reason: 'n8n is stopping this trigger.' },
};

async function readBody(context: IWebhookFunctions): Promise<Buffer | undefined> {
	const request = context.getRequestObject();
	if (Number(request.headers['content-length']) > MAX_BODY_BYTES) return undefined;
	if (!request.rawBody) await request.readRawBody();
	return request.rawBody.length > MAX_BODY_BYTES ? undefined : request.rawBody;
}

async function verify(context: IWebhookFunctions): Promise<Verdict> {
	const body = await readBody(context);
	if (!body)
		return { kind: 'tooLarge', reason: 'The body is over 64 KB, which no message from PayPal is.' };
	const senderWithin = (ms: number): Sender =>
		new Sender(context.helpers, {
			timeoutMs: ms,
			retries: false,
			concurrency: CALLS_AT_ONCE,
			stop: AbortSignal.timeout(ms + 2000),
		});
	const [sender, patient] = [VERIFY_WITHIN_MS, ANSWER_WITHIN_MS].map(senderWithin);
	if (usesIpn(context)) return await receiveIpn(body, ipnSettings(context), sender);
	const listener = {
		webhookId: textAt(context.getWorkflowStaticData('node'), webhookIdKey(context)),
		url: context.getNodeWebhookUrl('default'),
	};
	const client = await restClient(context, sender);
	return await receiveWebhook(
		{ body, headers: context.getHeaderData() },
		listener,
		client,
		async (delivered) =>
			await eventOfDelivery(new RestInvoicing(await restClient(context, patient)), delivered),
	);
}

/** PayPal sends a delivery again unless the answer is a success. */
function statusFor(kind: Turndown['kind'], isIpn: boolean): number {
	// INVALID is PayPal's last word on an IPN, while a signature may pass once our ID is right again.
	return { ignored: 200, forged: isIpn ? 200 : 401, undecided: 503, tooLarge: 413 }[kind];
}

function turnDown(
	context: IWebhookFunctions,
	{ kind, reason }: Turndown,
	level: 'warn' | 'debug' = 'warn',
): IWebhookResponseData {
	context.logger[level](`PayPal Invoice Trigger did not start the workflow: ${reason}`, {
		workflowId: context.getWorkflow().id,
	});
	// Of n8n's errors this one reaches both the editor and the caller with its message.
	if (isTest(context)) throw new WorkflowConfigurationError(context.getNode(), reason);
	context
		.getResponseObject()
		.status(statusFor(kind, usesIpn(context)))
		.send(reason);
	return { noWebhookResponse: true };
}

export async function receive(context: IWebhookFunctions): Promise<IWebhookResponseData> {
	// An error let through would start an execution, and under Continue On Fail the workflow itself.
	const verdict = await verify(context).catch((error: unknown): Verdict => ({
		kind: 'undecided',
		reason: `${explain(error).message}.`,
	}));
	if (verdict.kind !== 'event') return turnDown(context, verdict);

	const events = chosenEvents(context);
	const [event, ...others] = [
		verdict.event,
		...(verdict.otherwise ?? []).map((other) => ({ ...verdict.event, ...other })),
	].filter((each) =>
		usesIpn(context)
			? events.length === 0 || events.includes(each.event)
			: isChosen(each.event, events),
	);
	if (!event) {
		return turnDown(
			context,
			{
				kind: 'ignored',
				reason: `The event "${verdict.event.event}" is not among the trigger's Events.`,
			},
			'debug',
		);
	}
	// A small rest that is forgiven settles an invoice and is a write-off too, as the poll trigger has it.
	const admitted: Array<typeof event> = [];
	let refusal: Exclude<Admission, 'new'> = 'repeat';
	for (const each of [event, ...others.filter((other) => other.event === 'writtenOff')]) {
		// A test may well send the same message again.
		const admission = isTest(context) ? 'new' : await admit(context, each.eventId);
		if (admission === 'new') admitted.push(each);
		else if (admission !== 'repeat') refusal = admission;
	}
	if (admitted.length === 0)
		return turnDown(context, NOT_ADMITTED[refusal], refusal === 'repeat' ? 'debug' : 'warn');
	return {
		workflowData: [admitted.map((each) => ({ json: { ...each, isTest: isTest(context) } }))],
		// While starting the execution, n8n 2.x forgets that static data has changed. It reads this
		// property after that and just before it saves, so here the change is made again.
		get webhookResponse(): undefined {
			for (const { eventId } of isTest(context) ? [] : admitted) confirmStart(context, eventId);
			return undefined;
		},
	};
}
