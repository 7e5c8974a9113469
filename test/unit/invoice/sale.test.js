// From what another system charged to PayPal's lines, and back.
const { Problems } = require('../../../dist/nodes/invoice/input/problems');
const {
	grossOf,
	ratesOf,
	saleOf,
	settlementIn,
} = require('../../../dist/nodes/invoice/sale/fromInvoice');
const parts = require('../../../dist/nodes/invoice/sale/parts');
const { pricedLine, withSharedDiscount } = require('../../../dist/nodes/invoice/sale/prices');
const { roundingIn, withRounding } = require('../../../dist/nodes/invoice/sale/rounding');
const { showCharges } = require('../../../dist/nodes/invoice/sale/show');
const { TaxRates } = require('../../../dist/nodes/invoice/sale/taxRates');
const { buildInvoice } = require('../../../dist/nodes/invoice/sale/toInvoice');
const { priced } = require('../../../dist/nodes/invoice/totals');
const { Big } = require('../../../dist/nodes/vendor');

const FIGURES = /^(amount|quantity|unitPrice|listed|rate|total|owed|tax|discount)$/;
/** The same with each figure as a decimal. */
const exact = (value) =>
	JSON.parse(JSON.stringify(value), (name, each) => (FIGURES.test(name) ? new Big(each) : each));
const charge = (amount, more) => ({ name: 'Crate', amount, ...more });
const item = (unitPrice, more) => ({ name: 'Crate', quantity: '1', unitPrice, ...more });
const VAT = { taxName: 'VAT', taxRate: '19' };

it.each([
	[charge(30, { quantity: 3 }), '3 × 10.00'],
	[charge(27, { quantity: 3, unitPrice: 10 }), '3 × 10.00 − 3.00'],
	[charge(33, { quantity: 3, unitPrice: 10 }), '3 × 11.00'],
	[charge(27, { quantity: 3, listed: 30 }), '3 × 10.00 − 3.00'],
	[charge(10, { quantity: 3 }), '3 × 3.34 − 0.02'],
	[charge(-10, { quantity: 2, listed: 0 }), '2 × -5.00'],
	[charge(-10, { quantity: 3 }), '1 × -10.00, Quantity: 3'],
	[charge(1, { quantity: 300 }), '1 × 1.00, Quantity: 300'],
	[charge(20_000, { quantity: 20_000 }), '1 × 20000.00, Quantity: 20000'],
	[charge(10, { quantity: '0.333333' }), '1 × 10.00, Quantity: 0.33333'],
	[charge(10, { quantity: 0 }), '1 × 10.00'],
])('the charge %j is the line %s', (given, wanted) => {
	const { quantity, unitPrice, discountAmount, description } = pricedLine(exact(given), 'USD');
	expect(
		[[`${quantity} × ${unitPrice}`, discountAmount].filter(Boolean).join(' − '), description]
			.filter((part) => part !== undefined)
			.join(', '),
	).toBe(wanted);
});

it('a discount on all lines spares the shipping and a negative line', () =>
	expect(
		withSharedDiscount(
			exact([charge(10), charge(20), charge(5, { isShipping: true }), charge(-5)]),
			new Big(3),
			'USD',
		).map(({ amount }) => amount.toFixed()),
	).toEqual(['9', '18', '5', '-5']));

const PORTIONS = [
	{ name: 'A', rate: 20, amount: 2 },
	{ name: 'B', rate: 5, amount: 1 },
];

