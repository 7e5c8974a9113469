// The month's reports on a large account.
const assert = require('node:assert/strict');
const { measure, rounded } = require('./harness');
const { runNode } = require('../../test/support/engine');

async function report(api, operation, paidLastMonth, collects) {
	const { json, ms, calls, heapMb } = await measure(
		api,
		{ paidLastMonth, collects },
		(credential) => () =>
			runNode({ resource: 'report', operation, authentication: api }, { credential }),
	);
	const count =
		operation === 'payments'
			? json.filter(({ fee }) => fee).length
			: json.flatMap(({ invoices }) => invoices).length / 2;
	assert.equal(count, paidLastMonth);
	return { seconds: rounded(ms / 1000), calls, heapMb: Math.round(heapMb) };
}

async function figuresOf(api) {
	await report(api, 'payments', 100);
	const [payments10k, payments100k] = [
		await report(api, 'payments', 500),
		await report(api, 'payments', 5000),
	];
	const [receivables10k, receivables100k] = [
		await report(api, 'receivables', 500),
		await report(api, 'receivables', 5000),
	];
	return {
		paymentsCalls: payments10k.calls,
		// A thousand of its invoices are open, and a page lists a hundred.
		receivablesCallsOverListing: receivables10k.calls - 10,
		paymentsGrowth10x: rounded(payments100k.seconds / payments10k.seconds),
		receivablesGrowth10x: rounded(receivables100k.seconds / receivables10k.seconds),
		paymentsLiveHeapMb: (await report(api, 'payments', 5000, true)).heapMb,
		payments10k,
		payments100k,
		receivables10k,
		receivables100k,
	};
}

module.exports = {
	apis: ['rest'],
	figuresOf,
	atMost: {
		paymentsCalls: 650,
		receivablesCallsOverListing: 0,
		paymentsGrowth10x: 11,
		receivablesGrowth10x: 11,
		paymentsLiveHeapMb: 150,
	},
};
