// Every write. `arrange` seeds the account and gives the node's parameters; `effects` counts, in
// the simulator's own records, each thing that must happen exactly once.
const { statusOf } = require('../../simulator/account');
const { daysFromNow } = require('../../support/seed');
const { asJson, INVOICE, locator, on } = require('../../support/shop');

const emails = ({ account }, kind) => account.emails.filter((email) => email.kind === kind).length;
const made = ({ account }) => [account.invoices.size];
const billed = (shop) => [...made(shop), emails(shop, 'invoice')];
const KEYED = { ...asJson(INVOICE), deduplicationKey: 'D-1042' };
const ORDER = require('../../cases/systems.json').cases[0].input;
const amount = (value, more) => ({ additionalFields: { amount: value, ...more } });

const onSeeded = (seed, parameters) => (shop) => ({
	...on((shop.invoice = shop.seed(seed))),
	...parameters,
});
const recordedEntry = (list, seed) => (shop) => ({
	...onSeeded(seed)(shop),
	transactionId: shop.invoice[list][0].id,
});

function onTemplate(parameters) {
	return ({ account }) => {
		account.templates.set('T1', {
			id: 'T1',
			name: 'Old',
			template_info: { detail: { currency_code: 'USD' } },
		});
		return { resource: 'template', templateId: locator('id', 'T1'), ...parameters };
	};
}

const MONTHLY = { resource: 'recurringInvoice', ...asJson(INVOICE) };
const seriesIn = ({ account }, status) =>
	[...account.series.values()].filter((series) => series.status === status).length;
const started = (shop) => [seriesIn(shop, 'ACTIVE'), emails(shop, 'invoice')];
const onSeries = (activate, parameters) => async (shop) => ({
	resource: 'recurringInvoice',
	seriesId: locator(
		'id',
		(await shop.one('create', { ...MONTHLY, deduplicationKey: 'C-1', activate })).seriesId,
	),
	...parameters,
});
const toRefund = (parameters) => (shop) => {
	const picked = onSeeded({}, { deduplicationKey: 'RMA-1', ...parameters })(shop);
	shop.account.pay(shop.invoice, { viaPayPal: true });
	return picked;
};
const RULE = { resource: 'reminderRule', days: 5 };
const ruleIsSet = ({ account }) => [
	account.reminderRules.filter(
		({ status, interval }) => status === 'ACTIVE' && interval.value === 5,
	).length,
];

