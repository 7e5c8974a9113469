// The right amount, or nothing.
const { fromUnits, toUnits } = require('../../simulator/amounts');
const { NEWEST, runNode } = require('../../support/engine');
const { fc, useSimulator } = require('../../support/jest');
const { daysFromNow } = require('../../support/seed');
const { asJson, FROM_ITEM, INVOICE, LINE, on } = require('../../support/shop');

const { onBoth, onOne } = useSimulator();
const preview = (parameters, items, typeVersion = NEWEST) =>
	runNode({ operation: 'preview', ...parameters }, { items, settings: { typeVersion } });
const order = (fields, more) => ({ ...asJson({ ...INVOICE, ...fields }), ...more });
const line = (more) => ({ items: [{ ...LINE, ...more }] });
const VAT = { taxName: 'VAT', taxRate: 20 };

describe.each(require('../../cases/orders.json').cases)(
	'$why',
	({ parameters, input, totals, refused, dueDate }) => {
		onBoth(refused ? 'sends nothing' : 'is billed', async (merchant) => {
			const { json, text } = await merchant.run(
				'createAndSend',
				{ payerEmail: 'payer@example.com', ...parameters },
				{ items: input },
			);
			const stored = [...merchant.account.invoices.values()];
			for (const words of refused ?? []) expect(text).toContain(words);
			expect(json.map(({ total }) => total)).toEqual(totals ?? []);
			expect(stored.map((invoice) => fromUnits(invoice.totals.total, invoice.currency))).toEqual(
				totals ?? [],
			);
			expect(stored.filter(({ stage }) => stage === 'DRAFT')).toEqual([]);
			if (dueDate) expect([json[0].dueDate, stored[0].dueDate]).toEqual([dueDate, dueDate]);
		});
	},
);

describe('Expected Total', () => {
	const cents = (max) =>
		fc.integer({ min: 0, max }).map((units) => fromUnits(BigInt(units), 'USD'));
	const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
	const lines = fc
		.record({
			name: fc.constant('Work'),
			quantity: fc.constantFrom(1, 3, '0:20', '2.5'),
			unitPrice: fc.oneof(
				cents(99_999),
				fc
					.integer({ min: 1, max: 9_999_999 })
					.map((units) => `0${units}`.replace(/(.{1,5})$/, '.$1')),
			),
			discountPercent: maybe(fc.constantFrom(5, '33.33')),
			tax: maybe(fc.constantFrom(7, 19, '8.875')),
		})
		.map(({ tax, ...rest }) => ({ ...rest, ...(tax && { taxName: `T${tax}`, taxRate: tax }) }));
	const orders = fc.record({
		items: fc.array(lines, { minLength: 1, maxLength: 4 }),
		discountPercent: maybe(fc.constant(10)),
		taxInclusive: fc.boolean(),
		shippingAmount: maybe(cents(999)),
		custom: maybe(cents(500)),
		off: fc.integer({ min: -6, max: 6 }),
	});

	onBoth('is what is sent, or nothing is sent', async (merchant) => {
		const samples = fc.sample(orders, 150).map(({ custom, off, ...fields }) => ({
			off,
			invoice: {
				...INVOICE,
				...fields,
				...(custom && { customAmountLabel: 'Packing', customAmountValue: custom }),
			},
		}));
		const near = await preview(
			{ ...FROM_ITEM, expectedTotal: '0', options: { roundingAllowance: '999999' } },
			samples.map(({ invoice }) => invoice),
		);
		const items = samples.map(({ invoice, off }, index) => {
			const rounding =
				toUnits(near.json[index].customAmountValue, 'USD') -
				toUnits(invoice.customAmountValue, 'USD');
			return { ...invoice, expectedTotal: fromUnits(BigInt(off) - rounding, 'USD') };
		});
		const { json } = await merchant.run(
			'createAndSend',
			{ ...FROM_ITEM, options: { roundingAllowance: '0.03' } },
			{ items, settings: { onError: 'continueRegularOutput' } },
		);
		const sent = json.map(
			({ invoiceId }) =>
				invoiceId && fromUnits(merchant.account.find(invoiceId).totals.total, 'USD'),
		);
		expect(sent).toEqual(
			items.map(({ expectedTotal }, index) =>
				Math.abs(samples[index].off) <= 3 && !expectedTotal.startsWith('-')
					? expectedTotal
					: undefined,
			),
		);
		expect(merchant.account.emails).toHaveLength(sent.filter(Boolean).length);
		expect(sent.filter(Boolean).length).toBeGreaterThan(40);
	});

	it.each([
		[/Amount Unit/, {}, '14000'],
		[
			/tax 0.28.*Rate Format/,
			line({ taxName: 'VAT', taxRate: 0.2 }),
			'168',
			{ rateFormat: 'percent' },
		],
		[/difference of 28.00.*Tax Inclusive/, line(VAT), '140'],
		[
			/difference of 8.00.*Tax Calculated After Discount/,
			line({ ...VAT, discountAmount: 40 }),
			'128',
		],
		[/line discounts 5.00/, line({ discountAmount: 5 }), '130'],
		[/Rounding Allowance in Options to 0.01/, {}, '140.01'],
		[
			/\(lines 140.00, shipping 4.00, tax 28.00\).*every line/,
			{ ...line(VAT), shippingAmount: 4 },
			'500',
		],
		[/mapped, but empty/, {}, '={{ $json.absent }}'],
		[/mapped, but empty/, { expectedTotal: null }, ''],
	])('that differs is explained with %s', async (words, fields, expectedTotal, options = {}) =>
		expect((await preview(order(fields, { expectedTotal, options }))).text).toMatch(words),
	);

	it('is in minor units too, and its allowance is not', async () => {
		const { json } = await preview(
			order(line({ unitPrice: 7000 }), {
				expectedTotal: '14002',
				options: { amountUnit: 'minor', roundingAllowance: '0.02' },
			}),
		);
		expect(json[0]).toMatchObject({
			total: '140.02',
			customAmountLabel: 'Rounding',
			customAmountValue: '0.02',
		});
	});

	onBoth(
		"stops the draft if PayPal's own total is a cent off, also on a repeat",
		async (merchant) => {
			merchant.account.on('change', (_, invoice) => (invoice.totals.total = 14_001n));
			const parameters = order({}, { expectedTotal: '140', deduplicationKey: 'D-1' });
			for (let run = 0; run < 2; run++)
				expect(await merchant.error('createAndSend', parameters)).toMatch(
					/was not sent.*140.01.*140.00/,
				);
			expect([merchant.account.invoices.size, merchant.account.emails]).toEqual([1, []]);
		},
	);

	onOne('classic', 'takes a create, a read and a send', async (merchant) => {
		await merchant.bill({}, { expectedTotal: '140' });
		expect(merchant.calls().map(({ operation }) => operation)).toEqual([
			'CreateInvoice',
			'GetInvoiceDetails',
			'SendInvoice',
		]);
	});
});

