// One merchant's invoices and the rules on them, shared by both APIs. An invoice's content is kept
// in REST's form, which holds nearly all of Classic's.
const { randomInt } = require('node:crypto');
const { EventEmitter } = require('node:events');
const { add, totals, toUnits } = require('./amounts');
const { pacificDay, plusDays } = require('./calendar');

/** A broken rule, by name. Each API has its own error for it. */
class Breach extends Error {}

function insist(condition, rule) {
	if (!condition) throw new Breach(rule);
}

const LETTERS = 'ABCDEFGHJKLMNPQRSTUVWXYZ23456789';
const code = (length) => Array.from({ length }, () => LETTERS[randomInt(32)]).join('');
const paidOn = (invoice) => add(invoice.payments.map((payment) => payment.units));
const refundedOn = (invoice) => add(invoice.refunds.map((refund) => refund.units));
const feeOn = (units) => (units * 29n) / 1000n;
const payerOf = (invoice) => invoice.content.primary_recipients?.[0]?.billing_info ?? {};

function statusOf(invoice) {
	if (invoice.forcedStatus) return invoice.forcedStatus;
	if (invoice.payments.length === 0 || invoice.stage === 'PAYMENT_PENDING') return invoice.stage;
	const [paid, refunded] = [paidOn(invoice), refundedOn(invoice)];
	if (refunded > 0n && refunded >= paid) return 'REFUNDED';
	// As recorded, a refund leaves a partly paid invoice partly paid.
	if (paid < invoice.totals.total) return 'PARTIALLY_PAID';
	if (refunded > 0n) return 'PARTIALLY_REFUNDED';
	return invoice.payments.every((entry) => !entry.viaPayPal) ? 'MARKED_AS_PAID' : 'PAID';
}

/** Emits `change` with (what, invoice, transaction). */
class Account extends EventEmitter {
	invoices = new Map();
	numbers = new Map();
	templates = new Map();
	webhooks = new Map();
	series = new Map();
	reminderRules = [];
	disputes = new Map();
	/** The names of the lines that PayPal has added to the merchant's list of items. */
	savedItems = new Set();
	/** Rows of the statement that belong to no invoice, in PayPal's form with `at` beside. */
	otherTransactions = [];
	/** The refunds made through the API, by their IDs. */
	apiRefunds = new Map();
	/** The refund that answered each PayPal-Request-Id. */
	requestIds = new Map();
	/** What becomes of a refund made through the API. One that is not completed does not show on its invoice. */
	refundStatus = 'COMPLETED';
	/** How far the list of transactions is behind, and the most that one query may match. */
	statementLagMs = 0;
	statementLimit = 10_000;
	/** Every email that went to a payer. */
	emails = [];
	/** Every API call made as this account. */
	calls = [];
	lastNumber = '0000';
	revision = 0;

	ipnUrl;
	/** Given a call, names a fault from faults.js to strike it with. */
	fault;
	searchLagMs = 0;
	/** Gives, for each change by itself, how long a search goes on showing the state before it. */
	unevenLag;
	isRestricted = false;
	/** Further client IDs of this account, with the same secret. */
	otherApps = [];
	/** The features ticked on the REST app, by their part of the path. `customer` is Disputes. */
	features = new Set(['invoicing', 'payments', 'reporting', 'customer']);
	/** Which of its two ways to page the disputes PayPal links to. */
	disputePaging = 'page';
	/** Whether an update of a recurring invoice is answered as done and then not made. */
	ignoresRecurringUpdates = false;
	/** Whether Classic leaves `totalAmount` out of the reply to a create or an update. */
	omitsTotal = false;
	/** Whether Classic heeds Mark as Refunded's amount. Its schema has one; its documentation says no. */
	takesPartialRefunds = false;
	tokenLifetime = 32_400;
	answersWithLinksOnly = false;
	/** A warning that Classic attaches to every success. */
	warning;
	/** The merchants who have given this account API access. */
	actsFor = new Set();

	constructor(email, secrets = {}) {
		super();
		this.email = email;
		this.userId = email.replace('@', '_api1.');
		for (const name of [
			'password',
			'signature',
			'accessToken',
			'tokenSecret',
			'clientId',
			'clientSecret',
		]) {
			this[name] = secrets[name] ?? `${code(24)}.-${name}`;
		}
	}

	changed(what, invoice, transaction) {
		this.revision++;
		invoice.updatedAt = Date.now();
		if (this.unevenLag) {
			const { payments, refunds } = invoice;
			const state = {
				...invoice,
				history: undefined,
				payments: [...payments],
				refunds: [...refunds],
			};
			(invoice.history ??= []).push({ state, showsAt: Date.now() + this.unevenLag() });
		}
		this.emit('change', what, invoice, transaction);
	}

