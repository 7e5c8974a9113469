// The example workflows, pointed at the simulator and at a stand-in for the user's own systems.
const { randomUUID } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { json } = require('node:stream/consumers');
const { root } = require('../shell');

const FOLDER = path.join(root, 'examples');
const exampleNames = fs.readdirSync(FOLDER).map((file) => path.basename(file, '.json'));

/** Takes the CRM's updates, and serves the ledger. */
async function startOffice() {
	const office = { payments: [], ledger: [] };
	const server = http.createServer(async (request, response) => {
		if (request.method === 'POST') office.payments.push(await json(request));
		response
			.writeHead(200, { 'Content-Type': 'application/json' })
			.end(JSON.stringify(request.url === '/ledger' ? office.ledger : {}));
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	return Object.assign(office, { url: `http://127.0.0.1:${server.address().port}` });
}

/** For Classic only Authentication and the credential change, and the trigger listens to IPN. */
function loadExample(name, { api, credentials, office, simulator, account }) {
	const text = fs.readFileSync(path.join(FOLDER, `${name}.json`), 'utf8');
	const workflow = JSON.parse(text.replace(/https:\/\/\w+\.example\.com/g, office.url));
	if (api === 'classic') workflow.name += ' (Classic)';
	for (const node of workflow.nodes) {
		const { type, parameters } = node;
		if (node.webhookId) node.webhookId = randomUUID();
		if (parameters.path && api === 'classic') parameters.path += '-classic';
		if (type.endsWith('.payPalInvoice')) parameters.authentication = api;
		if (type.endsWith('.payPalInvoiceTrigger') && api === 'classic') {
			Object.assign(parameters, {
				source: 'ipn',
				merchantEmails: account.email,
				environment: 'custom',
				baseUrl: simulator.url,
			});
		} else if (type.includes('.payPalInvoice')) node.credentials = credentials;
	}
	return workflow;
}

module.exports = { exampleNames, loadExample, startOffice };
