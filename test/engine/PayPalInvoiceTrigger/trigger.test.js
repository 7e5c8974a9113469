const { setTimeout: delay } = require('node:timers/promises');
const { ipnCases, ipnDelivery, ipnParameters, ipnPayment } = require('../../support/ipnCases');
const { clock, fc } = require('../../support/jest');
const { startListener } = require('../../support/listener');
const { waitFor } = require('../../support/net');
const { daysFromNow, seedInvoice } = require('../../support/seed');
const { startSimulator } = require('../../simulator');

const closers = [];
afterEach(clock.reset);
afterAll(() => Promise.all(closers.map((each) => each.close())));

/** An active trigger with a PayPal of its own. */
async function listen(source, parameters, options) {
	const simulator = await startSimulator({ resendAfterMs: 20 });
	const account = simulator.addAccount('shop@example.com');
	const credential = source === 'webhook' ? simulator.credentials(account).rest : undefined;
	const listener = await startListener(
		{ ...(source === 'ipn' ? ipnParameters(simulator) : { source }), ...parameters },
		{ credential, ...options },
	);
	closers.push(simulator, listener);
	await listener.activate();
	if (source === 'ipn') account.ipnUrl = listener.url;
	const post = (delivery) => simulator.courier.post(delivery);
	return {
		simulator,
		account,
		listener,
		credential,
		post,
		postIpn: (fields) => post(simulator.ipn.issue(ipnPayment(fields), listener.url)),
		/** The delivery of a payment, held back for the test to post. */
		payment() {
			const held = [];
			const invoice = seedInvoice(account);
			simulator.courier.dispatch = (delivery) => held.push(delivery);
			account.pay(invoice, { viaPayPal: true });
			return held[0];
		},
		outage(fault) {
			simulator.ipn.outage = fault;
			account.fault = () => fault;
		},
	};
}

