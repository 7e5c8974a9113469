const assert = require('node:assert/strict');
const { once } = require('node:events');
const http = require('node:http');
const { json } = require('node:stream/consumers');
const { clientCertificate } = require('../../../support/certificates');
const { check } = require('../../../support/checks');
const { addMerchant, chain, invoiceNode, manual, PACKAGE } = require('../workflows');

const BILL = {
	operation: 'createAndSend',
	payerEmail: 'payer@example.com',
	items: { item: [{ name: 'R&D 日本', quantity: '2', unitPrice: '70' }] },
};

/** A stand-in for a language model: it calls its one tool with `args`, then repeats the result. */
async function startModel(args) {
	const server = http.createServer(async (request, response) => {
		const { messages, tools } = await json(request);
		const result = messages.find(({ role }) => role === 'tool');
		const call = {
			id: 'call1',
			type: 'function',
			function: { name: tools[0].function.name, arguments: JSON.stringify(args) },
		};
		const message = result
			? { role: 'assistant', content: result.content }
			: { role: 'assistant', content: null, tool_calls: [call] };
		response.writeHead(200, { 'Content-Type': 'application/json' }).end(
			JSON.stringify({
				id: '1',
				choices: [{ index: 0, message, finish_reason: result ? 'stop' : 'tool_calls' }],
			}),
		);
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	return `http://127.0.0.1:${server.address().port}`;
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

	await check('an AI agent uses the node as a tool', async () => {
		const { account, credentials } = await addMerchant(world, 'rest');
		const data = { apiKey: 'none', url: await startModel({ email: 'asked@example.com' }) };
		const { id } = await n8n.api('POST', '/credentials', {
			name: 'Model',
			type: 'openAiApi',
			data,
		});
		const langchain = (name, type, typeVersion, parameters) => ({
			name,
			type: `@n8n/n8n-nodes-langchain.${type}`,
			typeVersion,
			parameters,
			position: [0, 200],
		});
		const workflow = chain(
			manual(),
			langchain('Agent', 'agent', 2.2, { promptType: 'define', text: 'Bill them' }),
		);
		workflow.nodes.push(
			{
				...langchain('Model', 'lmChatOpenAi', 1, { model: 'stand-in' }),
				credentials: { openAiApi: { id, name: 'Model' } },
			},
			{
				...invoiceNode({ ...BILL, payerEmail: "={{ $fromAI('email') }}" }, credentials),
				type: `${PACKAGE}.payPalInvoiceTool`,
				position: [200, 200],
			},
		);
		for (const [name, type] of [
			['Model', 'ai_languageModel'],
			['PayPal', 'ai_tool'],
		])
			workflow.connections[name] = { [type]: [[{ node: 'Agent', type, index: 0 }]] };
		const { output, error } = await n8n.runManually(await n8n.addWorkflow(workflow), 'Start');
		assert.equal(error, undefined);
		assert.match(output('Agent')[0].output, /"status":"sent"/);
		assert.deepEqual(
			account.emails.map(({ to }) => to),
			['asked@example.com'],
		);
	});
};
