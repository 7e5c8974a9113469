// One invoice's movements and notes, from what PayPal says of it.
const { accountOf, daysOverdue, isOwing } = require('../../../dist/nodes/invoice/account');
const { allocationOf } = require('../../../dist/nodes/invoice/allocation');
const { balanceOf, showsMoney } = require('../../../dist/nodes/invoice/balance');
const { invoiceOfNote, noteNumberOf, notesOf } = require('../../../dist/nodes/invoice/notes');
const { writeLineMark } = require('../../../dist/nodes/invoice/stored/lineMarks');
const { totalOf } = require('../../../dist/nodes/invoice/totals');

const line = (unitPrice, taxRate) => ({
	name: 'Work',
	quantity: '1',
	unitPrice,
	...(taxRate && { taxName: 'VAT', taxRate }),
});
const SALE = line('100.00', '19');
/** The lines of one adjustment, whose letter stands for its key. */
const adjustment = (kind, letter, lines, mark) =>
	lines.map((each) => ({
		...each,
		date: '2031-03-15',
		description: writeLineMark({ kind, keyHash: letter.repeat(8), ...mark }),
	}));
const money = (amount, date = '2031-03-10', more) => ({
	amount,
	date,
	transactionId: `${date} ${amount}`,
	viaPayPal: false,
	...more,
});
const totalIn = (all) => all.reduce((total, { amount }) => total + Number(amount), 0).toFixed(2);

function invoiceOf(items, { payments = [], refunds = [], ...more } = {}) {
	const fields = { currencyCode: 'EUR', items: items.flat() };
	const core = { status: 'sent', currencyCode: 'EUR', total: totalOf(fields), ...more };
	const balance = balanceOf(core, { paid: totalIn(payments), refunded: totalIn(refunds) });
	return { number: '7', invoiceDate: '2031-03-01', fields, payments, refunds, ...balance, ...core };
}
const storyOf = (...args) =>
	accountOf(...args)
		.movements.map(({ day, kind, owedChange }) => `${day?.slice(5)} ${kind} ${owedChange}`)
		.slice(1);
const RETURNED = { amount: '50.00', day: '2031-03-10', method: 'Check', transactionId: 'ID' };
const returnLine = adjustment('returned', 'R', [line('0.00')], { returned: RETURNED });

it.each([
	[
		'a tip lowers no debt',
		[SALE],
		{ payments: [money('100.00'), money('25.00', '2031-03-12')] },
		['03-10 payment -100', '03-12 payment -19'],
	],
	[
		'a tip may be more than the last payment',
		[SALE],
		{ payments: [money('121.00'), money('4.00', '2031-03-12')] },
		['03-10 payment -119', '03-12 payment 0'],
	],
	[
		'a discount for paying early is a credit on that day',
		[SALE],
		{ payments: [money('117.00')], amountDue: '0.00' },
		['03-10 payment -117', '03-10 credit -2'],
	],
	["PayPal's own late fee is a charge", [SALE], { amountDue: '124.00' }, ['03-01 charge 5']],
	[
		'a cancellation has its day in the zone',
		[SALE],
		{ status: 'canceled', canceledAt: '2031-03-21T03:00:00Z' },
		['03-20 cancellation -119'],
	],
	[
		'a write-off has the day of its last change',
		[SALE],
		{ status: 'canceled', memoMark: 'written off', updatedAt: '2031-03-21' },
		['03-21 writeOff -119'],
	],
	[
		"a shop's payment is a prepayment",
		[SALE, { ...line('-19.00'), name: 'Already paid' }],
		{},
		['03-01 prepayment -19'],
	],
	[
		"a shop's refund is a credit",
		[SALE, { ...line('-19.00'), name: 'Refunded' }],
		{},
		['03-01 credit -19'],
	],
	[
		'a returned payment stays on its day',
		[SALE, returnLine],
		{ createdAt: '2031-03-16T20:00:00Z' },
		['03-10 payment -50', '03-15 returnedPayment 50'],
	],
	[
		'a return counts once its payment is gone',
		[SALE, returnLine],
		{ payments: [money('5.00'), money('50.00', '2031-03-10', { transactionId: 'ID' })] },
		['03-10 payment -5', '03-10 payment -50'],
	],
	[
		"a copy never had its original's payment",
		[SALE, returnLine],
		{ createdAt: '2031-03-17T20:00:00Z' },
		[],
	],
	[
		'only money may be older than the invoice',
		[SALE],
		{
			payments: [money('9.00', '2031-02-28'), money('8.00', '2031-02-01')],
			refunds: [money('1.00', '2031-02-28'), money('1.00', '2031-02-02')],
		},
		['02-28 payment -9', '02-01 payment -8', '03-01 refund 0', '02-02 refund 0'],
	],
])('%s', (_, items, more, wanted) => expect(storyOf(invoiceOf(items, more))).toEqual(wanted));

