// The example workflows, pointed at the simulator and at a stand-in for the user's own systems.
const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

const { root } = require('../shell');

const FOLDER = path.join(root, 'examples');
const exampleNames = fs.readdirSync(FOLDER).map((file) => path.basename(file, '.json'));

/** On Classic the credential changes, the trigger listens to IPN, and numbers are made from keys. */
function loadExample(name, { api, credentials, office, simulator, account }) {
	const text = fs.readFileSync(path.join(FOLDER, `${name}.json`), 'utf8');
	const workflow = JSON.parse(text.replace(/https:\/\/\w+\.example\.com/g, office.url));
	if (api === 'classic') workflow.name += ' (Classic)';
	let formPath;
	for (const node of workflow.nodes) {
		const { type, parameters } = node;
		if (node.webhookId) node.webhookId = randomUUID();
		// Each copy of a form needs an address of its own, and its last page links back to it.
		if (parameters.options?.path)
			formPath = parameters.options.path += `-${randomUUID().slice(0, 8)}`;
		if (parameters.responseText)
			parameters.responseText = parameters.responseText.replace(
				/(?<=\.\.\/form\/)[\w-]+/,
				formPath,
			);
		if (parameters.path && api === 'classic') parameters.path += '-classic';
		if (/\.payPalInvoice(PollTrigger)?$/.test(type)) parameters.authentication = api;
		if (api === 'classic') delete parameters.numberSeries;
		if (type.endsWith('.payPalInvoiceTrigger') && api === 'classic') {
			Object.assign(parameters, {
				source: 'ipn',
				merchantEmails: account.email,
				environment: 'custom',
				baseUrl: simulator.url,
			});
		} else if (type.includes('.payPalInvoice')) node.credentials = credentials;
		else
			node.credentials =
				office.credentials?.[parameters.nodeCredentialType ? 'n8n-nodes-base.wooCommerce' : type];
	}
	return workflow;
}

module.exports = { exampleNames, loadExample };
