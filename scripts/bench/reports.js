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

async function close(api, fiveYears, daysToPay = 10) {
	const { json, ms, calls, heapMb } = await measure(
		api,
		{ fiveYears, daysToPay },
		(credential) => () =>
			runNode(
				{ resource: 'report', operation: 'journal', output: 'report', authentication: api },
				{ credential },
			),
	);
	assert.ok(Number(json[0].balances[0].billed) >= fiveYears * 90);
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
	const paidAtOnce = await close(api, 100, 0);
	const [close6k, close60k] = [await close(api, 100), await close(api, 1000)];
	return {
		closeCalls: close6k.calls,
		// No invoice of the month before is then paid in this one, so fewer are read.
		closeCallsIfPaidAtOnce: paidAtOnce.calls,
		closeGrowth10x: rounded(close60k.seconds / close6k.seconds),
		closeHeapGrowth10x: rounded(close60k.heapMb / close6k.heapMb),
		close6k,
		close60k,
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
		closeCalls: 950,
		closeGrowth10x: 11,
		closeHeapGrowth10x: 11,
		paymentsCalls: 650,
		// It also asks which invoices were paid since the day that it reports on.
		receivablesCallsOverListing: 1,
		paymentsGrowth10x: 11,
		receivablesGrowth10x: 11,
		paymentsLiveHeapMb: 150,
	},
};
