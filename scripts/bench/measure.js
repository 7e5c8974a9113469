const assert = require('node:assert/strict');
const { fork } = require('node:child_process');
const { once } = require('node:events');
const { parseArgs } = require('node:util');
const { runNode } = require('../../test/support/engine');
const { findingNames, plantedBooks, RECONCILE } = require('../../test/support/ledger');
const { bareNode } = require('./bare');

const LATENCY_MS = 100;
const CONCURRENCY = 10;
/** Each key's target, and which of the two APIs' figures is the worse. */
const TARGETS = {
	shareOfLimit: [0.9, Math.min],
	speedupOverSequential: [9, Math.min],
	cpuOverBareRequests: [1.25, Math.max],
	growth10x: [11, Math.max],
	extraHeapMb: [100, Math.max],
	reconcileGrowth10x: [11, Math.max],
};
// As a user sets the node up: form fields with four expressions.
const BILL = {
	operation: 'createAndSend',
	payerEmail: '={{ $json.email }}',
	number: '={{ $json.number }}',
	items: {
		item: [
			{
				name: '={{ $json.product }}',
				quantity: '2',
				unitPrice: '={{ $json.price }}',
				details: { taxName: 'VAT', taxRate: '19' },
			},
		],
	},
	options: { concurrency: CONCURRENCY },
};

const paypal = fork(require.resolve('./paypal'), { execArgv: [] });
const ask = async (message) =>
	(await Promise.all([once(paypal, 'message'), paypal.send(message)]))[0][0];
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const rounded = (value) => Number(value.toFixed(3));

const shareOfLimit = ({ calls, ms }) => rounded((calls * LATENCY_MS) / CONCURRENCY / ms);

const deals = (count) =>
	Array.from({ length: count }, (_, index) => ({
		number: `B-${index}`,
		email: `payer${index}@example.com`,
		product: 'Design',
		price: `${10 + (index % 90)}.50`,
	}));
const asInvoice = ({ number, email, product, price }) => ({
	number,
	payerEmail: email,
	currencyCode: 'USD',
	paymentTerms: 'DueOnReceipt',
	taxInclusive: false,
	taxCalculatedAfterDiscount: false,
	items: [{ name: product, quantity: '2', unitPrice: price, taxName: 'VAT', taxRate: '19' }],
});

/**
 * `prepare` gets a fresh account's credential and gives the run to measure. With `collects`, garbage
 * is collected before each sample of the heap; that takes time, which counts against the run.
 */
async function measure(api, { collects, ...setup }, prepare) {
	const run = prepare((await ask(setup)).credentials[api]);
	global.gc();
	const baseline = process.memoryUsage().heapUsed;
	let peak = baseline;
	const sample = () => {
		if (collects) global.gc();
		peak = Math.max(peak, process.memoryUsage().heapUsed);
	};
	const sampler = setInterval(sample, collects ? 3000 : 50);
	const [started, cpuBefore] = [performance.now(), process.cpuUsage()];
	const { json, text } = await run();
	const [ms, { user, system }] = [performance.now() - started, process.cpuUsage(cpuBefore)];
	sample();
	clearInterval(sampler);
	assert.equal(text, undefined);
	return {
		json,
		ms,
		cpu: user + system,
		heapMb: (peak - baseline) / 2 ** 20,
		...(await ask({})).last,
	};
}

async function bill(api, count, { latencyMs, bareAt, collects } = {}) {
	const items = deals(count);
	const { json, ...figures } = await measure(api, { latencyMs, collects }, (credential) => {
		if (!bareAt) return () => runNode({ ...BILL, authentication: api }, { credential, items });
		const type = bareNode(api, credential, items.map(asInvoice), bareAt);
		return () => runNode({}, { type, items });
	});
	assert.equal(figures.sent, count);
	return figures;
}

async function reconcile(api, size) {
	const { rows, planted } = plantedBooks(size);
	const { json, ms, calls, heapMb } = await measure(
		api,
		{ books: size },
		(credential) => () =>
			runNode(
				{ ...RECONCILE, operation: 'reconcile', authentication: api },
				{ credential, items: rows },
			),
	);
	assert.deepEqual(findingNames(json), planted.sort());
	return { seconds: rounded(ms / 1000), calls, heapWithGarbageMb: Math.round(heapMb) };
}

async function measureApi(api) {
	await bill(api, 300);
	await bill(api, 300, { bareAt: CONCURRENCY });
	const ours = await bill(api, 1000, { latencyMs: LATENCY_MS });
	const bare = await bill(api, 1000, { latencyMs: LATENCY_MS, bareAt: CONCURRENCY });
	const sequential = await bill(api, 100, { latencyMs: LATENCY_MS, bareAt: 1 });
	const pairs = [];
	for (let round = 0; round < 3; round++)
		pairs.push([await bill(api, 1000), await bill(api, 1000, { bareAt: CONCURRENCY })]);
	const large = await bill(api, 10_000, { collects: true });
	await reconcile(api, 2000);
	const [reconcile10k, reconcile100k] = [
		await reconcile(api, 10_000),
		await reconcile(api, 100_000),
	];
	return {
		shareOfLimit: shareOfLimit(ours),
		speedupOverSequential: rounded(1000 / ours.ms / (100 / sequential.ms)),
		cpuOverBareRequests: rounded(
			median(pairs.map(([node, yardstick]) => node.cpu / yardstick.cpu)),
		),
		growth10x: rounded(large.ms / median(pairs.map(([node]) => node.ms))),
		extraHeapMb: Math.round(large.heapMb),
		reconcileGrowth10x: rounded(reconcile100k.seconds / reconcile10k.seconds),
		bareShareOfLimit: shareOfLimit(bare),
		invoicesPerSecond: rounded(1e6 / ours.ms),
		reconcile10k,
		reconcile100k,
	};
}

async function main() {
	const { values } = parseArgs({ options: { json: { type: 'boolean' } } });
	const apis = {};
	for (const api of ['classic', 'rest']) console.log(api, (apis[api] = await measureApi(api)));
	const worst = Object.fromEntries(
		Object.entries(TARGETS).map(([key, [, worse]]) => [
			key,
			worse(apis.classic[key], apis.rest[key]),
		]),
	);
	console.table(
		Object.entries(TARGETS).map(([key, [target, worse]]) => ({
			key,
			worse: worst[key],
			target,
			met: worse(worst[key], target) === target,
		})),
	);
	if (values.json) console.log(JSON.stringify({ ...worst, ...apis }));
	paypal.disconnect();
}

main();
