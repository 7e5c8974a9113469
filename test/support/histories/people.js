// Random histories in which workflows, people and a poor network all work on the same few deals.
// Every run starts as in a new process. What the manual lists as beyond the node is left out.
const assert = require('node:assert/strict');
const { Breach, paidOn, payerOf, refundedOn } = require('../../simulator/account');
const { add, toUnits } = require('../../simulator/amounts');
const { executeNode } = require('../engine');
const { clock, fc, forgetBetweenRuns, useSimulator } = require('../jest');
const { hostPoller } = require('../poller');
const { asJson, locator, openShop } = require('../shop');
const { transportTo } = require('../transport');
const { rounds } = require('../rounds');

const HISTORIES = rounds(1000);
const [LAG_MS, DAY_MS] = [20_000, 86_400_000];
const PAYER = 'payer@example.com';

const deal = fc.constantFrom('D-1', 'D-1', 'D-1', 'D-2');
const fault = fc.option(
	fc.record({
		name: fc.constantFrom('dropAfter', 'dropAfter', 'dropBefore', 'http500After'),
		call: fc.nat(5),
	}),
	{ freq: 2 },
);
const billing = fc.record({
	operation: fc.constantFrom('createAndSend', 'createAndSend', 'create'),
	numbering: fc.constantFrom('key', 'own', 'series'),
	deal,
	fault,
});
const byHand = (...acts) =>
	fc.record({ act: fc.constantFrom(...acts), deal, isOnCopy: fc.boolean(), isPart: fc.boolean() });
const step = fc.oneof(
	{ weight: 4, arbitrary: billing },
	{
		weight: 4,
		arbitrary: byHand('renumber', 'note', 'price', 'payer', 'currency', 'copy', 'cancel', 'delete'),
	},
	{
		weight: 4,
		arbitrary: byHand('pay', 'pay', 'cheque', 'bounce', 'recordRefund', 'deleteRefunds'),
	},
	{
		weight: 2,
		arbitrary: fc.record({
			refundKey: fc.constantFrom('R-1', 'R-2'),
			isPending: fc.boolean(),
			deal,
			fault,
		}),
	},
	{ weight: 1, arbitrary: fc.record({ polls: fc.constant(true), fault }) },
);
const history = fc.record({
	first: billing,
	steps: fc.array(step, { minLength: 3, maxLength: 9, size: 'max' }),
	lags: fc.array(fc.constantFrom(0, LAG_MS), { minLength: 1, maxLength: 4 }),
});

const dealOf = (invoice) => invoice.content.items[0].name;

const pendingOn = ({ apiRefunds }, invoice) =>
	add(
		[...apiRefunds.values()]
			.filter((each) => each.invoice === invoice && each.json.status === 'PENDING')
			.map(({ units }) => units),
	);

function actsOf({ account, dashboard }) {
	// The key is lost once the tag has moved, the payer is another and the number does not show it.
	const isNoted = ({ content }) => !content.detail.memo.startsWith('[');
	const isReaddressed = (invoice) => payerOf(invoice).email_address !== PAYER;
	const paying = (record) => (invoice, amount) => {
		if (!invoice.sentAt) dashboard.send(invoice);
		(invoice.everPaid ??= []).push(record(invoice, amount));
	};
	return {
		renumber: (invoice) => dashboard.renumber(invoice, `X-${account.revision}`),
		note: (invoice) =>
			isReaddressed(invoice) || dashboard.editMemo(invoice, (memo) => `Call first. ${memo}`),
		payer: (invoice) => isNoted(invoice) || dashboard.setPayer(invoice, 'other@example.com'),
		price: (invoice) => dashboard.setPrice(invoice, '5000.00'),
		currency: (invoice) => dashboard.setCurrency(invoice, 'EUR'),
		copy: dashboard.copy,
		cancel: dashboard.cancel,
		delete: dashboard.delete,
		pay: paying((invoice, amount) => account.pay(invoice, { amount, viaPayPal: true })),
		cheque: paying(dashboard.recordPayment),
		bounce(invoice) {
			if (pendingOn(account, invoice) > 0n) return;
			dashboard.removePayment(invoice);
			// A cheque of the same amount and day could not be told from the one that bounced.
			clock.advance(DAY_MS);
		},
		recordRefund: (invoice, amount) =>
			pendingOn(account, invoice) > 0n || dashboard.recordRefund(invoice, amount),
		deleteRefunds: dashboard.removeRefunds,
	};
}

