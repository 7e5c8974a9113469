// Whether an order is billed at all, and how its invoice follows it afterwards.
const { cases } = require('../../cases/owed.json');
const earlier = require('../../cases/systems.json').cases;
const { toUnits } = require('../../simulator/amounts');
const { executeNode } = require('../../support/engine');
const { APIS, forgetBetweenRuns, useSimulator } = require('../../support/jest');
const { BUILDERS, PAYER, PLAIN_CART } = require('../../support/orders');
const { daysFromNow } = require('../../support/seed');
const { transportTo } = require('../../support/transport');

const { shop, onBoth, onOne, simulator } = useSimulator();
const orderOf = (system, changes, id = 7) => ({
	...BUILDERS[system](PLAIN_CART, id).order,
	...changes,
});
const like = (why, changes) => ({
	...[...cases, ...earlier].find((each) => each.why.startsWith(why)).input,
	...changes,
});
const ORDER = { inputMode: 'order' };
const bill = (merchant, order, parameters, typeVersion) =>
	merchant.run(
		'createAndSend',
		{ ...ORDER, ...parameters },
		{ items: [order].flat(), ...(typeVersion && { settings: { typeVersion } }) },
	);
const first = async (...given) => {
	const { json, text } = await bill(...given);
	expect(text).toBeUndefined();
	return json[0];
};
const WITH_PAYER = { payerEmail: PAYER };

describe.each(APIS)('on %s', (api) => {
	it.each(cases)(
		'$why',
		async ({ input, parameters, owed, currencyCode, tax, taxWithin = '0.01', ...right }) => {
			const merchant = await shop(api);
			const { json, text } = await bill(merchant, input, parameters);
			for (const words of right.refused ?? []) expect(text).toContain(words);
			if (right.skipped)
				expect(json).toMatchObject([
					{ skipped: true, reason: expect.stringMatching(/^The order is/) },
				]);
			if (!owed) return expect(merchant.account.invoices.size).toBe(0);
			expect([text, json]).toMatchObject([
				undefined,
				[{ status: 'sent', total: owed, currencyCode, payerEmail: right.payerEmail }],
			]);
			expect(
				Math.abs(Number(merchant.stored(json[0]).totals.tax - toUnits(tax))),
			).toBeLessThanOrEqual(Number(toUnits(taxWithin)));
		},
	);
});

describe('in every version', () => {
	it.each([
		['a card that is authorised', like('WooCommerce: on hold, with a card')],
		['what Stripe charges itself', like('Stripe: it will charge')],
		['a Stripe draft', orderOf('stripe', { status: 'draft' })],
		['a payment under review', orderOf('magento', { state: 'payment_review' })],
		['goods that were canceled', like('Magento: one of two')],
	])('%s is skipped', async (_, order) =>
		expect(await first(await shop('rest'), order, {}, 1.1)).toMatchObject({ skipped: true }),
	);

	it.each([
		['total_outstanding', like('Shopify: partly paid, fetched')],
		['due_amount', JSON.parse(JSON.stringify(orderOf('harvest', { due_amount: undefined })))],
		[
			'Balance',
			orderOf('quickBooks', {
				Balance: undefined,
				LinkedTxn: [{ TxnId: '1', TxnType: 'Payment' }],
			}),
		],
	])('a partly paid order without %s is refused', async (field, order) =>
		expect((await bill(await shop('rest'), order, WITH_PAYER, 1.2)).text).toContain(field),
	);

	it('of two lamps, the one that was not canceled is billed', async () => {
		const order = like('Magento: one of two', {
			state: 'processing',
			total_paid: 0,
			total_due: 110,
		});
		expect(await first(await shop('rest'), order, {}, 1.2)).toMatchObject({ total: '55.00' });
	});
});

it.each([
	['drafts', 'Drafts', like('Xero: a draft')],
	['estimates', 'Estimates', like('QuickBooks: an estimate')],
	['failedOrders', 'Failed Orders', like('WooCommerce: the checkout failed')],
	[
		'cashOnDelivery',
		'Cash on Delivery',
		orderOf('shopify', { payment_gateway_names: ['Cash on Delivery (COD)'] }),
	],
	['openDeals', 'Open Deals', orderOf('salesforce', { IsWon: false, IsClosed: false })],
])('a reason names the option %s, which bills the order', async (option, label, order) => {
	const merchant = await shop('rest');
	expect((await first(merchant, order, WITH_PAYER)).reason).toContain(`add ${label} to Also Bill`);
	expect(
		await first(merchant, order, { ...WITH_PAYER, options: { alsoBill: [option] } }),
	).toMatchObject({ status: 'sent' });
});

