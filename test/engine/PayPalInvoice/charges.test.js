// Mapped lines that say what was charged, and values as shops write them.
const { runNode } = require('../../support/engine');
const { useSimulator } = require('../../support/jest');
const { asJson, INVOICE, LINE } = require('../../support/shop');

const { onBoth } = useSimulator();
const preview = (parameters, item = {}) =>
	runNode({ operation: 'preview', ...parameters }, { items: [item] });
const previewed = async (fields, parameters) =>
	(await preview({ ...asJson({ ...INVOICE, ...fields }), ...parameters })).json[0];
const mapped = (itemFields, more) => ({
	payerEmail: 'payer@example.com',
	itemsMode: 'array',
	itemsJson: '={{ $json.rows }}',
	itemFields: { name: 'what', quantity: 'count', unitPrice: 'each', ...itemFields },
	...more,
});
const ROWS = [
	{ what: 'Pump', count: 3, each: 10, sum: 27, vat: 5.13, type: 'item' },
	{ what: 'Manual', count: 1, each: 5, sum: 5, vat: 0, type: 'item' },
	{ what: 'Subtotal', count: 1, each: 32, sum: 32, vat: 0, type: 'subtotal' },
];
const CHARGED = { lineTotal: 'sum', taxAmount: 'vat', leaveOut: 'type = subtotal' };

onBoth(
	"a line's total and tax are shown as charged, less what is paid, without the subtotal",
	async (merchant) => {
		const parameters = mapped(CHARGED, { expectedTax: '5.13', amountPaid: '7.13' });
		const { totals, content } = merchant.stored(
			await merchant.one('createAndSend', parameters, { items: [{ rows: ROWS }] }),
		);
		expect([totals.total, totals.tax]).toEqual([3000n, 513n]);
		expect(content.items.map(({ name, tax }) => [name, tax?.percent])).toEqual([
			['Pump', '19'],
			['Manual', undefined],
			['Already paid', undefined],
		]);
	},
);

it('a tax that is not the Expected Tax sends nothing', async () => {
	const { text } = await preview(mapped(CHARGED, { expectedTax: '4.55' }), { rows: ROWS });
	expect(text).toMatch(/Expected Tax.*(4\.55.*5\.13|5\.13.*4\.55)/);
});

it('a total that differs names the difference', async () => {
	const item = { rows: ROWS.slice(0, 2), delivery: { cost: '4.90' } };
	expect((await preview(mapped({}, { expectedTotal: '39.90' }), item)).text).toContain(
		'a difference of 4.90',
	);
});

it.each([
	['PT1H30M', {}, '1.5'],
	[5400, { options: { quantityUnit: 'seconds' } }, '1.5'],
])('reads the quantity %s as hours', async (quantity, parameters, hours) =>
	expect((await previewed({ items: [{ ...LINE, quantity }] }, parameters)).items[0].quantity).toBe(
		hours,
	),
);

it('reads dates, entities, discounts and a minimum as shops write them', async () => {
	expect(
		await previewed({
			dueDate: '/Date(2240524800000+0000)/',
			discountAmount: '-40.00',
			allowPartialPayments: true,
			minimumAmountDue: '25%',
			items: [{ ...LINE, name: 'Salt &amp; pepper' }],
		}),
	).toMatchObject({
		dueDate: '2040-12-31',
		total: '100.00',
		minimumAmountDue: '25.00',
		items: [{ name: 'Salt & pepper' }],
	});
});

onBoth('a long name goes on in the description', async (merchant) => {
	const name = Array.from({ length: 60 }, (_, index) => `word${index}`).join(' ');
	const [item] = merchant.stored(await merchant.bill({ items: [{ ...LINE, name }] })).content.items;
	expect(`${item.name} ${item.description}`.replaceAll('…', '').replace(/\s+/g, ' ')).toBe(name);
});

it('a currency that PayPal does not invoice in is refused, in Preview too', async () =>
	expect((await preview(asJson({ ...INVOICE, currencyCode: 'RWF' }))).text).toMatch(
		/Currency.*RWF/,
	));
