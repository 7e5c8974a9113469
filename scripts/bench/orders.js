// Billing a shop's orders of ten taxed and discounted lines, with nothing mapped.
const assert = require('node:assert/strict');
const { runNode } = require('../../test/support/engine');
const { BUILDERS } = require('../../test/support/orders');
const { measure, median, rounded } = require('./harness');

const cartOf = (index) => ({
	lines: Array.from({ length: 10 }, (_, line) => ({
		quantity: 1 + (line % 3),
		price: 999 + line * 37 + (index % 500),
		isTaxed: true,
	})),
	discount: 10,
	rates: [19_000],
	includesTax: false,
	shipping: 499,
	paid: 0,
});

async function secondsToBill(count) {
	const items = Array.from(
		{ length: count },
		(_, index) => BUILDERS.shopify(cartOf(index), 1000 + index).order,
	);
	const { ms, sent } = await measure(
		'rest',
		{},
		(credential) => () =>
			runNode({ operation: 'createAndSend', inputMode: 'order' }, { credential, items }),
	);
	assert.equal(sent, count);
	return rounded(ms / 1000);
}

async function figuresOf() {
	await secondsToBill(200);
	const orders1kSeconds = median([
		await secondsToBill(1000),
		await secondsToBill(1000),
		await secondsToBill(1000),
	]);
	const orders10kSeconds = await secondsToBill(10_000);
	return {
		ordersGrowth10x: rounded(orders10kSeconds / orders1kSeconds),
		orders1kSeconds,
		orders10kSeconds,
	};
}

module.exports = { apis: ['rest'], figuresOf, atMost: { ordersGrowth10x: 11 } };