	mail(kind, invoice, { subject, note, cc = [] } = {}) {
		this.emails.push({
			kind,
			invoiceId: invoice.id,
			to: payerOf(invoice).email_address,
			subject,
			note,
			cc,
		});
	}

	nextNumber() {
		let number = this.lastNumber;
		do {
			const last = /(\d+)(\D*)$/.exec(number);
			number = last
				? number.slice(0, last.index) +
					String(BigInt(last[1]) + 1n).padStart(last[1].length, '0') +
					last[2]
				: `${number}1`;
		} while (this.numbers.has(number.toLowerCase()));
		return number;
	}

	find(id) {
		insist(this.invoices.has(id), 'noSuchInvoice');
		return this.invoices.get(id);
	}

	/** The invoice as a search knows it, if it does yet. */
	indexed(invoice) {
		if (invoice.history)
			return invoice.history.findLast(({ showsAt }) => showsAt <= Date.now())?.state;
		return Date.now() >= invoice.createdAt + this.searchLagMs ? invoice : undefined;
	}

	/** Newest first. The last result is kept, as paging asks for the same one many times. */
	search(key, matches) {
		const tag = `${this.revision} ${key}`;
		if (this.lastSearch?.tag !== tag || this.searchLagMs > 0 || this.unevenLag) {
			this.lastSearch = {
				tag,
				found: [...this.invoices.values()]
					.map((invoice) => this.indexed(invoice))
					.filter((invoice) => invoice && matches(invoice))
					.reverse(),
			};
		}
		return this.lastSearch.found;
	}

	fill(invoice, content) {
		const { detail } = content;
		const number = detail.invoice_number ?? invoice.number ?? this.nextNumber();
		const invoiceDate = detail.invoice_date ?? pacificDay();
		const term = detail.payment_term?.term_type;
		const days = term === 'DUE_ON_RECEIPT' ? 0 : /^NET_(\d+)/.exec(term)?.[1];
		const dueDate =
			days === undefined ? detail.payment_term?.due_date : plusDays(invoiceDate, Number(days));
		let figures;
		try {
			figures = totals(content);
		} catch {
			throw new Breach('tooManyDecimals');
		}
		insist(
			(content.invoicer?.email_address ?? this.email).toLowerCase() === this.email,
			'noSuchMerchant',
		);
		insist(payerOf({ content }).email_address?.toLowerCase() !== this.email, 'payerIsMerchant');
		insist(term !== 'DUE_ON_DATE_SPECIFIED' || dueDate, 'dueDateMissing');
		insist(!dueDate || dueDate >= invoiceDate, 'dueBeforeInvoiceDate');
		insist(figures.total >= 0n, 'negativeTotal');
		insist([undefined, invoice].includes(this.numbers.get(number.toLowerCase())), 'numberUsed');

		this.numbers.delete(invoice.number?.toLowerCase());
		this.numbers.set(number.toLowerCase(), invoice);
		return Object.assign(invoice, {
			content,
			number,
			invoiceDate,
			dueDate,
			currency: detail.currency_code,
			totals: figures,
			classicForm: undefined,
		});
	}

	create(content) {
		const id = `INV2-${code(4)}-${code(4)}-${code(4)}-${code(4)}`;
		const invoice = this.fill(
			{ id, stage: 'DRAFT', payments: [], refunds: [], createdAt: Date.now(), origin: 'API' },
			content,
		);
		this.invoices.set(id, invoice);
		this.lastNumber = invoice.number;
		this.changed('created', invoice);
		return invoice;
	}

	update(invoice, content, notifyPayer) {
		insist(
			['DRAFT', 'SCHEDULED', 'SENT', 'UNPAID', 'PARTIALLY_PAID'].includes(statusOf(invoice)),
			'statusForbidsUpdate',
		);
		// Nothing is known of a total below what was paid, so it is taken, with an amount due below zero.
		this.fill(invoice, content);
		if (notifyPayer && invoice.sentAt) this.mail('update', invoice);
		this.changed('updated', invoice);
	}

