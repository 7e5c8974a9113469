const QRCode = require('qrcode');
const { begins, insist, payerOf, statusOf, within } = require('../account');
const { fromUnits, totals, toUnits } = require('../amounts');
const { pacificMidnight } = require('../calendar');
const { errorReply } = require('./errors');
const { invoiceView, listedView } = require('./view');

const BASE = '/v2/invoicing';
const ONE = `${BASE}/invoices/{id}`;

// PayPal writes its own subject and note.
const noticeOf = (body) => ({
	cc: body.additional_recipients,
	quiet: body.send_to_recipient === false,
});

function shown(status, invoice, { account, links, headers }) {
	const isWhole = headers.prefer === 'return=representation' && !account.answersWithLinksOnly;
	return { status, json: isWhole ? invoiceView(invoice, account, links) : links.self(invoice) };
}

function checkCurrencies(node, currency) {
	if (typeof node !== 'object') return;
	insist(!node.value || node.currency_code === currency, 'mixedCurrencies');
	for (const child of Object.values(node)) checkCurrencies(child, currency);
}

function checkContent(body, account) {
	const template = body.configuration?.template_id;
	insist(body.items?.length > 0, 'noItems');
	insist(!template || account.templates.has(template), 'unknownTemplate');
	checkCurrencies(body, body.detail.currency_code);
	if (body.configuration?.save_item_for_future ?? true)
		for (const { name } of body.items) account.savedItems.add(name);
}

function matcher(wanted) {
	const { lower_amount: lower, upper_amount: upper } = wanted.total_amount_range ?? {};
	const dayIn = (day, range) => within(day, range?.start, range?.end);
	const instantIn = (at, range) =>
		!range || within(at, Date.parse(range.start), Date.parse(range.end));
	return (invoice) => {
		const payer = payerOf(invoice);
		const paidOn = invoice.payments.at(-1)?.date;
		return (
			begins(payer.email_address, wanted.recipient_email) &&
			begins(payer.name?.given_name, wanted.recipient_first_name) &&
			begins(payer.name?.surname, wanted.recipient_last_name) &&
			begins(payer.business_name, wanted.recipient_business_name) &&
			begins(invoice.number, wanted.invoice_number) &&
			begins(invoice.content.detail.reference, wanted.reference) &&
			begins(invoice.content.detail.memo, wanted.memo) &&
			begins(invoice.currency, wanted.currency_code ?? lower?.currency_code) &&
			(wanted.status?.includes(statusOf(invoice)) ?? true) &&
			(wanted.archived ?? Boolean(invoice.isArchived)) === Boolean(invoice.isArchived) &&
			(!lower ||
				within(
					invoice.totals.total,
					toUnits(lower.value, invoice.currency),
					toUnits(upper.value, invoice.currency),
				)) &&
			dayIn(invoice.invoiceDate, wanted.invoice_date_range) &&
			dayIn(invoice.dueDate, wanted.due_date_range) &&
			instantIn(paidOn && Date.parse(pacificMidnight(paidOn)), wanted.payment_date_range) &&
			instantIn(invoice.createdAt, wanted.creation_date_range)
		);
	};
}

function list({ account, method, query, body = {} }) {
	const [page, size] = [Number(query.get('page') ?? 1), Number(query.get('page_size') ?? 20)];
	if (!(page >= 1 && page <= 1000 && size >= 1 && size <= 100)) return errorReply(400);
	// Whether PayPal takes a range that ends in the far future is not known.
	if (Object.values(body).some((range) => range?.end > '2100')) return errorReply(400);
	const found = account.search(`rest ${JSON.stringify(body)}`, matcher(body));
	const items = found.slice((page - 1) * size, page * size).map((invoice) => {
		const entry = listedView(invoice, account);
		// No recorded listing holds a partly refunded invoice, so the plain one gives the least for it.
		const isBare = method === 'GET' && entry.status === 'PARTIALLY_REFUNDED';
		return isBare ? { ...entry, payments: undefined, refunds: undefined } : entry;
	});
	const counts = query.get('total_required') === 'true' && {
		total_items: found.length,
		total_pages: Math.ceil(found.length / size),
	};
	return { json: { ...counts, items: items.length > 0 ? items : undefined } };
}

