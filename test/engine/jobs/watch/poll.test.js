const { useSimulator } = require('../../../support/jest');
const { hostPoller } = require('../../../support/poller');
const { daysFromNow } = require('../../../support/seed');
const { startListener } = require('../../../support/listener');
const { openShop } = require('../../../support/shop');

const { onBoth, onOne, simulator } = useSimulator();

const brief = (events) =>
	events.map(({ event, number, amount }) => `${event} ${number} ${amount}`).sort();
const OLD = { ageInDays: 90 };

async function started(merchant, parameters, options) {
	const poller = hostPoller(merchant, parameters, options);
	expect(await poller.start()).toEqual([]);
	return poller;
}

onBoth('the first poll takes stock, and later ones give each change once', async (merchant) => {
	const { account, seed } = merchant;
	const [open, part, paid, draft, doomed, slow] = [
		{},
		{ paid: '10.00' },
		{ paid: '100.00' },
		{ draft: true },
		{},
		{},
	].map((details, index) => seed({ number: 'ABCDEF'[index], ...OLD, ...details }));
	seed({ paid: '100.00', refunded: '5.00', ...OLD });
	seed({ date: daysFromNow(-50), due: daysFromNow(-40), ...OLD });
	const poller = await started(merchant);
	expect(await poller.poll()).toEqual([]);

	account.pay(open, { viaPayPal: true });
	account.pay(part, { amount: '10.00' });
	account.refund(paid, { amount: '30.00' });
	account.send(draft);
	account.pay(draft);
	account.cancel(doomed);
	account.promisePayment(slow);
	seed({ number: 'G', paid: '100.00', refunded: '100.00' });
	expect(brief(await poller.poll())).toEqual([
		'canceled E 100.00',
		'paid A 100.00',
		'paid D 100.00',
		'paid G 100.00',
		'partiallyPaid B 10.00',
		'paymentPending F null',
		'refunded C -30.00',
		'refunded G -100.00',
	]);
	expect([await poller.poll(), await poller.start()]).toEqual([[], []]);

	account.pay(slow, { viaPayPal: true });
	account.refund(paid, { amount: '30.00' });
	expect(brief(await poller.start())).toEqual(['paid F 100.00', 'refunded C -30.00']);
});

onOne('rest', "an event has the webhook trigger's fields and values", async (merchant) => {
	const listener = await startListener({ events: ['paid'] }, { credential: merchant.credential });
	await listener.activate();
	const poller = await started(merchant);
	const { invoiceId } = await merchant.bill({}, { deduplicationKey: 'deal/1042' });
	merchant.account.pay(merchant.account.find(invoiceId), { viaPayPal: true });
	await (await simulator()).courier.idle();
	listener.close();
	const own = {
		eventId: expect.any(String),
		occurredAt: expect.any(String),
		raw: expect.any(Object),
	};
	expect(await poller.poll()).toEqual([
		{ ...listener.events[0], ...own, deduplicationKey: 'deal/1042' },
	]);
});

onBoth('a change has the same eventId whichever poll reports it', async (merchant) => {
	const invoice = merchant.seed();
	const poller = await started(merchant);
	const { saved } = poller;
	const ids = async (host) => (await host.start()).map(({ eventId }) => eventId);
	merchant.account.pay(invoice, { amount: '50.00' });
	const first = await ids(poller);
	merchant.account.pay(invoice, { amount: '50.00' });
	const second = await ids(poller);
	expect(new Set([...first, ...second]).size).toBe(2);
	expect(await ids(hostPoller(merchant, {}, { saved }))).toEqual(second);
});

onBoth(
	'overdue comes once at each step, once for several, and never for a paid invoice',
	async (merchant) => {
		const poller = await started(merchant, {
			events: ['overdue', 'dueSoon'],
			overdueDays: '30; 1 7',
		});
		const due = (number, days, more) =>
			merchant.seed({ number, date: daysFromNow(-60), due: daysFromNow(days), ...more });
		due('far', 4);
		due('soon', 3);
		due('late', -8, { paid: '40.00' });
		due('paid', -8, { paid: '100.00' });
		due('draft', -8, { draft: true });
		merchant.seed({ number: 'on receipt', due: daysFromNow(0) });
		const events = await poller.poll();
		expect(brief(events)).toEqual(['dueSoon soon 100.00', 'overdue late 60.00']);
		expect(events.find(({ event }) => event === 'overdue')).toMatchObject({
			daysOverdue: 8,
			dueDate: daysFromNow(-8),
		});
		expect(await poller.start()).toEqual([]);
	},
);

onOne('rest', "days count in the workflow's time zone", async (merchant) => {
	const pollers = await Promise.all(
		['Pacific/Kiritimati', 'Pacific/Pago_Pago'].map((timezone) =>
			started(merchant, { events: ['overdue'] }, { timezone }),
		),
	);
	merchant.seed({
		date: daysFromNow(-9),
		due: new Date(Date.now() - 11 * 36e5).toISOString().slice(0, 10),
	});
	expect([(await pollers[0].poll()).length, (await pollers[1].poll()).length]).toEqual([1, 0]);
});

onBoth('a search that still shows a paid invoice as open starts no reminder', async (merchant) => {
	const poller = await started(merchant, { events: ['overdue'] });
	const lags = [0, 0, 60_000];
	merchant.account.unevenLag = () => lags.shift();
	merchant.seed({ date: daysFromNow(-9), due: daysFromNow(-2), paid: '100.00' });
	expect(await poller.poll()).toEqual([]);
});

