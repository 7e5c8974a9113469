const { inOrder } = require('../../../dist/nodes/invoice/chronology');
const { Big } = require('../../../dist/nodes/vendor');

const payment = (transactionId, amount, day = '2031-03-10') => ({
	kind: 'payment',
	transactionId,
	day,
	amount: new Big(amount),
});
const line = (paidBefore) => ({
	kind: 'credit',
	transactionId: 'line',
	day: '2031-03-10',
	adjustment: { paidBefore },
});
const orderOf = (...movements) =>
	inOrder(movements)
		.map(({ transactionId }) => transactionId)
		.join(' ');

it("one day's payments go by their amounts, and equal ones by their IDs", () =>
	expect(orderOf(payment('a', 30), payment('c', 20), payment('b', 20))).toBe('b c a'));

it('a line comes after the payments that its mark counts, and before the others', () => {
	const payments = [
		payment('small', 10),
		payment('large', 40),
		payment('older', 5, '2031-03-01'),
		payment('later', 40, '2031-03-20'),
	];
	expect(['45', '15', '5'].map((paid) => orderOf(line(paid), ...payments))).toEqual([
		'older large line small later',
		'older small line large later',
		'older line small large later',
	]);
});

it('a line comes after the first payments that fit its mark, if one has been removed since', () =>
	expect(
		orderOf(line('35'), payment('small', 10), payment('medium', 20), payment('large', 40)),
	).toBe('small medium line large'));

it("a payment through PayPal with no time may be on either side of the next day's line", () => {
	const placed = (more, day = '2031-03-09') =>
		orderOf(line(), { ...payment('paid', 10, day), ...more });
	expect([
		placed({ viaPayPal: true }),
		placed({}),
		placed({ viaPayPal: true, instant: 'known' }),
		placed({ viaPayPal: true }, '2031-03-08'),
		placed({}, null),
	]).toEqual(['line paid', 'paid line', 'paid line', 'paid line', 'paid line']);
});
