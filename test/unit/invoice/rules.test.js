// Small rules of the invoice's model, each with the case that tells it from its opposite.
const { accountOf } = require('../../../dist/nodes/invoice/account');
const { isChosen } = require('../../../dist/nodes/invoice/event');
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
