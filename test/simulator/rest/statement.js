const { add, fromUnits, toUnits } = require('../amounts');
const { instant } = require('./view');
const { feeOn, payerOf, within } = require('../account');
const { errorReply } = require('./errors');

const MOST_MS = 31 * 864e5;

/** Only a payment names its invoice; a refund names its payment. */
function entriesOf(invoice) {
	const money = (units) => ({
		currency_code: invoice.currency,
		value: fromUnits(units, invoice.currency),
	});
	const entry = ({ id, at }, info, more) => ({
		at,
		transaction_info: {
			transaction_id: id,
			transaction_initiation_date: instant(at),
			transaction_status: 'S',
			...info,
		},
		payer_info: { email_address: payerOf(invoice).email_address },
		...more,
	});
	const [payments, refunds] = [invoice.payments, invoice.refunds].map((list) =>
		list.filter(({ viaPayPal }) => viaPayPal),
	);
	return [
		...payments.map((payment) =>
			entry(
				payment,
				{
					transaction_event_code: 'T0007',
					transaction_amount: money(payment.units),
					fee_amount: money(-feeOn(payment.units)),
				},
				{ cart_info: { paypal_invoice_id: invoice.id } },
			),
		),
		...(invoice.chargebacks ?? []).map((chargeback) =>
			entry(chargeback, {
				transaction_event_code: 'T1201',
				transaction_amount: money(-chargeback.units),
				paypal_reference_id: chargeback.paymentId,
			}),
		),
		...refunds.map((refund) =>
			entry(refund, {
				transaction_event_code: 'T1107',
				transaction_amount: money(-refund.units),
				paypal_reference_id: refund.paymentId ?? payments[0]?.id,
			}),
		),
	];
}

/** A pending refund shows here, though not on its invoice. */
const pendingRefunds = ({ apiRefunds }) =>
	[...apiRefunds.values()]
		.filter(({ json }) => json.status === 'PENDING')
		.map(({ json, paymentId, at }) => ({
			at,
			transaction_info: {
				transaction_id: json.id,
				transaction_initiation_date: instant(at),
				transaction_status: 'P',
				transaction_event_code: 'T1107',
				transaction_amount: { ...json.amount, value: `-${json.amount.value}` },
				paypal_reference_id: paymentId,
			},
		}));

function list({ account, query }) {
	const [start, end] = ['start_date', 'end_date'].map((name) => Date.parse(query.get(name)));
	const [page, size] = [Number(query.get('page') ?? 1), Number(query.get('page_size') ?? 100)];
	if (!(end >= start && end - start <= MOST_MS && end <= Date.now() && size <= 500))
		return errorReply(400);
	const refreshedAt = Date.now() - account.statementLagMs;
	if (start > refreshedAt) return errorReply(404, undefined, 'INVALID_REQUEST');
	const found = [...account.invoices.values()]
		.flatMap(entriesOf)
		.concat(account.otherTransactions, pendingRefunds(account))
		.filter(({ at }) => at <= refreshedAt && within(at - (at % 1000), start, end))
		.map(({ at, ...entry }) => entry);
	if (found.length > account.statementLimit)
		return errorReply(400, undefined, 'RESULTSET_TOO_LARGE');
	return {
		json: {
			transaction_details:
				found.length > 0 ? found.slice((page - 1) * size, page * size) : undefined,
			last_refreshed_datetime: instant(refreshedAt + 999),
			page,
			total_items: found.length,
			total_pages: Math.ceil(found.length / size),
		},
	};
}

function balances({ account }) {
	const rows = [...account.invoices.values()].flatMap(entriesOf);
	const figures = rows.flatMap(({ transaction_info: info }) =>
		[info.transaction_amount, info.fee_amount].filter(Boolean),
	);
	const currencies = [...new Set(['USD', ...figures.map((figure) => figure.currency_code)])];
	const balanceIn = (currency) => {
		const own = figures.filter((figure) => figure.currency_code === currency);
		const units = add(own.map(({ value }) => toUnits(value, currency)));
		const money = (each) => ({ currency_code: currency, value: fromUnits(each, currency) });
		return {
			currency,
			primary: currency === 'USD',
			total_balance: money(units),
			available_balance: money(units),
			withheld_balance: money(0n),
		};
	};
	return { json: { balances: currencies.map(balanceIn), as_of_time: instant(Date.now()) } };
}

module.exports = [
	['list transactions', 'GET', '/v1/reporting/transactions', null, list],
	['list balances', 'GET', '/v1/reporting/balances', null, balances],
];