it.each([
	['a stated rate', [charge(100, { taxes: [{ name: 'VAT', rate: 19 }] })], ['VAT 19']],
	[
		'a tax of nothing',
		[charge(100, { taxes: [{ name: 'VAT', rate: 19, amount: 0 }] })],
		[undefined],
	],
	[
		'two that add up',
		[
			charge(100, {
				taxes: [
					{ name: 'A', rate: 5, amount: 5 },
					{ name: 'B', rate: 7, amount: 7 },
				],
			}),
		],
		['A + B 12'],
	],
	[
		'the simplest rate for an amount',
		[charge('12.55', { taxes: [{ name: 'Tax', amount: '1.04' }] })],
		['Tax 8.3'],
	],
	[
		"the largest line's rate",
		[
			charge('12.55', { taxes: [{ name: 'Tax', amount: '1.04' }] }),
			charge(1000, { taxes: [{ name: 'Tax', amount: '82.50' }] }),
		],
		['Tax 8.25', 'Tax 8.25'],
	],
	[
		'a rate that misses by a cent, if the tax has a name',
		[
			charge(100, { taxes: [{ name: 'Tax', amount: 19 }] }),
			charge(10, { taxes: [{ name: 'Tax', amount: '1.91' }] }),
		],
		['Tax 19', 'Tax 19'],
	],
	[
		'its own rate, if it has none',
		[charge(100, { taxes: [{ amount: 19 }] }), charge(10, { taxes: [{ amount: '1.91' }] })],
		['Tax 19% 19', 'Tax 19.1% 19.1'],
	],
	[
		'an included tax',
		[charge(119, { includesTax: true, taxes: [{ name: 'VAT', amount: 19 }] })],
		['VAT 19'],
	],
	[
		'no rate for a tax on nothing',
		[charge(0, { taxes: [{ name: 'VAT', amount: 19 }] })],
		[undefined],
	],
	[
		'a name for each of two rates',
		[19, 7].map((rate) => charge(100, { taxes: [{ name: 'VAT', rate }] })),
		['VAT 19% 19', 'VAT 7% 7'],
	],
	['shipping in portions', [charge(30, { taxes: PORTIONS })], ['A 20', 'B 5']],
	['included portions', [charge(33, { includesTax: true, taxes: PORTIONS })], ['A 20', 'B 5']],
	['no portions that do not fit', [charge(90, { taxes: PORTIONS })], ['A + B 25']],
])('a line gets one tax: %s', (_, lines, wanted) =>
	expect(
		new TaxRates('USD').apply(exact(lines)).map(({ tax }) => tax && `${tax.name} ${tax.rate}`),
	).toEqual(wanted),
);

describe('charges are shown', () => {
	const taxed = (amount, tax, more) =>
		charge(amount, { taxes: [{ name: 'VAT', rate: 19, amount: tax }], ...more });
	const shipping = (amount, more) => charge(amount, { isShipping: true, ...more });
	const shown = (lines, more, taxAfterDiscount) => {
		const { fields, total, tolerance, reason } = showCharges(
			exact({ lines, ...more }),
			'USD',
			taxAfterDiscount,
		);
		return (
			reason ?? { ...fields, total, lines: fields.items.length, tolerance: tolerance.toFixed() }
		);
	};
	it.each([
		[
			'with one shipping in its row',
			[charge(10), shipping(5)],
			{ lines: 1, shippingAmount: '5.00', tolerance: '0.02' },
		],
		[
			'with taxed shipping in its row',
			[charge(10), taxed(10, '1.90', { isShipping: true })],
			{ lines: 1, shippingTaxRate: '19' },
		],
		['with two shippings as lines', [charge(10), shipping(5), shipping(5)], { lines: 3 }],
		['with shipping alone as a line', [shipping(5)], { lines: 1, taxInclusive: false }],
		['with negative shipping as a line', [charge(10), shipping(-5)], { lines: 2 }],
		[
			'with shipping that includes its tax as a line',
			[charge(10), taxed(119, 19, { isShipping: true, includesTax: true })],
			{ lines: 2, taxInclusive: true, total: '129.00' },
		],
		[
			'without tax where only some include it',
			[taxed(119, 19, { includesTax: true }), taxed(100, 19)],
			{ taxInclusive: false, total: '238.00' },
		],
		[
			'without a removed line, and with a free one',
			[
				charge(10),
				charge(0, { quantity: 0 }),
				charge(0, { quantity: 1 }),
				charge(5, { quantity: 0 }),
			],
			{ lines: 3, tolerance: '0.02' },
		],
		[
			'with tax after the discount',
			[taxed(90, '17.10', { listed: 100 })],
			{ taxCalculatedAfterDiscount: true, total: '107.10' },
		],
		[
			'with tax before the discount',
			[taxed(90, 19, { listed: 100 })],
			{ taxCalculatedAfterDiscount: false, total: '109.00' },
		],
	])('%s', (_, lines, wanted) => expect(shown(lines)).toMatchObject(wanted));

	it('only with the tax that was charged, on each line and in all', () =>
		expect([
			shown([taxed(100, 20), taxed(100, 18)]),
			shown([taxed(100, 19)], { tax: 20 }),
			shown([taxed(90, 19, { listed: 100 })], {}, true),
		]).toEqual([
			expect.stringContaining('on "Crate" is 20.00, but the lines and their rates give 19.00'),
			expect.stringContaining('the tax charged is 20.00, but the lines and their rates give 19.00'),
			expect.stringContaining('is 19.00, but the lines and their rates give 17.10'),
		]));
});

