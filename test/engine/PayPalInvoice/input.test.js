const { NEWEST, runNode } = require('../../support/engine');
const { useSimulator } = require('../../support/jest');
const { richInvoice } = require('../../support/lifecycle');
const { asJson, FROM_ITEM, INVOICE, LINE } = require('../../support/shop');

const { onBoth, shop } = useSimulator();
const preview = (invoice, authentication = 'rest', typeVersion = NEWEST) =>
	runNode(
		{ authentication, operation: 'preview', ...asJson({ ...INVOICE, ...invoice }) },
		{ settings: { typeVersion } },
	);
const line = (more) => ({ items: [{ ...LINE, ...more }] });

it('previews with a breakdown, and needs no credential', async () => {
	const [json] = (await preview(richInvoice('payer@example.com', '1'))).json;
	expect(json).toMatchObject({ invoiceId: null, total: '74.21', payerName: "Payer O'Example" });
	expect(json.breakdown).toMatchObject({
		lines: [
			{ amount: '50.00', discount: '2.50', net: '47.50', tax: '3.27' },
			{ net: '5.00', tax: '0.34' },
		],
		taxes: [{ name: 'Sales', rate: '7.25', amount: '4.34' }],
		subtotal: '60.00',
		itemDiscount: '7.50',
		invoiceDiscount: '2.63',
		shipping: '10.00',
		customAmount: '10.00',
	});
});

it('reads messy input like clean input', async () => {
	const clean = await preview({
		number: '151',
		currencyCode: 'EUR',
		paymentTerms: 'Net30',
		taxInclusive: true,
		ccEmails: ['a@example.com', 'b@example.com'],
		billingInfo: { address: { postalCode: '10115', countryCode: 'DE' } },
		...line({ taxName: 'VAT', taxRate: '19', discountPercent: '5' }),
	});
	const messy = await preview({
		payerEmail: ' Payer <payer@example.com>',
		number: 151,
		currencyCode: ' eur',
		paymentTerms: 'net 30',
		taxInclusive: 'Yes',
		note: '',
		dueDate: null,
		shippingAmount: ' ',
		ccEmails: '"A, B" <a@example.com>; b@example.com;',
		billingInfo: '{"address":{"postalCode":10115,"countryCode":"Germany","city":""}}',
		shippingInfo: { address: { city: '' } },
		items: JSON.stringify([
			{
				name: ' Design ',
				quantity: '2',
				unitPrice: '70,00 €',
				taxName: 'VAT',
				taxRate: '19%',
				discountPercent: 5,
				discountAmount: 0,
			},
			{ name: '', quantity: null },
		]),
	});
	expect(messy.text).toBeUndefined();
	expect(messy.json).toEqual(clean.json);
});

it('reads the form, a list from an earlier node and JSON alike', async () => {
	const common = {
		operation: 'preview',
		payerEmail: '={{ $json.email }}',
		currencyCode: 'EUR',
		number: '7',
		additionalFields: { note: 'Hi' },
		billingInfo: { firstName: 'A', city: 'B', countryCode: 'de' },
	};
	const taxed = { ...LINE, taxName: 'VAT', taxRate: 19 };
	const items = [{ email: INVOICE.payerEmail, lines: [taxed] }];
	const form = await runNode(
		{ ...common, items: { item: [{ ...LINE, details: { taxName: 'VAT', taxRate: '19' } }] } },
		{ items },
	);
	const list = await runNode(
		{ ...common, itemsMode: 'array', itemsJson: '={{ $json.lines }}' },
		{ items },
	);
	const json = await preview({
		currencyCode: 'EUR',
		number: '7',
		note: 'Hi',
		items: [taxed],
		billingInfo: { firstName: 'A', address: { city: 'B', countryCode: 'DE' } },
	});
	expect(json.json[0].total).toBe('166.60');
	expect([form.json, list.json]).toEqual([json.json, json.json]);
});

