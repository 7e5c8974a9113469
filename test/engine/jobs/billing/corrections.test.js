const { BUILDERS } = require('../../../support/orders');
const { clock, useSimulator } = require('../../../support/jest');
const { startListener } = require('../../../support/listener');
const { hostPoller } = require('../../../support/poller');
const { daysFromNow } = require('../../../support/seed');
const { asJson, INVOICE, on } = require('../../../support/shop');

const { onBoth, onOne, simulator } = useSimulator();
const saleOf = (unitPrice) => ({
	...INVOICE,
	items: [{ name: 'Design', quantity: 1, unitPrice, taxName: 'VAT', taxRate: 19 }],
});
const KEYED = { deduplicationKey: 'D-1' };
const fee = (invoice, more) => ({ ...on(invoice), amount: '40', deduplicationKey: 'fee', ...more });
const mails = ({ account }, kind) => account.emails.filter((email) => email.kind === kind).length;

onBoth(
	"a late fee is added once, the invoice stays its key's, and Revise keeps the fee",
	async (shop) => {
		const invoice = await shop.bill(saleOf(500), KEYED);
		expect(await shop.one('adjust', fee(invoice, { options: { dryRun: true } }))).toMatchObject({
			total: '635.00',
			dryRun: true,
		});
		for (const result of ['adjusted', 'alreadyAdjusted'])
			expect(await shop.one('adjust', fee(invoice))).toMatchObject({
				result,
				total: '635.00',
				tax: '95.00',
				adjustment: { amount: '40.00' },
			});
		expect(mails(shop, 'update')).toBe(1);
		expect(await shop.error('adjust', fee(invoice, { amount: '45' }))).toMatch(
			/belongs to the adjustment "Late fee" of 40.00/,
		);
		expect(await shop.bill(saleOf(500), KEYED)).toMatchObject({
			result: 'alreadyBilled',
			warnings: [],
		});
		expect(
			await shop.bill(saleOf(1000), { ...KEYED, options: { whenChanged: 'revise' } }),
		).toMatchObject({ result: 'revised', total: '1230.00' });
		expect(
			(
				await shop.one(
					'adjust',
					fee(invoice, { amount: '5 %', deduplicationKey: 'more', options: { taxRate: 19 } }),
				)
			).adjustment,
		).toMatchObject({ amount: '61.50', tax: '9.82' });
	},
);

onOne('rest', 'an adjustment that another process writes over is made again', async (shop) => {
	const invoice = shop.seed();
	const { content } = invoice;
	shop.account.once('change', () => shop.account.update(invoice, content));
	expect(await shop.one('adjust', fee(invoice))).toMatchObject({ total: '140.00' });
});

onBoth('what cannot be adjusted is refused with the way forward', async (shop) => {
	const credit = { adjustment: 'credit', amount: '20' };
	expect(await shop.error('adjust', fee(shop.seed({ paid: '85.00' }), credit))).toMatch(
		/more than the 15.00 that is due.*Refund/s,
	);
	expect(await shop.error('adjust', fee(shop.seed({ paid: '100.00' })))).toMatch(/use Refund/);
	expect(await shop.error('adjust', fee(shop.seed({ draft: true })))).toMatch(/with Update/);
	expect(await shop.error('adjust', fee(shop.seed(), { amount: '={{ $json.fee }}' }))).toMatch(
		/Amount/,
	);
});

onOne('classic', 'Classic says that it cannot adjust an overdue invoice', async (shop) => {
	const overdue = shop.seed({ date: daysFromNow(-40), due: daysFromNow(-10) });
	expect(await shop.error('adjust', fee(overdue))).toMatch(/use the REST API/);
	expect((await shop.one('adjust', { ...on(overdue), adjustment: 'writeOff' })).warnings).toEqual([
		expect.stringMatching(/only canceled/),
	]);
});

onOne(
	'rest',
	'both triggers tell of a write-off, and of the deal behind a deposit',
	async (shop) => {
		const events = ['paid', 'canceled', 'writtenOff'];
		const listener = await startListener({ events }, { credential: shop.credential });
		const invoices = [shop.seed({ paid: '85.00' }), shop.seed()];
		await listener.activate();
		const poller = hostPoller(shop, { events });
		await poller.start();
		for (const invoice of [...invoices, ...invoices])
			await shop.one('adjust', { ...on(invoice), adjustment: 'writeOff' });
		for (const options of [{ depositPercent: 30 }, { deductDeposit: true }])
			shop.account.pay(shop.stored(await shop.bill({}, { ...KEYED, options })), {
				viaPayPal: true,
			});
		await (await simulator()).courier.idle();
		listener.close();
		for (const told of [listener.events, await poller.poll()])
			expect(
				told
					.map(({ event, amount, dealKey, part }) => `${event} ${amount} ${dealKey} ${part}`)
					.sort(),
			).toEqual([
				'paid 42.00 D-1 deposit',
				'paid 98.00 D-1 final',
				'writtenOff 100.00 null null',
				'writtenOff 15.00 null null',
			]);
		expect(await poller.poll()).toEqual([]);
	},
);