it('a payment falls on the day of its moment, and a refund that the invoice lacks counts unless it failed', () => {
	const invoice = invoiceOf([SALE], {
		payments: [
			money('60.00', '2031-03-10', { transactionId: 'A' }),
			money('59.00', '2031-03-11', { transactionId: 'B' }),
		],
		refunds: [money('5.00', '2031-03-12', { transactionId: 'R' })],
	});
	const calendar = {
		zone: 'Europe/Berlin',
		instants: new Map([['A', { occurredAt: '2031-03-11T02:00:00Z' }]]),
	};
	const refund = (refundId, amount, status) => ({
		refundId,
		amount,
		status,
		paymentId: 'A',
		createdAt: '2031-03-13T23:30:00Z',
	});
	const refunds = [
		refund('R', '5.00'),
		refund('S', '7.00', 'pending'),
		refund('T', '9.00', 'failed'),
		refund('U', '9.00', 'canceled'),
	];
	expect(storyOf(invoice, calendar, refunds)).toEqual([
		'03-11 payment -60',
		'03-11 payment -59',
		'03-12 refund 0',
		'03-14 refund 0',
	]);
	const account = accountOf(invoice, calendar, refunds);
	expect(
		[account.held('A'), account.held('B'), account.held(), account.until('2031-03-12').held()].map(
			Number,
		),
	).toEqual([48, 59, 107, 114]);
});

it.each([
	['writtenOff', '100.00', { writtenOff: 19, isBadDebt: true, isSettledByAdjustment: false }],
	['forgiven', '100.00', { writtenOff: 19, isBadDebt: false, isSettledByAdjustment: true }],
	['credited', '100.00', { writtenOff: undefined, isBadDebt: false, isSettledByAdjustment: true }],
	['credited', '40.00', { writtenOff: undefined, isBadDebt: false, isSettledByAdjustment: false }],
	[
		'credited',
		undefined,
		{ writtenOff: undefined, isBadDebt: false, isSettledByAdjustment: false },
	],
])(
	'19.00 is %s after %s was paid, and in the end 100.00 is paid: %j',
	(kind, paidBefore, wanted) => {
		const items = [SALE, adjustment(kind, 'A', [line('-19.00')], { paidBefore })];
		const endOf = ({ writtenOff, isBadDebt, isSettledByAdjustment }) => ({
			writtenOff: writtenOff?.toNumber(),
			isBadDebt,
			isSettledByAdjustment,
		});
		expect(endOf(accountOf(invoiceOf(items, { payments: [money('100.00')] })))).toEqual(wanted);
		// With that payment removed, the invoice has not ended at all.
		expect(endOf(accountOf(invoiceOf(items)))).toEqual({
			isBadDebt: false,
			isSettledByAdjustment: false,
		});
	},
);

it.each([
	[{}, 5],
	[{ dueDate: '2031-03-15' }, 0],
	[{ dueDate: null }, 0],
	[{ invoiceDate: '2031-03-10' }, 4],
	[{ status: 'paymentPending' }, 0],
	[{ status: null }, 0],
	[{ status: 'draft' }, 0],
	[{ amountDue: null }, 5],
	[{ status: 'refunded', amountDue: null }, 0],
	[{ status: 'refunded' }, 5],
])('an invoice that was due five days ago, with %j, is %i days overdue', (more, wanted) =>
	expect(
		daysOverdue(invoiceOf([SALE], { dueDate: '2031-03-10', ...more }), {
			here: '2031-03-15',
			atPayPal: '2031-03-14',
		}),
	).toBe(wanted),
);

it.each([
	['sent', {}, ['0.00', '0.00', '119.00']],
	['draft', {}, ['0.00', '0.00', '119.00']],
	['canceled', { due: '119.00' }, ['0.00', '0.00', '0.00']],
	['paid', {}, ['119.00', '0.00', '0.00']],
	['paid', { paid: '125.00' }, ['125.00', '0.00', '0.00']],
	['partiallyPaid', { due: '19.00' }, ['100.00', '0.00', '19.00']],
	['partiallyPaid', {}, [null, '0.00', null]],
	['refunded', { due: '19.00' }, [null, null, '19.00']],
	[null, {}, [null, null, null]],
])('a listing that says %s and %j has paid, refunded and due %j', (status, given, wanted) => {
	const balance = balanceOf({ status, total: '119.00', currencyCode: 'EUR' }, given);
	expect([Object.values(balance), showsMoney(balance)]).toEqual([wanted, wanted[0] !== '0.00']);
});