const KEYED_WRITES = [
	{
		name: 'add a late fee',
		operation: 'adjust',
		arrange: onSeeded({}, { amount: '40', deduplicationKey: 'fee' }),
		effects: (shop) => [shop.invoice.content.items.length - 1, emails(shop, 'update')],
	},
	{
		name: 'write off the rest',
		operation: 'adjust',
		arrange: onSeeded({ paid: '85.00' }, { adjustment: 'writeOff' }),
		effects: ({ invoice }) => [invoice.content.items.length - 1],
	},
	{
		name: 'revise a changed deal',
		operation: 'createAndSend',
		effects: (shop) => [...billed(shop), emails(shop, 'update')],
		async arrange(shop) {
			await shop.bill({ shippingAmount: 5 }, { deduplicationKey: KEYED.deduplicationKey });
			return { ...KEYED, options: { whenChanged: 'revise' } };
		},
	},
	{
		name: 'waive a late fee',
		operation: 'adjust',
		effects: ({ invoice }) => [invoice.content.items.length - 2],
		async arrange(shop) {
			const picked = onSeeded()(shop);
			await shop.one('adjust', { ...picked, amount: '40', deduplicationKey: 'fee' });
			return { ...picked, adjustment: 'waive' };
		},
	},
	{
		name: "add a deal's change as a line",
		operation: 'createAndSend',
		effects: (shop) => [...billed(shop), shop.invoice.content.items.length - 1],
		async arrange(shop) {
			shop.invoice = shop.stored(
				await shop.bill({ shippingAmount: 5 }, { deduplicationKey: KEYED.deduplicationKey }),
			);
			return { ...KEYED, options: { whenChanged: 'adjust' } };
		},
	},
	{
		name: "record a bank's transfer",
		operation: 'matchBankPayments',
		items: [{ date: '2025-03-01', amount: '+100.00', text: 'RE-1001' }],
		arrange: (shop) => (
			(shop.invoice = shop.seed({ number: 'RE-1001', date: '2025-02-01', ageInDays: 30 })),
			{}
		),
		effects: ({ invoice }) => [invoice.payments.length],
		isRestOnly: true,
	},
	// A paid invoice takes no line, so there the removal comes first. The error then gives these two fields, to finish with.
	...['40.00', '100.00'].map((paid) => ({
		name: `note that ${paid} has come back`,
		operation: 'markAsUnpaid',
		arrange: onSeeded(
			{ paid },
			{ reason: 'returned', returnedPayment: { amount: paid, date: daysFromNow(0) } },
		),
		effects: ({ invoice }) => [1 - invoice.payments.length, invoice.content.items.length - 1],
		isRestOnly: true,
	})),
	{
		name: 'record a payment that is older than the last',
		operation: 'markAsPaid',
		arrange: onSeeded(
			{ paid: '10.00' },
			amount(20, { date: daysFromNow(-3), deduplicationKey: 'B-1' }),
		),
		effects: ({ invoice }) => [
			invoice.payments.length - 1,
			Number(/payment history/.test(invoice.content.detail.memo)),
		],
		isRestOnly: true,
	},
	{
		name: "bill a shop's order",
		operation: 'createAndSend',
		arrange: () => ({ inputMode: 'order', order: ORDER }),
		effects: billed,
	},
	{
		name: 'bill with a key and an expected total',
		operation: 'createAndSend',
		arrange: () => ({ ...KEYED, expectedTotal: 140 }),
		effects: billed,
	},
	{
		name: 'bill with a key and an own number',
		operation: 'createAndSend',
		arrange: () => ({ ...KEYED, ...asJson({ ...INVOICE, number: '7' }) }),
		effects: billed,
	},
	{
		name: 'mark as refunded with a key',
		operation: 'markAsRefunded',
		arrange: onSeeded({ paid: '100.00' }, { additionalFields: { deduplicationKey: 'B-1' } }),
		effects: ({ invoice }) => [invoice.refunds.length],
	},
	...[
		{
			name: 'bill in a number series',
			operation: 'createAndSend',
			arrange: () => ({ ...KEYED, numberSeries: '2031-0001' }),
			effects: billed,
			counts: 'numbers',
		},
		{
			name: 'start a series',
			operation: 'create',
			arrange: () => ({ ...MONTHLY, deduplicationKey: 'C-1' }),
			effects: started,
			counts: 'series',
		},
		{
			name: 'start a series without a key',
			operation: 'create',
			arrange: () => MONTHLY,
			effects: started,
			counts: 'series',
			isRepeatable: false,
		},
		{
			name: 'activate a series',
			operation: 'activate',
			arrange: onSeries(false),
			effects: started,
			counts: 'series',
		},
		{
			name: 'cancel a series',
			operation: 'cancel',
			arrange: onSeries(true),
			effects: (shop) => [seriesIn(shop, 'CANCELLED')],
		},
		{
			name: 'delete a series',
			operation: 'delete',
			arrange: onSeries(false),
			effects: ({ account }) => [1 - account.series.size],
			isRepeatable: false,
		},
		{
			name: 'update a series',
			operation: 'update',
			arrange: onSeries(true, { updateFields: { note: 'New' } }),
			effects: ({ account }) => [
				[...account.series.values()].filter(({ content }) => content.detail.note === 'New').length,
			],
		},
		{
			name: 'set the first reminder rule',
			operation: 'set',
			arrange: () => RULE,
			effects: ruleIsSet,
		},
		{
			name: 'change and turn on a reminder rule',
			operation: 'set',
			effects: ruleIsSet,
			async arrange(shop) {
				await shop.one('set', { ...RULE, ruleType: 'beforeDue', days: 1 });
				return RULE;
			},
		},
		{
			name: 'stop reminders',
			operation: 'stopReminders',
			arrange: onSeeded(),
			effects: ({ invoice }) => [Number(invoice.remindersStopped ?? 0)],
		},
		...[{ amount: 10 }, { refundScope: 'all' }].map((scope) => ({
			name: `send back ${scope.amount ?? 'all'}`,
			operation: 'refund',
			arrange: toRefund(scope),
			effects: ({ account }) => [account.apiRefunds.size],
			counts: 'refunds',
		})),
		{
			name: 'send back, pending',
			operation: 'refund',
			effects: ({ account }) => [account.apiRefunds.size],
			counts: 'refunds',
			arrange(shop) {
				shop.account.refundStatus = 'PENDING';
				return toRefund({ amount: 10 })(shop);
			},
		},
	].map((write) => ({ ...write, isRestOnly: true })),
].map((write) => ({ isRepeatable: true, ...write }));