describe('line mapping', () => {
	const mapped = (itemFields, lines) =>
		preview(
			{
				payerEmail: 'a@example.com',
				itemsMode: 'array',
				itemsJson: '={{ $json.lines }}',
				itemFields,
			},
			[{ lines }],
		);

	it('reaches into lists, names a bare rate, and passes over an empty list', async () => {
		const lines = [
			{ title: 'A', quantity: 1, price: 10, taxes: [{ rate: 19 }], description: { html: '' } },
			{ title: 'B', quantity: 1, price: 5, taxes: [] },
		];
		for (const taxRate of ['taxes[0].rate', 'taxes.0.rate', 'taxes.rate']) {
			expect(
				(await mapped({ name: 'title', unitPrice: 'price', taxRate }, lines)).json[0].items,
			).toEqual([
				{ name: 'A', quantity: '1', unitPrice: '10.00', taxName: 'Tax 19%', taxRate: '19' },
				{ name: 'B', quantity: '1', unitPrice: '5.00' },
			]);
		}
	});

	it.each([
		[/none of the mapped fields/, { kind: 'shipping', cost: 5 }],
		[/Unit Price on line 2/, { name: 'B', quantity: 1, price: [1, 2] }],
	])('drops no entry: %s', async (words, entry) =>
		expect(
			(await mapped({ unitPrice: 'price' }, [{ name: 'A', quantity: 1, price: 1 }, entry])).text,
		).toMatch(words),
	);
});

it.each([
	[/written in whole currency/, line({ unitPrice: '49.00' }), { amountUnit: 'minor' }],
	[/above 1, but Rate Format is Fraction/, line(VAT), { rateFormat: 'fraction' }],
	[/0 to 10000/, line({ quantity: 10_001 }), { checkFor: 'classic' }],
	[
		/contradicts the Payment Terms/,
		{ invoiceDate: '2131-03-04', paymentTerms: 'net 14', dueDate: '2131-03-05' },
	],
])('refuses with %s', async (words, fields, options = {}) =>
	expect((await preview(order(fields, { options }))).text).toMatch(words),
);

it('reads hours with seconds, and says when they do not come out even', async () => {
	expect((await preview(order(line({ quantity: '1:30:00' })))).json[0]).toMatchObject({
		total: '105.00',
		warnings: [],
	});
	expect((await preview(order(line({ quantity: '0:20' })))).json[0].warnings).toEqual([
		expect.stringContaining('0.33333 hours'),
	]);
});

it('leaves version 1 as it was', async () => {
	const [json] = (
		await preview(order(line({ taxName: 'VAT', taxRate: 0.5, discountAmount: 40 })), undefined, 1)
	).json;
	expect(json.total).toBe('100.70');
	expect(json).not.toHaveProperty('deduplicationKey');
});

onBoth('counts any Net N from the invoice date, in Create and in Update', async (merchant) => {
	const invoice = await merchant.bill({ paymentTerms: 'Net 60 days' });
	expect((await merchant.get(invoice)).dueDate).toBe(daysFromNow(60));
	expect(
		(await merchant.one('update', { ...on(invoice), updateFields: { paymentTerms: 'Net7' } }))
			.dueDate,
	).toBe(daysFromNow(7));
});

onBoth(
	'stops every item of a key whose items differ or cannot be read, and no other',
	async (merchant) => {
		const rows = [
			['A', 1],
			['B', 1],
			['A', 2],
			['B', 1],
			['C', 1],
			['C', 'x'],
		].map(([key, price]) => ({ key, price }));
		const parameters = {
			payerEmail: 'a@example.com',
			deduplicationKey: '={{ $json.key }}',
			items: { item: [{ name: 'Part', unitPrice: '={{ $json.price }}' }] },
		};
		const { json } = await merchant.run('createAndSend', parameters, {
			items: rows,
			settings: { onError: 'continueRegularOutput' },
		});
		const stopped = { error: expect.stringContaining('Group Rows By') };
		expect(json).toMatchObject([
			stopped,
			{ alreadyExisted: false },
			stopped,
			{ alreadyExisted: true },
			stopped,
			{ error: expect.stringContaining('not a number') },
		]);
		expect(merchant.account.emails).toHaveLength(1);
	},
);