it('a listing that says refunded has given back all that was paid, and still owes the rest', () => {
	const listed = {
		status: 'refunded',
		total: '119.00',
		amountPaid: '50.00',
		amountRefunded: null,
		amountDue: '69.00',
	};
	expect([
		accountOf(listed).refunded.toNumber(),
		accountOf({ ...listed, status: 'partiallyRefunded' }).refunded.toNumber(),
		isOwing(listed),
	]).toEqual([50, 0, true]);
});

describe('the notes of an invoice', () => {
	const notes = (items, more) => {
		const invoice = invoiceOf(items, more);
		return notesOf(invoice, allocationOf(invoice).splits).map(
			({ number, shares, hasUntaxedLine, isWithheld }) =>
				`${number.replace(/R\w{4}/, 'R')} ${shares.map(({ net }) => net)}${hasUntaxedLine ? ' untaxed' : ''}${isWithheld ? ' withheld' : ''}`,
		);
	};
	const fee = adjustment('charged', 'F', [line('40.00')]);
	const credit = (...lines) => adjustment('credited', 'C', lines);
	const change = (...lines) => adjustment('changed', 'H', lines);
	const refund = money('11.90', '2031-03-20', { transactionId: null });
	it.each([
		[
			'none for an untaxed fee and its waiver',
			[SALE, fee, adjustment('waived', 'W', [line('-40.00')], { onCharge: 'FFFFFFFF' })],
			{},
			[],
		],
		[
			"none for PayPal's own discount",
			[SALE],
			{ payments: [money('117.00')], amountDue: '0.00' },
			[],
		],
		[
			'one each for a taxed charge and its waiver',
			[
				SALE,
				line('5.00'),
				adjustment('charged', 'F', [line('10.00', '19'), line('0.01')]),
				adjustment('waived', 'W', [line('-10.00', '19')], { onCharge: 'FFFFFFFF' }),
			],
			{},
			['7-D1 10,0.01', '7-C1 -10 untaxed'],
		],
		[
			'a cent as rounding',
			[SALE, line('0.01'), fee, credit(line('-10.00', '19'), line('-0.01'))],
			{},
			['7-C1 -10,-0.01'],
		],
		[
			'an untaxed line for untaxed goods',
			[SALE, line('50.00'), credit(line('-10.00'))],
			{},
			['7-C1 -10 untaxed'],
		],
		[
			"an untaxed line for an older credit's share of a fee",
			[SALE, fee, credit(line('-10.00', '19'), line('-4.00'))],
			{},
			['7-C1 -10,-4 untaxed'],
		],
		[
			'no untaxed line without such goods or a fee',
			[SALE, credit(line('-10.00', '19'), line('-0.20'))],
			{},
			['7-C1 -10,-0.2'],
		],
		[
			'two for a change that goes both ways',
			[SALE, change(line('20.00', '7'), line('-10.00', '19'), line('0.05'))],
			{},
			['7-C1 -10,0.05', '7-D1 20'],
		],
		[
			'untaxed goods that a change has added',
			[SALE, change(line('-10.00', '19'), line('20.00'))],
			{},
			['7-C1 -10 untaxed', '7-D1 20 untaxed'],
		],
		[
			'a number for a write-off, which is withheld',
			[SALE, credit(line('-10.00', '19'))],
			{ status: 'canceled', memoMark: 'written off' },
			['7-C1 -10', '7-C2 -90 withheld'],
		],
		[
			'two numbers for two refunds that are alike',
			[SALE],
			{ payments: [money('119.00')], refunds: [refund, refund] },
			['7-R -10', '7-R2 -10'],
		],
	])('are %s', (_, items, more, wanted) => expect(notes(items, more)).toEqual(wanted));

	it('are found by their movement, unless they are withheld', () => {
		const invoice = invoiceOf([SALE, credit(line('-10.00', '19'))], {
			status: 'canceled',
			memoMark: 'written off',
		});
		expect(
			['credit', 'writeOff'].map((kind) => noteNumberOf(invoice, (each) => each.kind === kind)),
		).toEqual(['7-C1', null]);
		expect(['7-C1', '7-d2', '7-D'].map((number) => invoiceOfNote(number)?.type)).toEqual([
			'creditNote',
			'debitNote',
			undefined,
		]);
	});
});
