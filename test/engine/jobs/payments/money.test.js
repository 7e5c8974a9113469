const { useSimulator } = require('../../../support/jest');
const { on } = require('../../../support/shop');
const { daysFromNow } = require('../../../support/seed');

const { onOne } = useSimulator();
const test = (name, work) => onOne('rest', name, work);

function paid(merchant, amounts = [undefined], details = {}) {
	const invoice = merchant.seed(details);
	for (const amount of amounts) merchant.account.pay(invoice, { viaPayPal: true, amount });
	return invoice;
}
const asked = (invoice, more) => ({ ...on(invoice), deduplicationKey: 'RMA-1', ...more });
const refunded = ({ refunds }) => refunds.map(({ units }) => Number(units));

describe('Refund', () => {
	test('a repeat returns the first refund, even with nothing left and after PayPal has forgotten the request', async (merchant) => {
		const invoice = paid(merchant);
		const first = await merchant.one('refund', asked(invoice, { amount: '30,00' }));
		expect(first).toMatchObject({
			status: 'completed',
			amount: '30.00',
			currencyCode: 'USD',
			paymentId: invoice.payments[0].id,
			alreadyExisted: false,
		});
		expect(
			(
				await merchant.one(
					'refund',
					asked(invoice, { deduplicationKey: 'RMA-2', refundScope: 'all' }),
				)
			).amount,
		).toBe('70.00');
		merchant.account.requestIds.clear();
		expect(await merchant.one('refund', asked(invoice, { amount: 30 }))).toMatchObject({
			refundId: first.refundId,
			alreadyExisted: true,
		});
		expect(await merchant.error('refund', asked(invoice, { amount: 31 }))).toMatch(
			/belongs to the refund.*30.00.*own key/,
		);
		expect(
			await merchant.error('refund', asked(invoice, { deduplicationKey: 'RMA-3', amount: 1 })),
		).toMatch(/Nothing is left/);
		expect(refunded(invoice)).toEqual([3000, 7000]);
	});

	test('runs in a race refund once', async (merchant) => {
		const invoice = paid(merchant);
		const outputs = await Promise.all(
			[1, 2, 3].map(() => merchant.one('refund', asked(invoice, { amount: 10 }))),
		);
		expect([
			refunded(invoice),
			outputs.filter(({ alreadyExisted }) => !alreadyExisted).length,
		]).toEqual([[1000], 1]);
	});

	test('an empty amount or key is an error before any call', async (merchant) => {
		const invoice = paid(merchant);
		expect(
			await merchant.error(
				'refund',
				asked(invoice, { amount: '={{ $json.none }}', deduplicationKey: '={{ $json.none }}' }),
			),
		).toMatch(/Refund Key.*came out empty.*Amount.*missing/);
		expect(merchant.account.calls).toEqual([]);
	});

	test('of several payments the user names one', async (merchant) => {
		const invoice = paid(merchant, ['40.00', '60.00']);
		const { id } = invoice.payments[1];
		expect(await merchant.error('refund', asked(invoice, { refundScope: 'all' }))).toContain(
			`${id} (60.00 on`,
		);
		expect(
			await merchant.error('refund', asked(invoice, { refundScope: 'all', paymentId: 'OTHER' })),
		).toMatch(/no payment "OTHER"/);
		await merchant.one('refund', asked(invoice, { refundScope: 'all', paymentId: id }));
		expect(
			await merchant.error(
				'refund',
				asked(invoice, { refundScope: 'all', paymentId: invoice.payments[0].id }),
			),
		).toMatch(/own key/);
		expect(refunded(invoice)).toEqual([6000]);
	});

	test('a recorded payment cannot be sent back', async (merchant) => {
		expect(
			await merchant.error('refund', asked(merchant.seed({ paid: '100.00' }), { amount: 1 })),
		).toMatch(/no payment made through PayPal.*Mark as Refunded/);
	});

	test('a pending refund is reported as pending and made once, and a failed one is an error', async (merchant) => {
		const parameters = asked(paid(merchant), { amount: 10 });
		merchant.account.refundStatus = 'PENDING';
		expect(await merchant.one('refund', parameters)).toMatchObject({
			status: 'pending',
			warnings: [expect.stringMatching(/pending/)],
		});
		expect(await merchant.one('refund', parameters)).toMatchObject({
			status: 'pending',
			alreadyExisted: true,
		});
		expect(merchant.account.apiRefunds.size).toBe(1);
		merchant.account.refundStatus = 'FAILED';
		expect(await merchant.error('refund', { ...parameters, deduplicationKey: 'RMA-2' })).toMatch(
			/failed, so no money went back/,
		);
	});
});

