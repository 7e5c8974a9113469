import { isChosen, type EventName } from '../../../invoice/event';
import { deepEqual, listAt, textAt } from '../../../reading/json';
import { attempt, ifFound, PayPalError, refusedError } from '../../errors';
import { isLoopback } from '../../transport/origin';
import { anyObject, having, segment, type RestClient } from '../client';

const WEBHOOKS = '/v1/notifications/webhooks';
const SET_WEBHOOK_URL =
	"Set n8n's WEBHOOK_URL (N8N_WEBHOOK_URL in recent versions) to a public HTTPS address on port 443, such as a tunnel's, and restart n8n.";
const PRIVATE_HOST =
	/^(10|192\.168|169\.254|172\.(1[6-9]|2\d|3[01]))(\.\d+)+$|^[^.]+$|\.(local|internal|localhost)$/;

/** PayPal's one PAID stands for three of our events. A credit that settles an invoice may come only as UPDATED. */
export const PAYPAL_EVENTS: Partial<Record<EventName, string | string[]>> = {
	paid: ['INVOICING.INVOICE.PAID', 'INVOICING.INVOICE.UPDATED'],
	partiallyPaid: 'INVOICING.INVOICE.PAID',
	paymentPending: 'INVOICING.INVOICE.PAID',
	refunded: 'INVOICING.INVOICE.REFUNDED',
	canceled: 'INVOICING.INVOICE.CANCELLED',
	writtenOff: ['INVOICING.INVOICE.UPDATED', 'INVOICING.INVOICE.CANCELLED'],
	created: 'INVOICING.INVOICE.CREATED',
	updated: 'INVOICING.INVOICE.UPDATED',
	scheduled: 'INVOICING.INVOICE.SCHEDULED',
	disputeOpened: 'CUSTOMER.DISPUTE.CREATED',
	disputeResolved: 'CUSTOMER.DISPUTE.RESOLVED',
	reversed: 'PAYMENT.CAPTURE.REVERSED',
};

export interface Registration {
	id: string;
	url: string;
	eventTypes: string[];
}

/** PayPal's names for the events that a trigger has chosen. */
export function eventTypesFor(chosen: EventName[]): string[] {
	const names = Object.entries(PAYPAL_EVENTS).flatMap(([event, name]) =>
		isChosen(event as EventName, chosen) ? name : [],
	);
	return [...new Set(names)].sort();
}

export async function listRegistrations(client: RestClient): Promise<Registration[]> {
	const { raw } = await client.read({
		method: 'GET',
		path: WEBHOOKS,
		accept: anyObject,
	});
	return listAt(raw, 'webhooks').map((node) => ({
		id: textAt(node, 'id') ?? '',
		url: textAt(node, 'url') ?? '',
		eventTypes: listAt(node, 'event_types')
			.flatMap((type) => textAt(type, 'name') ?? [])
			.sort(),
	}));
}

function requireReachable(client: RestClient, address: string): void {
	const url = new URL(address);
	const isPublic =
		url.protocol === 'https:' &&
		url.port === '' &&
		!isLoopback(url) &&
		!PRIVATE_HOST.test(url.hostname);
	if (!isPublic && !client.isCustom)
		throw refusedError(
			`PayPal cannot deliver webhooks to ${url.origin}: check WEBHOOK_URL`,
			SET_WEBHOOK_URL,
		);
}

function explained(error: PayPalError, address: string): PayPalError {
	const { errorId = '', field = '' } = error.facts;
	if (/LIMIT_EXCEEDED/.test(errorId)) {
		return error.retold('The PayPal app has no room for another webhook', {
			fix: "Delete one that is not needed in PayPal's developer dashboard.",
		});
	}
	const isAboutUrl = /url/i.test(`${errorId} ${field}`) && !errorId.includes('ALREADY_EXISTS');
	return isAboutUrl
		? error.retold(
				`PayPal does not accept ${new URL(address).origin} for webhooks: check WEBHOOK_URL`,
				{ fix: SET_WEBHOOK_URL },
			)
		: error;
}

/** Brings an existing registration to these events. */
export async function adopt(
	client: RestClient,
	existing: Registration,
	eventTypes: string[],
): Promise<void> {
	if (deepEqual(existing.eventTypes, eventTypes)) return;
	const body = [
		{ op: 'replace', path: '/event_types', value: eventTypes.map((name) => ({ name })) },
	];
	// Replacing twice is the same as once, so this is retried like a read.
	await client.read({ method: 'PATCH', path: `${WEBHOOKS}/${segment(existing.id)}`, body });
}

/** Gives the new registration's ID. */
export async function register(
	client: RestClient,
	url: string,
	eventTypes: string[],
): Promise<string> {
	requireReachable(client, url);
	const body = { url, event_types: eventTypes.map((name) => ({ name })) };
	const result = await attempt(
		async () => await client.write({ method: 'POST', path: WEBHOOKS, body, accept: having('id') }),
	);
	if (!(result instanceof PayPalError)) return textAt(result.raw, 'id') ?? '';
	// The reply may have been lost, or another n8n process may have been first.
	const existing = (await listRegistrations(client)).find(
		(registration) => registration.url === url,
	);
	if (!existing) throw explained(result, url);
	return existing.id;
}

export async function unregister(client: RestClient, id: string): Promise<void> {
	await ifFound(
		async () => await client.read({ method: 'DELETE', path: `${WEBHOOKS}/${segment(id)}` }),
	);
}
