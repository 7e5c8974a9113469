// Every figure of money comes from an invoice's one account, and from its sale.
const { saleOf } = require('../../../dist/nodes/invoice/sale/fromInvoice');
const { cases } = require('../../cases/systems.json');
const { actsOn } = require('../../support/acts');
const { clock, forgetBetweenRuns, useSimulator } = require('../../support/jest');
const { startListener } = require('../../support/listener');
const { hostPoller } = require('../../support/poller');
const { daysFromNow } = require('../../support/seed');
const { asJson, INVOICE, locator, on } = require('../../support/shop');

const { onOne, onBoth, simulator } = useSimulator();
const test = (name, work) => onOne('rest', name, work);
const HOUR = 3_600_000;

function paid({ seed, account }, amounts = [undefined]) {
	const invoice = seed();
	for (const amount of amounts) account.pay(invoice, { viaPayPal: true, amount });
	return invoice;
}
const requests = (merchant) =>
	merchant.calls().filter(({ operation }) => operation === 'refund capture');

describe('the limit on refunds', () => {
	const half = (invoice, deduplicationKey) => ({
		...on(invoice),
		deduplicationKey,
		amount: '50.00',
	});
	function halfRecorded(merchant, refundStatus) {
		const invoice = paid(merchant);
		merchant.dashboard.recordRefund(invoice, '50.00');
		Object.assign(merchant.account, { refundStatus, statementLagMs: 3 * HOUR });
		return invoice;
	}

	test('a refund is the only request that could move money', async (merchant) => {
		const invoice = paid(merchant, ['40.00', '30.00', '30.00']);
		await merchant.one('refund', {
			...half(invoice, 'R'),
			amount: 5,
			paymentId: invoice.payments[0].id,
		});
		expect(requests(merchant).map(({ request }) => JSON.parse(request.body).amount.value)).toEqual([
			'5.00',
		]);
	});

	test('holds within a run, however its items name the invoice', async (merchant) => {
		forgetBetweenRuns();
		const invoice = halfRecorded(merchant, 'PENDING');
		const { json } = await merchant.run(
			'refund',
			{ ...half(invoice, '={{ $json.key }}'), invoiceId: locator('id', '={{ $json.id }}') },
			{
				items: [
					{ key: 'A', id: invoice.id },
					{ key: 'B', id: `https://example.com/invoice/p/#${invoice.id}` },
				],
				settings: { onError: 'continueRegularOutput' },
			},
		);
		expect(json).toMatchObject([
			{ status: 'pending' },
			{ error: expect.stringMatching(/Nothing is left/) },
		]);
	});

	for (const status of ['PENDING', 'COMPLETED'])
		test(`holds for two runs together, when a refund is ${status}`, async (merchant) => {
			const invoice = halfRecorded(merchant, status);
			await Promise.all(['A', 'B'].map((key) => merchant.run('refund', half(invoice, key))));
			expect(requests(merchant)).toHaveLength(1);
		});

	test("holds after a restart, once PayPal's statement shows the pending refund", async (merchant) => {
		forgetBetweenRuns();
		const invoice = halfRecorded(merchant, 'PENDING');
		await merchant.one('refund', half(invoice, 'A'));
		clock.advance(4 * HOUR);
		expect(await merchant.error('refund', half(invoice, 'B'))).toMatch(/Nothing is left/);
		expect(await merchant.one('refund', half(invoice, 'A'))).toMatchObject({
			alreadyExisted: true,
		});
	});
});