onBoth('a test in the editor gives a real event, and saves nothing', async (merchant) => {
	const poller = hostPoller(merchant, { events: ['paid'] });
	expect(await poller.test()).toEqual([]);
	merchant.seed({ number: 'A', paid: '100.00' });
	merchant.seed({ number: 'B', date: daysFromNow(-9), due: daysFromNow(-2) });
	expect(brief(await poller.test())).toEqual(['paid A 100.00']);
	poller.parameters = { events: ['overdue'] };
	expect(brief(await poller.test())).toEqual(['overdue B 100.00']);
	expect(poller.saved['node:PayPal']).toBeUndefined();
});

onBoth('overlapping ticks and a failed page repeat nothing', async (merchant) => {
	const poller = await started(merchant);
	merchant.seed({ number: 'A', paid: '100.00' });
	merchant.strike(/search/i, undefined, { status: 400, body: '' });
	await expect(poller.poll()).rejects.toThrow(/HTTP 400/);
	expect(brief((await Promise.all([poller.poll(), poller.poll()])).flat())).toEqual([
		'paid A 100.00',
	]);
});

onBoth('an invoice that cannot be read holds up no other', async (merchant) => {
	const poller = await started(merchant);
	for (const number of 'AB') merchant.seed({ number, paid: '100.00' });
	merchant.strike(/^get/i, { status: 400, body: '' });
	const [first, second] = [await poller.poll(), await poller.start()];
	expect([first.length, brief([...first, ...second])]).toEqual([
		1,
		['paid A 100.00', 'paid B 100.00'],
	]);
});

onBoth('another account in the credential means taking stock again', async (merchant) => {
	const poller = await started(merchant);
	const other = openShop(await simulator(), merchant.api);
	other.seed({ paid: '100.00' });
	const invoice = other.seed({ number: 'B' });
	poller.credential = other.credential;
	expect(await poller.poll()).toEqual([]);
	other.account.pay(invoice);
	expect(brief(await poller.poll())).toEqual(['paid B 100.00']);
});

onBoth('filters leave out the invoices of others', async (merchant) => {
	const [byPrefix, byKey] = [
		await started(merchant, { filters: { numberPrefix: 'web-' } }),
		await started(merchant, { filters: { hasKey: true } }),
	];
	merchant.seed({ number: 'WEB-1', paid: '100.00' });
	merchant.account.pay(
		merchant.account.find(
			(await merchant.bill({ number: '7' }, { deduplicationKey: 'K' })).invoiceId,
		),
	);
	expect([brief(await byPrefix.poll()), brief(await byKey.poll())]).toEqual([
		['paid WEB-1 100.00'],
		['paid 7 140.00'],
	]);
});

onBoth('a quiet poll over 3,000 settled invoices takes at most 8 calls', async (merchant) => {
	for (let count = 0; count < 3000; count++) merchant.seed({ paid: '100.00', ...OLD });
	for (let count = 0; count < 20; count++) merchant.seed(OLD);
	const poller = await started(merchant);
	merchant.account.calls.length = 0;
	expect(await poller.poll()).toEqual([]);
	expect(merchant.account.calls.length).toBeLessThanOrEqual(8);
});

onOne(
	'rest',
	'the state of 10,000 open invoices is under 1 MB, and too many are refused',
	async (merchant) => {
		const seed = (count) =>
			Array.from({ length: count }, () =>
				merchant.seed({ amount: '123456.78', paid: '12345.67', date: '2026-01-01' }),
			);
		seed(10_000);
		const poller = await started(merchant);
		expect(JSON.stringify(poller.saved).length).toBeLessThan(1e6);
		seed(10_001);
		await expect(poller.poll()).rejects.toThrow(/can watch 20000.*Number Prefix/);
	},
);

onBoth('a backlog is worked off over several polls', async (merchant) => {
	const poller = await started(merchant);
	const numbers = Array.from({ length: 40 }, (_, index) => `N${10 + index}`);
	for (const number of numbers) merchant.seed({ number, paid: '100.00' });
	poller.budgetMs = -1;
	const polls = [
		await poller.poll(),
		await poller.start(),
		await poller.poll(),
		await poller.poll(),
	];
	expect(polls.map(({ length }) => length)).toEqual([16, 16, 8, 0]);
	expect(brief(polls.flat())).toEqual(numbers.map((number) => `paid ${number} 100.00`));
});

onOne(
	'classic',
	'amounts that the first poll had no time to read start nothing later',
	async (merchant) => {
		const invoices = [1, 2, 3].map(() => merchant.seed({ paid: '10.00' }));
		const poller = hostPoller(merchant);
		poller.budgetMs = 0;
		await poller.start();
		poller.budgetMs = undefined;
		expect(await poller.poll()).toEqual([]);
		for (const invoice of invoices) merchant.account.pay(invoice, { amount: '5.00' });
		expect((await poller.poll()).map(({ amount }) => amount)).toEqual(['5.00', '5.00', '5.00']);
	},
);

onOne(
	'rest',
	'bad steps, and the state of a newer version, stop the trigger with the fix',
	async (merchant) => {
		await expect(hostPoller(merchant, { overdueDays: '1, soon' }).start()).rejects.toThrow(
			/Overdue After Days.*"\s?soon"/,
		);
		await expect(
			hostPoller(merchant, {}, { saved: { 'node:PayPal': { watch: { format: 2 } } } }).start(),
		).rejects.toThrow(/newer version/);
		expect(merchant.account.calls).toEqual([]);
	},
);