it.each([
	['shopify', (day) => ({ created_at: `${day}T10:00:00-05:00` })],
	['magento', (day) => ({ created_at: `${day} 10:00:00` })],
	['stripe', (day) => ({ created: Date.parse(day) / 1000 })],
	['quickBooks', (day) => ({ TxnDate: day })],
	['xero', (day) => ({ Date: `/Date(${Date.parse(day)}+0000)/` })],
	['harvest', (day) => ({ issue_date: day })],
	['salesforce', (day) => ({ CloseDate: day, CreatedDate: '2020-01-01' })],
])('an old order from %s is skipped, and a recent one billed', async (system, dated) => {
	const merchant = await shop('rest');
	expect(
		(await first(merchant, orderOf(system, dated(daysFromNow(-100))), WITH_PAYER)).reason,
	).toMatch(/days old.*Max Age/);
	expect((await first(merchant, orderOf(system, dated(daysFromNow(-80))), WITH_PAYER)).status).toBe(
		'sent',
	);
});

onBoth(
	'a Stripe draft and its final form, at the same moment, are one invoice',
	async (merchant) => {
		forgetBetweenRuns();
		const forms = [{ status: 'draft' }, { number: 'EX-7' }].map((changes) =>
			orderOf('stripe', changes),
		);
		await Promise.all(
			forms.map((order) => bill(merchant, order, { options: { alsoBill: ['drafts'] } })),
		);
		expect(merchant.account.invoices.size).toBe(1);
	},
);

it('a test order is billed in the sandbox and shown in Preview, and skipped anywhere else', async () => {
	const [merchant, order] = [await shop('rest'), orderOf('shopify', { test: true })];
	const transport = transportTo(await simulator(), 'rest');
	const run = async (operation, environment) =>
		(
			await executeNode(
				{ operation, ...ORDER, order },
				{ ...merchant.credential, environment },
				transport,
			)
		).json[0];
	expect([
		await run('createAndSend', 'live'),
		await run('preview', 'live'),
		await run('createAndSend', 'sandbox'),
	]).toMatchObject([{ skipped: true }, { total: '100.00' }, { status: 'sent' }]);
});

describe('an order is not billed again', () => {
	const once = async (merchant, order, parameters) => {
		expect(await first(merchant, order, parameters)).toMatchObject({
			alreadyExisted: true,
			warnings: [expect.stringMatching(/already invoiced/)],
		});
		expect(merchant.account.invoices.size).toBe(1);
	};
	onBoth('after it was invoiced by hand under its number', async (merchant) => {
		merchant.seed({ number: '7' });
		await once(merchant, orderOf('wooCommerce'));
	});
	onOne(
		'rest',
		'after it was invoiced by hand with its number as the reference',
		async (merchant) => {
			merchant.seed({ detail: { reference: '#7' } });
			await once(merchant, orderOf('shopify'));
		},
	);
	onBoth('after Shop Name was set', async (merchant) => {
		await first(merchant, orderOf('wooCommerce'));
		await once(merchant, orderOf('wooCommerce'), { options: { shopName: 'uk' } });
	});
	onBoth('as the invoice that was made from a billed estimate', async (merchant) => {
		await first(merchant, like('QuickBooks: an estimate'), {
			options: { alsoBill: ['estimates'] },
		});
		await once(
			merchant,
			like('QuickBooks: an estimate', {
				Id: '800',
				DocNumber: '800',
				TxnStatus: undefined,
				Balance: 80,
				LinkedTxn: [{ TxnId: '793', TxnType: 'Estimate' }],
			}),
		);
	});
});

