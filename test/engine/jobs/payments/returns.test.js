// Money that comes back or is taken back, and what the triggers say of an invoice that a line settles.
const { openDispute, resolveDispute } = require('../../../simulator/rest/disputes');
const { actsOn, gives } = require('../../../support/acts');
const { clock, useSimulator } = require('../../../support/jest');
const { PARTIES } = require('../../../support/parties');
const { on } = require('../../../support/shop');
const { startListener } = require('../../../support/listener');
const { waitFor } = require('../../../support/net');
const { monthOf } = require('../../../support/playedCases');
const { hostPoller } = require('../../../support/poller');

const { onOne } = useSimulator();
const test = (name, work) =>
	onOne('rest', name, async (shop) => {
		const acts = actsOn(shop);
		acts.on('03-10');
		await work(acts, shop, shop.stored(await acts.deal(1)));
	});

test('a return takes only the payment that is named, and its key is not recorded again', async (acts, shop, invoice) => {
	await acts.pay('50.00', 'cheque 1', '03-08');
	await acts.pay('69.00', 'cheque 2');
	acts.on('04-03');
	await gives(acts.bounce(), { error: /several recorded payments.*50.00 on 2031-03-08/ });
	for (const named of [
		{ amount: '51.00' },
		{ date: '2031-03-09' },
		{ paymentKey: 'cheque 3' },
		{ transactionId: 'none' },
	])
		await gives(acts.bounce(named), { error: /no such recorded payment/ });
	await gives(acts.bounce({ paymentKey: 'cheque 1' }), {
		result: 'markedAsUnpaid',
		amountDue: '50.00',
	});
	await gives(acts.bounce({ paymentKey: 'cheque 1' }), {
		result: 'alreadyMarkedAsUnpaid',
		amountDue: '50.00',
	});
	await gives(acts.bounce(), { error: /had a returned payment before/ });
	await gives(acts.pay('50.00', 'cheque 1'), { result: 'alreadyRecorded', amountDue: '50.00' });
	await gives(acts.bounce({ transactionId: invoice.payments[0].id }), { amountDue: '119.00' });
	acts.on('05-03');
	expect([
		(await monthOf(shop, '2031-03')).received,
		(await monthOf(shop, '2031-04')).received,
	]).toEqual([119, -119]);
});

test('a return whose line could not be written says how to finish it', async (acts, shop) => {
	await acts.pay(undefined, 'cheque');
	shop.strike(/update/i, { status: 422, body: '{"name":"UNPROCESSABLE_ENTITY"}' });
	await gives(acts.bounce(), {
		error: /the Date 2031-03-10 and the Amount 119.00, with the Payment Key "cheque"/,
	});
	await gives(acts.bounce(), { error: /no such recorded payment/ });
	acts.on('04-03');
	await gives(acts.bounce({ date: '2031-03-10', amount: '119.00', paymentKey: 'cheque' }), {
		result: 'markedAsUnpaid',
		amountDue: '119.00',
	});
	await gives(acts.pay(undefined, 'cheque'), { warning: /came back/ });
	expect((await monthOf(shop, '2031-03')).received).toBe(119);
});

test('a payment cannot come back from under its refund, or beside one that is pending', async (acts, shop, invoice) => {
	await acts.pay('50.00');
	await acts.pay('10.00');
	await acts.refund('10.00');
	await gives(acts.bounce({ amount: '50.00' }), { error: /a refund that rests on this payment/ });
	await acts.onIt('deleteRefund', { transactionId: invoice.refunds[0].id });
	shop.account.promisePayment(invoice);
	await gives(acts.bounce({ amount: '50.00' }), { error: /is pending/ });
});

test('a payment that is entered after a later one is still found in its month', async (acts, shop, invoice) => {
	acts.on('04-20');
	await acts.pay('19.00', 'a', '04-15');
	await acts.pay('10.00', 'b', '04-15');
	expect(invoice.content.detail.memo).not.toContain('payment history');
	await acts.pay(undefined, 'c', '03-20');
	expect(invoice.content.detail.memo).toContain('payment history');
	acts.on('05-03');
	expect([
		(await monthOf(shop, '2031-03')).received,
		(await monthOf(shop, '2031-04')).received,
	]).toEqual([90, 29]);
});

