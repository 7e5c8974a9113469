// Calls and waiting on REST at default settings, each beside its baseline.
const assert = require('node:assert/strict');
const { asInvoice, BILL, deals } = require('./deals');
const { runNode } = require('../../test/support/engine');
const { measure, median, rounded } = require('./harness');
const { bareNode, barePager } = require('./bare');
const { plantedBooks, RECONCILE } = require('../../test/support/ledger');

/** PayPal's searches take longer than its other calls; half a second is on their quick side. */
const [LATENCY_MS, SEARCH_LATENCY_MS] = [100, 500];
const PAGES = 50;
const IN_ORDER = 100;
const KEYED = { ...BILL, deduplicationKey: '={{ $json.number }}' };

const node = (parameters, credential, items) => runNode(parameters, { credential, items });

async function callsToBill({ billed = 0, added }) {
	const { calls, sent, json } = await measure('rest', {}, async (credential) => {
		if (billed > 0) await node(KEYED, credential, deals(billed));
		return () => node(KEYED, credential, deals(billed + added));
	});
	assert.deepEqual(
		[
			sent,
			json.filter(({ payerViewUrl, merchantViewUrl }) => payerViewUrl && merchantViewUrl).length,
		],
		[added, billed + added],
	);
	return calls;
}

/** At a second a call, the time taken counts the calls that had to wait for one another. */
async function roundTripsOfOne() {
	const { ms } = await measure('rest', { latencyMs: 1000 }, async (credential) => {
		await node({ operation: 'generateNumber' }, credential);
		return () => node(KEYED, credential, deals(1));
	});
	return Math.round(ms / 1000);
}

async function listingSpeedups(latencyMs) {
	const size = PAGES * 100;
	const timed = async (prepare) => await measure('rest', { books: size, latencyMs }, prepare);
	const baseline = await timed(
		(credential) => () => runNode({}, { type: barePager(credential, PAGES) }),
	);
	const getMany = await timed(
		(credential) => () => node({ operation: 'getAll', returnAll: true }, credential),
	);
	const { rows, planted, invoices } = plantedBooks(size);
	const runs = [];
	for (let round = 0; round < 3; round++)
		runs.push(
			await timed(
				(credential) => () => node({ ...RECONCILE, operation: 'reconcile' }, credential, rows),
			),
		);
	const reconcile = { json: runs[0].json, ms: median(runs.map(({ ms }) => ms)) };
	assert.deepEqual([getMany.json.length, reconcile.json.length], [invoices.length, planted.length]);
	return {
		oneAtATimeSeconds: rounded(baseline.ms / 1000),
		getMany: rounded(baseline.ms / getMany.ms),
		reconcile: rounded(baseline.ms / reconcile.ms),
	};
}

async function orderedSpeedups() {
	const items = deals(IN_ORDER);
	const timed = async (prepare) => {
		const { ms, sent, json } = await measure('rest', { latencyMs: LATENCY_MS }, prepare);
		const numbers = json.map(({ number }) => number);
		assert.deepEqual([sent, numbers], [IN_ORDER, numbers.toSorted()]);
		return ms;
	};
	const baseline = await timed(
		(credential) => () =>
			runNode({}, { type: bareNode('rest', credential, items.map(asInvoice), 1) }),
	);
	return {
		orderedOneAtATimeSeconds: rounded(baseline / 1000),
		numberedByPayPalSpeedup: rounded(
			baseline / (await timed((credential) => () => node(BILL, credential, items))),
		),
		numberSeriesSpeedup: rounded(
			baseline /
				(await timed(
					(credential) => () => node({ ...KEYED, numberSeries: '2031-0001' }, credential, items),
				)),
		),
	};
}

async function figuresOf() {
	await callsToBill({ added: 200 });
	const [quick, slow] = [
		await listingSpeedups(LATENCY_MS),
		await listingSpeedups(SEARCH_LATENCY_MS),
	];
	return {
		sheetCalls: await callsToBill({ billed: 1000, added: 5 }),

		newKeyedCalls: await callsToBill({ added: 1000 }),

		oneKeyedCalls: await callsToBill({ added: 1 }),
		oneKeyedRoundTrips: await roundTripsOfOne(),
		getManySpeedup: quick.getMany,
		reconcileSpeedup: quick.reconcile,
		listingOneAtATimeSeconds: quick.oneAtATimeSeconds,
		listingWithSlowSearch: slow,
		...(await orderedSpeedups()),
	};
}

module.exports = {
	apis: ['rest'],
	figuresOf,
	atLeast: {
		getManySpeedup: 3.5,
		reconcileSpeedup: 3.5,
		numberedByPayPalSpeedup: 1.7,
		numberSeriesSpeedup: 1.7,
	},
	atMost: { sheetCalls: 40, newKeyedCalls: 2100, oneKeyedCalls: 4, oneKeyedRoundTrips: 3 },
};
