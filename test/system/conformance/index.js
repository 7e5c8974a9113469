const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { startSimulator } = require('../../simulator');
const { schema } = require('../../simulator/classic/schema');
const { check, suite } = require('../../support/checks');
const { classicFaults } = require('./classic');
const { checkExamples } = require('./examples');
const { OpenApi } = require('./openapi');
const { classicTraffic, restTraffic } = require('./traffic');

function readSpec(name) {
	if (!process.argv[2])
		throw new Error(
			'Name the folder that holds classic/types.json and rest/*.json: npm run test:conformance -- <folder>',
		);
	return JSON.parse(
		fs.readFileSync(path.resolve(process.env.INIT_CWD ?? '.', process.argv[2], name), 'utf8'),
	);
}

async function checkClassic(exchanges, spec) {
	await check(`Classic: ${exchanges.length} requests and replies follow types.json`, () => {
		assert.deepEqual(
			[...new Set(exchanges.flatMap((exchange) => classicFaults(spec, exchange)))],
			[],
		);
	});
	await check("Classic: the simulator's request schema is the spec's", () => {
		for (const [name, fields] of Object.entries(schema.types))
			assert.deepEqual(
				fields,
				spec.types[name].map((field) => ({ required: false, repeated: false, ...field })),
			);
		for (const [name, values] of Object.entries(schema.enums))
			assert.deepEqual(values, spec.enums[name]);
	});
	const covered = spec.operations.filter((name) =>
		exchanges.some(({ operation }) => operation === name),
	);
	await check(`Classic: ${covered.length} of ${spec.operations.length} operations covered`, () =>
		assert.deepEqual(covered, spec.operations),
	);
}

async function checkRest(exchanges, invoicing, webhooks) {
	const succeeded = new Set();
	const faults = exchanges.flatMap(({ request, reply }) => {
		const spec = [invoicing, webhooks].find((each) => each.find(request));
		if (!spec) return [`${request.method} ${request.path} is not in the spec`];
		const operation = spec.find(request);
		if (reply.status < 300) succeeded.add(operation);
		return [...spec.requestFaults(operation, request), ...spec.replyFaults(operation, reply)];
	});
	await check(`REST: ${exchanges.length} requests and replies follow the OpenAPI files`, () =>
		assert.deepEqual([...new Set(faults)], []),
	);
	await check('REST: the validator notices an unknown, a read-only and a malformed field', () => {
		const create = invoicing.find({ method: 'POST', path: '/v2/invoicing/invoices' });
		const body = JSON.stringify({
			status: 'DRAFT',
			detail: { currency_code: 'USD', term: 'x', invoice_date: '4 March' },
		});
		for (const word of ['status', 'term', 'invoice_date'])
			assert.match(invoicing.requestFaults(create, { query: [], body }).join(), new RegExp(word));
	});
	const missed = invoicing.operations
		.filter((operation) => !succeeded.has(operation))
		.map(({ operationId }) => operationId);
	const { length } = invoicing.operations;
	await check(
		`REST: ${length - missed.length} of ${length} operations covered, and ${webhooks.operations.filter((each) => succeeded.has(each)).length} on webhooks`,
		() => assert.deepEqual(missed, []),
	);
}

suite('conformance', async () => {
	const classic = readSpec('classic/types.json');
	const [invoicing, webhooks] = ['invoicing_v2', 'notifications_webhooks_v1'].map(
		(name) => new OpenApi(readSpec(`rest/${name}.json`)),
	);
	const simulator = await startSimulator();
	const exchanges = [];
	// The token's call is in neither OpenAPI file.
	simulator.onExchange = (exchange) => exchange.operation !== 'token' && exchanges.push(exchange);
	await classicTraffic(simulator);
	await checkClassic(exchanges.splice(0), classic);
	await restTraffic(simulator);
	await checkRest(exchanges, invoicing, webhooks);
	await checkExamples(invoicing, webhooks);
});