// `isRepeatable`: the user may run it again in a new execution, as a CRM that posts twice does.
module.exports = [
	...KEYED_WRITES,
	{
		name: 'create with a key',
		typeVersion: 1,
		operation: 'create',
		arrange: () => KEYED,
		effects: made,
		isRepeatable: true,
	},
	{
		name: 'create without a number',
		operation: 'create',
		arrange: () => asJson(INVOICE),
		effects: made,
	},
	{
		name: 'bill with a key',
		operation: 'createAndSend',
		arrange: () => KEYED,
		effects: billed,
		isRepeatable: true,
	},
	{
		name: 'bill without a number',
		operation: 'createAndSend',
		arrange: () => asJson(INVOICE),
		effects: billed,
	},
	{
		name: 'bill two identical orders',
		operation: 'createAndSend',
		arrange: () => asJson(INVOICE),
		effects: billed,
		times: 2,
	},
	{
		name: 'bill what is already a draft',
		operation: 'createAndSend',
		effects: billed,
		isRepeatable: true,
		async arrange(shop) {
			await shop.create({ number: '7' });
			return asJson({ ...INVOICE, number: '7' });
		},
	},
	{
		name: 'send',
		operation: 'send',
		arrange: onSeeded({ draft: true }),
		effects: (shop) => [emails(shop, 'invoice')],
		isRepeatable: true,
	},
	{
		name: 'cancel',
		operation: 'cancel',
		arrange: onSeeded(),
		effects: (shop) => [emails(shop, 'cancellation')],
		isRepeatable: true,
	},
	{
		name: 'remind',
		operation: 'remind',
		arrange: onSeeded(),
		effects: (shop) => [emails(shop, 'reminder')],
	},
	{
		name: 'update',
		operation: 'update',
		arrange: onSeeded({}, { updateFields: { note: 'New' }, notifyPayer: true }),
		isRepeatable: true,
		effects: (shop) => [emails(shop, 'update'), Number(shop.invoice.content.detail.note === 'New')],
	},
	{
		name: 'delete',
		operation: 'delete',
		arrange: onSeeded({ draft: true }),
		effects: ({ account }) => [1 - account.invoices.size],
	},
	{
		name: 'pay in full',
		operation: 'markAsPaid',
		arrange: onSeeded(),
		effects: ({ invoice }) => [invoice.payments.length],
	},
	{
		name: 'pay the same part again',
		operation: 'markAsPaid',
		arrange: onSeeded({ paid: '10.00' }, { method: 'Cash', ...amount(10) }),
		effects: ({ invoice }) => [invoice.payments.length - 1],
	},
	{
		name: 'pay a part with a key',
		operation: 'markAsPaid',
		arrange: onSeeded({}, amount(10, { deduplicationKey: 'B-1' })),
		effects: ({ invoice }) => [invoice.payments.length],
		isRepeatable: true,
	},
	{
		name: 'refund in full',
		operation: 'markAsRefunded',
		arrange: onSeeded({ paid: '100.00' }),
		effects: ({ invoice }) => [invoice.refunds.length],
	},
	{
		name: 'refund the same part again',
		// Only version 1 records part of a refund on Classic.
		typeVersion: 1,
		operation: 'markAsRefunded',
		arrange(shop) {
			shop.account.takesPartialRefunds = true;
			return onSeeded({ paid: '100.00', refunded: '10.00' }, amount(10))(shop);
		},
		effects: ({ invoice }) => [invoice.refunds.length - 1],
	},
	{
		name: 'mark as unpaid',
		operation: 'markAsUnpaid',
		effects: ({ invoice }) => [Number(statusOf(invoice) === 'SENT')],
		arrange(shop) {
			const parameters = onSeeded({ paid: '10.00' })(shop);
			shop.account.pay(shop.invoice);
			return parameters;
		},
	},
	...[
		{
			name: 'delete a payment',
			operation: 'deletePayment',
			arrange: recordedEntry('payments', { paid: '10.00' }),
			effects: ({ invoice }) => [1 - invoice.payments.length],
		},
		{
			name: 'delete a refund',
			operation: 'deleteRefund',
			arrange: recordedEntry('refunds', { paid: '10.00', refunded: '1.00' }),
			effects: ({ invoice }) => [1 - invoice.refunds.length],
		},
		{
			name: 'create a template',
			operation: 'create',
			arrange: () => ({ resource: 'template', name: 'New' }),
			effects: ({ account }) => [account.templates.size - 3],
		},
		{
			name: 'update a template',
			operation: 'update',
			arrange: onTemplate({ options: { name: 'New' } }),
			effects: ({ account }) => [Number(account.templates.get('T1').name === 'New')],
		},
		{
			name: 'delete a template',
			operation: 'delete',
			arrange: onTemplate(),
			effects: ({ account }) => [Number(!account.templates.has('T1'))],
		},
	].map((write) => ({ ...write, isRestOnly: true })),
];
