const { randomUUID } = require('node:crypto');
const { NEWEST_VERSION } = require('../../../dist/nodes/PayPalInvoice/versions');
const { ipnParameters } = require('../../support/ipnCases');
const { postWhenListening } = require('../../support/net');

const PACKAGE = 'n8n-nodes-paypal-invoicing';

const base = (name, type, typeVersion, parameters = {}) => ({
	name,
	type: `n8n-nodes-base.${type}`,
	typeVersion,
	parameters,
});
const manual = () => base('Start', 'manualTrigger', 1);
const invoiceNode = (parameters, credentials, typeVersion = NEWEST_VERSION) => ({
	name: 'PayPal',
	type: `${PACKAGE}.payPalInvoice`,
	typeVersion,
	parameters,
	credentials,
});
const triggerNode = (parameters, credentials) => ({
	name: 'PayPal',
	type: `${PACKAGE}.payPalInvoiceTrigger`,
	typeVersion: 1,
	webhookId: randomUUID(),
	parameters,
	credentials,
});
const pollNode = (parameters, credentials) => ({
	name: 'PayPal',
	type: `${PACKAGE}.payPalInvoicePollTrigger`,
	typeVersion: 1,
	parameters: { pollTimes: { item: [{ mode: 'everyMinute' }] }, ...parameters },
	credentials,
});

const triggerUrl = (n8n, { webhookId }, kind = 'webhook') =>
	`${n8n.url}/${kind}/${webhookId}/webhook`;

/** A workflow of these nodes, one after the other. */
function chain(...nodes) {
	return {
		name: `Test ${randomUUID()}`,
		nodes: nodes.map((node, index) => ({ position: [260 * index, 0], ...node })),
		connections: Object.fromEntries(
			nodes
				.slice(1)
				.map(({ name }, index) => [
					nodes[index].name,
					{ main: [[{ node: name, type: 'main', index: 0 }]] },
				]),
		),
	};
}

/** A fresh merchant, with its credential stored in n8n. */
async function addMerchant({ n8n, simulator }, api, changes = () => undefined) {
	const account = simulator.addAccount();
	const data = { ...simulator.credentials(account)[api], ...changes(account) };
	return {
		api,
		account,
		data,
		credentials: await n8n.addCredential(api, data, `${account.email} (${api})`),
	};
}

/** The executions of a workflow, once they have all ended. */
async function executionsOf(n8n, workflowId) {
	const executions = [];
	for (const id of await n8n.executionIds(workflowId)) executions.push(await n8n.execution(id));
	return executions;
}

/** The items that one node gave in all of a workflow's executions. */
const outputsOf = async (n8n, workflowId, node) =>
	(await executionsOf(n8n, workflowId)).flatMap(({ output }) => output(node));

/** Publishes an IPN trigger with these nodes after it, and waits until it answers. */
async function listenForIpn({ n8n, simulator }, ...nodes) {
	const trigger = triggerNode(ipnParameters(simulator));
	const id = await n8n.deploy(chain(trigger, ...nodes));
	const url = triggerUrl(n8n, trigger);
	await postWhenListening(url, 'not a message');
	return { id, url };
}

module.exports = {
	PACKAGE,
	base,
	manual,
	invoiceNode,
	triggerNode,
	pollNode,
	triggerUrl,
	chain,
	addMerchant,
	executionsOf,
	outputsOf,
	listenForIpn,
};
