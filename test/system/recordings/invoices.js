// What a recorded REST invoice or template says, against what was read from it.
const assert = require('node:assert/strict');
const { totalOf } = require('../../../dist/nodes/invoice/totals');
const { assertHas } = require('./compare');

const statusIn = ({ status }) =>
	({ CANCELLED: 'canceled', UNPAID: 'sent' })[status] ??
	status.toLowerCase().replace(/_(.)/g, (_, letter) => letter.toUpperCase());

function assertListed(invoice, raw) {
	const zero = raw.amount.value.includes('.') ? '0.00' : '0';
	assertHas(invoice, {
		invoiceId: raw.id,
		number: raw.detail.invoice_number,
		status: statusIn(raw),
		payerEmail: raw.primary_recipients?.[0].billing_info?.email_address ?? null,
		currencyCode: raw.amount.currency_code,
		total: raw.amount.value,
		amountPaid: raw.payments?.paid_amount.value ?? zero,
		amountRefunded: raw.refunds?.refund_amount.value ?? zero,
		amountDue: raw.status === 'CANCELLED' ? zero : raw.due_amount.value,
		invoiceDate: raw.detail.invoice_date,
		dueDate: raw.detail.payment_term?.due_date ?? null,
		warnings: [],
	});
	assert.ok(invoice.merchantViewUrl.includes(raw.id) && invoice.payerViewUrl, 'A link is missing');
}

function assertLines({ items = [] }, raw) {
	assert.deepEqual(
		items.map(({ name, quantity, unitPrice }) => [name, Number(quantity), unitPrice]),
		(raw.items ?? []).map((item) => [item.name, Number(item.quantity), item.unit_amount.value]),
	);
}

function assertFull(invoice, raw) {
	assertListed(invoice, raw);
	assertLines(invoice.fields, raw);
	assert.equal(totalOf(invoice.fields), raw.amount.value);
	for (const list of ['payments', 'refunds']) {
		assert.deepEqual(
			invoice[list].map(({ transactionId, amount, date, viaPayPal }) => [
				transactionId,
				amount,
				date,
				viaPayPal,
			]),
			(raw[list]?.transactions ?? []).map((entry) => [
				entry.payment_id ?? entry.recipient_transaction_id,
				entry.amount.value,
				entry.payment_date ?? entry.refund_date,
				entry.type === 'PAYPAL',
			]),
		);
	}
}

function assertTemplate(template, raw) {
	assertHas(template, {
		templateId: raw.id,
		name: raw.name,
		isDefault: raw.default_template,
		isStandard: raw.standard_template,
	});
	assertLines(template.fields, raw.template_info ?? {});
}

module.exports = { assertListed, assertFull, assertTemplate };
