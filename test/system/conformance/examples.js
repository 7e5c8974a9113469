// Feeds the spec's own examples to the node's readers.
const assert = require('node:assert/strict');
const { totalOf } = require('../../../dist/nodes/invoice/totals');
const { restError } = require('../../../dist/nodes/paypal/rest/errors');
const { replacementBody } = require('../../../dist/nodes/paypal/rest/replacement');
const { fullInvoice, template } = require('../../../dist/nodes/paypal/rest/replies');
const { deliveredIn } = require('../../../dist/nodes/paypal/rest/webhooks/event');
const { check } = require('../../support/checks');

const RECEIPT = { correlationId: null, warnings: [] };

async function checkExamples({ document: { components } }, webhooks) {
	const example = (name) => components.examples[name].value;
	const draft = example('invoice_draft');

	await check("the spec's invoices and templates are read, and add up to its total", () => {
		const read = [
			...['invoice', 'invoice_draft'].map((name) =>
				fullInvoice({ ...RECEIPT, raw: example(name) }),
			),
			...['template', 'template_1'].map((name) => template(RECEIPT, example(name))),
		];
		for (const { fields } of read) {
			assert.equal(totalOf(fields), draft.amount.value);
			assert.equal(fields.payerEmail, draft.primary_recipients[0].billing_info.email_address);
		}
		assert.deepEqual(
			[read[1].status, read[1].total, read[1].dueDate],
			['draft', draft.amount.value, draft.detail.payment_term.due_date],
		);
	});

	await check("the spec's invoice, sent back unchanged, keeps its fields and its total", () => {
		const { fields } = fullInvoice({ ...RECEIPT, raw: draft });
		const body = replacementBody(draft, fields);
		assert.deepEqual(
			[body.invoicer, body.primary_recipients, body.detail.term],
			[draft.invoicer, draft.primary_recipients, draft.detail.term],
		);
		assert.equal(totalOf(fullInvoice({ ...RECEIPT, raw: body }).fields), draft.amount.value);
	});

	await check("the spec's payment and refund are read", () => {
		const [payment, refund] = [example('payment_detail'), example('refund_detail')];
		const read = fullInvoice({
			...RECEIPT,
			raw: { ...draft, payments: { transactions: [payment] }, refunds: { transactions: [refund] } },
		});
		assert.deepEqual(
			[read.amountPaid, read.amountRefunded, read.payments[0].date],
			[payment.amount.value, refund.amount.value, payment.payment_date],
		);
	});

	await check("the spec's server errors are read as leaving the outcome unknown", () => {
		for (const status of [500, 503]) {
			const body = components.schemas[`error_${status}`].example;
			const { facts } = restError(
				{ status, headers: {} },
				body,
				'/v2/invoicing/invoices',
				(text) => text,
			);
			assert.deepEqual([facts.outcome, facts.correlationId], ['unknown', body.debug_id]);
		}
	});

	await check("the spec's webhook event, which is no invoice's, is not taken for one", () => {
		const { requestBody } = webhooks.find({
			method: 'POST',
			path: '/v1/notifications/verify-webhook-signature',
		});
		const [{ value }] = Object.values(requestBody.content['application/json'].examples);
		assert.equal(deliveredIn(value.webhook_event), undefined);
	});
}

module.exports = { checkExamples };
