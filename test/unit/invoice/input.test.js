// From what a user gives to a sound invoice, or to a message that names the field.
const {
	CHARGED_INVOICE,
	withChargedLines,
} = require('../../../dist/nodes/invoice/input/chargedLines');
const input = require('../../../dist/nodes/invoice/input/invoice');
const { requireReusable, withNameThatFits } = require('../../../dist/nodes/invoice/input/limits');
const { mapLines, nameTaxes } = require('../../../dist/nodes/invoice/input/lineMapping');
const { missing, placeOfField, Problems } = require('../../../dist/nodes/invoice/input/problems');
const { mergeRows } = require('../../../dist/nodes/invoice/input/rows');
const { cautions } = require('../../../dist/nodes/invoice/input/rules');
const { nearest } = require('../../../dist/nodes/invoice/input/shape');

const REST = {
	api: 'rest',
	timezone: 'UTC',
	readsShopValues: true,
	readsAnyNetTerms: true,
	refusesUnknownCurrency: true,
};
const CLASSIC = { ...REST, api: 'classic' };
const FIRST_VERSION = { api: 'rest', timezone: 'UTC' };
const LINE = { name: 'Design', quantity: '2', unitPrice: '50.00' };
const INVOICE = { payerEmail: 'payer@example.com', currencyCode: 'USD', items: [LINE] };
const line = (changes) => ({ items: [{ ...LINE, ...changes }] });

/** What the work gives, or else its problems. */
function outcomeOf(work) {
	const problems = new Problems();
	try {
		const result = work(problems);
		problems.throwIfAny();
		return result;
	} catch (error) {
		if (!error.problems) throw error;
		return error.problems.join('\n');
	}
}
const read = (changes, settings = REST) =>
	outcomeOf(
		(problems) =>
			input.completeInvoice(
				input.readFields({ ...INVOICE, ...changes }, settings, problems),
				settings,
				problems,
			).fields,
	);
const expectOutcome = (outcome, wanted) =>
	wanted instanceof RegExp
		? expect(outcome).toMatch(wanted)
		: expect(outcome).toMatchObject(wanted);