describe('an order that comes again', () => {
	const xero = (paid, more) =>
		orderOf('xero', { AmountPaid: paid, AmountDue: 100 - paid, ...more });

	onBoth('records a part payment once, and then the rest', async (merchant) => {
		const dues = [];
		for (const order of [xero(10), xero(40), xero(40), xero(10), xero(100, { Status: 'PAID' })])
			dues.push((await first(merchant, order)).amountDue);
		expect(dues).toEqual(['90.00', '60.00', '60.00', '60.00', '0.00']);
	});

	onBoth('does not record what the shop learnt from PayPal, or a credit', async (merchant) => {
		const invoice = merchant.stored(await first(merchant, xero(0)));
		merchant.account.pay(invoice, { viaPayPal: true, amount: '30.00' });
		expect((await first(merchant, xero(30))).warnings).toEqual([]);
		expect(
			(await first(merchant, xero(30, { Status: 'PAID', AmountCredited: 70, AmountDue: 0 })))
				.warnings,
		).toEqual([expect.stringMatching(/0.00 USD left to pay, and its invoice 70.00/)]);
		expect(invoice.payments).toHaveLength(1);
	});

	onBoth(
		'cancels its invoice, unless that has money on it or following is off',
		async (merchant) => {
			const [, paid] = (
				await bill(
					merchant,
					[1, 2].map((id) => orderOf('wooCommerce', {}, id)),
				)
			).json;
			merchant.account.pay(merchant.stored(paid), { viaPayPal: true });
			const canceled = [1, 2].map((id) => orderOf('wooCommerce', { status: 'cancelled' }, id));
			expect(
				(await bill(merchant, canceled, { options: { followOrder: false } })).json,
			).toMatchObject([{ skipped: true }, { skipped: true }]);
			expect((await bill(merchant, canceled)).json).toMatchObject([
				{ status: 'canceled' },
				{ status: 'paid', warnings: [expect.stringMatching(/has money on it/)] },
			]);
		},
	);

	onBoth('warns while it is being paid', async (merchant) => {
		await first(merchant, orderOf('wooCommerce'));
		expect(await first(merchant, orderOf('wooCommerce', { transaction_id: 'ch_1' }))).toMatchObject(
			{ status: 'sent', warnings: [expect.stringMatching(/pay twice/)] },
		);
	});
});

onBoth('1,000 paid orders that were never billed take at most 40 calls', async (merchant) => {
	for (let count = 0; count < 1500; count++)
		merchant.seed({ payer: 'other@example.com', paid: count % 3 ? '100.00' : undefined });
	const { json } = await bill(
		merchant,
		Array.from({ length: 1000 }, (_, id) => ({
			id: id + 5000,
			order_key: 'wc_order_1',
			status: 'completed',
			billing: { email: `${id}@example.com` },
		})),
	);
	expect(json.filter(({ skipped }) => skipped)).toHaveLength(1000);
	expect(merchant.calls().length).toBeLessThanOrEqual(40);
});

it('a total may be a few cents off, and no further', async () => {
	const merchant = await shop('rest');
	const overwritten = (Total) => orderOf('xero', { Total, AmountDue: Total });
	expect((await bill(merchant, overwritten(100.5))).text).toMatch(/do not add up/);
	expect((await first(merchant, overwritten(100.03))).warnings).toEqual([
		expect.stringMatching(/rounding amount of 0.03/),
	]);
});

it("a deal keeps its customer's address", async () => {
	const order = like('Pipedrive: a deal from Search', {
		organization: { name: 'Example Ltd', address: 'Hauptstr. 1, Berlin, Germany' },
	});
	const { billingInfo } = await (
		await shop('rest')
	).one('preview', { ...ORDER, ...WITH_PAYER }, { items: [order] });
	expect(billingInfo.address).toEqual({ line1: 'Hauptstr. 1', city: 'Berlin', countryCode: 'DE' });
});

it('input past the limits gets a message, and a hole in a list is passed over', async () => {
	const { credential } = await shop('rest');
	const preview = (order) => executeNode({ operation: 'preview', ...ORDER, order }, credential);
	const order = orderOf('xero');
	const [line] = order.LineItems;
	const deep = `${'['.repeat(20_000)}${']'.repeat(20_000)}`;
	expect((await preview({ ...order, LineItems: Array(3000).fill(line) })).error.message).toMatch(
		/3000 lines/,
	);
	expect(
		(await preview(JSON.stringify({ ...order, Total: 'deep' }).replace('"deep"', deep))).error
			.message,
	).toMatch(/nested too deeply/);
	expect(
		(await preview({ ...order, LineItems: Object.assign([], { 1: line }) })).json[0].total,
	).toBe('100.00');
});
