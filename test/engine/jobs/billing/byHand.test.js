// What a person does in PayPal's dashboard, or in a sheet, between two runs.
const { clock, forgetBetweenRuns, useSimulator } = require('../../../support/jest');
const { hostPoller } = require('../../../support/poller');
const { startListener } = require('../../../support/listener');
const { daysFromNow } = require('../../../support/seed');
const { asJson, INVOICE, LINE, locator, on } = require('../../../support/shop');

const { onBoth, onOne, simulator } = useSimulator();
beforeEach(forgetBetweenRuns);

const KEY = { deduplicationKey: 'D-1' };
const SERIES = { ...KEY, numberSeries: 'S-001' };
const BY_KEY = { invoiceId: locator('key', 'D-1') };
const billed = ({ account }) => [account.invoices.size, account.emails.length];
const noted = (memo) => `Call first. ${memo}`;

describe.each([
	['it was renumbered', {}, KEY, (dashboard, invoice) => dashboard.renumber(invoice, 'X-9')],
	['its own number was emptied', { number: 'N-1' }, KEY, () => {}],

	[
		'a note stands before its tag',
		{ number: 'N-1' },
		KEY,
		(dashboard, invoice) => dashboard.editMemo(invoice, noted),
	],
	['its memo was deleted', {}, KEY, (dashboard, invoice) => dashboard.editMemo(invoice, () => '')],
])('when %s', (_, fields, parameters, act) => {
	onBoth('the key still finds its invoice', async (merchant) => {
		const { invoiceId } = await merchant.bill(fields, parameters);
		act(merchant.dashboard, merchant.account.find(invoiceId));
		expect(await merchant.bill({}, KEY)).toMatchObject({ invoiceId, alreadyExisted: true });
		expect(await merchant.one('get', BY_KEY)).toMatchObject({ invoiceId, ...KEY });
		expect(billed(merchant)).toEqual([1, 1]);
	});
});

onOne('rest', 'a second workflow without the Number Series finds the invoice', async (merchant) => {
	const { invoiceId } = await merchant.bill({}, SERIES);
	expect(await merchant.bill({}, KEY)).toMatchObject({ invoiceId, alreadyExisted: true });
});

describe('a copy', () => {
	async function copied(merchant) {
		const original = merchant.stored(await merchant.bill({ number: 'N-1' }, KEY));
		clock.advance(60_000);
		const copy = merchant.dashboard.copy(original);
		merchant.dashboard.send(copy);
		return { original, copy };
	}

	onBoth('has no key in any output, and the key finds the oldest', async (merchant) => {
		const poller = hostPoller(merchant, { events: ['paid'] });
		await poller.start();
		const { original, copy } = await copied(merchant);
		merchant.account.pay(copy, { viaPayPal: true });
		const none = { invoiceId: copy.id, deduplicationKey: null };
		expect([await merchant.get(copy), ...(await poller.poll())]).toMatchObject([none, none]);
		expect(await merchant.one('get', BY_KEY)).toMatchObject({ invoiceId: original.id });
		expect(await merchant.all('getAll', { filters: KEY })).toMatchObject([
			{ invoiceId: original.id },
		]);
	});

	onOne('rest', "has no key in a webhook's event", async (merchant) => {
		const listener = await startListener({ source: 'webhook', events: ['paid'] }, merchant);
		await listener.activate();
		const { original, copy } = await copied(merchant);
		for (const invoice of [copy, original]) {
			merchant.account.pay(invoice, { viaPayPal: true });
			await (await simulator()).courier.idle();
		}
		listener.close();
		expect(listener.events.map(({ deduplicationKey }) => deduplicationKey)).toEqual([null, 'D-1']);
	});
});

describe.each([
	['setPrice', '2500.00', /5000\.00 USD.*140\.00 USD/],
	['setPayer', 'other@example.com', /other@example.com.*payer@example.com/],
	['setCurrency', 'EUR', /140\.00 EUR.*140\.00 USD/],
])('after %s on a draft', (act, value, bothSides) => {
	onBoth('nothing is sent, and both sides are shown', async (merchant) => {
		merchant.dashboard[act](merchant.stored(await merchant.create({}, KEY)), value);
		expect(
			await merchant.error('createAndSend', { ...asJson(INVOICE), ...KEY, expectedTotal: '140' }),
		).toMatch(bothSides);
		expect(billed(merchant)).toEqual([1, 0]);
	});
});