describe('a new invoice', () => {
	const taxes = (count) =>
		Array.from({ length: count }, (_, index) => ({
			...LINE,
			taxName: `T${index}`,
			taxRate: index + 1,
		}));
	it.each(
		[
			[
				{ invoiceDate: '2031-03-01', paymentTerms: 'net 14' },
				{ dueDate: '2031-03-15', paymentTerms: 'DueOnDateSpecified' },
			],
			[
				{ invoiceDate: '2031-03-01', paymentTerms: 'Net30', dueDate: '2031-03-31' },
				{ paymentTerms: 'Net30' },
			],
			[
				{ invoiceDate: '2031-03-01', dueDate: '2031-03-01' },
				{ paymentTerms: 'DueOnDateSpecified' },
			],
			[{ paymentTerms: 'Net60' }, { paymentTerms: 'Net60' }],
			[{ invoiceDate: '2031-03-01', paymentTerms: 'Net90' }, { dueDate: '2031-05-30' }, CLASSIC],
			[{ discountAmount: '-5.00' }, { discountAmount: '5.00' }],
			[{ discountPercent: -10 }, { discountPercent: '10' }],
			[{ minimumAmountDue: '25%', allowPartialPayments: true }, { minimumAmountDue: '25.00' }],
			[{ minimumAmountDue: '25', allowPartialPayments: true }, { minimumAmountDue: '25.00' }],
			[{ minimumAmountDue: 25, allowPartialPayments: true }, { minimumAmountDue: '25.00' }],
			[line({ name: 'Salt &amp; Pepper' }), line({ name: 'Salt & Pepper' })],
			[line({ name: 'Salt &amp; Pepper' }), line({ name: 'Salt &amp; Pepper' }), FIRST_VERSION],
			[line({ name: 7 }), line({ name: '7' })],
			[{ items: [LINE, { name: ' ' }, null] }, { items: [LINE] }],
			[{ items: taxes(10) }, { currencyCode: 'USD' }, CLASSIC],
			[{ items: Array(100).fill(LINE) }, { currencyCode: 'USD' }],
			[{ currencyCode: 'INR' }, { currencyCode: 'INR' }],
			[{ currencyCode: 'ZAR' }, { currencyCode: 'ZAR' }, FIRST_VERSION],
			[{ allowTip: false, ccEmails: [] }, { currencyCode: 'USD' }, CLASSIC],
			[{ shippingTaxName: 'VAT', shippingTaxRate: 0 }, { shippingTaxRate: '0' }],
			[{ reference: '😀'.repeat(120) }, { currencyCode: 'USD' }],
			[
				{ invoiceId: 'INV2', status: 'sent', total: '1.00' },
				line(),
				{ ...REST, amountUnit: 'minor' },
			],
		].map(([given, wanted, settings]) => ({ given, wanted, settings })),
	)('takes case %#', ({ given, wanted, settings }) => expectOutcome(read(given, settings), wanted));

	it.each(
		[
			[/^Payer Email: is missing/, { payerEmail: '' }],
			[/^Payer Email: "x" is not one email address[^\n]*$/, { payerEmail: 'x' }],
			[/^Payer Email: is the merchant's own/, { merchantEmail: 'PAYER@example.com' }],
			[/^Line Items: is empty/, { items: [] }],
			[/^Line Items: has 101 entries/, { items: Array(101).fill(LINE) }],
			[
				/^Line Items: has 1001 entries, and the most is 1000[^\n]*$/,
				{ items: Array(1001).fill(LINE) },
			],
			[/^Line Items: "\[" is not valid JSON[^\n]*$/, { items: '[' }],
			[/^Line Items: use 11 different taxes/, { items: taxes(11) }, CLASSIC],
			[
				/^Line Items: have different units/,
				{ items: ['hours', 'amount'].map((unitOfMeasure) => ({ ...LINE, unitOfMeasure })) },
			],
			[
				/^Tax Name on line 2: "VAT" already has the rate 19/,
				{ items: [19, 7].map((taxRate) => ({ ...LINE, taxName: 'VAT', taxRate })) },
				CLASSIC,
			],
			[
				/^Name on line 1: is missing.*\nQuantity on line 1: is missing/,
				{ items: [{ unitPrice: 1 }] },
			],
			[/^Tax Rate on line 1: is needed with Tax Name/, line({ taxName: 'VAT' })],
			[/^Unit Price on line 1: is empty, and empty is not zero/, line({ unitPrice: '' })],
			[/^Unit Price on line 1: 1000001.00 is outside/, line({ unitPrice: 1_000_001 })],
			[/^Quantity on line 1: -1 is outside/, line({ quantity: -1 }), CLASSIC],
			[
				/^Name on line 1: is longer than PayPal's 200/,
				line({ name: 'x'.repeat(201) }),
				FIRST_VERSION,
			],
			[/^Discount Amount: cannot be used together/, { discountPercent: 5, discountAmount: 5 }],
			[/^Discount Amount: "-5" is negative/, { discountAmount: '-5' }, FIRST_VERSION],
			[/^Discount Amount: "some" is not a number/, { discountAmount: 'some' }],
			[/^Total: comes to -1.00/, { discountAmount: 101 }],
			[/^Currency Code: PayPal does not invoice in ZAR/, { currencyCode: 'ZAR' }],
			[/^Due Date: is needed with these/, { paymentTerms: 'DueOnDateSpecified' }],
			[/^Due Date: 2031-02-28 is before/, { invoiceDate: '2031-03-01', dueDate: '2031-02-28' }],
			[
				/^Due Date: 2031-03-02 contradicts/,
				{ invoiceDate: '2031-03-01', dueDate: '2031-03-02', paymentTerms: 'Net14' },
			],
			[/^Due Date: 2031-03-02 contradicts/, { dueDate: '2031-03-02', paymentTerms: 'NoDueDate' }],
			[
				/^Invoice Date: "soon" is not a date[^\n]*$/,
				{ invoiceDate: 'soon', dueDate: '2031-03-31', paymentTerms: 'Net30' },
			],
			[/^Payment Terms: "Net 14" is not known/, { paymentTerms: 'Net 14' }, FIRST_VERSION],
			[
				/^Payment Terms: Net60: only PayPal's REST/,
				{ paymentTerms: 'Net60' },
				{ ...FIRST_VERSION, api: 'classic' },
			],
			[/^Shipping Amount: is needed/, { shippingTaxName: 'VAT', shippingTaxRate: 19 }],
			[/^Minimum Amount Due: works only with/, { minimumAmountDue: 5 }],
			[/^Minimum Amount Due: "25%" is not a number/, { minimumAmountDue: '25%' }, FIRST_VERSION],
			[/^Allow Tip: only PayPal's REST/, { allowTip: true }, CLASSIC],
			[/^CC Emails: only PayPal's REST/, { ccEmails: 'a@example.com' }, CLASSIC],
			[/^Tax ID in Billing Info: .* Put it in Custom Value/, { billingInfo: { taxId: '1' } }],
			[/^Phone in Billing Info: "555" is not a phone number/, { billingInfo: { phone: '555' } }],
			[/^Country Code in Billing Info: is needed/, { billingInfo: { address: { city: 'Bonn' } } }],
			[
				/^Address Line 1 in Billing Info: is needed/,
				{ billingInfo: { address: { city: 'Bonn', countryCode: 'DE' } } },
				CLASSIC,
			],
			[/^Billing Info: 5 is not an object/, { billingInfo: 5 }],
			[/^"items\[0\].price" is not a field. Did you mean "unitPrice"/, line({ price: 5 })],
			[/^"total" is not a field/, { total: '1.00', status: 'sent' }],
		].map(([wanted, given, settings]) => [wanted, given, settings]),
	)('refuses with %s', (wanted, given, settings) => expectOutcome(read(given, settings), wanted));

	it("drops a sheet's 0 in the discount column that is not used", () =>
		expect(
			[
				[10, 0],
				[0, 5],
				[0, ''],
			].map(([discountPercent, discountAmount]) => {
				const fields = read({ discountPercent, discountAmount });
				return [fields.discountPercent, fields.discountAmount];
			}),
		).toEqual([
			['10', undefined],
			[undefined, '5.00'],
			['0', undefined],
		]));

	it('states both of its tax switches, as the APIs differ in their defaults', () =>
		expect(read({})).toMatchObject({ taxInclusive: false, taxCalculatedAfterDiscount: false }));

	it('has no details for a party whose fields are all empty', () =>
		expect(read({ billingInfo: { firstName: '' }, note: null })).toEqual(read({})));

	it('warns of a rate below 1 only where such a rate is neither refused nor explained', () =>
		expect(
			[{}, { refusesUnclearRates: true }, { rateFormat: 'percent' }].map(
				(settings) => cautions(line({ taxRate: '0.19' }), settings).length,
			),
		).toEqual([1, 0, 0]));
});

describe('a change', () => {
	const current = {
		...INVOICE,
		tag: { key: 'deal' },
		memoMark: 'adjusted',
		note: 'Thanks',
		saveItems: false,
	};
	const change = (changes, stored = current) =>
		outcomeOf((problems) => input.changedInvoice(stored, changes, REST, problems));

	it('keeps all that it does not name, and clears what is null', () =>
		expect(change({ note: null, terms: 'Net' })).toEqual({
			...current,
			note: undefined,
			terms: 'Net',
		}));

	it('of currency reads the amounts that stay anew, and keeps the tag and the mark', () => {
		const { saveItems, ...stored } = current;
		expect(change({ currencyCode: 'JPY' }, stored)).toMatchObject({
			tag: current.tag,
			memoMark: 'adjusted',
			...line({ unitPrice: '50' }),
		});
		expect(change({ currencyCode: 'JPY' }, { ...stored, ...line({ unitPrice: '50.50' }) })).toMatch(
			/too fine/,
		);
	});

	it('is not refused for what PayPal already has', () =>
		expect(change({ note: 'New' }, { ...current, reference: 'x'.repeat(121) })).toMatchObject({
			note: 'New',
		}));

	it.each([
		[{ items: [] }, /^Line Items: is empty. Give at least one/],
		[{ number: null }, /^Invoice Number: cannot be cleared/],
		[{ merchantMemo: 'x'.repeat(490) }, /^Merchant Memo: leaves no room.*by 15 characters/],
	])('%j is refused', (changes, wanted) =>
		expect(
			change(changes, {
				...current,
				tag: { kind: 'key', key: 'deal', fingerprint: 'AAAAAAAA' },
				memoMark: undefined,
				note: undefined,
			}),
		).toMatch(wanted),
	);

	it('that is empty is refused, unless a field was refused already', () =>
		expect(
			[[{}], [{ note: 'x' }], [{}, 'Note: is wrong.']].map(([changes, ...earlier]) =>
				outcomeOf((problems) => {
					problems.list.push(...earlier);
					input.requireSomeChange(changes, problems);
				}),
			),
		).toEqual([expect.stringMatching(/nothing to change/), undefined, 'Note: is wrong.']));
});

it.each([
	[{ number: '1' }, /^Invoice Number: belongs to one invoice/],
	[{ paymentTerms: 'Net14' }, /^Payment Terms: Net14 works on single invoices only/],
])('a template cannot have %j', (fields, wanted) =>
	expect(outcomeOf((problems) => requireReusable(fields, 'template', problems))).toMatch(wanted),
);

it('a long name goes on in the description, from a space in its second half', () => {
	const fitted = (name) => withNameThatFits({ name, description: 'More' }, 'classic');
	const [word, half] = ['x'.repeat(60), 'y'.repeat(40)];
	expect([word, `${half} ${half}`, `A ${word}`].map(fitted)).toEqual([
		{ name: word, description: 'More' },
		{ name: half, description: `${half}\nMore` },
		{ name: `A ${word.slice(2)}`, description: 'xx\nMore' },
	]);
});

describe('lines that say what they were charged', () => {
	const charged = (items, more) =>
		outcomeOf((problems) => {
			const fields = input.readFields(
				{ currencyCode: 'USD', items: items.map((item) => ({ name: 'Crate', ...item })), ...more },
				REST,
				problems,
				{ shape: CHARGED_INVOICE },
			);
			const shown = withChargedLines(fields, problems);
			return { total: shown.total, ...shown.fields, ...shown.fields.items[0] };
		});
	it.each([
		[
			{ quantity: 2, unitPrice: 50, lineTotal: 90 },
			{ total: '90.00', discountAmount: '10.00' },
		],
		[
			{ quantity: 2, unitPrice: 50, discountPercent: 10, taxAmount: 9 },
			{ total: '99.00', taxRate: '10' },
		],
		[
			{ quantity: 2, unitPrice: 50, discountAmount: 10, taxAmount: 9 },
			{ total: '99.00', taxRate: '10' },
		],
		[
			{ quantity: 2, unitPrice: 50, lineTotal: 119, taxAmount: 19 },
			{ total: '119.00', unitPrice: '50.00', taxRate: '19' },
		],
		[
			{ quantity: 2, unitPrice: 50, lineTotal: 100, taxAmount: 19 },
			{ total: '119.00', taxRate: '19' },
		],
		[{ quantity: 3, unitPrice: '3.33', lineTotal: '10.02' }, { total: '10.02' }],
		[
			{ quantity: 3, unitPrice: '3.33', lineTotal: '10.04' },
			/^Line Total on line 1: 10.04 is more than 3 × 3.33/,
		],
		[{ quantity: 1, unitPrice: 0, lineTotal: 5 }, { total: '5.00' }],
		[{ taxAmount: 1 }, /^Unit Price on line 1: is missing, and so is the Line Total/],
		[
			{ lineTotal: 100, taxRate: 19, taxAmount: 7 },
			/^Line Items: the tax charged on "Crate" is 7.00/,
		],
	])('%j gives %s', (item, wanted) => expectOutcome(charged([item]), wanted));

	it('share a discount on the whole invoice, and keep Tax Inclusive', () => {
		expect(
			charged([{ lineTotal: 100 }, { lineTotal: 300 }], {
				discountPercent: 10,
				taxInclusive: true,
			}),
		).toMatchObject({ total: '360.00', discountAmount: '10.00', taxInclusive: true });
		expect(
			charged([{ unitPrice: 100, lineTotal: 119, taxAmount: 19 }], { taxInclusive: true }),
		).toMatch(/119 is more than 1 × 100/);
	});
});

describe("another system's list", () => {
	const PATHS = { name: 'title', lineTotal: 'sum' };
	const names = (leaveOut) =>
		mapLines(
			[
				{ title: 'A', sum: 1, type: 'Sub Total', parent: 7 },
				{ title: 'B', sum: 1, type: 'item', parent: 0 },
				{ title: 'C', sum: 1, parent: false },
			],
			{ ...PATHS, leaveOut },
			new Problems(),
		)
			.map(({ name }) => name)
			.join('');

	it('loses the entries that meet a rule', () =>
		expect(
			['', 'parent', 'type = subtotal', 'type != "item"', 'parent; type == item'].map(names),
		).toEqual(['ABC', 'BC', 'BC', 'B', 'C']));

	it.each([
		[
			[{ title: 'A', sum: 1, quantity: 2 }, { title: 'B', sum: 1 }, {}, 'C'],
			PATHS,
			[{ quantity: 2 }, { name: 'B' }, {}, 'C'],
		],
		[[], { name: 'title' }, []],
		[
			[{ title: 'A', quantity: 1 }],
			{ name: 'title' },
			/^Unit Price in Line Item Fields: no line item has "unitPrice"; they have "title", "quantity"/,
		],
		[[{ sum: 1 }], { lineTotal: 'sum' }, /^Name in Line Item Fields/],
		[[{ title: 'A', sum: 1 }, { other: 1 }], PATHS, /has none of the mapped fields/],
	])('%j with %j gives %s', (list, paths, wanted) =>
		expectOutcome(
			outcomeOf((problems) => mapLines(list, paths, problems)),
			wanted,
		),
	);

	it('gets a name for each rate that has none', () => {
		const items = [{ taxRate: '19' }, { taxRate: '7', taxName: 'Low' }, {}];
		nameTaxes(items);
		expect(items.map(({ taxName }) => taxName)).toEqual(['Tax 19%', 'Low', undefined]);
	});
});

it("an order's rows fill each other's gaps, and each disagreement is named once", () => {
	const merged = (...rows) => outcomeOf((problems) => mergeRows(rows, problems));
	expect(
		merged(
			{ payerEmail: 'A@example.com', billingInfo: { firstName: 'Ann' }, items: [1] },
			{ payerEmail: 'a@example.com', billingInfo: { lastName: 'Lee' }, note: 'Hi', items: [2] },
		),
	).toEqual({
		payerEmail: 'A@example.com',
		billingInfo: { firstName: 'Ann', lastName: 'Lee' },
		note: 'Hi',
		items: [1, 2],
	});
	expect(merged({ note: 'a' }, { note: 'A' }, { note: 'b' })).toBe(
		'Note: the rows of this order disagree: "a" and "A". Make them the same.',
	);
	expect(merged({ payerEmail: 'a@example.com' }, { payerEmail: 'b@example.com' })).toMatch(
		/disagree/,
	);
});

it('a mistyped name leads to the nearest, and a strange one to none', () =>
	expect(
		['price', 'quantty', 'the unit price', 'it', 'colour'].map((name) =>
			nearest(name, ['quantity', 'unitPrice']),
		),
	).toEqual(['unitPrice', 'quantity', 'unitPrice', undefined, undefined]));

it('a problem names its field as the editor does, and its path only where the user wrote JSON', () => {
	const problems = Object.assign(new Problems(), { inJson: /^items/ });
	problems.add('items[1].taxRate', missing('taxRate'));
	problems.add('note', missing('note', ''));
	expect([...problems.list, placeOfField('seller.vatId')]).toEqual([
		'Tax Rate on line 2 (items[1].taxRate): is missing. Enter a value.',
		'Note: is empty. Enter a value.',
		'VAT ID in Seller',
	]);
});