describe('fees', () => {
	const options = { includeFees: true };

	test('Get and Get Many add the fee and the net, and an unknown fee is null', async (merchant) => {
		const mixed = paid(merchant, ['50.00']);
		merchant.account.pay(mixed, { amount: '50.00' });
		paid(merchant).payments[0].hasNoFee = true;
		paid(merchant).payments[0].isHidden = true;
		merchant.seed();
		expect(await merchant.one('get', { ...on(mixed), options })).toMatchObject({
			fee: '1.45',
			net: '98.55',
		});
		expect((await merchant.all('getAll', { options })).map(({ fee, net }) => [fee, net])).toEqual([
			['0.00', '0.00'],
			[null, null],
			[null, null],
			['1.45', '98.55'],
		]);
		expect(await merchant.get(mixed)).not.toHaveProperty('fee');
	});

	test("Reconcile gives each finding's, and totals them unless one is unknown", async (merchant) => {
		for (const number of 'AB') paid(merchant, undefined, { number });
		paid(merchant, undefined, { currency: 'EUR' }).payments[0].hasNoFee = true;
		const reconcile = (output) =>
			merchant.all(
				'reconcile',
				{ numberField: 'No', amountField: 'Total', output, options },
				{
					items: [
						{ No: 'A', Total: 100 },
						{ No: 'Z', Total: 1 },
					],
				},
			);
		expect((await reconcile('all')).slice(0, 2)).toMatchObject([
			{ fee: '2.90', net: '97.10' },
			{ fee: null, net: null },
		]);
		expect((await reconcile('summary'))[0].currencies).toMatchObject({
			USD: { fee: '5.80', net: '194.20' },
			EUR: { fee: null, net: null },
		});
	});
});

describe('transactions', () => {
	const resource = 'transaction';

	test('a long range is listed whole and in order, tied to its invoices', async (merchant) => {
		const { invoiceId } = await merchant.bill({}, { deduplicationKey: 'D-1' });
		const invoice = merchant.account.find(invoiceId);
		merchant.account.pay(invoice, { viaPayPal: true, at: Date.now() - 400 * 864e5 });
		merchant.account.refund(invoice, {
			viaPayPal: true,
			amount: '40.00',
			at: Date.now() - 399 * 864e5,
		});
		for (let days = 1; days <= 1300; days++)
			paid(merchant).payments[0].at -= (days % 2 ? 3 : days / 4) * 864e5 + days * 1000;
		merchant.account.statementLimit = 700;
		const entries = await merchant.all('getAll', {
			resource,
			dateFrom: daysFromNow(-401),
			returnAll: true,
		});
		expect(new Set(entries.map(({ transactionId }) => transactionId)).size).toBe(1302);
		expect(entries.map(({ occurredAt }) => occurredAt)).toEqual(
			entries.map(({ occurredAt }) => occurredAt).sort(),
		);
		expect(entries.slice(0, 2)).toMatchObject([
			{
				amount: '140.00',
				fee: '4.06',
				net: '135.94',
				status: 'completed',
				invoiceId,
				deduplicationKey: 'D-1',
			},
			{ amount: '-40.00', fee: null, net: '-40.00', invoiceId, number: invoice.number },
		]);
	});

	test('it says when the newest may be missing, and refuses a start that is too early', async (merchant) => {
		merchant.account.statementLagMs = 36e5;
		expect((await merchant.run('getAll', { resource, dateFrom: daysFromNow(-1) })).hints).toEqual([
			expect.stringMatching(/three to five hours behind/),
		]);
		expect(await merchant.error('getAll', { resource, dateFrom: daysFromNow(-1200) })).toMatch(
			/more than 3 years ago/,
		);
	});

	test('a missing feature is named, with where to tick it', async (merchant) => {
		merchant.account.features = new Set(['invoicing']);
		expect(await merchant.error('getAll', { resource, dateFrom: daysFromNow(-1) })).toMatch(
			/tick Transaction search under Features/,
		);
		expect(
			await merchant.error('get', { ...on(paid(merchant)), options: { includeFees: true } }),
		).toMatch(/tick Accept payments under Features/);
	});
});

