// What an update changes, and how an invoice differs from what was asked for.
const { applyChanges, sameFields, untakenChanges } = require('../../../dist/nodes/invoice/changes');
const {
	billingDifferences,
	dateDifferences,
	editedDates,
} = require('../../../dist/nodes/invoice/compare');
const { atExpectedTotal } = require('../../../dist/nodes/invoice/expectedTotal');
const { priced } = require('../../../dist/nodes/invoice/totals');
const { Big } = require('../../../dist/nodes/vendor');

const LINE = { name: 'Design', quantity: '2', unitPrice: '50.00', taxName: 'VAT', taxRate: '19' };
const FIELDS = { currencyCode: 'EUR', items: [LINE], invoiceDate: '2031-03-01' };
const NET_30 = { ...FIELDS, paymentTerms: 'Net30', dueDate: '2031-03-31' };
const DATED = { ...NET_30, paymentTerms: 'DueOnDateSpecified' };

it.each([
	[{ discountAmount: '5' }, { discountPercent: '5' }, { discountPercent: '5' }],
	[{ discountPercent: '5' }, { discountAmount: '5' }, { discountAmount: '5' }],
	[{ minimumAmountDue: '5' }, { allowPartialPayments: false }, { allowPartialPayments: false }],
	[{ minimumAmountDue: '5' }, { note: 'Hi' }, { minimumAmountDue: '5', note: 'Hi' }],
	[NET_30, { dueDate: '2031-04-05' }, { ...DATED, dueDate: '2031-04-05' }],
	[NET_30, { dueDate: '2031-03-31' }, NET_30],
	[NET_30, { dueDate: null }, { ...FIELDS, paymentTerms: 'NoDueDate' }],
	[NET_30, { paymentTerms: 'Net10' }, { ...FIELDS, paymentTerms: 'Net10' }],
	[
		NET_30,
		{ invoiceDate: '2031-03-02' },
		{ ...NET_30, invoiceDate: '2031-03-02', dueDate: undefined },
	],
	[DATED, { invoiceDate: '2031-03-02' }, { ...DATED, invoiceDate: '2031-03-02' }],
])(
	'of two fields that exclude each other, the one just set wins: case %#',
	(current, changes, wanted) => expect(applyChanges(current, changes)).toEqual(wanted),
);

it('two sets of fields are the same however each spells what is off or computed', () => {
	const tag = { kind: 'key', key: 'deal' };
	const pairs = {
		off: [FIELDS, { ...FIELDS, allowTip: false, items: [{ ...LINE, unitOfMeasure: 'quantity' }] }],
		computed: [NET_30, { ...NET_30, dueDate: undefined }],
		moved: [
			{ ...FIELDS, tag },
			{ ...FIELDS, tag: { ...tag, isMoved: true } },
		],
		otherKey: [
			{ ...FIELDS, tag },
			{ ...FIELDS, tag: { ...tag, key: 'other' } },
		],
		otherDay: [DATED, { ...DATED, dueDate: '2031-04-01' }],
		on: [FIELDS, { ...FIELDS, taxInclusive: true }],
	};
	expect(Object.keys(pairs).filter((name) => sameFields(...pairs[name]))).toEqual([
		'off',
		'computed',
		'moved',
	]);
});

it('a change is untaken only if it was asked for and PayPal has the old value', () =>
	expect(
		untakenChanges(
			{ note: 'a', terms: 'a', reference: 'a' },
			{ note: 'b', terms: 'b', reference: 'a' },
			{ note: 'a', terms: 'b', reference: 'a' },
		),
	).toEqual(['Note']));

const fieldsIn = (differences) => differences.map((each) => each.split(' is ')[0]);

it.each([
	[
		{},
		{
			note: "PayPal's own",
			items: [{ ...LINE, name: ' design ', unitPrice: '50', description: 'More' }],
		},
		[],
	],
	[{}, { taxCalculatedAfterDiscount: true }, []],
	[{}, { taxInclusive: true }, ['Tax Inclusive']],
	[{ note: 'Hi' }, { shippingAmount: '5' }, ['Note', 'Shipping Amount']],
	[
		{},
		{ items: [{ ...LINE, name: 'Layout', quantity: '3' }] },
		['Name on line 1', 'Quantity on line 1'],
	],
	[{}, { items: [LINE, LINE] }, ['the number of line items']],
])('asking for %j and finding %j differs in %j', (asked, found, wanted) =>
	expect(fieldsIn(billingDifferences({ ...FIELDS, ...asked }, { ...FIELDS, ...found }))).toEqual(
		wanted,
	),
);

it.each([
	[{}, []],
	[NET_30, ['Payment Terms']],
	[{ ...DATED, dueDate: '2031-04-01' }, ['Due Date']],
	[{ ...DATED, invoiceDate: '2031-03-02' }, ['Invoice Date']],
	[{ paymentTerms: 'NoDueDate' }, ['Payment Terms']],
])('the dates of %j differ from a set due date in %j', (asked, wanted) =>
	expect(fieldsIn(dateDifferences(asked, DATED))).toEqual(wanted),
);

it.each([
	['the same dates', NET_30, []],
	['no dates of its own', { paymentTerms: 'Net30' }, []],
	['dates that have moved with the calendar', { ...NET_30, invoiceDate: '2031-03-11' }, []],
	['a day more, as in another time zone', { ...NET_30, invoiceDate: '2031-03-12' }, []],
	['later dates', { ...NET_30, invoiceDate: '2031-03-13' }, ['Invoice Date', 'Due Date']],
	['an earlier due date', { ...DATED, dueDate: '2031-03-30' }, ['Due Date']],
	['no due date', { ...FIELDS, paymentTerms: 'NoDueDate' }, ['Due Date']],
])('a draft that is ten days old, against an item with %s', (_, asked, wanted) =>
	expect(
		fieldsIn(editedDates(asked, { ...NET_30, createdAt: '2031-03-01T20:00:00Z' }, '2031-03-11')),
	).toEqual(wanted),
);

describe('an invoice of 119.00 for two units', () => {
	const against = (expected, allowed = 0) =>
		atExpectedTotal(priced(FIELDS), expected, new Big(allowed));

	it('shows a difference within the allowance as rounding', () =>
		expect(against('118.98', '0.02').value.customAmountValue).toBe('-0.02'));

	it('may be off by a cent for its line and for each unit, and is otherwise mapped wrongly', () => {
		expect(against('119.03').reason).toMatch(
			/\(lines 100.00, tax 19.00\), a difference of 0.03.*Rounding Allowance in Options to 0.03/,
		);
		expect(against('119.04').reason).toMatch(/Check that every line/);
	});
});