describe('a key records once', () => {
	test('Mark as Refunded, after a restart and with another date', async (merchant) => {
		forgetBetweenRuns();
		const invoice = paid(merchant);
		const dated = (days) => ({
			...on(invoice),
			additionalFields: { amount: 20, deduplicationKey: 'R', date: daysFromNow(days) },
		});
		await merchant.one('markAsRefunded', dated(-1));
		expect(await merchant.error('markAsRefunded', dated(0))).toMatch(/Nothing was recorded/);
		expect(invoice.refunds).toHaveLength(1);
	});

	for (const amount of ['20.00', '100.00'])
		test(`Mark as Paid for ${amount}, in a race between processes`, async (merchant) => {
			forgetBetweenRuns();
			const invoice = merchant.seed();
			const outputs = await Promise.all(
				[1, 2, 3].map(() =>
					merchant.one('markAsPaid', {
						...on(invoice),
						additionalFields: { amount, deduplicationKey: 'P' },
					}),
				),
			);
			expect([invoice.payments.length, outputs.map(({ amountPaid }) => amountPaid)]).toEqual([
				1,
				[amount, amount, amount],
			]);
		});

	onBoth('Mark as Paid, in a race within a process', async (merchant) => {
		const invoice = merchant.seed();
		await Promise.all(
			[1, 2].map(() =>
				merchant.one('markAsPaid', {
					...on(invoice),
					additionalFields: { amount: 20, deduplicationKey: 'P' },
				}),
			),
		);
		expect(invoice.payments).toHaveLength(1);
	});
});

describe('a real refund that replaces a recorded one is an event', () => {
	for (const [amount, isRead] of [
		['30.00', true],
		['80.00', true],
		['30.00', false],
		['90.00', false],
	])
		test(`of ${amount}, when the state holds ${isRead ? 'movements' : 'only sums'}`, async (merchant) => {
			const invoice = paid(merchant);
			merchant.dashboard.recordRefund(invoice, '80.00');
			const poller = hostPoller(merchant, { events: ['refunded'] });
			await poller.start();
			if (isRead) expect(await poller.poll()).toEqual([]);
			merchant.dashboard.removeRefunds(invoice);
			const { id } = merchant.account.refund(invoice, { viaPayPal: true, amount });
			expect(await poller.poll()).toMatchObject([{ amount: `-${amount}`, transactionId: id }]);
			expect([await poller.poll(), await poller.start()]).toEqual([[], []]);
		});
});

describe('two instalments on one day', () => {
	const PAYMENTS = {
		'through PayPal': [
			['40.00', true],
			['60.00', true],
		],
		'of one amount, recorded': [
			['50.00', false],
			['50.00', false],
		],
		'of which the second is recorded': [
			['40.00', true],
			['60.00', false],
		],
	};
	for (const [name, payments] of Object.entries(PAYMENTS))
		test(`${name}: the webhook and the poll agree`, async (merchant) => {
			clock.freezeAt('2031-03-01T18:00:00Z');
			const events = ['paid', 'partiallyPaid'];
			const listener = await startListener({ events }, { credential: merchant.credential });
			await listener.activate();
			const [invoice, poller, polled] = [merchant.seed(), hostPoller(merchant, { events }), []];
			await poller.start();
			for (const [amount, viaPayPal] of payments) {
				clock.advance(HOUR);
				merchant.account.pay(invoice, { amount, viaPayPal });
				await (await simulator()).courier.idle();
				polled.push(...(await poller.poll()));
			}
			listener.close();
			const [[first], [second]] = payments;
			const expected = [
				{ event: 'partiallyPaid', amount: first, total: '100.00', amountDue: second },
				{ event: 'paid', amount: second, total: '100.00', amountDue: '0.00' },
			];
			expect([listener.events, polled]).toMatchObject([expected, expected]);
		});
});

onBoth('an invoice whose part payment was refunded still ages', async (merchant) => {
	merchant.seed({
		number: 'A',
		amount: '1190.00',
		date: daysFromNow(-50),
		due: daysFromNow(-40),
		paid: '500.00',
		refunded: '500.00',
	});
	const { currencies } = await merchant.one(
		'reconcile',
		{ output: 'summary' },
		{ items: [{ Number: 'A', Total: '1190.00' }] },
	);
	expect(currencies.USD.ageing).toMatchObject({ current: '0.00', days31To60: '690.00' });
});