describe.each([
	'={{ $json.order }}',
	'=deal-{{ $json.order }}',
	'={{ "d-" + $json.order }}',
	'={{ "d-" + $json.none }}',
	'={{ "d-" + $json.deal }}',
	'={{ "d-" + $json.order * 2 }}',
])('the key %s', (deduplicationKey) => {
	onOne('rest', 'is refused when it has lost its value', async (merchant) => {
		const items = [{ '\uFEFFOrder': 7, none: null, deal: { id: 1 } }];
		const words = await merchant.error(
			'createAndSend',
			{ ...asJson(INVOICE), deduplicationKey },
			{ items },
		);
		expect(words).toMatch(
			deduplicationKey.includes('order') ? /Deduplication Key.*Order/ : /Deduplication Key/,
		);
		expect(merchant.account.calls).toEqual([]);
	});
});

onOne(
	'rest',
	'a row without its group stops every order that it may belong to',
	async (merchant) => {
		const row = (order, price, email = 'payer@example.com') => ({ order, price, email });
		await merchant.run(
			'createAndSend',
			{
				payerEmail: '={{ $json.email }}',
				items: { item: [{ name: 'Work', quantity: '1', unitPrice: '={{ $json.price }}' }] },
				options: { groupBy: 'order' },
			},
			{
				items: [row('A', 70), row('', 500), row('B', 9, 'other@example.com')],
				settings: { onError: 'continueRegularOutput' },
			},
		);
		expect(merchant.account.emails.map(({ to }) => to)).toEqual(['other@example.com']);
	},
);

describe('a number series', () => {
	const next = async (merchant, deduplicationKey, numberSeries) =>
		(await merchant.bill({}, { deduplicationKey, numberSeries })).number;

	onOne('rest', 'never counts the year, and is not moved by a stray number', async (merchant) => {
		expect(await next(merchant, 'A', '001/2026')).toBe('001/2026');
		merchant.seed({ number: '900/2026' });
		clock.advance(3_600_000);
		expect(await next(merchant, 'B', '001/2026')).toBe('002/2026');
	});

	onOne(
		'rest',
		"at New Year bills no old deal again, and still reports December's payment",
		async (merchant) => {
			clock.freezeAt('2031-12-30T20:00:00Z');
			const poller = hostPoller(merchant, {
				events: ['paid'],
				options: { numberPrefix: '={{ $now.year }}-' },
			});
			await poller.start();
			expect(await next(merchant, 'A', '={{ $now.year }}-001')).toBe('2031-001');
			await poller.poll();
			clock.advance(5 * 864e5);
			expect([
				await next(merchant, 'A', '={{ $now.year }}-001'),
				await next(merchant, 'B', '={{ $now.year }}-001'),
			]).toEqual(['2031-001', '2032-001']);
			merchant.account.pay(merchant.account.numbers.get('2031-001'));
			expect(await poller.poll()).toMatchObject([{ event: 'paid', number: '2031-001' }]);
		},
	);
});

onBoth('three rows of one invoice send one reminder', async (merchant) => {
	const outputs = await merchant.all('remind', on(merchant.seed()), { items: [{}, {}, {}] });
	expect([outputs.length, merchant.account.emails.map(({ kind }) => kind)]).toEqual([
		3,
		['invoice', 'reminder'],
	]);
});

onBoth(
	'an invoice due on receipt is overdue only when its day is over in both time zones',
	async (merchant) => {
		clock.freezeAt('2031-03-04T01:00:00Z');
		merchant.seed({ due: daysFromNow(0) });
		const overdue = () =>
			merchant.all('getAll', { filters: { overdue: true } }, { timezone: 'Asia/Tokyo' });
		expect(await overdue()).toEqual([]);
		clock.advance(8 * 3_600_000);
		expect(await overdue()).toHaveLength(1);
	},
);

describe('When Changed: Revise', () => {
	const REVISE = { ...KEY, options: { whenChanged: 'revise' } };
	const MORE = { items: [{ ...LINE, quantity: 3 }] };

	onBoth('updates an unpaid invoice in place, and tells the payer once', async (merchant) => {
		const { invoiceId, number } = await merchant.bill({}, REVISE);
		merchant.strike(/update/i, 'dropAfter');
		expect([await merchant.bill(MORE, REVISE), await merchant.bill(MORE, REVISE)]).toMatchObject(
			[true, false].map((revised) => ({ invoiceId, number, total: '210.00', revised })),
		);
		expect(merchant.account.emails.map(({ kind }) => kind)).toEqual(['invoice', 'update']);
	});

	describe.each([
		['has a payment', 'recordPayment', '10.00', 1.3],
		['edited it', 'setPrice', '65.00', 1.4],
	])('where it says "%s"', (words, act, value, typeVersion) =>
		onBoth('leaves the invoice alone', async (merchant) => {
			merchant.typeVersion = typeVersion;
			merchant.dashboard[act](merchant.stored(await merchant.bill({}, REVISE)), value);
			const { revision } = merchant.account;
			expect(
				await merchant.error('createAndSend', { ...asJson({ ...INVOICE, ...MORE }), ...REVISE }),
			).toContain(words);
			expect(merchant.account.revision).toBe(revision);
		}),
	);
});