onOne(
	'rest',
	'Reconcile tells an adjustment that the books lack from a wrong total',
	async (shop) => {
		for (const number of ['A', 'B', 'C']) await shop.one('adjust', fee(shop.seed({ number })));
		const findings = await shop.all(
			'reconcile',
			{ ledgerSource: 'file' },
			{ files: ['Invoice,Total\nA,100.00\nB,140.00\nC,90.00'] },
		);
		expect(findings.map(({ finding }) => finding)).toEqual([
			'adjustmentMissing',
			'matched',
			'amountMismatch',
		]);
		expect(findings[0].note).toMatch(/lack "Late fee" of 40.00/);
	},
);

onBoth('a sale is billed whole or in two parts, never both', async (shop) => {
	const sale = (options, key = 'D-1') => ({
		...asJson(saleOf(10_000)),
		deduplicationKey: key,
		expectedTotal: 11_900,
		options,
	});
	const [deposit, final] = [{ depositPercent: '30%' }, { deductDeposit: true }];
	expect(await shop.error('createAndSend', sale(final))).toMatch(/no deposit has the key/);
	expect(await shop.one('createAndSend', sale(deposit))).toMatchObject({
		total: '3570.00',
		tax: '570.00',
		deduplicationKey: 'D-1/deposit',
	});
	expect(await shop.error('createAndSend', sale({}))).toMatch(/A deposit for this sale is billed/);
	for (const result of ['sent', 'alreadyBilled'])
		expect(await shop.one('createAndSend', sale(final))).toMatchObject({
			result,
			total: '8330.00',
			tax: '1330.00',
			warnings: [expect.stringMatching(/although 3570.00 of it is not paid yet/)],
		});
	expect((await shop.one('createAndSend', sale(deposit))).result).toBe('alreadyBilled');

	shop.account.cancel(shop.stored(await shop.one('createAndSend', sale(deposit, 'D-2'))));
	expect(await shop.error('createAndSend', sale(final, 'D-2'))).toMatch(/has the status canceled/);
	await shop.one('createAndSend', sale({}, 'D-3'));
	expect(await shop.error('createAndSend', sale(deposit, 'D-3'))).toMatch(
		/whole sale is already billed/,
	);
});

onOne('rest', 'a deposit is found in a large account too', async (shop) => {
	await shop.bill({}, { ...KEYED, options: { depositPercent: 30 } });
	for (let count = 0; count < 900; count++) shop.seed({ payer: 'other@example.com' });
	expect(await shop.error('createAndSend', { ...asJson(INVOICE), ...KEYED })).toMatch(
		/A deposit for this sale is billed/,
	);
});

onBoth(
	'Update checks and names its new total, and never goes below what was paid',
	async (shop) => {
		const change = (invoice, unitPrice, more) => ({
			...on(invoice),
			...asJson({ items: [{ name: 'Fee', quantity: 1, unitPrice }] }),
			...more,
		});
		const invoice = shop.seed({ amount: '595.00' });
		expect(await shop.error('update', change(invoice, 40, { expectedTotal: 635 }))).toMatch(
			/from 595.00 USD to 40.00 USD, so nothing was changed/,
		);
		expect((await shop.one('update', change(invoice, 40))).warnings).toEqual([
			'The total has changed from 595.00 USD to 40.00 USD.',
		]);
		expect(await shop.error('update', change(shop.seed({ paid: '60.00' }), 40))).toMatch(
			/below the 60.00 that has been paid/,
		);
	},
);

onOne('rest', 'an order that comes again does not pay its late fee', async (shop) => {
	const { order } = BUILDERS.harvest(
		{ lines: [{ quantity: 1, price: 10_000 }], discount: 0, rates: [], paid: 0 },
		1,
	);
	const bill = (more) =>
		shop.one('createAndSend', {
			inputMode: 'order',
			payerEmail: 'a@example.com',
			order: { ...order, ...more },
		});
	await shop.one('adjust', fee(await bill()));
	expect(await bill()).toMatchObject({
		result: 'alreadyBilled',
		amountDue: '140.00',
		warnings: [],
	});
	expect(await bill({ state: 'paid', due_amount: 0 })).toMatchObject({
		result: 'paymentRecorded',
		amountDue: '40.00',
	});
});

onOne('rest', 'a write-off is not told again when its invoice is refunded later', async (shop) => {
	const invoices = [90, 0].map((ageInDays) => shop.seed({ paid: '85.00', ageInDays }));
	for (const invoice of invoices)
		await shop.one('adjust', { ...on(invoice), adjustment: 'writeOff' });
	clock.advance(3 * 864e5);
	const poller = hostPoller(shop, {});
	await poller.start();
	clock.advance(60_000);
	for (const invoice of invoices) shop.account.refund(invoice, { amount: '5.00' });
	expect((await poller.poll()).map(({ event }) => event)).toEqual(['refunded', 'refunded']);
});
