// Captures and their refunds. A payment's ID on an invoice is taken to be its capture's.
const { add, fromUnits, toUnits } = require('../amounts');
const { Breach, code, feeOn, insist } = require('../account');
const { instant } = require('./view');

const CAPTURE = '/v2/payments/captures/{id}';

function findOnInvoice({ account, ids: [id] }, list) {
	for (const invoice of account.invoices.values()) {
		const entry = invoice[list].find((each) => each.viaPayPal && each.id === id && !each.isHidden);
		if (entry)
			return {
				invoice,
				entry,
				money: (units) => ({
					currency_code: invoice.currency,
					value: fromUnits(units, invoice.currency),
				}),
			};
	}
	throw new Breach('noSuchThing');
}

/** PayPal keeps its fee on a refund, unless a test gives the account an older contract. */
function breakdownOf(account, units, money) {
	const fee = account.refundsFees ? feeOn(units) : 0n;
	return { gross_amount: money(units), paypal_fee: money(fee), net_amount: money(units - fee) };
}

function getCapture(call) {
	const {
		entry: { id, units, hasNoFee, at },
		money,
	} = findOnInvoice(call, 'payments');
	const fees = !hasNoFee && {
		paypal_fee: money(feeOn(units)),
		net_amount: money(units - feeOn(units)),
	};
	return {
		json: {
			id,
			status: 'COMPLETED',
			create_time: instant(at),
			amount: money(units),
			seller_receivable_breakdown: { gross_amount: money(units), ...fees },
		},
	};
}

function refund(call) {
	const { account, body, headers, links } = call;
	const { invoice, entry: payment, money } = findOnInvoice(call, 'payments');
	// Whatever else the request says, and only for this capture.
	const requestId = headers['paypal-request-id'] && `${payment.id} ${headers['paypal-request-id']}`;
	if (account.requestIds.has(requestId)) return { json: account.requestIds.get(requestId) };

	const pending = [...account.apiRefunds.values()].filter(({ json }) => json.status === 'PENDING');
	const earlier = [...invoice.refunds, ...pending].filter(
		({ paymentId }) => paymentId === payment.id,
	);
	const left = payment.units - add(earlier.map(({ units }) => units));
	const units = body.amount ? toUnits(body.amount.value, invoice.currency) : left;
	insist((body.amount?.currency_code ?? invoice.currency) === invoice.currency, 'refundCurrency');
	insist(left > 0n, 'captureRefunded');
	insist(units <= left, 'captureExceeded');

	const status = account.refundStatus;
	const id =
		status === 'COMPLETED'
			? account.refund(invoice, {
					viaPayPal: true,
					amount: money(units).value,
					paymentId: payment.id,
				}).id
			: code(17);
	const json = {
		id,
		status,
		amount: money(units),
		seller_payable_breakdown: breakdownOf(account, units, money),
		custom_id: body.custom_id,
		note_to_payer: body.note_to_payer,
		create_time: instant(Date.now()),
		links: [links.capture(payment)],
	};
	account.apiRefunds.set(id, { paymentId: payment.id, invoice, units, json, at: Date.now() });
	if (requestId) account.requestIds.set(requestId, json);
	return { status: 201, json };
}

function getRefund(call) {
	const made = call.account.apiRefunds.get(call.ids[0]);
	if (made) return { json: made.json };
	const { invoice, entry, money } = findOnInvoice(call, 'refunds');
	const payment = invoice.payments.find(
		({ id, viaPayPal }) => viaPayPal && id === (entry.paymentId ?? id),
	);
	const links = payment && [call.links.capture(payment)];
	return {
		json: {
			id: entry.id,
			status: 'COMPLETED',
			amount: money(entry.units),
			seller_payable_breakdown: breakdownOf(call.account, entry.units, money),
			create_time: instant(entry.at),
			links,
		},
	};
}

module.exports = [
	['get capture', 'GET', CAPTURE, null, getCapture],
	['refund capture', 'POST', `${CAPTURE}/refund`, 'captureRefund', refund],
	['get refund', 'GET', '/v2/payments/refunds/{id}', null, getRefund],
];
