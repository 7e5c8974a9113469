// One measured run against the simulator, which has a process of its own.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const { fork } = require('node:child_process');
const { stallOf } = require('../../test/support/stall');

const paypal = fork(require.resolve('./paypal'), { execArgv: [] });
const ask = async (message) =>
	(await Promise.all([once(paypal, 'message'), paypal.send(message)]))[0][0];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const rounded = (value) => Number(value.toFixed(3));

/**
 * `prepare` gets a fresh account's credential and gives the run to measure, which gets a function to
 * sample the heap with. With `collects`, garbage is collected before each sample; that takes time,
 * which counts against the run.
 */
async function measure(api, { collects, ...setup }, prepare) {
	const run = await prepare((await ask({ open: setup })).credentials[api]);
	const before = await ask({});
	global.gc();
	const baseline = process.memoryUsage().heapUsed;
	let peak = baseline;
	const sample = () => {
		if (collects) global.gc();
		peak = Math.max(peak, process.memoryUsage().heapUsed);
	};
	const sampler = setInterval(sample, collects ? 3000 : 50);
	const [started, cpuBefore] = [performance.now(), process.cpuUsage()];
	const { json, text } = await run(sample);
	const [ms, { user, system }] = [performance.now() - started, process.cpuUsage(cpuBefore)];
	sample();
	clearInterval(sampler);
	assert.equal(text, undefined);
	const { calls, sent } = await ask({});
	return {
		json,
		ms,
		cpu: user + system,
		heapMb: (peak - baseline) / 2 ** 20,
		calls: calls - before.calls,
		sent: sent - before.sent,
	};
}

const close = () => paypal.disconnect();

module.exports = { measure, median, rounded, stallOf, close };
