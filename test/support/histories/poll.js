// Random histories against the poll trigger.
const assert = require('node:assert/strict');
const { clock, fc, useSimulator } = require('../jest');
const { daysFromNow } = require('../seed');
const { Breach, paidOn, refundedOn, statusOf } = require('../../simulator/account');
const { openShop } = require('../shop');
const { hostPoller } = require('../poller');
const { transportTo } = require('../transport');
const { rounds } = require('../rounds');
const { openDispute, resolveDispute } = require('../../simulator/rest/disputes');
const { add, toUnits } = require('../../simulator/amounts');

const HISTORIES = rounds(1000);
const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const STEPS = [1, 7, 30];
const EVENTS = 'canceled dueSoon overdue paid partiallyPaid paymentPending refunded'.split(' ');
const ON_DISPUTES = ['disputeOpened', 'disputeResolved', 'reversed'];

const which = fc.nat(20);
const part = fc.constantFrom('10.00', '10.00', '25.00', undefined);
const step = fc.oneof(
	{ weight: 3, arbitrary: fc.record({ create: fc.constantFrom('draft', 'sent', 'sent') }) },
	{
		weight: 6,
		arbitrary: fc.record({
			act: fc.constantFrom('pay', 'pay', 'refund'),
			which,
			amount: part,
			viaPayPal: fc.boolean(),
		}),
	},
	{
		weight: 3,
		arbitrary: fc.record({
			act: fc.constantFrom('send', 'send', 'cancel', 'delete', 'promisePayment'),
			which,
		}),
	},
	{
		weight: 1,
		arbitrary: fc.record({ act: fc.constant('replaceRefund'), which }),
	},
	{
		weight: 2,
		arbitrary: fc.record({ dispute: fc.constantFrom('open', 'open', 'payer', 'merchant'), which }),
	},
	{
		weight: 3,
		arbitrary: fc.record({
			wait: fc.constantFrom(MINUTE, 20 * MINUTE, 7 * HOUR, 2 * DAY, 31 * DAY),
		}),
	},
	{
		weight: 5,
		arbitrary: fc.record({
			poll: fc.constantFrom('poll', 'poll', 'start'),
			failsAt: fc.option(fc.nat(6), { freq: 2 }),
			isHurried: fc.boolean(),
		}),
	},
);
const history = fc.record({
	before: fc.array(step, { maxLength: 15, size: 'max' }),
	after: fc.array(step, { minLength: 5, maxLength: 30, size: 'max' }),
	lags: fc.array(fc.constantFrom(0, 0, 5 * MINUTE, HOUR), { minLength: 1, maxLength: 7 }),
});

function contest(account, what, which) {
	const disputes = [...account.disputes.values()];
	const choices =
		what === 'open'
			? [...account.invoices.values()].flatMap((invoice) =>
					invoice.payments
						.filter((each) => each.viaPayPal && !disputes.some(({ payment }) => payment === each))
						.map((payment) => () => openDispute(account, invoice, payment)),
				)
			: disputes
					.filter(({ wonBy }) => !wonBy)
					.map((dispute) => () => resolveDispute(account, dispute, what));
	choices[which % choices.length]?.();
}

function act(shop, { create, act: action, dispute, which, amount, viaPayPal, wait = 0 }) {
	clock.advance(wait + 1000);
	if (dispute && shop.api === 'rest') contest(shop.account, dispute, which);
	if (!action && !create) return;
	if (create) shop.seed({ draft: create === 'draft', due: daysFromNow(2) });
	const all = [...shop.account.invoices.values()];
	const invoice = all[which % all.length];
	const isPayable =
		invoice?.sentAt && (action === 'pay' || ['SENT', 'PARTIALLY_PAID'].includes(statusOf(invoice)));
	if (!invoice || (['pay', 'promisePayment'].includes(action) && !isPayable)) return;
	try {
		if (action !== 'replaceRefund')
			return void shop.account[action](invoice, { amount, viaPayPal });
		// A refund that was recorded by mistake is deleted, and a real one made. Classic cannot delete one.
		if (shop.api !== 'rest' || !shop.mayDeleteRefunds) return;
		const recorded = invoice.refunds.filter((refund) => !refund.viaPayPal);
		shop.dashboard.removeRefunds(invoice);
		(invoice.deletedRefunds ??= []).push(...recorded);
		shop.account.refund(invoice, { amount: '7.77', viaPayPal: true });
	} catch (error) {
		if (!(error instanceof Breach)) throw error;
	}
}

