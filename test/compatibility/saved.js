const { runNode } = require('../support/engine');
const credentials = require('./v1/credentials.json');
const workflow = require('./v1/workflow.json');

// Different on every run, so only their presence is frozen.
const VARYING =
	/^(invoiceId|templateId|transactionId|correlationId|payerViewUrl|merchantViewUrl|createdAt)$/;

/** Runs the saved workflow's nodes in turn, each on the last one's output. Gives outputs by node. */
async function playSaved(simulator, api) {
	const credential = { ...credentials[api], baseUrl: simulator.url };
	const account = simulator.addAccount(credential.merchantEmail, { ...credential });
	// The frozen outputs hold a partial refund on Classic.
	account.takesPartialRefunds = true;
	const outputs = {};
	let items = [{ deal: 'D-1042', email: 'payer@example.com' }];
	for (const { name, parameters, typeVersion } of workflow.nodes) {
		const { json, text } = await runNode(
			api === 'rest' ? parameters : { ...parameters, authentication: api },
			{ credential, items, settings: { typeVersion } },
		);
		if (text) throw new Error(`${name}: ${text}`);
		outputs[name] = items = json;
	}
	return JSON.parse(
		JSON.stringify(outputs, (key, value) => (VARYING.test(key) ? 'varies' : value)),
	);
}

module.exports = { playSaved };