async function play(paypal, api, { first, steps, lags }, seen) {
	clock.freezeAt('2031-03-01T20:00:00Z');
	paypal.accounts.length = 0;
	const shop = openShop(paypal, api);
	const { account, credential } = shop;
	let [changes, strike, isRunning] = [0, null, false];
	account.unevenLag = () => lags[changes++ % lags.length];
	const transport = transportTo(paypal, api, (operation) =>
		operation !== 'token' && strike && strike.call-- === 0 ? strike.name : undefined,
	);
	const invoicesOf = (name) =>
		[...account.invoices.values()].filter((each) => dealOf(each) === name);

	const faults = [];
	account.on('change', (what, invoice) => {
		if (!isRunning) return;
		seen.add(what);
		const isOldest = invoicesOf(dealOf(invoice))[0] === invoice;
		if (['created', 'sent'].includes(what) && !isOldest) faults.push(`a second bill was ${what}`);
		const bills = `${invoice.totals.total} ${invoice.currency} ${payerOf(invoice).email_address}`;
		if (what === 'sent' && bills !== `10000 USD ${PAYER}`) faults.push(`it sent ${bills}`);
		if (refundedOn(invoice) > paidOn(invoice)) faults.push('more was refunded than paid');
	});
	async function run(parameters, isSettled = false) {
		isRunning = true;
		const execute = (options) =>
			executeNode({ authentication: api, ...parameters, options }, credential, transport);
		// A dry run has no create that PayPal could refuse, so it knows only what the searches show.
		const tried =
			isSettled &&
			!strike &&
			parameters.operation !== 'refund' &&
			(await execute({ dryRun: true }));
		const { json, error } = await execute({});
		if (tried) assert.equal(tried.json?.[0].result, json?.[0].result, 'the dry run said otherwise');
		isRunning = false;
		if (error) assert.match(error.name, /^Node(Api|Operation)Error$/, error.stack);
		if (/edited at PayPal/.test(error?.message)) seen.add('refusedEdited');
	}

	const poller = hostPoller(shop, { events: ['paid', 'partiallyPaid'] }, { transport });
	const events = await poller.start();
	async function poll() {
		const given = await poller.start().catch((error) => (assert.ok(strike, error), []));
		for (const { invoiceId, deduplicationKey } of given) {
			const name = dealOf(account.find(invoiceId));
			const isOldest = invoicesOf(name)[0].id === invoiceId;
			assert.equal(deduplicationKey, isOldest ? name : null);
			seen.add(isOldest ? 'event' : 'eventOfCopy');
		}
		events.push(...given.map((event) => ({ ...event, givenAt: Date.now() })));
	}

	const acts = actsOf(shop);
	const numberings = new Map();
	for (const each of [first, ...steps]) {
		const { operation, numbering, deal: name, act, refundKey, polls } = each;
		// A person, and a workflow that numbers in another way, come after the searches have caught up.
		const isLater = act || (numbering && numberings.get(name) !== numbering);
		clock.advance(isLater ? LAG_MS + 1000 : 1000);
		strike = each.fault && { ...each.fault };
		if (operation) {
			numberings.set(name, numbering);
			await run(
				{
					operation,
					deduplicationKey: name,
					...(numbering === 'series' && api === 'rest' && { numberSeries: 'S-001' }),
					...asJson({
						number: numbering === 'own' ? `N-${name}` : undefined,
						payerEmail: PAYER,
						currencyCode: 'USD',
						items: [{ name, quantity: 1, unitPrice: '100.00' }],
					}),
				},
				isLater,
			);
		} else if (refundKey && api === 'rest') {
			const invoiceId = locator('key', name);
			account.refundStatus = each.isPending ? 'PENDING' : 'COMPLETED';
			await run({ operation: 'refund', invoiceId, deduplicationKey: refundKey, amount: '30.00' });
			for (const invoice of invoicesOf(name))
				assert.ok(refundedOn(invoice) + pendingOn(account, invoice) <= paidOn(invoice));
		} else if (polls) await poll();
		else if (act) {
			const invoice = invoicesOf(name).at(each.isOnCopy ? -1 : 0);
			try {
				if (invoice) acts[act](invoice, each.isPart ? '40.00' : undefined);
			} catch (error) {
				if (!(error instanceof Breach)) throw error;
			}
			if (act === 'cheque' && each.isPart) await poll();
		}
	}
	strike = null;
	clock.advance(LAG_MS + 1000);
	await poll();

	assert.deepEqual(faults, []);
	const marks = [...account.apiRefunds.values()].map(({ json }) => json.custom_id);
	assert.equal(new Set(marks).size, marks.length, 'a key refunded twice');
	assert.equal(new Set(events.map(({ eventId }) => eventId)).size, events.length);
	for (const invoice of account.invoices.values()) {
		const own = events.filter(({ invoiceId }) => invoiceId === invoice.id);
		const reportedSince = (instant) =>
			add(own.filter(({ givenAt }) => givenAt >= instant).map(({ amount }) => toUnits(amount)));
		const unitsOf = (payments) => add(payments.map(({ units }) => units));
		assert.ok(reportedSince(0) <= unitsOf(invoice.everPaid ?? []), 'a payment was reported twice');
		invoice.payments.forEach(({ at }, place) =>
			assert.ok(reportedSince(at) >= unitsOf(invoice.payments.slice(place)), 'a payment was lost'),
		);
	}
}

function testPeopleHistories(api) {
	const { simulator } = useSimulator();
	it(`over ${HISTORIES} histories on ${api}, a key has one bill, as asked for, and a payment one event`, async () => {
		forgetBetweenRuns();
		const paypal = await simulator();
		const seen = new Set();
		await fc.assert(
			fc.asyncProperty(history, (each) => play(paypal, api, each, seen)),
			{ numRuns: HISTORIES },
		);
		const always = ['created', 'sent', 'refusedEdited', 'event', 'eventOfCopy'];
		expect(seen).toEqual(new Set(api === 'rest' ? [...always, 'refunded'] : always));
	});
}

module.exports = { testPeopleHistories };
