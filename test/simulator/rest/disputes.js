// Disputes, from PayPal's specification alone. A chargeback leaves its invoice as it is.
const { code, insist } = require('../account');
const { fromUnits, toUnits } = require('../amounts');
const { errorReply } = require('./errors');
const { instant } = require('./view');

const ALL = '/v1/customer/disputes';
const REACH_MS = 180 * 864e5;
const OUTCOMES = { payer: 'RESOLVED_BUYER_FAVOUR', merchant: 'RESOLVED_SELLER_FAVOUR' };

const moneyOn = ({ currency }, units) => ({
	currency_code: currency,
	value: fromUnits(units, currency),
});

/** A listing does not name the payment, or the outcome. */
const listedView = ({ id, invoice, units, wonBy, openedAt, updatedAt }) => ({
	dispute_id: id,
	create_time: instant(openedAt),
	update_time: instant(updatedAt),
	reason: 'MERCHANDISE_OR_SERVICE_NOT_RECEIVED',
	status: wonBy ? 'RESOLVED' : 'WAITING_FOR_SELLER_RESPONSE',
	dispute_amount: moneyOn(invoice, units),
});

function disputeView(dispute) {
	const { invoice, payment, units, wonBy, number } = dispute;
	return {
		...listedView(dispute),
		disputed_transactions: [
			{
				seller_transaction_id: payment.id,
				invoice_number: number,
				gross_amount: moneyOn(invoice, payment.units),
			},
		],
		dispute_outcome: wonBy && {
			outcome_code: OUTCOMES[wonBy],
			amount_refunded: wonBy === 'payer' ? moneyOn(invoice, units) : undefined,
		},
	};
}

/** `payment` need not be the invoice's: any sale of the account can bear an invoice number. */
function openDispute(account, invoice, payment = invoice.payments.at(-1), amount = undefined) {
	const dispute = {
		id: `PP-D-${code(8)}`,
		invoice,
		payment,
		number: invoice.number,
		units: amount ? toUnits(amount, invoice.currency) : payment.units,
		openedAt: Date.now(),
		updatedAt: Date.now(),
	};
	account.disputes.set(dispute.id, dispute);
	account.emit('notification', 'CUSTOMER.DISPUTE.CREATED', disputeView(dispute));
	return dispute;
}

function resolveDispute(account, dispute, wonBy) {
	Object.assign(dispute, { wonBy, updatedAt: Date.now() });
	account.emit('notification', 'CUSTOMER.DISPUTE.RESOLVED', disputeView(dispute));
	if (wonBy !== 'payer') return;
	(dispute.invoice.chargebacks ??= []).push({
		id: code(17),
		at: Date.now(),
		units: dispute.units,
		paymentId: dispute.payment.id,
	});
	account.emit('notification', 'PAYMENT.CAPTURE.REVERSED', {
		id: code(17),
		status: 'COMPLETED',
		invoice_id: dispute.number,
		amount: moneyOn(dispute.invoice, -dispute.units),
		links: [{ href: `/v2/payments/captures/${dispute.payment.id}`, rel: 'up', method: 'GET' }],
	});
}

function list({ account, query, url }) {
	const after = Date.parse(
		query.get('update_time_after') ?? new Date(Date.now() - REACH_MS + 1000),
	);
	const [page, size] = [Number(query.get('page') ?? 1), Number(query.get('page_size') ?? 10)];
	const from = Number(query.get('next_page_token') ?? (page - 1) * size);
	if (!(after >= Date.now() - REACH_MS && size <= 50)) return errorReply(400);
	const paymentId = query.get('disputed_transaction_id');
	const found = [...account.disputes.values()]
		.filter(({ payment, updatedAt }) => (paymentId ? payment.id === paymentId : updatedAt >= after))
		.reverse();
	const next = new URL(url);
	next.searchParams.set(
		account.disputePaging,
		account.disputePaging === 'page' ? page + 1 : from + size,
	);
	return {
		json: {
			items: found.length > 0 ? found.slice(from, from + size).map(listedView) : undefined,
			links: from + size < found.length ? [{ href: next.href, rel: 'next' }] : undefined,
		},
	};
}

function get({ account, ids: [id] }) {
	insist(account.disputes.has(id), 'noSuchThing');
	return { json: disputeView(account.disputes.get(id)) };
}

const routes = [
	['list disputes', 'GET', ALL, null, list],
	['get dispute', 'GET', `${ALL}/{id}`, null, get],
];

module.exports = { routes, openDispute, resolveDispute };
