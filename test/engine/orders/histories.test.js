// Random histories of one order: edited, paid on either side, canceled, and delivered twice or out of order.
const assert = require('node:assert/strict');
const { Breach, paidOn, statusOf } = require('../../simulator/account');
const { add } = require('../../simulator/amounts');
const { executeNode } = require('../../support/engine');
const { APIS, clock, fc, forgetBetweenRuns, useSimulator } = require('../../support/jest');
const { BUILDERS } = require('../../support/orders');
const { rounds } = require('../../support/rounds');
const { openShop } = require('../../support/shop');
const { transportTo } = require('../../support/transport');

const { simulator } = useSimulator();
const HISTORIES = rounds(600);
const LAG_MS = 20_000;

const fault = fc.option(
	fc.record({ name: fc.constantFrom('dropAfter', 'dropBefore', 'http500After'), call: fc.nat(7) }),
	{ freq: 2 },
);
const step = fc.oneof(
	{
		weight: 3,
		arbitrary: fc.record({ deliver: fc.constantFrom(0, 0, 0, 1, 2), isTwice: fc.boolean(), fault }),
	},
	{
		weight: 3,
		arbitrary: fc.record({
			act: fc.constantFrom('edit', 'payShop', 'payShop', 'payPayPal', 'payPayPal', 'cancel'),
			isAll: fc.boolean(),
		}),
	},
);
const history = fc.record({
	steps: fc.array(step, { minLength: 3, maxLength: 10, size: 'max' }),
	revises: fc.boolean(),
	lag: fc.constantFrom(0, LAG_MS),
});

async function play(paypal, api, { steps, revises, lag }, seen) {
	clock.freezeAt('2031-03-01T20:00:00Z');
	paypal.accounts.length = 0;
	const { account, credential } = openShop(paypal, api);
	account.unevenLag = () => lag;
	let strike;
	const transport = transportTo(paypal, api, (operation) =>
		operation !== 'token' && strike && strike.call-- === 0 ? strike.name : undefined,
	);
	// In cents. The shop is told of what PayPal receives.
	const shop = { total: 10_000, paidHere: 0, paidThere: 0, isCanceled: false };
	const owed = () => (shop.isCanceled ? 0 : shop.total - shop.paidHere - shop.paidThere);
	const asOrder = () => ({
		...BUILDERS.xero(
			{ lines: [{ quantity: 1, price: shop.total }], discount: 0, rates: [], paid: 0 },
			1,
		).order,
		Status: shop.isCanceled ? 'VOIDED' : owed() > 0 ? 'AUTHORISED' : 'PAID',
		AmountPaid: (shop.paidHere + shop.paidThere) / 100,
		AmountDue: owed() / 100,
	});
	const versions = [asOrder()];
	const run = (order, dryRun) =>
		executeNode(
			{
				authentication: api,
				operation: 'createAndSend',
				inputMode: 'order',
				order,
				options: { whenChanged: revises ? 'revise' : 'fail', dryRun },
			},
			credential,
			transport,
		);
	async function deliver(order, isAlone = false) {
		const revision = account.revision;
		const tried = isAlone && !strike && (await run(order, true));
		assert.equal(account.revision, revision, 'a dry run wrote');
		const { json, error } = await run(order, false);
		const outcome = (each) => [each.json?.[0].result, each.json?.[0].amountDue];
		if (tried) assert.deepEqual(outcome(tried), outcome({ json }), 'the dry run said otherwise');
		seen.add(json?.[0].result);
		if (error) assert.match(error.name, /^Node(Api|Operation)Error$/, error.stack);
		return error ? [error.message] : json[0].warnings;
	}
	const invoiceOf = () => [...account.invoices.values()][0];

	for (const { act, isAll, deliver: back, isTwice, fault: planned } of [{ deliver: 0 }, ...steps]) {
		clock.advance(LAG_MS + 1000);
		const amount = isAll ? owed() : Math.min(owed(), 2000);
		if (!act) {
			strike = planned && { ...planned };
			const order = versions.at(-1 - back) ?? versions[0];
			// Classic cannot remove one of two payments, so there two workers are left to the warning.
			if (isTwice && api === 'rest') await Promise.all([deliver(order), deliver(order)]);
			else for (let count = isTwice ? 2 : 1; count > 0; count--) await deliver(order, !isTwice);
		} else if (amount === 0) continue;
		else if (act === 'edit') shop.total += 1000;
		else if (act === 'cancel') shop.isCanceled = true;
		else if (act === 'payShop') shop.paidHere += amount;
		else {
			try {
				account.pay(invoiceOf(), { viaPayPal: true, amount: (amount / 100).toFixed(2) });
				shop.paidThere += amount;
			} catch (error) {
				if (!(error instanceof Breach)) throw error;
			}
		}
		if (act) versions.push(asOrder());
	}
	strike = undefined;
	clock.advance(LAG_MS + 1000);
	const warnings = await deliver(versions.at(-1), true);

	const invoice = invoiceOf();
	assert.equal(account.invoices.size, 1);
	const recorded = add(
		invoice.payments.filter(({ viaPayPal }) => !viaPayPal).map(({ units }) => units),
	);
	assert.ok(recorded <= BigInt(shop.paidHere), 'a payment was recorded twice');
	const due = statusOf(invoice) === 'CANCELLED' ? 0n : invoice.totals.total - paidOn(invoice);
	assert.ok(
		due === BigInt(owed()) || warnings.length > 0,
		`PayPal asks for ${due}, and nothing says why`,
	);
	seen.add(due === BigInt(owed()) ? statusOf(invoice) : 'warned');
}

it.each(APIS)(
	`over ${HISTORIES} histories on %s, an order has one invoice that owes what the shop does, or a warning, and a dry run predicts each step`,
	async (api) => {
		forgetBetweenRuns();
		const [paypal, seen] = [await simulator(), new Set()];
		await fc.assert(
			fc.asyncProperty(history, (each) => play(paypal, api, each, seen)),
			{ numRuns: HISTORIES },
		);
		expect([...seen]).toEqual(
			expect.arrayContaining([
				'SENT',
				'PARTIALLY_PAID',
				'MARKED_AS_PAID',
				'PAID',
				'CANCELLED',
				'warned',
				'sent',
				'alreadyBilled',
				'revised',
				'skipped',
				'canceled',
				'paymentRecorded',
			]),
		);
	},
);
