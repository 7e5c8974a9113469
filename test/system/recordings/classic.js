const assert = require('node:assert/strict');
const { receiveIpn } = require('../../../dist/nodes/paypal/classic/ipn/receive');
const { assertHas, CURRENT, failureOf, FIELDS } = require('./compare');

const CALLS = {
	CreateInvoice: (gateway) => gateway.create(FIELDS, false),
	CreateAndSendInvoice: (gateway) => gateway.create(FIELDS, true),
	SendInvoice: (gateway) => gateway.send('INV2-1', {}),
	UpdateInvoice: (gateway) => gateway.update(CURRENT, FIELDS, {}),
	CancelInvoice: (gateway) => gateway.cancel('INV2-1', {}),
	MarkInvoiceAsPaid: (gateway) => gateway.recordPayment(CURRENT, {}),
	GetInvoiceDetails: (gateway) => gateway.get('INV2-1'),
	SearchInvoices: (gateway) => gateway.searches({}, 'UTC')[0].read(1, 100),
};

/** What an error's own words say that it is. */
const KINDS = [
	[/already exists/, 'numberTaken'],
	[/does not exist/, 'notFound'],
	[/token|header|Authentication/, 'denied'],
];

async function checkIpn({ body }, stage) {
	const message = Object.fromEntries(new URLSearchParams(body));
	stage.answer = () => ({ status: 200, body: 'VERIFIED' });
	const settings = { verifyUrl: stage.url, merchantEmails: [message.receiver_email] };
	const verdict = await receiveIpn(Buffer.from(body), settings, stage.sender());
	if (!message.invoice?.startsWith('INV2-')) return assert.equal(verdict.kind, 'ignored');
	assertHas(verdict.event, {
		event: { Completed: 'paid', Refunded: 'refunded' }[message.payment_status],
		invoiceId: message.invoice,
		number: message.invoice_number ?? null,
		amount: message.mc_gross,
		fee: message.mc_fee,
		currencyCode: message.mc_currency ?? null,
		transactionId: message.txn_id,
		occurredAt: new Date(message.payment_date).toISOString(),
	});
}

function assertInvoice(invoice, field, details) {
	assertHas(invoice, {
		number: field('number'),
		payerEmail: field('payerEmail'),
		currencyCode: field('currencyCode'),
		invoiceDate: field('invoiceDate').slice(0, 10),
		dueDate: field('dueDate').slice(0, 10),
		total: details('totalAmount'),
		status: details('status')?.toLowerCase() ?? null,
	});
}

async function checkClassic(recording, stage) {
	const { operation, status, body } = recording;
	if (operation === 'ipn') return await checkIpn(recording, stage);
	assert.ok(Object.hasOwn(CALLS, operation), `No check handles ${operation}`);
	const under = (prefix) => (name) =>
		body.startsWith('<')
			? new RegExp(`<${name}>(.*?)<`).exec(body)?.[1]
			: new URLSearchParams(body).get(prefix + name);
	const [top, envelope, error] = ['', 'responseEnvelope.', 'error(0).'].map(under);
	stage.answer = () => ({ status, body });
	const call = CALLS[operation](stage.gateway('classic'));

	if (envelope('ack') === 'Failure') {
		const { message, facts } = await failureOf(call);
		assert.ok(message.includes(error('message')), message);
		return assertHas(facts, {
			errorId: error('errorId'),
			correlationId: envelope('correlationId'),
			outcome: /Internal/.test(error('message')) ? 'unknown' : 'refused',
			kind: KINDS.find(([words]) => words.test(error('message')))?.[1],
		});
	}
	const result = await call;
	if (operation === 'SearchInvoices') {
		const entry = under('invoiceList.invoice(0).');
		assertHas(result, { total: Number(top('count')), hasNext: top('hasNextPage') === 'true' });
		return assertInvoice(result.invoices[0], entry, entry);
	}
	assert.equal(result.correlationId, envelope('correlationId'));
	if (operation === 'GetInvoiceDetails')
		assertInvoice(result, under('invoice.'), under('invoiceDetails.'));
	if (operation.startsWith('Create'))
		assertHas(result, {
			invoiceId: top('invoiceID'),
			number: top('invoiceNumber'),
			merchantViewUrl: top('invoiceURL'),
			total: FIELDS.items[0].unitPrice,
		});
}

module.exports = { checkClassic };
