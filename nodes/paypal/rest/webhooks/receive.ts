import type { InvoiceEvent, Verdict } from '../../../invoice/event';
import { isRecord, parseTree, textAt } from '../../../reading/json';
import { attempt, PayPalError } from '../../errors';
import type { Delivered } from '../../gateway';
import type { RestClient } from '../client';
import { deliveredIn } from './event';
import { listRegistrations } from './registration';

const SIGNATURE_FIELDS = [
	'auth_algo',
	'cert_url',
	'transmission_id',
	'transmission_sig',
	'transmission_time',
];
const FORGED: Verdict = {
	kind: 'forged',
	reason:
		"PayPal does not confirm this delivery's signature. Events from the webhook simulator in PayPal's dashboard never pass; pay a sandbox invoice instead.",
};

const UNREGISTERED: Verdict = {
	kind: 'undecided',
	reason:
		"The credential's app has no webhook for this URL, as happens when the credential or WEBHOOK_URL has changed. Unpublish the workflow and publish it again.",
};

export interface Delivery {
	body: Buffer;
	headers: unknown;
}

/** The registration that deliveries are signed for: its ID as last stored, and its URL. */
export interface Listener {
	webhookId?: string;
	url?: string;
}

async function isGenuine(
	client: RestClient,
	body: Buffer,
	signature: object,
	webhookId: string,
): Promise<boolean> {
	// The signature covers the bytes as they came, so they are spliced in rather than serialised.
	const head = JSON.stringify({ ...signature, webhook_id: webhookId }).slice(0, -1);
	const { raw } = await client.read({
		method: 'POST',
		path: '/v1/notifications/verify-webhook-signature',
		body: Buffer.concat([Buffer.from(`${head},"webhook_event":`), body, Buffer.from('}')]),
		accept: (json) =>
			/^(SUCCESS|FAILURE)$/.test(textAt(json, 'verification_status') ?? '') ? json : undefined,
	});
	return textAt(raw, 'verification_status') === 'SUCCESS';
}

export async function receiveWebhook(
	{ body, headers }: Delivery,
	listener: Listener,
	client: RestClient,
	eventOf: (delivered: Delivered) => Promise<InvoiceEvent | undefined>,
): Promise<Verdict> {
	// Being one JSON object, the body cannot add fields of its own to the verification call.
	const delivery = parseTree(body.toString());
	const signature = Object.fromEntries(
		SIGNATURE_FIELDS.map((field) => [field, textAt(headers, `paypal-${field.replace('_', '-')}`)]),
	);
	if (!isRecord(delivery) || Object.values(signature).includes(undefined)) {
		return {
			kind: 'forged',
			reason:
				"The delivery is not JSON with PayPal's signature headers. For IPN, change the trigger's Source.",
		};
	}

	const result = await attempt(async () => {
		if (listener.webhookId && (await isGenuine(client, body, signature, listener.webhookId)))
			return true;
		// n8n can lose the stored ID or put back an old one, which must not cost an event.
		const current = (await listRegistrations(client)).find(({ url }) => url === listener.url)?.id;
		if (current === undefined) return undefined;
		return current !== listener.webhookId && (await isGenuine(client, body, signature, current));
	});
	if (result instanceof PayPalError && result.facts.httpStatus !== 400) {
		const { errorId, httpStatus } = result.facts;
		// PayPal's own words could quote the event, so only their ID is passed on.
		return {
			kind: 'undecided',
			reason: `The delivery could not be verified: ${errorId ? `${errorId} (HTTP ${httpStatus})` : result.message}.`,
		};
	}
	if (result !== true) return result === undefined ? UNREGISTERED : FORGED;
	const delivered = deliveredIn(delivery);
	const event = delivered && (await eventOf(delivered));
	return event
		? { kind: 'event', event, otherwise: 'invoice' in delivered ? delivered.otherwise : undefined }
		: { kind: 'ignored', reason: 'The delivery is not an event of an invoice.' };
}
