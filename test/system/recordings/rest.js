const assert = require('node:assert/strict');
const { changedInvoice } = require('../../../dist/nodes/invoice/input/invoice');
const { Problems } = require('../../../dist/nodes/invoice/input/problems');
const { receiveWebhook } = require('../../../dist/nodes/paypal/rest/webhooks/receive');
const webhooks = require('../../../dist/nodes/paypal/rest/webhooks/registration');
const { assertHas, CURRENT, failureOf, FIELDS } = require('./compare');
const { assertFull, assertListed, assertTemplate } = require('./invoices');

const HOOK_URL = 'https://n8n.example.com/hook';
const DRAFT = { name: 'Template', isDefault: false, fields: FIELDS };
const SIGNATURE = Object.fromEntries(
	['auth-algo', 'cert-url', 'transmission-id', 'transmission-sig', 'transmission-time'].map(
		(name) => [`paypal-${name}`, 'x'],
	),
);
const EVENT = { id: 'WH-1', event_type: 'INVOICING.INVOICE.CANCELLED', resource: { id: 'INV2-1' } };

const deliver = (client, event) =>
	receiveWebhook(
		{ body: Buffer.from(JSON.stringify(event)), headers: SIGNATURE },
		{ webhookId: 'W1', url: HOOK_URL },
		client,
		async ({ facts }) => facts,
	);
const listWith = (filter) => (gateway) => gateway.searches(filter, 'UTC')[0].read(1, 10);
const isReceipt = ({ correlationId }, _, { headers }) =>
	assert.equal(correlationId, headers?.['paypal-debug-id'] ?? null);

function isPage({ invoices, total }, { items = [], total_items: count }) {
	assert.deepEqual([invoices.length, total], [items.length, count]);
	items.forEach((raw, index) => assertListed(invoices[index], raw));
}

function isInvoiceThatCanBeUpdated(invoice, raw) {
	assertFull(invoice, raw);
	assert.equal(
		changedInvoice(
			invoice.fields,
			{ note: 'New' },
			{ api: 'rest', timezone: 'UTC' },
			new Problems(),
		).note,
		'New',
	);
}

/** By request: the call that makes it, and the check of a success. */
const CALLS = {
	'POST token': [
		(gateway) => gateway.nextNumber(),
		({ number }, { access_token: token }) => assert.equal(number, `Bearer ${token}`),
	],
	'POST invoices': [(gateway) => gateway.create(FIELDS), assertListed],
	'GET invoices': [listWith({}), isPage],
	'POST search-invoices': [listWith({ memo: 'x' }), isPage],
	'GET invoices/*': [(gateway) => gateway.get('I'), isInvoiceThatCanBeUpdated],
	'PUT invoices/*': [(gateway) => gateway.update(CURRENT, FIELDS, {}), isReceipt],
	'DELETE invoices/*': [(gateway) => gateway.delete('I'), isReceipt],
	'POST invoices/*/send': [
		(gateway) => gateway.send('I', {}),
		(sent, { href }, { status }) =>
			assertHas(sent, { payerViewUrl: href, isScheduled: status === 202 }),
	],
	'POST invoices/*/cancel': [(gateway) => gateway.cancel('I', {}), isReceipt],
	'POST invoices/*/remind': [(gateway) => gateway.remind('I', {}), isReceipt],
	'POST invoices/*/payments': [(gateway) => gateway.recordPayment(CURRENT, {}), isReceipt],
	'POST invoices/*/refunds': [(gateway) => gateway.recordRefund(CURRENT, {}), isReceipt],
	'DELETE invoices/*/payments/*': [
		(gateway) => gateway.deleteTransaction('I', 'payments', 'T'),
		isReceipt,
	],
	'DELETE invoices/*/refunds/*': [
		(gateway) => gateway.deleteTransaction('I', 'refunds', 'T'),
		isReceipt,
	],
	'POST invoices/*/generate-qr-code': [
		(gateway) => gateway.qrCode('I', {}),
		({ png }, body) => assert.deepEqual(png, Buffer.from(/^iVBOR.*/m.exec(body)[0], 'base64')),
	],
	'POST generate-next-invoice-number': [
		(gateway) => gateway.nextNumber(),
		({ number }, body) => assert.equal(number, body.invoice_number),
	],
	'POST templates': [({ templates }) => templates.create(DRAFT), assertTemplate],
	'GET templates': [
		({ templates }) => templates.list(),
		(list, body) => body.templates.forEach((raw, index) => assertTemplate(list[index], raw)),
	],
	'GET templates/*': [({ templates }, _, body) => templates.get(body.id ?? 'T'), assertTemplate],
	'PUT templates/*': [
		({ templates }, _, body) => templates.update({ templateId: body.id ?? 'T', raw: {} }, DRAFT),
		assertTemplate,
	],
	'DELETE templates/*': [({ templates }) => templates.delete('T'), isReceipt],
	'POST webhooks': [
		(_, client) => webhooks.register(client, HOOK_URL, []),
		(id, body) => assert.equal(id, body.id),
	],
	'GET webhooks': [
		(_, client) => webhooks.listRegistrations(client),
		(list, body) =>
			assert.deepEqual(
				list,
				body.webhooks.map(({ id, url, event_types: types }) => ({
					id,
					url,
					eventTypes: types.map(({ name }) => name).sort(),
				})),
			),
	],
	// One that is gone already counts as removed.
	'DELETE webhooks/*': [
		(_, client) => webhooks.unregister(client, 'W'),
		(result) => assert.equal(result, undefined),
		'errors too',
	],
	'POST verify-webhook-signature': [
		(_, client) => deliver(client, EVENT),
		({ kind }, body) =>
			assert.equal(kind, body.verification_status === 'SUCCESS' ? 'event' : 'forged'),
		'errors too',
	],
};