describe.each(['ipn', 'webhook'])('from %s', (source) => {
	const test = (name, work, parameters, options) =>
		it(
			name,
			async () => await work(await listen(source, { events: ['paid'], ...parameters }, options)),
		);

	test(
		'the buttons on the invoice page give events of one shape',
		async ({ account, simulator, listener }) => {
			const billing = { name: { given_name: 'Zoë', surname: 'O’Example' } };
			const [paid, canceled] = [
				seedInvoice(account, { number: '0151', billing, payer: 'a+b@example.com' }),
				seedInvoice(account),
			];
			for (const [invoice, button] of [
				[paid, 'pay'],
				[paid, 'refund'],
				[canceled, 'cancel'],
			]) {
				expect(
					await (
						await fetch(`${simulator.links.payer(invoice)}/${button}`, { method: 'POST' })
					).text(),
				).toContain('Simulated invoice');
				await simulator.courier.idle();
			}
			expect(listener.events).toEqual([
				{
					event: 'paid',
					eventId: expect.any(String),
					invoiceId: paid.id,
					number: '0151',
					dealKey: null,
					part: null,
					deduplicationKey: null,
					amount: '100.00',
					order: null,
					seriesId: null,
					isTest: false,
					fee: source === 'ipn' ? '2.90' : null,
					total: source === 'ipn' ? null : '100.00',
					amountDue: source === 'ipn' ? null : '0.00',
					currencyCode: 'USD',
					payerEmail: 'a+b@example.com',
					payerName: 'Zoë O’Example',
					transactionId: paid.payments[0].id,
					paymentSource: 'payPal',
					occurredAt: expect.stringMatching(/^\d{4}-.*Z$/),
					warnings: [],
					raw: expect.any(Object),
				},
				expect.objectContaining({
					event: 'refunded',
					amount: '-100.00',
					transactionId: paid.refunds[0].id,
				}),
				expect.objectContaining({ event: 'canceled', invoiceId: canceled.id }),
			]);
		},
		{ events: ['paid', 'refunded', 'canceled'] },
	);

	test('a pending payment is not paid', async ({ account, simulator, listener }) => {
		account.promisePayment(seedInvoice(account));
		await simulator.courier.idle();
		expect(listener.events).toEqual([]);
	});

	test('a changed byte makes a forgery, which is logged without personal data', async ({
		payment,
		post,
		listener,
	}) => {
		const genuine = payment();
		const status = await post({
			...genuine,
			body: genuine.body.toString().replace('100.00', '900.00'),
		});
		expect([status, listener.events]).toEqual([source === 'ipn' ? 200 : 401, []]);
		expect(listener.log).toEqual([expect.stringMatching(/did not send|does not confirm/)]);
		expect(listener.log[0]).not.toMatch(/@|900/);
		await post(genuine);
		expect(listener.events).toHaveLength(1);
	});

	test(
		'someone listening on the test URL is told why',
		async ({ payment, listener }) => {
			const { url, headers, body } = payment();
			expect(
				await (
					await fetch(url, { method: 'POST', headers, body: `${body} `.replace('USD', 'EUR') })
				).text(),
			).toMatch(/did not send|does not confirm/);
			await fetch(url, { method: 'POST', headers, body });
			expect(listener.events).toHaveLength(1);
		},
		{},
		{ mode: 'manual' },
	);

	describe.each([
		'dropBefore',
		'http500Before',
		'htmlWith200',
		'throttled',
		'truncated',
		'timeoutBefore',
	])('when verification meets %s', (fault) => {
		test('the answer is 503, and the resend runs the workflow', async ({
			payment,
			post,
			outage,
			listener,
		}) => {
			const delivery = payment();
			outage(fault);
			const answer = post(delivery);
			if (fault === 'timeoutBefore') await delay(100).then(clock.runOut);
			expect([
				await answer,
				listener.events,
				listener.staticData['node:PayPal']?.seenEvents,
			]).toEqual([503, [], undefined]);
			outage(undefined);
			expect([await post(delivery), listener.events.length]).toEqual([200, 1]);
		});
	});

	test('repeats run the workflow once: at the same moment, later, and after a restart', async ({
		payment,
		post,
		listener,
	}) => {
		const deliveries = Array.from({ length: 8 }, payment);
		const postAll = async () =>
			new Set(await Promise.all([...deliveries, ...deliveries, ...deliveries].map(post)));
		expect([await postAll(), await postAll()]).toEqual([new Set([200]), new Set([200])]);
		listener.restart();
		await postAll();
		expect(listener.events).toHaveLength(8);
		expect(new Set(listener.events.map(({ eventId }) => eventId)).size).toBe(8);
	});

	test('an event whose run waits for longer than PayPal does runs once', async ({
		payment,
		post,
		listener,
	}) => {
		const delivery = payment();
		let start;
		listener.queue = new Promise((resolve) => (start = resolve));
		const giveUp = new AbortController();
		const first = fetch(delivery.url, { ...delivery, method: 'POST', signal: giveUp.signal });
		await waitFor('the run to be queued', () => listener.queued === 1);
		giveUp.abort();
		await expect(first).rejects.toThrow();
		const second = post(delivery);
		await delay(500);
		start();
		await second;
		expect([await post(delivery), listener.events.length]).toEqual([200, 1]);
	});

	test('an event whose run could not start is not remembered', async ({
		payment,
		post,
		listener,
	}) => {
		const delivery = payment();
		listener.startsToFail = 1;
		expect((await Promise.all([post(delivery), post(delivery)])).sort()).toEqual([200, 500]);
		expect(listener.events).toHaveLength(1);
	});

	test('as n8n stops, neither a starting event nor a waiting one is acknowledged or remembered', async ({
		payment,
		post,
		listener,
	}) => {
		const deliveries = [payment(), payment()];
		let start;
		listener.queue = new Promise((resolve) => (start = resolve));
		const answers = Promise.all(deliveries.map(post));
		await waitFor('both to arrive', () => listener.received === 2 && listener.queued === 1);
		await listener.beginToStop();
		start();
		expect((await answers).sort()).toEqual([0, 503]);

		listener.events.length = 0;
		await listener.activate('init');
		expect(await Promise.all(deliveries.map(post))).toEqual([200, 200]);
		expect(await Promise.all(deliveries.map(post))).toEqual([200, 200]);
		expect(listener.events).toHaveLength(2);
	});

	test('a body over 64 KB is refused before any call, with or without its length', async ({
		payment,
		post,
		account,
		simulator,
	}) => {
		const delivery = payment();
		const calls = account.calls.length;
		const body = Buffer.alloc(65_537, 'a');
		expect(await post({ ...delivery, body })).toBe(413);
		expect(
			(
				await fetch(delivery.url, {
					method: 'POST',
					headers: delivery.headers,
					body: new Blob([body]).stream(),
					duplex: 'half',
				})
			).status,
		).toBe(413);
		expect([account.calls.length, simulator.ipn.postBacks]).toEqual([calls, 0]);
	});

	test('random bodies start nothing and crash nothing', async ({ payment, post, listener }) => {
		const delivery = payment();
		const bodies = fc.sample(fc.oneof(fc.uint8Array({ size: 'medium' }), fc.json()), 60);
		for (const body of bodies) expect([200, 401]).toContain(await post({ ...delivery, body }));
		expect(listener.events).toEqual([]);
	});
});