test('Refund sends no money that a chargeback has taken', async (acts, shop, invoice) => {
	shop.account.pay(invoice, { viaPayPal: true });
	resolveDispute(shop.account, openDispute(shop.account, invoice), 'payer');
	for (const scope of [{ amount: '1.00' }, { refundScope: 'all' }])
		await gives(acts.onIt('refund', { deduplicationKey: 'a', ...scope }), {
			error: /chargeback has already taken 119.00/,
		});
	expect(shop.account.apiRefunds.size).toBe(0);
});

describe.each([
	['a credit', ['paid'], (acts) => acts.adjust('credit', '59.00')],
	['a waiver', ['paid'], async (acts) => [await acts.pay('19.00'), await acts.adjust('waive')]],
	[
		'Write Off Up To',
		['paid', 'writtenOff'],
		(acts, shop, { number }) =>
			shop.all(
				'matchBankPayments',
				{ options: { writeOffUpTo: 10 } },
				{ files: [`Date,Text,Amount\n2031-03-10,${number},+55.00`] },
			),
	],
	['a write-off', ['writtenOff'], (acts) => acts.adjust('writeOff')],
])('an invoice that is settled by %s', (_, events, settle) => {
	onOne('rest', `gives ${events} by both triggers`, async (shop) => {
		const acts = actsOn(shop, 'deal-1042');
		acts.on('03-10');
		const invoice = shop.stored(await acts.deal(1));
		await acts.adjust('charge', '40');
		await acts.pay('100.00');
		const parameters = { events: ['paid', 'writtenOff'] };
		const [poller, listener] = [
			hostPoller(shop, parameters),
			await startListener({ source: 'webhook', ...parameters }, { credential: shop.credential }),
		];
		await Promise.all([poller.start(), listener.activate()]);
		await settle(acts, shop, invoice);
		const heard = await waitFor(
			'the event',
			() => listener.events.length >= events.length && listener.events,
		).finally(() => listener.close());
		expect([heard, await poller.poll()].map((all) => all.map(({ event }) => event).sort())).toEqual(
			[events, events],
		);
	});
});

test('a recorded refund is made once for its key, and stands although it cannot be read back', async (acts, shop, invoice) => {
	await acts.pay();
	const refund = (amount, deduplicationKey) =>
		acts.onIt('markAsRefunded', { additionalFields: { amount, deduplicationKey } });
	await refund('10.00', 'a');
	await gives(refund('10.00', 'a'), { result: 'alreadyRecorded' });
	shop.account.fault = () => (invoice.refunds.length > 1 ? 'http500Before' : undefined);
	await gives(refund('20.00', 'b'), { result: 'refundRecorded' });
});

test("a refund's credit note has the refund's day in the workflow's time zone", async (acts, shop, invoice) => {
	shop.account.pay(invoice, { viaPayPal: true });
	clock.freezeAt('2031-04-01T05:00:00Z');
	await acts.onIt('refund', { deduplicationKey: 'a', amount: '11.90' });
	const { items } = await shop.run(
		'getDocument',
		{ ...on(invoice), ...PARTIES, format: 'peppol', documentType: 'creditNote' },
		{ timezone: 'Europe/Berlin' },
	);
	expect(Buffer.from(items[0].binary.data.data, 'base64').toString()).toMatch(
		/^[^]*?<cbc:IssueDate>2031-04-01</,
	);
});

onOne(
	'classic',
	'version 1 warns if Classic takes a part of a refund for all of it',
	async (shop) => {
		shop.typeVersion = 1;
		const { warnings } = await shop.one('markAsRefunded', {
			...on(shop.seed({ paid: '100.00' })),
			additionalFields: { amount: '10.00' },
		});
		expect(warnings).toEqual([expect.stringContaining('a refund of 100.00, not the 10.00')]);
	},
);
