// Billing many invoices, against the same requests sent bare.
const assert = require('node:assert/strict');
const { asInvoice, BILL, deals } = require('./deals');
const { measure, median, rounded } = require('./harness');
const { runNode } = require('../../test/support/engine');
const { bareNode, EXPRESSIONS } = require('./bare');

const LATENCY_MS = 100;
const CONCURRENCY = 10;
const NUMBERED = { ...BILL, number: '={{ $json.number }}', options: { concurrency: CONCURRENCY } };

const shareOfLimit = ({ calls, ms }) => (calls * LATENCY_MS) / CONCURRENCY / ms;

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

/** Makes these runs in turn, several times over, and gives a function for the median of a figure. */
async function rounds(api, times, runs) {
	const results = Array.from({ length: times }, () => ({}));
	for (const result of results) {
		// V8 drops code that has not run for a while, and the node's rests during the bare runs.
		await bill(api, 300);
		for (const [name, [count, setup]] of Object.entries(runs))
			result[name] = await bill(api, count, setup);
	}
	return (figureOf) => rounded(median(results.map(figureOf)));
}

async function figuresOf(api) {
	const [bare, evaluating] = [{ bareAt: CONCURRENCY }, { bareAt: CONCURRENCY, evaluates: true }];
	const latencyMs = LATENCY_MS;
	await bill(api, 300, evaluating);
	const slow = await rounds(api, 3, {
		ours: [1000, { latencyMs }],
		bare: [1000, { latencyMs, ...bare }],
		evaluating: [1000, { latencyMs, ...evaluating }],
	});
	const sequential = await bill(api, 100, { latencyMs, bareAt: 1 });
	const fast = await rounds(api, 5, {
		ours: [1000],
		bare: [1000, bare],
		evaluating: [1000, evaluating],
	});
	const large = await rounds(api, 3, { ours: [10_000] });
	const sampled = await bill(api, 10_000, { collects: true });
	const share = (run, other) => slow((runs) => shareOfLimit(runs[run]) / shareOfLimit(runs[other]));
	const speedup = (run) => slow((runs) => 1000 / runs[run].ms / (100 / sequential.ms));
	const cpuOver = (other) => fast((runs) => runs.ours.cpu / runs[other].cpu);
	return {
		shareOfLimit: slow(({ ours }) => shareOfLimit(ours)),
		bareShareOfLimit: slow((runs) => shareOfLimit(runs.bare)),
		shareOfBare: share('ours', 'bare'),
		shareOfEvaluatingBare: share('ours', 'evaluating'),
		bestShareOfBare: share('evaluating', 'bare'),
		speedupOverSequential: speedup('ours'),
		bestSpeedup: speedup('evaluating'),
		shareOfBestSpeedup: rounded(speedup('ours') / speedup('evaluating')),
		cpuOverBareRequests: cpuOver('evaluating'),
		cpuOverBareWithoutExpressions: cpuOver('bare'),
		growth10x: rounded(large(({ ours }) => ours.ms) / fast(({ ours }) => ours.ms)),
		extraHeapMb: Math.round(sampled.heapMb),
		invoicesPerSecond: slow(({ ours }) => 1e6 / ours.ms),
	};
}

module.exports = {
	apis: ['classic', 'rest'],
	figuresOf,
	atLeast: { shareOfEvaluatingBare: 0.95, shareOfBestSpeedup: 0.95 },
	atMost: { cpuOverBareRequests: 1.25, growth10x: 11, extraHeapMb: 100 },
};