it.each(
	[
		[{ payerEmial: 'x' }, /"payerEmial" is not a field.*"payerEmail"/],
		[line({ price: 1 }), /"items\[0\].price" is not a field.*"unitPrice"/],
		[{ itemList: {} }, /Did you mean "items"/],
		[{ constructor: 1 }, /"constructor" is not a field/],
		[{ total: '5' }, /"total" is not a field/],
		[{ items: [] }, /Add at least one line item/],
		[{ items: '[{' }, /not valid JSON/],
		[{ items: Array(1001).fill(LINE) }, /the most is 1000/],
		[{ items: Array(101).fill(LINE) }, /PayPal takes 100.*Combine some of the lines/],
		[{ currencyCode: '$' }, /several currencies/],
		[{ currencyCode: undefined }, /Currency Code.*is missing/],
		[{ discountPercent: 5, discountAmount: 5 }, /cannot be used together/],
		[{ discountAmount: 141 }, /comes to -1.00/],
		[{ customAmountValue: 5 }, /Custom Amount Label.*is needed/],
		[line({ taxRate: 5 }), /Tax Name on line 1.*is needed/],
		[line({ quantity: undefined }), /Quantity on line 1.*is missing/],
		[{ invoiceDate: '2031-03-04', dueDate: '2031-03-03' }, /before the invoice date/],
		[
			{ invoiceDate: '2031-03-04', dueDate: '2031-03-05', paymentTerms: 'Net30' },
			/contradicts the Payment Terms/,
		],
		[{ paymentTerms: 'DueOnDateSpecified' }, /Due Date.*is needed/],
		[{ paymentTerms: 'Soon' }, /Use one of/],
		[{ merchantEmail: 'PAYER@example.com' }, /merchant's own address/],
		[{ minimumAmountDue: 5 }, /Allow Partial Payments/],
		[{ note: 'a\0b' }, /unprintable/],
		[{ note: 'x'.repeat(4001) }, /4000 characters/],
		[{ number: 2 ** 60 }, /too long to be exact/],
		[{ billingInfo: { phone: '555 0100' } }, /known country/],
		[{ billingInfo: { address: { city: 'B' } } }, /Country Code.*is needed/],
		[{ receiptDetails: 'x' }, /Receipt Details.*only PayPal's Classic API/],
		[{ shippingInfo: { phone: '+1 408 555 0100' } }, /shippingInfo.phone.*Classic API/],
		[{ reference: 'x' }, /Reference.*only PayPal's REST API/, 'classic'],

		[line({ quantity: 10_001 }), /0 to 10000/, 'classic'],
		[
			{ items: [5, 7].map((taxRate) => ({ ...LINE, taxName: 'VAT', taxRate })) },
			/already has the rate 5/,
			'classic',
		],
		[
			{
				items: Array.from({ length: 11 }, (_, rate) => ({
					...LINE,
					taxName: `T${rate}`,
					taxRate: rate,
				})),
			},
			/11 different taxes/,
			'classic',
		],
	].map(([invoice, words, api]) => [words, invoice, api]),
)('refuses with %s', async (words, invoice, api) =>
	expect((await preview(invoice, api)).text).toMatch(words),
);

it('at version 1, warns of a rate that looks like a fraction, and knows only the terms of each API', async () => {
	expect(
		(await preview(line({ taxName: 'VAT', taxRate: 0.19 }), 'rest', 1)).json[0].warnings[0],
	).toMatch(/read as 0.19%/);
	expect((await preview({ paymentTerms: 'Net 7' }, 'rest', 1)).text).toMatch(/Use one of/);
	expect((await preview({ paymentTerms: 'Net60' }, 'classic', 1)).text).toMatch(
		/Net60: only PayPal's REST API/,
	);
});

it("keeps a user's markup as text in the error that the editor shows", async () => {
	const { error } = await preview({ currencyCode: '<b>x</b>', dueDate: '<i>' });
	expect(error.description).toContain('"&lt;b>x&lt;/b>"');
});

onBoth(
	"reports all of an item's problems together, before any call for any item",
	async (merchant) => {
		const bad = {
			payerEmail: 'nobody',
			currencyCode: 'USD',
			dueDate: '03/04/2031',
			items: [LINE, { name: 'B', quantity: 'two', unitPrice: '1,234' }],
		};
		const { text, error } = await merchant.run('createAndSend', FROM_ITEM, {
			items: [INVOICE, bad],
		});
		expect(text).toMatch(
			/4 problems \[item 1\].*Payer Email.*Due Date.*Quantity on line 2.*Unit Price on line 2/,
		);
		expect(error.context.itemIndex).toBe(1);
		expect(merchant.account.calls).toEqual([]);
	},
);

it.each([
	['classic', 'rest'],
	['rest', 'classic'],
	['rest', 'rest'],
])("feeds Get's output on %s to Create on %s", async (from, to) => {
	const [source, target] = [await shop(from), await shop(to)];
	const { merchantEmail, ...read } = await source.get(
		await source.bill(richInvoice('payer@example.com', '0151')),
	);
	const copy = await target.get(await target.one('create', FROM_ITEM, { items: [read] }));
	expect(copy).toMatchObject({
		...richInvoice('payer@example.com', '0151'),
		total: '74.21',
		status: 'draft',
	});
});

describe('rows grouped by a field', () => {
	const grouped = {
		payerEmail: '={{ $json.Email }}',
		currencyCode: '={{ $json.Currency }}',
		deduplicationKey: '={{ $json.Order }}',
		items: {
			item: [{ name: '={{ $json.Item }}', quantity: '1', unitPrice: '={{ $json.Price }}' }],
		},
		options: { groupBy: 'order' },
	};
	const row = (Order, Price, more) => ({
		Order,
		Email: 'a@example.com',
		Currency: 'USD',
		Item: 'X',
		Price,
		...more,
	});

	onBoth('become one invoice for each order, paired with its rows', async (merchant) => {
		const items = [
			row(1, '5'),
			row('B', '1,234', { Currency: '' }),
			{ Order: '', Email: ' ' },
			row(' 1', '6', { Email: 'A@example.com', Currency: 'usd' }),
			{},
			row('B', '1', { Email: '', Currency: 'JPY' }),
		];
		const { items: output } = await merchant.run('createAndSend', grouped, { items });
		expect(
			output.map(({ json, pairedItem }) => [json.total, pairedItem.map(({ item }) => item)]),
		).toEqual([
			['11.00', [0, 3]],
			['1235', [1, 5]],
		]);
	});

	it.each([
		[
			/Payer Email.*disagree: "a@example.com" and "b@example.com"/,
			[row(1, 5), row(1, 5, { Email: 'b@example.com' })],
		],
		[/Currency Code.*disagree/, [row(1, 5), row(1, 5, { Currency: 'EUR' })]],
		[/Row 3 of the sheet.*, Unit Price.*not a number/, [row(1, 5), row(1, 'x')]],
		[/item 1 may be one of its rows and has nothing in "order"/, [row(1, 5), row('', 5)]],
		[/Delimiter to ";"/, [{ 'Order;Email': '1;a' }]],
	])('are refused with %s', async (words, items) =>
		expect((await runNode({ operation: 'preview', ...grouped }, { items })).text).toMatch(words),
	);

	it('skips an empty row without grouping too, but not a lone empty item', async () => {
		const ungrouped = { operation: 'preview', ...grouped, options: {} };
		expect(
			(await runNode(ungrouped, { items: [row(1, 5), { Order: '' }, row(2, 5)] })).items.map(
				({ pairedItem }) => pairedItem.item,
			),
		).toEqual([0, 2]);
		expect((await runNode(ungrouped, { items: [{}] })).text).toMatch(/Payer Email/);
	});
});