	send(invoice, notice = {}) {
		insist(invoice.payments.length === 0, 'sendPaid');
		insist(invoice.stage !== 'CANCELLED', 'sendCanceled');
		insist(invoice.stage === 'DRAFT', 'alreadySent');
		if (notice.maySchedule && invoice.invoiceDate > pacificDay()) {
			invoice.stage = 'SCHEDULED';
			return this.changed('scheduled', invoice);
		}
		// Shared as a link, an invoice is UNPAID rather than SENT.
		invoice.stage = notice.quiet ? 'UNPAID' : 'SENT';
		invoice.sentAt = invoice.lastSentAt = Date.now();
		if (!notice.quiet)
			this.mail('invoice', invoice, {
				...notice,
				cc: [...(invoice.content.additional_recipients ?? []), ...(notice.cc ?? [])],
			});
		this.changed('sent', invoice);
	}

	remind(invoice, notice) {
		insist(['SENT', 'UNPAID', 'PARTIALLY_PAID'].includes(statusOf(invoice)), 'cannotRemind');
		this.mail('reminder', invoice, notice);
	}

	/** The payer opens the invoice. */
	view(invoice) {
		invoice.isViewed = true;
		this.changed('viewed', invoice);
	}

	cancel(invoice, notice = {}) {
		insist(invoice.refunds.length === 0, 'cancelRefunded');
		insist(invoice.payments.length === 0, 'cancelPaid');
		insist(invoice.stage !== 'CANCELLED', 'alreadyCanceled');
		insist(invoice.stage !== 'DRAFT', 'cancelDraft');
		insist(invoice.stage !== 'SCHEDULED', 'cancelScheduled');
		invoice.stage = 'CANCELLED';
		invoice.canceledAt = Date.now();
		if (!notice.quiet && !notice.byPayer) this.mail('cancellation', invoice, notice);
		this.changed(notice.byPayer ? 'canceledByPayer' : 'canceled', invoice);
	}

	delete(invoice) {
		insist(['DRAFT', 'SCHEDULED'].includes(statusOf(invoice)), 'cannotDelete');
		this.invoices.delete(invoice.id);
		this.numbers.delete(invoice.number.toLowerCase());
		this.changed('deleted', invoice);
	}

	transaction(invoice, { amount, date = pacificDay(), viaPayPal = false, ...rest }, all) {
		const units = amount === undefined ? all : toUnits(amount, invoice.currency);
		return {
			at: Date.now(),
			...rest,
			id: viaPayPal ? code(17) : `EXTR-${code(17)}`,
			units,
			date,
			viaPayPal,
		};
	}

	pay(invoice, details = {}) {
		const due = invoice.totals.total - paidOn(invoice);
		insist(invoice.stage !== 'CANCELLED', 'payCanceled');
		insist(due > 0n || invoice.payments.length === 0, 'alreadyPaid');
		const payment = this.transaction(invoice, details, due);
		insist(payment.units <= due, 'overpaid');
		if (invoice.stage === 'PAYMENT_PENDING') invoice.stage = 'SENT';
		invoice.payments.push(payment);
		this.changed('paid', invoice, payment);
		return payment;
	}

	/** A payment such as an eCheck, which has been promised but has not arrived. */
	promisePayment(invoice) {
		invoice.stage = 'PAYMENT_PENDING';
		this.changed(
			'pending',
			invoice,
			this.transaction(invoice, { viaPayPal: true }, invoice.totals.total),
		);
	}

	refund(invoice, details = {}) {
		// A payment's own refund moves money, whatever has been recorded on the invoice by hand.
		const refunds = invoice.refunds.filter(({ viaPayPal }) => viaPayPal || !details.paymentId);
		const left = paidOn(invoice) - refundedOn({ refunds });
		insist(left > 0n, 'nothingToRefund');
		const refund = this.transaction(invoice, details, left);
		insist(refund.units <= left, 'overRefunded');
		invoice.refunds.push(refund);
		this.changed('refunded', invoice, refund);
		return refund;
	}

	/** Removes the recorded payments or refunds that `isMeant` picks. */
	unrecord(invoice, list, isMeant) {
		const kept = invoice[list].filter((entry) => entry.viaPayPal || !isMeant(entry));
		insist(kept.length < invoice[list].length, 'notRecorded');
		const after = { ...invoice, [list]: kept };
		insist(refundedOn(after) <= paidOn(after), 'refundsRemain');
		invoice[list] = kept;
		this.changed('updated', invoice);
	}
}

const begins = (text, start) =>
	start === undefined || (text ?? '').toLowerCase().startsWith(start.toLowerCase());
const within = (value, low, high) =>
	(low === undefined && high === undefined) ||
	(value !== undefined && !(value < low) && !(value > high));

module.exports = {
	Account,
	Breach,
	insist,
	code,
	statusOf,
	paidOn,
	refundedOn,
	feeOn,
	payerOf,
	begins,
	within,
};
