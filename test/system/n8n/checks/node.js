const assert = require('node:assert/strict');
const { clientCertificate } = require('../../../support/certificates');
const { check } = require('../../../support/checks');
const { addMerchant, base, chain, invoiceNode, manual } = require('../workflows');

const BILL = {
	operation: 'createAndSend',
	payerEmail: 'payer@example.com',
	items: { item: [{ name: 'R&D 日本', quantity: '2', unitPrice: '70' }] },
};

const ROWS = [100, 200, 300].map((price) => ({ order: 'A', price }));
const FROM_ROW = { ...BILL, items: { item: [{ name: 'Part', unitPrice: '={{ $json.price }}' }] } };
const rowsOf = (rows) => [
	manual(),
	base('Order', 'set', 3.4, { mode: 'raw', jsonOutput: JSON.stringify({ rows }) }),
	base('Rows', 'splitOut', 1, { fieldToSplitOut: 'rows' }),
];

/** The rows go to the node, and from its error output back into it once, by way of a Set node. */
function withRetryLoop(rows, node) {
	const workflow = chain(...rowsOf(rows), { ...node, onError: 'continueErrorOutput' });
	const again = chain(
		base('First Time', 'filter', 2, {
			conditions: {
				combinator: 'and',
				conditions: [
					{
						leftValue: '={{ $runIndex }}',
						rightValue: 0,
						operator: { type: 'number', operation: 'equals' },
					},
				],
			},
		}),
		base('Count', 'set', 3.4, { mode: 'raw', jsonOutput: '{"tries":2}', includeOtherFields: true }),
	);
	const to = (name) => [{ node: name, type: 'main', index: 0 }];
	workflow.nodes.push(...again.nodes);
	Object.assign(workflow.connections, again.connections, {
		PayPal: { main: [[], to('First Time')] },
		Count: { main: [to('PayPal')] },
	});
	return workflow;
}

module.exports = async (world) => {
	const { n8n, tlsSimulator, trust } = world;
	const run = async (node) =>
		await n8n.runManually(await n8n.addWorkflow(chain(manual(), node)), 'Start');

	await check(
		'an API certificate signs in over mutual TLS, in the Test button and in a run',
		async () => {
			const { account, data, credentials } = await addMerchant(
				{ n8n, simulator: tlsSimulator },
				'classic',
				({ userId }) => {
					const { cert, key } = clientCertificate(userId, trust);
					return {
						authMethod: 'certificate',
						certificate: cert,
						privateKey: key,
						requestFormat: 'SOAP',
					};
				},
			);
			assert.equal((await n8n.testCredential(credentials, data)).status, 'OK');
			assert.equal(
				(await run(invoiceNode({ ...BILL, authentication: 'classic' }, credentials))).output(
					'PayPal',
				)[0].total,
				'140.00',
			);
			assert.equal(account.emails.length, 1);
		},
	);

	await check(
		'Retry On Fail does not repeat a create whose reply was lost, and the error output gets it',
		async () => {
			const { account, credentials } = await addMerchant(world, 'classic');
			account.fault = () => 'dropAfter';
			const settings = { retryOnFail: true, waitBetweenTries: 10, onError: 'continueErrorOutput' };
			const { output } = await run({
				...invoiceNode({ ...BILL, authentication: 'classic' }, credentials),
				...settings,
			});
			assert.match(output('PayPal', 1)[0].error, /may exist/);
			assert.equal(account.invoices.size, 1);
			assert.ok(!n8n.process.log.includes(account.password));
		},
	);

	const loop = async (faults, rows, parameters) => {
		const { account, credentials } = await addMerchant(world, 'classic');
		account.fault = () => faults.shift();
		const node = invoiceNode(
			{ ...FROM_ROW, authentication: 'classic', ...parameters },
			credentials,
		);
		const { output } = await n8n.runManually(
			await n8n.addWorkflow(withRetryLoop(rows, node)),
			'Start',
		);
		return {
			output,
			totals: [...account.invoices.values()].map(({ totals }) => totals.total / 100n),
		};
	};

	await check(
		'an order of three rows, fed back from the error output, is billed whole',
		async () => {
			const { totals } = await loop([{ status: 403, body: '' }], ROWS, {
				options: { groupBy: 'order' },
			});
			assert.deepEqual(totals, [600n]);
		},
	);

	await check(
		'a create in doubt, fed back changed and at another index, is not repeated',
		async () => {
			const { output, totals } = await loop([undefined, 'dropAfter'], ROWS);
			assert.deepEqual(totals, [100n, 200n, 300n]);
			assert.match(output('PayPal', 1)[1].error, /may exist/);
		},
	);

	await check(
		'"Retry execution" bills an item in doubt once the user has added a key',
		async () => {
			const { account, credentials } = await addMerchant(world, 'classic');
			const faults = ['dropBefore'];
			account.fault = () => faults.shift();
			const id = await n8n.addWorkflow(
				chain(manual(), invoiceNode({ ...BILL, authentication: 'classic' }, credentials)),
			);
			const { executionId } = await n8n.startManually(id, 'Start');
			assert.match((await n8n.execution(executionId)).error.message, /may exist/);
			const { nodes, versionId } = await n8n.api('GET', `/workflows/${id}`);
			nodes[1].parameters.deduplicationKey = 'D-1';
			await n8n.api('PATCH', `/workflows/${id}`, { nodes, versionId });
			await n8n.api('POST', `/executions/${executionId}/retry`, { loadWorkflow: true });
			assert.equal(account.emails.length, 1);
		},
	);
};
