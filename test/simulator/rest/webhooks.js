const { generateKeyPairSync, randomUUID, sign, verify } = require('node:crypto');
const { crc32 } = require('node:zlib');
const { code, insist } = require('../account');
const { isLoopback } = require('../courier');
const { errorReply } = require('./errors');
const { instant, invoiceView } = require('./view');

const ALL = '/v1/notifications/webhooks';
const MOST = 10;
const EVENT_TYPES = {
	created: 'CREATED',
	updated: 'UPDATED',
	scheduled: 'SCHEDULED',
	paid: 'PAID',
	pending: 'PAID',
	refunded: 'REFUNDED',
	canceled: 'CANCELLED',
	canceledByPayer: 'CANCELLED',
};

let keyPair;
const keys = () => (keyPair ??= generateKeyPairSync('rsa', { modulusLength: 2048 }));
const signedText = (id, time, webhookId, bytes) =>
	Buffer.from([id, time, webhookId, crc32(bytes)].join('|'));

/** Spelt so that parsing and serialising it again gives other bytes. */
const serialize = (event) =>
	Buffer.from(
		JSON.stringify(event, null, 1).replace(
			/[^\0-~]/g,
			(wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, '0')}`,
		),
	);

function signedDelivery(webhook, event) {
	const body = serialize(event);
	const [id, time] = [randomUUID(), instant(Date.now())];
	const signature = sign(
		'sha256',
		signedText(id, time, webhook.id, body),
		keys().privateKey,
	).toString('base64');
	// The spec's pattern for a signature wants a letter or digit first.
	if (!/^\w/.test(signature)) return signedDelivery(webhook, event);
	const headers = {
		'Content-Type': 'application/json',
		'PAYPAL-AUTH-ALGO': 'SHA256withRSA',
		'PAYPAL-CERT-URL': 'https://simulator.invalid/certificate',
		'PAYPAL-TRANSMISSION-ID': id,
		'PAYPAL-TRANSMISSION-TIME': time,
		'PAYPAL-TRANSMISSION-SIG': signature,
	};
	return { url: webhook.url, headers, body };
}

/** `describe` gives the rest of the event, and is asked only if someone listens. */
function deliveriesOf(account, type, describe) {
	const listening = [...account.webhooks.values()].filter((webhook) =>
		webhook.event_types.some(({ name }) => name === type || name === '*'),
	);
	if (listening.length === 0) return [];
	const event = {
		id: `WH-${code(17)}-${code(17)}`,
		event_version: '1.0',
		create_time: instant(Date.now()),
		event_type: type,
		...describe(),
	};
	return listening.map((webhook) => signedDelivery(webhook, event));
}

function webhookDeliveries(account, what, invoice, links) {
	if (!(what in EVENT_TYPES)) return [];
	return deliveriesOf(account, `INVOICING.INVOICE.${EVENT_TYPES[what]}`, () => ({
		resource_type: 'invoices',
		resource_version: '2.0',
		summary: `An invoice was ${what}`,
		resource: { invoice: invoiceView(invoice, account, links) },
	}));
}

/** The bytes of `webhook_event` as they stand in the request. */
function eventBytes(request) {
	const text = request.toString('latin1');
	const start = text.indexOf('{', text.indexOf('"webhook_event"'));
	let depth = 0;
	for (const token of text.slice(start).matchAll(/"(?:[^"\\]|\\.)*"|[{}]/g)) {
		depth += { '{': 1, '}': -1 }[token[0]] ?? 0;
		if (depth === 0) return request.subarray(start, start + token.index + 1);
	}
	return Buffer.alloc(0);
}

function verifySignature({ account, body, bytes }) {
	const text = signedText(
		body.transmission_id,
		body.transmission_time,
		body.webhook_id,
		eventBytes(bytes),
	);
	const isValid =
		account.webhooks.has(body.webhook_id) &&
		verify('sha256', text, keys().publicKey, Buffer.from(body.transmission_sig, 'base64'));
	return { json: { verification_status: isValid ? 'SUCCESS' : 'FAILURE' } };
}

function save(account, webhook, status) {
	const others = [...account.webhooks.values()].filter(({ id }) => id !== webhook.id);
	// PayPal takes only HTTPS; loopback is this stand-in's one allowance.
	if (
		!URL.canParse(webhook.url) ||
		!(webhook.url.startsWith('https:') || isLoopback(webhook.url))
	) {
		return errorReply(
			400,
			[{ field: 'url', issue: 'Not a valid webhook URL' }],
			'VALIDATION_ERROR',
		);
	}
	if (others.some(({ url }) => url === webhook.url))
		return errorReply(400, undefined, 'WEBHOOK_URL_ALREADY_EXISTS');
	if (others.length >= MOST) return errorReply(400, undefined, 'WEBHOOK_NUMBER_LIMIT_EXCEEDED');
	account.webhooks.set(webhook.id, webhook);
	return { status, json: webhook };
}

function find({ account, ids: [id] }) {
	insist(account.webhooks.has(id), 'noSuchThing');
	return account.webhooks.get(id);
}

const routes = [
	[
		'list webhooks',
		'GET',
		ALL,
		null,
		({ account }) => ({ json: { webhooks: [...account.webhooks.values()] } }),
	],
	[
		'create webhook',
		'POST',
		ALL,
		'webhook',
		({ account, body }) => save(account, { ...body, id: code(17) }, 201),
	],
	[
		'update webhook',
		'PATCH',
		`${ALL}/{id}`,
		'patch',
		(call) =>
			save(
				call.account,
				{
					...find(call),
					...Object.fromEntries(call.body.map(({ path, value }) => [path.slice(1), value])),
				},
				200,
			),
	],
	[
		'delete webhook',
		'DELETE',
		`${ALL}/{id}`,
		null,
		(call) => {
			call.account.webhooks.delete(find(call).id);
			return { status: 204 };
		},
	],
	['verify', 'POST', '/v1/notifications/verify-webhook-signature', 'verification', verifySignature],
];

module.exports = { routes, deliveriesOf, webhookDeliveries, signedDelivery };
