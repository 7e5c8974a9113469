const { cases } = require('../../cases/systems.json');
const { toUnits } = require('../../simulator/amounts');
const { runNode } = require('../../support/engine');
const { APIS, useSimulator } = require('../../support/jest');
const { hostPoller } = require('../../support/poller');

const { shop, onBoth, onOne } = useSimulator({ typeVersion: 1.2 });
const ORDER = { inputMode: 'order' };
const WITH_PAYER = { payerEmail: 'payer@example.com' };
const like = (why, changes) => ({
	...cases.find((each) => each.why.startsWith(why)).input,
	...changes,
});
const bill = (merchant, order, parameters) =>
	merchant.run('createAndSend', { ...ORDER, ...parameters }, { items: [order] });

const [SHOPIFY, WOO] = [like('Shopify: a gift card'), like('WooCommerce: three')];
const [MAGENTO, STRIPE, XERO] = ['Magento', 'Stripe: cents', 'Xero'].map((why) => like(why));
const billed = (why, input, owed, tax, parameters) => ({ why, input, owed, tax, parameters });
const skipped = (why, input) => ({ why, input, skipped: true, parameters: WITH_PAYER });
const refused = (why, input, words, parameters) => ({ why, input, refused: [words], parameters });

const TRAPS = [
	billed(
		'Shopify: after an edit the current figures hold',
		{
			...SHOPIFY,
			financial_status: 'pending',
			total_price: '597.00',
			total_outstanding: '199.00',
			line_items: [{ ...SHOPIFY.line_items[0], quantity: 3, current_quantity: 1 }],
		},
		'199.00',
		'0.00',
	),
	billed(
		'Shopify: a rate that was not charged',
		{
			...SHOPIFY,
			line_items: [
				{ ...SHOPIFY.line_items[0], tax_lines: [{ title: 'VAT', rate: 0.2, price: '0.00' }] },
			],
		},
		'149.00',
		'0.00',
	),
	skipped('Shopify: a test order', { ...SHOPIFY, test: true }),
	skipped('Shopify: authorized', { ...SHOPIFY, financial_status: 'authorized' }),
	billed(
		'WooCommerce: cash on delivery',
		{ ...WOO, status: 'processing', payment_method: 'cod' },
		'10.00',
		'0.00',
	),
	billed(
		'WooCommerce: a negative fee',
		{ ...WOO, total: '8.00', fee_lines: [{ name: 'Loyalty', total: '-2.00', total_tax: '0.00' }] },
		'8.00',
		'0.00',
	),
	billed('WooCommerce: a part refunded', { ...WOO, refunds: [{ total: '-4.00' }] }, '6.00', '0.00'),
	billed(
		'WooCommerce: an old shop that gives no rate',
		like('WooCommerce: a coupon', { tax_lines: [{ rate_id: 1, label: 'VAT' }] }),
		'39.60',
		'6.60',
	),
	billed(
		'Magento: numbers as text',
		JSON.parse(JSON.stringify(MAGENTO), (_, value) =>
			typeof value === 'number' ? value.toFixed(4) : value,
		),
		'111.32',
		'7.72',
	),
	billed(
		'Magento: a bundle priced on its children',
		{
			...MAGENTO,
			shipping_amount: 0,
			discount_amount: 0,
			tax_amount: 0,
			grand_total: 30,
			total_due: 30,
			items: [
				{
					item_id: 1,
					name: 'Kit',
					product_type: 'bundle',
					qty_ordered: 1,
					price: 30,
					row_total: 30,
					tax_percent: 8,
				},
				{ item_id: 2, parent_item_id: 1, name: 'Ball', qty_ordered: 1, price: 20, row_total: 20 },
				{ item_id: 3, parent_item_id: 1, name: 'Strap', qty_ordered: 1, price: 10, row_total: 10 },
			],
		},
		'30.00',
		'0.00',
	),
	skipped('Magento: nothing due', { ...MAGENTO, total_due: 0 }),
	billed(
		'Stripe: inside an event',
		{ type: 'invoice.finalized', data: { object: STRIPE } },
		'82.50',
		'7.50',
	),
	billed(
		"Stripe: a customer's credit",
		{ ...STRIPE, amount_due: 6250, amount_remaining: 6250 },
		'62.50',
		'7.50',
	),
	billed(
		'Stripe: a proration, and tax as newer versions give it',
		{
			...STRIPE,
			tax: undefined,
			total: 8800,
			amount_due: 8800,
			amount_remaining: 8800,
			lines: {
				data: [10_000, -2000].map((amount) => ({
					description: 'Seats',
					quantity: 1,
					amount,
					taxes: [{ amount: amount / 10, tax_behavior: 'exclusive' }],
				})),
			},
		},
		'88.00',
		'8.00',
	),
	skipped('Stripe: void', { ...STRIPE, status: 'void' }),
	billed('QuickBooks: a part paid', like('QuickBooks', { Balance: 111.43 }), '111.43', '4.55'),
	billed(
		'QuickBooks: a group, and several addresses',
		like('QuickBooks', {
			BillEmail: { Address: 'payer@example.com, boss@example.com' },
			Line: [
				{
					DetailType: 'GroupLineDetail',
					Amount: 0,
					GroupLineDetail: { Line: like('QuickBooks').Line.slice(0, 2) },
				},
			],
		}),
		'211.43',
		'4.55',
	),
	skipped('QuickBooks: paid', like('QuickBooks', { Balance: 0 })),
	billed(
		'Xero: a price of four decimals',
		{
			...XERO,
			LineAmountTypes: 'Exclusive',
			LineItems: [
				{
					Description: 'Bolts',
					Quantity: 1000,
					UnitAmount: 0.1234,
					LineAmount: 123.4,
					TaxAmount: 18.51,
				},
			],
			TotalTax: 18.51,
			Total: 141.91,
			AmountDue: 141.91,
		},
		'141.91',
		'18.51',
	),
	skipped('Xero: a bill to pay', { ...XERO, Type: 'ACCPAY' }),
	refused('Xero: a listing without lines', { ...XERO, LineItems: [] }, "Xero node's Get"),
	skipped('Harvest: closed', like('Harvest', { state: 'closed' })),
	billed(
		"HubSpot: the older API, as n8n's node gives it",
		{
			portalId: 1,
			dealId: 7,
			properties: { dealname: { value: 'Audit' }, amount: { value: '99.5' } },
		},
		'99.50',
		'0.00',
		{ ...WITH_PAYER, currencyCode: 'USD' },
	),
	refused(
		'HubSpot: no currency',
		{ id: '7', properties: { dealname: 'Audit', amount: '9' } },
		'Currency',
		WITH_PAYER,
	),
	refused(
		'HubSpot: a trigger that gives only an ID',
		{ subscriptionType: 'deal.creation', objectId: 7 },
		'HubSpot node',
	),
	refused(
		'Pipedrive: version 2 has no address',
		like('Pipedrive: the primary', { person_id: 4 }),
		'Payer Email',
	),
	skipped('Salesforce: lost', like('Salesforce', { IsWon: false })),
	refused('a currency that PayPal lacks', { ...WOO, currency: 'RWF' }, 'RWF'),
];

