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
const { addDocumented, RECORDED } = require('./departures');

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

async function checkRest(exchanges, invoicing, webhooks, ...others) {
	const succeeded = new Set();
	const faults = exchanges.flatMap(({ request, reply }) => {
		const spec = [invoicing, webhooks, ...others].find((each) => each.find(request));
		if (!spec) return [`${request.method} ${request.path} is not in the spec`];
		const operation = spec.find(request);
		if (reply.status < 300) succeeded.add(operation);
		return [...spec.requestFaults(operation, request), ...spec.replyFaults(operation, reply)];
	});
	const departures = Object.entries(RECORDED);
	await check(
		`REST: ${exchanges.length} requests and replies follow the OpenAPI files, but for ${departures.length} recorded departures`,
		() => {
			assert.deepEqual(
				[...new Set(faults)].filter(
					(fault) => !departures.some(([, pattern]) => pattern.test(fault)),
				),
				[],
			);
			for (const [recording, pattern] of departures)
				assert.ok(
					faults.some((fault) => pattern.test(fault)),
					`The simulator no longer follows ${recording}`,
				);
		},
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
	await check(
		'REST: the capture, refund, transaction, balance and dispute calls are among them',
		() =>
			assert.deepEqual(
				others
					.flatMap(({ operations }) => operations)
					.filter((each) => succeeded.has(each))
					.map(({ operationId }) => operationId)
					.sort(),
				[
					'balances.get',
					'captures.get',
					'captures.refund',
					'disputes.get',
					'disputes.list',
					'refunds.get',
					'search.get',
				],
			),
	);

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
	const [invoicing, webhooks, ...others] = [
		'invoicing_v2',
		'notifications_webhooks_v1',
		'payments_payment_v2',
		'reporting_transactions_v1',
		'customer_disputes_v1',
	].map((name) => {
		const document = readSpec(`rest/${name}.json`);
		if (name === 'invoicing_v2') addDocumented(document);
		return new OpenApi(document);
	});
	const simulator = await startSimulator();
	const exchanges = [];
	// The token's call is in neither OpenAPI file.
	simulator.onExchange = (exchange) => exchange.operation !== 'token' && exchanges.push(exchange);
	await classicTraffic(simulator);
	await checkClassic(exchanges.splice(0), classic);
	await restTraffic(simulator);
	await checkRest(exchanges, invoicing, webhooks, ...others);
	await checkExamples(invoicing, webhooks);
});