onBoth(
	'an invoice for the rest of a sale agrees with books that have the whole sale',
	async (merchant) => {
		const { input } = cases.find(
			({ input: { InvoiceID, AmountDue } }) => InvoiceID && AmountDue > 0,
		);
		const { number, total } = await merchant.one(
			'createAndSend',
			{ inputMode: 'order' },
			{ items: [{ ...input, AmountPaid: 500, AmountDue: 535 }] },
		);
		const findings = (Total, Balance) =>
			merchant.all('reconcile', {}, { items: [{ Number: number, Total, Balance }] });
		expect([total, await findings(1035, 535), (await findings(1045, 545))[0]]).toMatchObject([
			'535.00',
			[{ finding: 'matched' }],
			{ finding: 'amountMismatch', difference: '10.00' },
		]);
	},
);

it('a sale is read back with its discount shared out, and without its prepayment and rounding', () => {
	const line = (unitPrice, taxRate) => ({
		name: 'A',
		quantity: '1',
		unitPrice,
		taxName: 'VAT',
		taxRate,
	});
	const figures = (fields) => {
		const { lines, total, owed, rounding } = saleOf({
			currencyCode: 'EUR',
			taxCalculatedAfterDiscount: true,
			...fields,
		});
		return [...lines.map(({ net, charged }) => `${net}+${charged}`), total, owed, rounding].join(
			' ',
		);
	};
	expect(figures({ items: [line('100', '19'), line('300', '7')], discountAmount: '40' })).toBe(
		'90+17.1 270+18.9 396 396 0',
	);
	expect(
		figures({
			items: [line('119', '19'), { name: 'Already paid', quantity: '1', unitPrice: '-50' }],
			taxInclusive: true,
			customAmountLabel: 'Packing (with rounding 0.02)',
			customAmountValue: '5.02',
		}),
	).toBe('100+19 5+0 124.02 74.02 0.02');
});

describe('at 1.3', () => {
	test('an Expected Total is what the invoice asks for, and nothing else', async (merchant) => {
		const preview = (expectedTotal, typeVersion) =>
			merchant.run(
				'preview',
				{ ...asJson(INVOICE), amountPaid: '30', expectedTotal },
				{ settings: { typeVersion } },
			);
		expect((await preview('140', 1.3)).text).toMatch(/asks for 110.00.*what is left/);
		for (const run of [preview('110', 1.3), preview('140', 1.2)])
			expect((await run).json[0].total).toBe('110.00');
	});

	test('a Line Total does not overrule Tax Calculated After Discount', async (merchant) => {
		const parameters = {
			payerEmail: 'a@example.com',
			itemsMode: 'array',
			itemsJson: JSON.stringify([{ name: 'A', quantity: 1, unitPrice: 100, sum: 80, rate: 10 }]),
			itemFields: { lineTotal: 'sum', taxRate: 'rate' },
			additionalFields: { taxCalculatedAfterDiscount: false },
		};
		const totalAt = async (typeVersion) =>
			(await merchant.one('preview', parameters, { settings: { typeVersion } })).total;
		expect([await totalAt(1.3), await totalAt(1.2)]).toEqual(['90.00', '88.00']);
	});
});

describe('a copy of an adjusted invoice', () => {
	const copiers = {
		'in PayPal': (shop, original) =>
			shop.dashboard.send(shop.dashboard.copy(shop.stored(original))),
		'from the output of Get': async (shop, original) => {
			const { number, invoiceDate, dueDate, deduplicationKey, ...copy } = await shop.get(original);
			await shop.one('createAndSend', asJson(copy));
		},
	};
	for (const [how, copy] of Object.entries(copiers))
		onOne('rest', `that is made ${how} counts in its own month alone`, async (shop) => {
			const acts = actsOn(shop);
			const report = (operation, from, more) =>
				shop.all(operation, { resource: 'report', from: `2031-${from}`, ...more });
			acts.on('01-10');
			const original = await acts.deal(1);
			await acts.adjust('charge', '40');
			await acts.pay('50.00');
			await acts.bounce();
			acts.on('03-10');
			const january = async () => [
				await report('journal', '01-01'),
				await report('payments', '01-01'),
			];
			const closed = await january();
			await copy(shop, original);
			expect(await january()).toEqual(closed);
			const [{ balances }] = await report('journal', '03-01', { output: 'report' });
			expect(balances).toMatchObject([
				{ owedAtStart: '159.00', billed: '119.00', charged: '40.00', owedAtEnd: '318.00' },
			]);
		});
});