describe.each(APIS)('on %s', (api) => {
	it.each([...cases, ...TRAPS])('$why', async ({ input, parameters, ...right }) => {
		const merchant = await shop(api);
		const { account } = merchant;
		const [first, again] = [
			await bill(merchant, input, parameters),
			await bill(merchant, input, parameters),
		];
		for (const words of right.refused ?? []) expect(first.text).toContain(words);
		if (right.skipped)
			expect(first.json).toMatchObject([{ skipped: true, reason: expect.stringMatching(/\w/) }]);
		if (!right.owed) return expect(account.calls).toEqual([]);

		const { currencyCode = expect.any(String), owed: total } = right;
		expect([first.text, again.text]).toEqual([undefined, undefined]);
		expect([...first.json, ...again.json]).toMatchObject(
			[false, true].map((alreadyExisted) => ({
				...WITH_PAYER,
				currencyCode,
				total,
				alreadyExisted,
			})),
		);
		expect(account.emails).toHaveLength(1);
		const { totals, currency } = merchant.stored(first.json[0]);
		expect(totals.total).toBe(toUnits(total, currency));
		expect(Math.abs(Number(totals.tax - toUnits(right.tax, currency)))).toBeLessThanOrEqual(
			totals.lines.length,
		);
	});
});

onBoth(
	"the order's number is the invoice's, and the payment's event names the order",
	async (merchant) => {
		const poller = hostPoller(merchant, { events: ['paid'] });
		await poller.start();
		const [invoice] = (await bill(merchant, WOO)).json;
		const named = {
			number: '709',
			deduplicationKey: 'wooCommerce:709',
			order: { system: 'wooCommerce', id: '709' },
		};
		expect(invoice).toMatchObject(named);
		merchant.account.pay(merchant.stored(invoice), { viaPayPal: true });
		expect(await poller.poll()).toMatchObject([named]);
	},
);

onBoth('the same ID from a second shop is refused until that shop is named', async (merchant) => {
	await bill(merchant, WOO);
	const other = { ...WOO, billing: { email: 'other@example.com' } };
	expect((await bill(merchant, other)).text).toMatch(/belongs to another invoice.*Shop Name/);
	expect((await bill(merchant, other, { options: { shopName: 'Outlet' } })).json).toMatchObject([
		{ status: 'sent', payerEmail: 'other@example.com', order: { id: '709', shop: 'Outlet' } },
	]);
});

onOne(
	'rest',
	'a skipped order does not stop the others, and what the user sets wins',
	async (merchant) => {
		const own = { ...ORDER, payerEmail: 'own@example.com', numberSeries: 'W-001' };
		expect(
			await merchant.all('createAndSend', own, { items: [like('WooCommerce: paid'), WOO] }),
		).toMatchObject([
			{ skipped: true, invoiceId: null },
			{ skipped: false, payerEmail: 'own@example.com', number: 'W-001' },
		]);
	},
);

it('Preview shows what was read from where, names both taxes, and reads entities', async () => {
	const items = [like('Shopify: two taxes'), like('WooCommerce: a coupon')];
	const { json } = await runNode({ operation: 'preview', ...ORDER }, { items });
	expect(json[0].items[0].taxName).toMatch(/GST.*QST/);
	expect(json[1].items[0].name).toBe('Salt & pepper');
	expect(json[1].readFrom).toMatchObject({ payer: 'billing', total: 'total' });
});