describe("an order's invoice", () => {
	const built = (sale, { api = 'rest', ...own } = {}) => {
		const problems = new Problems();
		const given = exact({ lines: [charge(100)], total: 100, email: 'payer@example.com', ...sale });
		const invoice = buildInvoice(
			given,
			{ currencyCode: 'USD', ...own },
			{ api, timezone: 'UTC', refusesLostCharacters: true },
			problems,
		);
		return {
			...invoice?.fields,
			gap: invoice?.roundingGap.toFixed(),
			said: [...problems.list, ...problems.warnings].join('\n'),
		};
	};
	const address = { line1: '1 Way', countryCode: 'Germany' };
	it.each([
		[{ total: '100.05' }, {}, { gap: '0.05', said: '' }],
		[{ total: '100.06' }, {}, /^Order: its figures do not add up/],
		[{ lines: [charge('99.60')] }, { currencyCode: 'SEK' }, { gap: '0.4', said: '' }],
		[{ lines: [charge('99.70')], total: '100.10' }, { currencyCode: 'SEK' }, /do not add up/],
		[{ tax: 5 }, {}, /the tax charged is 5.00/],
		[{ total: '100.001' }, {}, /more decimals than PayPal takes/],
		[{ owed: 101 }, {}, /more than its total/],
		[
			{ owed: 130, settledBy: 'earlierBalance' },
			{},
			{ items: [{}, { name: 'Earlier balance', unitPrice: '30.00' }] },
		],
		[{ owed: 70 }, {}, { items: [{}, { name: 'Already paid', unitPrice: '-30.00' }] }],
		[
			{ lines: Array(102).fill(charge(1)), total: 102 },
			{},
			/has 102 lines, and an invoice takes 100/,
		],
		[
			{
				lines: [
					...Array(100).fill(charge(1)),
					charge(0, { quantity: 0 }),
					charge(0, { quantity: 0 }),
				],
			},
			{},
			{ said: '' },
		],
		[{ lines: [charge(100, { name: '\u0007' })] }, {}, { items: [{ name: 'Item' }] }],
		[
			{ lines: [charge(100, { description: `&amp;${'x'.repeat(2000)}` })] },
			{},
			{ items: [{ description: `&${'x'.repeat(992)}…` }] },
		],
		[{ lines: [charge(100, { name: 'Caf\ufffd' })] }, {}, /has lost a character/],
		[
			{ email: 'a@example.com; b@example.com', number: '7' },
			{},
			{ payerEmail: 'a@example.com', ccEmails: ['b@example.com'], reference: '7' },
		],
		[{ number: '7' }, { api: 'classic' }, { note: 'Reference: 7' }],
		[{ dueDate: '2099-01-01' }, {}, { dueDate: '2099-01-01', said: '' }],
		[{ dueDate: '2001-01-01' }, {}, /was due on 2001-01-01, which has passed/],
		[{ dueDate: '2001-01-01' }, { paymentTerms: 'Net30' }, { said: '' }],
		[{ dueDate: '2001-01-01' }, { dueDate: '2099-01-01' }, { said: '' }],
		[
			{ billing: { firstName: 'Ann', address } },
			{},
			{ billingInfo: { firstName: 'Ann', address: { countryCode: 'DE' } }, said: '' },
		],
		[{ billing: { address } }, { api: 'classic' }, /address lacks its city/],
		[{ billing: { address: { ...address, city: 'Bonn' } } }, { api: 'classic' }, { said: '' }],
		[{ billing: { address: { ...address, countryCode: 'Nowhere' } } }, {}, /left off the invoice/],
	])('case %#', (sale, own, wanted) =>
		expect(built(sale, own)).toMatchObject(
			wanted instanceof RegExp ? { said: expect.stringMatching(wanted) } : wanted,
		),
	);
});