describe('Refund, after what people did by hand', () => {
	test('returns only what is still held', async (merchant) => {
		const invoice = paid(merchant);
		merchant.dashboard.recordRefund(invoice, '80.00');
		expect(await merchant.error('refund', asked(invoice, { amount: 30 }))).toContain('20.00');
		expect((await merchant.one('refund', asked(invoice, { refundScope: 'all' }))).amount).toBe(
			'20.00',
		);
	});

	test('does not call a part "everything"', async (merchant) => {
		const invoice = paid(merchant);
		await merchant.one('refund', asked(invoice, { amount: 30 }));
		expect(await merchant.error('refund', asked(invoice, { refundScope: 'all' }))).toContain(
			'30.00',
		);
		expect(refunded(invoice)).toEqual([3000]);
	});

	test('does not repeat a pending refund from another payment', async (merchant) => {
		const invoice = paid(merchant, ['50.00', '50.00']);
		merchant.account.refundStatus = 'PENDING';
		const from = ({ id }) => asked(invoice, { amount: 10, paymentId: id });
		expect((await merchant.one('refund', from(invoice.payments[0]))).status).toBe('pending');
		expect(await merchant.error('refund', from(invoice.payments[1]))).toMatch(
			/belongs to the refund.*no more money moved/,
		);
		expect(merchant.calls().filter(({ operation }) => operation === 'refund capture')).toHaveLength(
			1,
		);
	});
});

describe('what PayPal really answers', () => {
	const SINCE_TODAY = { resource: 'transaction', dateFrom: daysFromNow(-1) };

	test('a window that the statement has not reached is empty, with a hint', async (merchant) => {
		merchant.account.statementLagMs = 3 * 864e5;
		const { json, text, hints } = await merchant.run('getAll', SINCE_TODAY);
		expect([json, text, hints]).toEqual([[], undefined, [expect.stringMatching(/hours behind/)]]);
	});

	test('a currency conversion can be told from a payment', async (merchant) => {
		merchant.account.pay(merchant.seed(), { viaPayPal: true, at: Date.now() - 60_000 });
		merchant.account.otherTransactions.push({
			at: Date.now() - 60_000,
			transaction_info: {
				transaction_id: 'CONVERSION',
				transaction_event_code: 'T0200',
				transaction_amount: { currency_code: 'EUR', value: '90.00' },
			},
		});
		expect((await merchant.all('getAll', SINCE_TODAY)).map(({ kind }) => kind).sort()).toEqual([
			'currencyConversion',
			'payment',
		]);
	});

	test('the balance is an item for each currency', async (merchant) => {
		paid(merchant, [undefined], { currency: 'EUR' });
		expect(await merchant.all('getAll', { resource: 'balance' })).toMatchObject([
			{ currencyCode: 'USD', total: '0.00', isPrimary: true },
			{ currencyCode: 'EUR', total: '97.10', available: '97.10' },
		]);
	});

	test("a refund's refusal comes with advice", async (merchant) => {
		merchant.strike(/refund capture/, {
			status: 422,
			body: JSON.stringify({
				name: 'UNPROCESSABLE_ENTITY',
				details: [{ issue: 'REFUND_TIME_LIMIT_EXCEEDED' }],
			}),
		});
		expect(await merchant.error('refund', asked(paid(merchant), { amount: 1 }))).toMatch(
			/Mark as Refunded/,
		);
	});
});