describe('IPN', () => {
	it.each(ipnCases)('$why', async (example) => {
		const { simulator, listener, post } = await listen('ipn');
		expect(await post(ipnDelivery(simulator, listener.url, example))).toBe(200);
		expect(listener.events).toMatchObject(example.emits ? [example.emits] : []);
		if (example.emits)
			expect(Object.keys(listener.events[0].raw)).toEqual([
				...new URLSearchParams(example.body).keys(),
			]);
	});

	it('tells each status of a transaction apart, but not a manual resend', async () => {
		const { postIpn, listener } = await listen('ipn');
		for (const status of ['Pending', 'Completed', 'Denied'])
			await postIpn({ payment_status: status });
		await postIpn({ resend: 'true' });
		for (const status of ['Reversed', 'Canceled_Reversal'])
			await postIpn({ payment_status: status, txn_type: undefined, txn_id: 'T2' });
		expect(listener.events.map(({ event }) => event)).toEqual([
			'paymentPending',
			'paid',
			'paymentFailed',
			'reversed',
			'reversalCanceled',
		]);
	});

	it('posts back bytes that were never escaped', async () => {
		const { simulator, listener, post } = await listen('ipn');
		await post(
			simulator.ipn.issue(
				Buffer.concat([ipnPayment(), Buffer.from('&first_name=Ren\xe9', 'latin1')]),
				listener.url,
			),
		);
		expect(listener.events[0].payerName).toBe('René');
	});

	it('ignores a sandbox message while live', async () => {
		const { postIpn, listener } = await listen('ipn', { environment: 'live' });
		expect([await postIpn({ test_ipn: '1' }), listener.events, listener.log]).toEqual([
			200,
			[],
			[expect.stringMatching(/from PayPal's sandbox/)],
		]);
	});

	it('cannot be activated without usable settings', async () => {
		await expect(listen('ipn', { merchantEmails: ' , ' })).rejects.toThrow(
			/Merchant Emails.*is empty/,
		);
		await expect(listen('ipn', { baseUrl: 'http://paypal.invalid' })).rejects.toThrow(/Base URL/);
	});
});

describe('a webhook', () => {
	const registered = ({ webhooks }) =>
		[...webhooks.values()].map(({ url, event_types: types }) => [
			url,
			types.map(({ name }) => name.split('.')[2]).join(' '),
		]);

	it('is registered, adopted, changed and removed', async () => {
		const { account, listener } = await listen('webhook');
		const [id] = account.webhooks.keys();
		expect(registered(account)).toEqual([
			[listener.url, 'CANCELLED CREATED PAID REFUNDED SCHEDULED UPDATED'],
		]);
		Object.assign(listener, {
			staticData: {},
			parameters: { source: 'webhook', events: ['paid', 'partiallyPaid'] },
		});
		await listener.activate();
		expect(registered(account)).toEqual([[listener.url, 'PAID UPDATED']]);
		expect([...account.webhooks.keys()]).toEqual([id]);
		await listener.deactivate();
		await listener.deactivate();
		expect(registered(account)).toEqual([]);
	});

	it("of production is left alone by a copy of the instance, which has production's static data", async () => {
		const { account, listener } = await listen('webhook');
		const production = registered(account);
		const { staticData } = listener;
		listener.base = listener.base.replace('127.0.0.1', 'localhost');
		await listener.deactivate();
		expect(registered(account)).toEqual(production);
		listener.staticData = staticData;
		await listener.activate();
		expect(registered(account)).toEqual([
			...production,
			[expect.stringContaining('localhost'), production[0][1]],
		]);
	});

	it("that cannot be checked is kept at n8n's start, but stops a publication", async () => {
		const { account, listener, outage } = await listen('webhook');
		const before = structuredClone([registered(account), listener.staticData]);
		outage({ status: 401, headers: {}, body: '{"error":"invalid_client"}' });
		await listener.activate('init');
		expect([registered(account), listener.staticData]).toEqual(before);
		await expect(listener.activate()).rejects.toThrow(/client/i);
		listener.staticData = {};
		await expect(listener.activate('init')).rejects.toThrow(/client/i);
	});

	it('that the credential has no registration for is answered with 503 and the fix', async () => {
		const { account, payment, post, listener } = await listen('webhook', { events: ['paid'] });
		const delivery = payment();
		account.webhooks.clear();
		expect([await post(delivery), listener.log]).toEqual([
			503,
			[expect.stringMatching(/Unpublish the workflow and publish it again/)],
		]);
	});

	it('starts Paid for a payment with a newer status', async () => {
		const { account, simulator, listener } = await listen('webhook', { events: ['paid'] });
		account.pay(Object.assign(seedInvoice(account), { forcedStatus: 'PAID_EXTERNAL' }));
		await simulator.courier.idle();
		expect(listener.events).toMatchObject([{ event: 'paid', amount: '100.00' }]);
	});

	it('is registered once when the reply is lost', async () => {
		const { account, listener } = await listen('webhook');
		await listener.deactivate();
		account.fault = ({ operation }) => (operation === 'create webhook' ? 'dropAfter' : undefined);
		await listener.activate();
		expect([...account.webhooks.keys()]).toEqual([listener.staticData['node:PayPal'].webhookId]);
	});

	it('names WEBHOOK_URL when PayPal would not take the address', async () => {
		const { listener } = await listen('webhook');
		await listener.deactivate();
		listener.base = 'http://n8n.invalid:5678';
		await expect(listener.activate()).rejects.toThrow(
			/does not accept http:\/\/n8n.invalid:5678.*WEBHOOK_URL/,
		);
		const { register } = require('../../../dist/nodes/paypal/rest/webhooks/registration');
		for (const url of [
			'http://n8n.invalid',
			'https://n8n.invalid:5678',
			'https://localhost',
			'https://n8n',
		]) {
			await expect(register({ isCustom: false }, url, [])).rejects.toThrow(
				/cannot deliver webhooks.*WEBHOOK_URL/,
			);
		}
	});

	it.each([{}, { 'node:PayPal': { webhookId: 'STALE' } }])(
		'loses no event when the static data is %j',
		async (staticData) => {
			const { payment, post, listener } = await listen('webhook', { events: ['paid'] });
			listener.staticData = staticData;
			expect([await post(payment()), listener.events.length]).toEqual([200, 1]);
		},
	);

	it.each([
		['on two days', -5, 0, '70.00'],
		['on one day', 0, 0, null],
		['of which the second is backdated', -5, -9, null],
	])('for two payments %s gives the right amount or none', async (_, first, second, expected) => {
		const { account, simulator, listener } = await listen('webhook', { events: ['paid'] });
		const invoice = seedInvoice(account);
		account.pay(invoice, { amount: '30.00', date: daysFromNow(first) });
		const { id } = account.pay(invoice, { amount: '70.00', date: daysFromNow(second) });
		await simulator.courier.idle();
		expect(listener.events).toMatchObject([
			{ event: 'paid', amount: expected, transactionId: expected && id },
		]);
	});

	it('reports a partial payment as such, with its own amount', async () => {
		const { account, simulator, listener } = await listen('webhook', { events: ['partiallyPaid'] });
		account.pay(seedInvoice(account), { amount: '30.00', viaPayPal: true });
		await simulator.courier.idle();
		expect(listener.events).toMatchObject([{ event: 'partiallyPaid', amount: '30.00' }]);
	});

	it("refuses an event that PayPal signed for another app's webhook", async () => {
		const [ours, theirs] = [await listen('webhook'), await listen('webhook', { events: ['paid'] })];
		expect([
			await ours.post({ ...theirs.payment(), url: ours.listener.url }),
			ours.listener.events,
		]).toEqual([401, []]);
	});
});