it('only an untaxed last line of our own name and sign is what was paid beforehand', () => {
	const paid = (more) => item('-30.00', { name: 'Already paid', ...more });
	const settled = (items, more) => settlementIn({ items, ...more }).amount.toNumber();
	expect([
		settled([item('100'), paid()]),
		settled([item('100'), paid({ name: 'Earlier balance', unitPrice: '30.00' })]),
		settled([paid()]),
		settled([paid(), item('100')]),
		settled([item('100'), paid({ quantity: '2' })]),
		settled([item('100'), paid(VAT)]),
		settled([item('100'), paid({ unitPrice: '30.00' })]),
		settled([item('100'), paid()], { discountPercent: '5' }),
	]).toEqual([30, -30, 0, 0, 0, 0, 0, 0]);
});

it.each([
	[false, { amount: 190, net: 190, charged: 36.1, gross: 226.1 }],
	[true, { amount: 190, net: 159.66, charged: 30.34, gross: 190 }],
])(
	'with Tax Inclusive %s, two lines less a discount and with shipping come to %j',
	(taxInclusive, wanted) => {
		const { lines } = saleOf({
			currencyCode: 'EUR',
			items: [item('100.00', VAT), item('100.00', VAT)],
			discountAmount: '20.00',
			shippingAmount: '10.00',
			shippingTaxName: 'VAT',
			shippingTaxRate: '19',
			taxCalculatedAfterDiscount: true,
			...(taxInclusive && { taxInclusive }),
		});
		const [{ amount, net, charged }] = ratesOf(lines);
		expect({ amount: +amount, net: +net, charged: +charged, gross: +grossOf(lines) }).toEqual(
			wanted,
		);
		expect(lines.map(({ isShipping }) => isShipping)).toEqual([undefined, undefined, true]);
	},
);

it("rounding shares the custom amount with the user's own, and is told from it again", () => {
	const own = {
		currencyCode: 'USD',
		items: [item('10')],
		customAmountLabel: 'x'.repeat(50),
		customAmountValue: '2.00',
	};
	const { value } = withRounding(own, new Big('-0.01'));
	expect([value.customAmountLabel.length, value.customAmountValue]).toEqual([50, '1.99']);
	expect([roundingIn(value).rounding, saleOf(value).lines[1].amount].map(Number)).toEqual([
		-0.01, 2,
	]);
	expect(withRounding(own, new Big(0))).toEqual({ value: own, warnings: [] });
});

