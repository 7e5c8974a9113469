// What a person may try on an invoice, whatever its state. Each gives the run to make, or false if
// there is nothing to try it on. It first tells the ledger of any closed month that it may change.
const { paidOn, refundedOn, statusOf } = require('../../simulator/account');
const { moneyOf } = require('../sales');
const { on } = require('../shop');
const { START, changed, parametersOf } = require('./acts');
const { dueOn } = require('./checks');

function shareOf({ invoice }, { percent }, whole = dueOn(invoice)) {
	const coins = (whole * BigInt(percent)) / 100n;
	return moneyOf(invoice.currency)(coins > 0n ? coins : 100n);
}

const oneOf = (all, { pick }) => all[pick % all.length];
const recordedAmong = (transactions) => transactions.filter(({ viaPayPal }) => !viaPayPal);

const adjusting =
	(adjustment, options = [{}]) =>
	(debtor, step) => [
		'adjust',
		{
			...on(debtor.invoice),
			adjustment,
			amount: shareOf(debtor, step, adjustment === 'charge' ? 4005n : undefined),
			deduplicationKey: step.key,
			options: oneOf(options, step),
		},
	];

const recording = (debtor, step, date = '') => [
	'markAsPaid',
	{ ...on(debtor.invoice), deduplicationKey: step.key, amount: shareOf(debtor, step), date },
];

function billing(debtor, whenChanged = 'adjust') {
	const { bill, invoice, ledger, options } = debtor;
	if (bill.order?.paidOn) ledger.reopenFrom(bill.order.paidOn);
	const mayRewrite =
		statusOf(invoice) === 'SENT' && !ledger.isClosed(invoice.invoiceDate.slice(0, 7));
	if (whenChanged === 'revise' && mayRewrite) debtor.documents = undefined;
	return ['createAndSend', parametersOf(bill, { whenChanged, ...options })];
}

const changing = (by) => (debtor, step) => {
	debtor.bill = changed(debtor.bill, by) || debtor.bill;
	return billing(debtor, oneOf(['revise', 'adjust'], step));
};

const removing = (list, operation) => (debtor, step) => {
	const entry = oneOf(recordedAmong(debtor.invoice[list]), step);
	if (!entry) return false;
	debtor.ledger.reopenFrom(entry.date);
	if (list === 'refunds') debtor.documents = undefined;
	return [operation, { ...on(debtor.invoice), transactionId: entry.id }];
};

const ATTEMPTS = {
	charge: adjusting('charge', [{}, { taxRate: 19, taxName: 'VAT' }]),
	credit: adjusting('credit'),
	creditOneRate: adjusting(
		'credit',
		[19, 7, 0, 8.25, 5.5].map((taxRate) => ({ taxRate })),
	),
	waive: adjusting('waive'),
	writeOff: adjusting('writeOff'),
	cancel: ({ invoice }) => ['cancel', on(invoice)],
	pay(debtor, step, { account }) {
		if (dueOn(debtor.invoice) < 100n) return false;
		account.pay(debtor.invoice, { amount: shareOf(debtor, step), viaPayPal: true });
		return ['get', on(debtor.invoice)];
	},
	record: (debtor, step) => recording(debtor, step),
	recordLate(debtor, step) {
		const day = [debtor.ledger.daysAgo(step.pick % 20), START].sort()[1];
		debtor.ledger.reopenFrom(day);
		return recording(debtor, step, day);
	},
	// Each upload has the earlier transfers too. One may pay half, or leave a fee to be forgiven.
	upload(debtor, step) {
		const { invoice, ledger } = debtor;
		const money = moneyOf(invoice.currency);
		const coins = oneOf([dueOn(invoice), dueOn(invoice) - 250n, dueOn(invoice) / 2n], step);
		if (coins <= 0n) return false;
		(debtor.transfers ??= []).push([
			ledger.today,
			`+${money(coins)}`,
			invoice.currency,
			`Invoice ${invoice.number}`,
		]);
		ledger.reopenFrom(debtor.transfers[0][0]);
		return [
			'matchBankPayments',
			{ options: { writeOffUpTo: money(300n) } },
			['Date,Amount,Currency,Text', ...debtor.transfers].join('\n'),
		];
	},
	refund(debtor, step) {
		const payment = oneOf(
			debtor.invoice.payments.filter(({ viaPayPal }) => viaPayPal),
			step,
		);
		if (!payment) return false;
		const amount = shareOf(debtor, step, payment.units);
		return [
			'refund',
			{ ...on(debtor.invoice), deduplicationKey: step.key, paymentId: payment.id, amount },
		];
	},
	recordRefund(debtor, step) {
		const amount = shareOf(debtor, step, paidOn(debtor.invoice) - refundedOn(debtor.invoice));
		return [
			'markAsRefunded',
			{ ...on(debtor.invoice), additionalFields: { amount, deduplicationKey: step.key } },
		];
	},
	bounce({ invoice }, step) {
		const payment = oneOf(recordedAmong(invoice.payments), step);
		if (!payment) return false;
		return [
			'markAsUnpaid',
			{ ...on(invoice), reason: 'returned', returnedPayment: { transactionId: payment.id } },
		];
	},
	deletePayment: removing('payments', 'deletePayment'),
	deleteRefund: removing('refunds', 'deleteRefund'),
	grow: changing(2),
	shrink: changing(-1),
	payInShop(debtor) {
		if (!debtor.bill.order) return false;
		debtor.bill = { order: { paidOn: debtor.ledger.today, ...debtor.bill.order } };
		return billing(debtor);
	},
};

module.exports = { ATTEMPTS };
