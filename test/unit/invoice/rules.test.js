// Small rules of the invoice's model, each with the case that tells it from its opposite.
const { accountOf } = require('../../../dist/nodes/invoice/account');
const days = require('../../../dist/nodes/invoice/days');
const {
	causedBy,
	isChosen,
	namesIn,
	paymentSourceIn,
} = require('../../../dist/nodes/invoice/event');
const {
	allocate,
	wireDecimal,
	wireDiscount,
	wireMoney,
} = require('../../../dist/nodes/invoice/money');
const { readNumberSeries } = require('../../../dist/nodes/invoice/numberSeries');
const { hasTiming } = require('../../../dist/nodes/invoice/reminders');
const { isUnnamed } = require('../../../dist/nodes/invoice/input/limits');
const { TaxRates } = require('../../../dist/nodes/invoice/sale/taxRates');
const { Big } = require('../../../dist/nodes/vendor');

it('a trigger with no event chosen wants all but views and disputes', () =>
	expect(['paid', 'refunded', 'viewed', 'reversed'].filter((event) => isChosen(event, []))).toEqual(
		['paid', 'refunded'],
	));

it.each([
	['rest', ['Net14']],
	['classic', ['Net14', 'Net60']],
])('%s has no name for the terms %s', (api, unnamed) =>
	expect(['Net14', 'Net30', 'Net60', undefined].filter((terms) => isUnnamed(terms, api))).toEqual(
		unnamed,
	),
);

it('a price excludes its tax unless its system says otherwise, so 5% and 9.5% on top of that are 14.975%', () => {
	const taxes = [
		{ name: 'GST', rate: new Big(5), amount: new Big('50.00') },
		{ name: 'QST', rate: new Big('9.5'), amount: new Big('99.75') },
	];
	const lines = new TaxRates('CAD').apply([{ name: 'Design', amount: new Big(1000), taxes }]);
	expect(lines.map(({ tax }) => tax.rate.toFixed())).toEqual(['14.975']);
});

it('a payment that PayPal gives without an amount has the rest of what was paid, on its own day', () => {
	const { movements } = accountOf({
		status: 'markedAsPaid',
		invoiceDate: '2031-03-01',
		total: '100.00',
		amountPaid: '100.00',
		amountDue: '0.00',
		amountRefunded: '0.00',
		payments: [
			{ amount: '30.00', date: '2031-03-10' },
			{ amount: null, date: '2031-04-02' },
		],
	});
	expect(
		movements.filter(({ kind }) => kind === 'payment').map(({ day, amount }) => `${day} ${amount}`),
	).toEqual(['2031-03-10 30', '2031-04-02 70']);
});

it("a moment falls on PayPal's day, unless it names that day itself", () =>
	expect(
		['2031-03-05T03:00:00Z', '2031-03-05T03:00:00-08:00', '2031-03-05', 'March', undefined].map(
			days.wireDay,
		),
	).toEqual(['2031-03-04', '2031-03-05', '2031-03-05', undefined, undefined]));

it('a month is closed once it is over both here and in California', () =>
	expect(
		[
			['2031-03-31', '2031-04-01'],
			['2031-03-31', '2031-03-31'],
			[null, '2031-04-01'],
		].map(([day, atPayPal]) => days.isInClosedMonth(day, { here: '2031-04-01', atPayPal })),
	).toEqual([true, false, false]));

it('terms give a due date only with an invoice date', () =>
	expect(
		[
			{ paymentTerms: 'DueOnReceipt', invoiceDate: '2031-03-01' },
			{ paymentTerms: 'Net10' },
			{ dueDate: '2031-03-09' },
		].map(days.dueDateOf),
	).toEqual(['2031-03-01', null, '2031-03-09']));

it("PayPal's figures are read only where they are numbers, and its discount as it was given", () => {
	expect([
		wireDecimal('1.50'),
		wireDecimal('x'),
		wireMoney('1.5', 'EUR'),
		wireMoney('x', 'EUR'),
	]).toEqual(['1.5', undefined, '1.50', undefined]);
	expect(
		[['10', '5'], ['0', '5'], ['0'], [undefined, '5']].map((given) => wireDiscount(...given)),
	).toEqual([
		{ discountPercent: '10' },
		{ discountAmount: '5' },
		{ discountPercent: '0' },
		{ discountAmount: '5' },
	]);
});

it('an amount is shared out to the cent, and not at all among weights of nothing', () =>
	expect(
		[
			[1, 1, 1],
			[0, 0],
		].map((weights) => allocate(new Big(1), weights.map(Big), 'EUR').join()),
	).toEqual(['0.33,0.34,0.33', '0,0']));

it('an event names its payment, its amount and its source only as far as they are sure', () => {
	const [online, cheque] = [
		{ transactionId: 'A', amount: '5.00', viaPayPal: true },
		{ transactionId: 'B', amount: '5.00', note: null },
	];
	expect([
		causedBy('refunded', [online]),
		causedBy('paid', [online, cheque]),
		causedBy('paid', [online, cheque, { amount: '6.00' }]),
		causedBy('paid', []),
	]).toEqual([
		{ amount: '-5.00', transactionId: 'A' },
		{ amount: '5.00', transactionId: null },
		{ amount: null, transactionId: null },
		{ amount: null, transactionId: null },
	]);
	const sourceOf = (event, amount, transactionId) =>
		paymentSourceIn([online, cheque], { event, amount, transactionId });
	expect([
		sourceOf('paid', '5.00', 'A'),
		sourceOf('partiallyPaid', null, 'B'),
		sourceOf('paid', '5.00', null),
		sourceOf('paid', '0.00', 'A'),
		sourceOf('refunded', '5.00', 'A'),
	]).toEqual(['payPal', 'other', null, null, null]);
	expect(['deal/deposit', null].map((key) => namesIn(key).dealKey)).toEqual(['deal', null]);
});

it.each([
	['2031-0001', '2031-0012'],
	['001/2031', '012/2031'],
	['001/31', '012/31'],
	['31-001', '31-012'],
	['7-31', '7-12'],
	['2031-03-1', '2031-03-12'],
	['001/03/2031', '012/03/2031'],
	['2031', '0012'],
	['INV', undefined],
	['1'.repeat(15), undefined],
	[`${'A'.repeat(24)}1`, undefined],
])('the series that starts at %s has %s in twelfth place', (first, wanted) =>
	expect(readNumberSeries(first).numberAt?.(12)).toBe(wanted),
);

it('a series knows its own numbers, and goes on after its longest run', () => {
	const series = readNumberSeries('A-010-x');
	expect(
		['a-011-X', 'B-011-x', 'A-11-x', 'A-1000-x'].map((number) => series.positionOf(number)),
	).toEqual([11, undefined, undefined, 1000]);
	const after = (...positions) => series.nextAfter(positions.map((position) => ({ position })));
	expect([after(), after(5), after(12, 10), after(10, 500), after(500, 501, 502, 503)]).toEqual([
		10, 10, 13, 11, 504,
	]);
});

it('a reminder rule has a timing only with its days, its repetitions and its copy', () => {
	const rule = { days: 3, repetitions: 1 };
	expect(
		[{ copyMerchant: false }, { days: 4 }, { repetitions: 2 }, { copyMerchant: true }].map(
			(changes) => hasTiming(rule, { ...rule, ...changes }),
		),
	).toEqual([true, false, false, false]);
});
