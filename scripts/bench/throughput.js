// Billing many invoices, against the same requests sent bare.
const assert = require('node:assert/strict');
const { asInvoice, BILL, deals } = require('./deals');
const { measure, median, rounded } = require('./harness');
const { runNode } = require('../../test/support/engine');
const { bareNode, EXPRESSIONS } = require('./bare');

const LATENCY_MS = 100;
const CONCURRENCY = 10;
const NUMBERED = { ...BILL, number: '={{ $json.number }}', options: { concurrency: CONCURRENCY } };

const shareOfLimit = ({ calls, ms }) => rounded((calls * LATENCY_MS) / CONCURRENCY / ms);

async function bill(api, count, { latencyMs, bareAt, evaluates, collects } = {}) {
	const items = deals(count);
	const { json, ...figures } = await measure(api, { latencyMs, collects }, (credential) => {
		if (!bareAt) return () => runNode({ ...NUMBERED, authentication: api }, { credential, items });
		const type = bareNode(api, credential, items.map(asInvoice), bareAt);
		return () => runNode(evaluates ? EXPRESSIONS : {}, { type, items });
	});
	assert.equal(figures.sent, count);
	return figures;
}

async function figuresOf(api) {
	await bill(api, 300);
	await bill(api, 300, { bareAt: CONCURRENCY, evaluates: true });
	const ours = await bill(api, 1000, { latencyMs: LATENCY_MS });
	const bare = await bill(api, 1000, { latencyMs: LATENCY_MS, bareAt: CONCURRENCY });
	const evaluating = await bill(api, 1000, {
		latencyMs: LATENCY_MS,
		bareAt: CONCURRENCY,
		evaluates: true,
	});
	const sequential = await bill(api, 100, { latencyMs: LATENCY_MS, bareAt: 1 });
	const pairs = [];
	for (let round = 0; round < 3; round++)
		pairs.push([
			await bill(api, 1000),
			await bill(api, 1000, { bareAt: CONCURRENCY }),
			await bill(api, 1000, { bareAt: CONCURRENCY, evaluates: true }),
		]);
	const cpuOver = (place) => rounded(median(pairs.map((runs) => runs[0].cpu / runs[place].cpu)));
	const large = await bill(api, 10_000, { collects: true });
	return {
		shareOfLimit: shareOfLimit(ours),
		bareShareOfLimit: shareOfLimit(bare),
		shareOfBare: rounded(shareOfLimit(ours) / shareOfLimit(bare)),
		speedupOverSequential: rounded(1000 / ours.ms / (100 / sequential.ms)),
		shareOfEvaluatingBare: rounded(shareOfLimit(ours) / shareOfLimit(evaluating)),
		cpuOverBareRequests: cpuOver(2),
		cpuOverBareWithoutExpressions: cpuOver(1),
		growth10x: rounded(large.ms / median(pairs.map(([node]) => node.ms))),
		extraHeapMb: Math.round(large.heapMb),
		invoicesPerSecond: rounded(1e6 / ours.ms),
	};
}

module.exports = {
	apis: ['classic', 'rest'],
	figuresOf,
	atLeast: { shareOfBare: 0.95, speedupOverSequential: 9 },
	atMost: { cpuOverBareRequests: 1.25, growth10x: 11, extraHeapMb: 100 },
};