describe('a part of a sale', () => {
	const sale = {
		currencyCode: 'EUR',
		taxCalculatedAfterDiscount: true,
		items: [item('100.00', VAT)],
	};
	const deposit = { ...parts.buildDeposit(sale, '30'), number: 'D' };
	const paid = (amount) => ({
		...sale,
		items: [...sale.items, item(amount, { name: 'Already paid' })],
	});

	it.each([
		[sale, { ...deposit, currencyCode: 'USD' }, /another currency/],
		[sale, { ...deposit, taxInclusive: true }, /only one of the two/],
		[paid('-10.00'), deposit, /other than its deposit is given as paid/],
		[{ ...sale, items: [item('30.00', VAT)] }, deposit, /already covers the whole sale/],
		[
			{ ...sale, discountAmount: '5.00', items: [...sale.items, item('-1.00')] },
			deposit,
			/a negative line/,
		],
	])('is not deducted in case %#', (whole, part, wanted) =>
		expect(parts.deductDeposit(whole, part).reason).toMatch(wanted),
	);

	it('is deducted once where the order counts it as paid', () =>
		expect(
			parts.deductDeposit(paid('-35.70'), deposit).value.items.map(({ unitPrice }) => unitPrice),
		).toEqual(['100.00', '-30.00']));

	it("moves its discount to its lines in proportion, beside a line's own", () => {
		const items = [item('125.00', { ...VAT, discountPercent: '20' }), item('300.00')];
		const { value } = parts.withDiscountOnLines({ ...sale, items, discountAmount: '40.00' });
		expect(value).toEqual({
			...sale,
			items: [
				item('125.00', { ...VAT, discountAmount: '35.00' }),
				item('300.00', { discountAmount: '30.00' }),
			],
		});
	});

	it('keeps its total and its tax for any such discount, and never gives a line a negative one', () => {
		for (let cents = 1; cents < 60; cents++)
			for (const taxInclusive of [false, true]) {
				const before = {
					...sale,
					taxInclusive,
					discountAmount: (cents / 100).toFixed(2),
					items: [
						item('9.97', VAT),
						item('0.13', VAT),
						item('4.55', { ...VAT, discountAmount: '0.50' }),
					],
				};
				const { value } = parts.withDiscountOnLines(before);
				expect([priced(value).total, priced(value).tax]).toEqual([
					priced(before).total,
					priced(before).tax,
				]);
				expect(value.items.filter(({ discountAmount }) => discountAmount <= 0)).toEqual([]);
			}
		expect(parts.withDiscountOnLines(sale)).toEqual({ value: sale, warnings: [] });
	});

	it.each([
		['10.00', {}, undefined, ['8.40 at 19']],
		['10.05', {}, undefined, ['8.45 at 19', '-0.01 at 0']],
		['10.05', { taxInclusive: true }, undefined, ['10.05 at 19']],
		['-119.48', {}, '19.04', ['-100.21 at 19', '-0.23 at 0']],
		['-119.48', { taxInclusive: true }, '19.04', ['-119.25 at 19', '-0.23 at 0']],
		['-119.00', {}, '19.04', ['-100.00 at 19']],
		['119.48', {}, '19.04', ['100.40 at 19']],
		['-119.48', {}, '-1', ['-100.40 at 19']],
	])(
		'changes the total by %s on %j, with %s of tax billed, in the lines %j',
		(gross, more, billed = 0, wanted) => {
			const share = (rate, net, charged) => ({
				debt: 'sale',
				tax: { name: 'VAT', rate: new Big(rate) },
				net: new Big(net),
				charged: new Big(charged),
			});
			const lines = parts.linesFor(
				{ ...sale, ...more },
				[share(19, gross, 0)],
				{ name: 'Credit' },
				[share(19, 1, billed), share(7, 1, 50)],
			);
			expect(lines.map(({ unitPrice, taxRate = 0 }) => `${unitPrice} at ${taxRate}`)).toEqual(
				wanted,
			);
		},
	);

	it("takes a shop's refund off the tax, and keeps the tax's note", () => {
		const refunded = {
			...sale,
			items: [item('100.00', { ...VAT, taxNote: 'Note' }), item('-11.90', { name: 'Refunded' })],
		};
		expect(parts.withTaxedRefund(refunded).items[1]).toEqual(
			item('-10.00', { name: 'Refunded', ...VAT, taxNote: 'Note' }),
		);
	});

	it('is told by its key or by its lines', () =>
		expect([
			parts.partOf('deal/deposit'),
			parts.partOf('deal', parts.deductDeposit(sale, deposit).value),
			parts.partOf('deal', sale),
			parts.partOf(null),
		]).toEqual(['deposit', 'final', null, null]));

	it('names its lines in 200 characters, and leaves out a rate that comes to nothing', () => {
		const { items } = parts.buildDeposit(
			{ ...sale, items: [item('100.00', { ...VAT, name: 'x'.repeat(300) }), item('0.01')] },
			'30',
		);
		expect([items.length, items[0].description.length, deposit.items[0].description]).toEqual([
			1,
			200,
			'For: Crate',
		]);
	});
});