function send({ account, invoice, body, links }) {
	account.send(invoice, { ...noticeOf(body), maySchedule: true });
	return {
		status: invoice.stage === 'SCHEDULED' ? 202 : 200,
		json: { href: links.shared(invoice), rel: 'payer-view', method: 'GET' },
	};
}

async function qrCode({ invoice, body, links }) {
	const png = await QRCode.toBuffer(links.payer(invoice), { width: body.width ?? 500 });
	const part = `Content-Disposition: form-data; name="image"\r\nContent-Type: application/octet-stream\r\n\r\n${png.toString('base64')}`;
	return {
		headers: { 'Content-Type': 'multipart/related; boundary=qr' },
		body: `--qr\r\n${part}\r\n--qr--\r\n`,
	};
}

const done = (work) => (call) => {
	work(call);
	return { status: 204 };
};

function recorded({ invoice, body }, date, whenNoAmount) {
	checkCurrencies(body, invoice.currency);
	return { method: body.method, note: body.note, date, amount: body.amount?.value ?? whenNoAmount };
}

/** Each is [name, method, path, the body's schema, handler]. */
module.exports = [
	[
		'create',
		'POST',
		`${BASE}/invoices`,
		'invoice',
		(call) => {
			checkContent(call.body, call.account);
			return shown(201, call.account.create(call.body), call);
		},
	],
	['list', 'GET', `${BASE}/invoices`, null, list],
	['search', 'POST', `${BASE}/search-invoices`, 'search', list],
	[
		'get',
		'GET',
		ONE,
		null,
		({ invoice, account, links }) => ({ json: invoiceView(invoice, account, links) }),
	],
	[
		'update',
		'PUT',
		ONE,
		'invoice',
		(call) => {
			// As reported: a total sent back with changed lines is refused.
			const { value } = call.body.amount ?? {};
			if (value && toUnits(value, call.invoice.currency) !== totals(call.body).total)
				return errorReply(400, [{ issue: 'calculation_error' }]);
			checkContent(call.body, call.account);
			call.account.update(call.invoice, call.body, call.query.get('send_to_recipient') !== 'false');
			return { json: call.links.self(call.invoice) };
		},
	],
	['delete', 'DELETE', ONE, null, done(({ account, invoice }) => account.delete(invoice))],
	['send', 'POST', `${ONE}/send`, 'notification', send],
	[
		'remind',
		'POST',
		`${ONE}/remind`,
		'notification',
		done(({ account, invoice, body }) => account.remind(invoice, noticeOf(body))),
	],
	[
		'cancel',
		'POST',
		`${ONE}/cancel`,
		'notification',
		done(({ account, invoice, body }) => account.cancel(invoice, noticeOf(body))),
	],
	[
		'pay',
		'POST',
		`${ONE}/payments`,
		'payment',
		(call) => {
			// The spec: without an amount, the invoice's whole total is meant.
			const whole = fromUnits(call.invoice.totals.total, call.invoice.currency);
			return {
				json: {
					payment_id: call.account.pay(call.invoice, recorded(call, call.body.payment_date, whole))
						.id,
				},
			};
		},
	],
	[
		'refund',
		'POST',
		`${ONE}/refunds`,
		'refund',
		(call) => ({
			json: {
				refund_id: call.account.refund(call.invoice, recorded(call, call.body.refund_date)).id,
			},
		}),
	],
	...['payments', 'refunds'].map((kind) => [
		`delete ${kind}`,
		'DELETE',
		`${ONE}/${kind}/{transaction}`,
		null,
		done(({ account, invoice, ids }) => account.unrecord(invoice, kind, ({ id }) => id === ids[1])),
	]),
	['qr code', 'POST', `${ONE}/generate-qr-code`, 'qrCode', qrCode],
	[
		'next number',
		'POST',
		`${BASE}/generate-next-invoice-number`,
		null,
		({ account }) => ({ json: { invoice_number: account.nextNumber() } }),
	],
];