function assertRefusal({ message, facts }, { status, body }) {
	const [{ issue, description } = {}] = body.details ?? [];
	const kind =
		issue === 'DUPLICATE_INVOICE_NUMBER'
			? 'numberTaken'
			: { 401: 'denied', 403: 'denied', 404: 'notFound' }[status];
	assertHas(facts, {
		outcome: 'refused',
		httpStatus: status,
		errorId: issue ?? body.name ?? body.error,
		kind,
	});
	if (body.debug_id) assert.equal(facts.correlationId, body.debug_id);
	if (description) assert.ok(message.includes(description), message);
}

async function checkDelivery({ body }, client) {
	const raw = body.resource.invoice ?? body.resource;
	const type = body.event_type.split('.').at(-1);
	const [transaction] = { PAID: raw.payments, REFUNDED: raw.refunds }[type]?.transactions ?? [];
	assertHas((await deliver(client, body)).event, {
		event: type.toLowerCase().replace('cancelled', 'canceled'),
		eventId: body.id,
		invoiceId: raw.id,
		number: raw.detail.invoice_number,
		amount: (type === 'REFUNDED' ? '-' : '') + (transaction ?? raw).amount.value,
		transactionId: transaction?.payment_id ?? transaction?.recipient_transaction_id ?? null,
		occurredAt: new Date(body.create_time).toISOString(),
	});
}

/** What the calls around the recorded one get. */
function sideReply({ url, headers }) {
	if (url.includes('/oauth2/')) return { access_token: 'a-token', expires_in: 600 };
	if (url.endsWith('/webhooks')) return { webhooks: [{ id: 'W1', url: HOOK_URL }] };
	return { verification_status: 'SUCCESS', invoice_number: headers.authorization };
}

const routeOf = (method, address) =>
	`${method} ${address
		.split('?')[0]
		.split('/')
		.slice(3)
		.map((step, index) => (index % 2 ? '*' : step))
		.join('/')}`;

async function checkRest(recording, stage) {
	const { request, status, body } = recording;
	const route = routeOf(request.method, request.path);
	const type = recording.headers?.['content-type'];
	const headers = {
		...(type && { 'content-type': type }),
		'paypal-debug-id': recording.headers?.['paypal-debug-id'] ?? '',
	};
	stage.answer = (incoming) => {
		if (routeOf(incoming.method, incoming.url) === route) return { status, headers, body };
		return {
			status: 200,
			body:
				route === 'POST webhooks' && incoming.url.endsWith('/webhooks') ? {} : sideReply(incoming),
		};
	};
	if (request.path === '(webhook delivery)') return await checkDelivery(recording, stage.client());

	assert.ok(Object.hasOwn(CALLS, route), `No check handles ${route}`);
	const [call, checkResult, takesErrors] = CALLS[route];
	const result = call(stage.gateway('rest'), stage.client(), body);
	if (status < 300 || takesErrors) checkResult(await result, body, recording);
	else assertRefusal(await failureOf(result), recording);
}

module.exports = { checkRest };
