// A stand-in for a language model, behind the API that n8n's OpenAI node calls.
const { json } = require('node:stream/consumers');
const http = require('node:http');
const { once } = require('node:events');
const assert = require('node:assert/strict');
const { base, chain, manual, PACKAGE } = require('./workflows');

/** `script` is a generator: it yields [tool, arguments], gets each result's text, and returns its answer. */
async function addModel(n8n, script) {
	const server = http.createServer(async (request, response) => {
		const { messages, tools } = await json(request);
		const results = messages.filter(({ role }) => role === 'tool').map(({ content }) => content);
		const play = script(tools.map((tool) => tool.function));
		const { value, done } = results.reduce((_, result) => play.next(result), play.next());
		const call = () => ({
			id: `call${results.length}`,
			type: 'function',
			function: { name: value[0], arguments: JSON.stringify(value[1]) },
		});
		const message = {
			role: 'assistant',
			...(done ? { content: value } : { content: null, tool_calls: [call()] }),
		};
		response.writeHead(200, { 'Content-Type': 'application/json' }).end(
			JSON.stringify({
				id: '1',
				choices: [{ index: 0, message, finish_reason: done ? 'stop' : 'tool_calls' }],
			}),
		);
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	const data = { apiKey: 'none', url: `http://127.0.0.1:${server.address().port}` };
	const { id } = await n8n.api('POST', '/credentials', { name: 'Model', type: 'openAiApi', data });
	return { openAiApi: { id, name: 'Model' } };
}

const langchain = (name, type, ...rest) => ({
	...base(name, type, ...rest),
	type: `@n8n/n8n-nodes-langchain.${type}`,
	position: [0, 200],
});

/** Runs n8n's AI Agent with these invoice nodes as its tools, and gives its answer. */
async function runAgent(n8n, version, tools, script) {
	const workflow = chain(
		manual(),
		langchain('Agent', 'agent', version, { promptType: 'define', text: 'Bill them' }),
	);
	const attach = (node, type) => {
		workflow.nodes.push(node);
		workflow.connections[node.name] = { [type]: [[{ node: 'Agent', type, index: 0 }]] };
	};
	attach(
		{
			...langchain('Model', 'lmChatOpenAi', 1, { model: 'stand-in' }),
			credentials: await addModel(n8n, script),
		},
		'ai_languageModel',
	);
	for (const tool of tools)
		attach({ ...tool, type: `${PACKAGE}.payPalInvoiceTool`, position: [200, 200] }, 'ai_tool');
	const { output, error } = await n8n.runManually(await n8n.addWorkflow(workflow), 'Start');
	assert.equal(error, undefined);
	return output('Agent')[0].output;
}

module.exports = { addModel, runAgent };