async function play(paypal, api, { before, after, lags }) {
	clock.freezeAt('2031-03-01T20:00:00Z');
	paypal.accounts.length = 0;
	const shop = openShop(paypal, api);
	const { account } = shop;
	let changes = 0;
	account.unevenLag = () => lags[changes++ % lags.length];
	for (const each of before) act(shop, each);
	clock.advance(HOUR);

	let callsToFailure = null;
	const refuse = () =>
		callsToFailure !== null && callsToFailure-- === 0 ? { status: 400, body: '' } : undefined;
	const poller = hostPoller(shop, api === 'rest' ? { events: [...EVENTS, ...ON_DISPUTES] } : {}, {
		transport: transportTo(paypal, api, refuse),
	});
	assert.deepEqual(await poller.start(), []);
	// A snapshot keeps only sums, which a first poll turns into movements.
	assert.deepEqual(await poller.poll(), []);
	shop.mayDeleteRefunds = true;
	const disputesAtStart = new Map([...account.disputes].map(([id, { wonBy }]) => [id, wonBy]));
	const atStart = new Map(
		[...account.invoices].map(([id, invoice]) => [
			id,
			{ paid: paidOn(invoice), refunded: refundedOn(invoice), status: statusOf(invoice) },
		]),
	);

	const [events, startedAt] = [[], Date.now()];
	const poll = async (how) => {
		const given = await poller[how]().catch(
			(error) => (assert.match(error.message, /HTTP 400/), []),
		);
		for (const { event, invoiceId } of given)
			if (event === 'overdue')
				assert.match(statusOf(account.find(invoiceId)), /^(SENT|PARTIALLY_PAID)$/);
		events.push(...given);
	};
	for (const each of after) {
		act(shop, each);
		[callsToFailure, poller.budgetMs] = [each.failsAt, each.isHurried ? -1 : undefined];
		if (each.poll) await poll(each.poll);
	}
	// A payment is held back while another is pending, so those arrive before the count.
	for (const invoice of account.invoices.values())
		if (statusOf(invoice) === 'PAYMENT_PENDING') account.pay(invoice);
	clock.advance(HOUR);
	[callsToFailure, poller.budgetMs] = [null, undefined];
	await poll('start');

	assert.equal(new Set(events.map(({ eventId }) => eventId)).size, events.length);
	for (const [id, invoice] of account.invoices) {
		const own = (...names) =>
			events.filter(({ invoiceId, event }) => invoiceId === id && names.includes(event));
		const total = (...names) => add(own(...names).map(({ amount }) => toUnits(amount, 'USD')));
		const { paid = 0n, refunded = 0n, status } = atStart.get(id) ?? {};
		assert.equal(total('paid', 'partiallyPaid'), paidOn(invoice) - paid);
		// A deleted refund may have been reported, or may have stood before the first poll.
		const deleted = add((invoice.deletedRefunds ?? []).map(({ units }) => units));
		const since = add(invoice.refunds.filter(({ at }) => at > startedAt).map(({ units }) => units));
		assert.ok(-total('refunded') >= since, 'a refund was lost');
		assert.ok(
			-total('refunded') <= refundedOn(invoice) + deleted - refunded,
			'a refund was reported twice',
		);
		assert.equal(
			own('paid').length,
			Number(paid < paidOn(invoice) && paidOn(invoice) === invoice.totals.total),
		);
		assert.equal(
			own('canceled').length,
			Number(status !== 'CANCELLED' && statusOf(invoice) === 'CANCELLED'),
		);

		const stepAt = (days) => STEPS.findLast((each) => each <= days);
		const reported = own('overdue').map(({ daysOverdue }) => stepAt(daysOverdue));
		assert.equal(new Set(reported).size, reported.length);
		const due = stepAt((Date.parse(daysFromNow(0)) - Date.parse(invoice.dueDate)) / DAY);
		if (!status && /^(SENT|PARTIALLY_PAID)$/.test(statusOf(invoice)))
			assert.equal(reported.at(-1), due);
	}
	for (const [id, { invoice, wonBy }] of account.disputes) {
		const isDecidedSince = wonBy && !disputesAtStart.get(id);
		assert.deepEqual(
			events
				.filter(({ dispute }) => dispute?.disputeId === id)
				.map(({ event, invoiceId }) => [event, invoiceId]),
			[
				!disputesAtStart.has(id) && 'disputeOpened',
				isDecidedSince && 'disputeResolved',
				isDecidedSince && wonBy === 'payer' && 'reversed',
			].flatMap((event) => (event ? [[event, invoice.id]] : [])),
		);
	}
	return events;
}

function testPollHistories(api) {
	const { simulator } = useSimulator();
	it(`over ${HISTORIES} histories on ${api}, each invoice's events add up to what was paid and refunded`, async () => {
		const paypal = await simulator();
		const seen = new Set();
		await fc.assert(
			fc.asyncProperty(history, async (each) => {
				for (const { event } of await play(paypal, api, each)) seen.add(event);
			}),
			{ numRuns: HISTORIES },
		);
		expect(seen).toEqual(new Set(api === 'rest' ? [...EVENTS, ...ON_DISPUTES] : EVENTS));
	});
}

module.exports = { testPollHistories };
