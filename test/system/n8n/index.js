// What only a real n8n can show: its HTTP endpoint, its storage, its own nodes beside ours.
const { parseArgs } = require('node:util');
const { connectOffice, startOffice } = require('../../../scripts/demo/office');
const { startSimulator } = require('../../simulator');
const { createAuthority, serverTls } = require('../../support/certificates');
const { suite } = require('../../support/checks');
const { scratchFolder } = require('../../../scripts/shell');
const { startN8n, WITHOUT_EDITOR } = require('./instance');

const PARTS = [
	'node',
	'agent',
	'httpRequest',
	'trigger',
	'poll',
	'hosting',
	'stopping',
	'examples',
	'ledgers',
	'soak',
];
const { values, positionals } = parseArgs({
	allowPositionals: true,
	options: { n8n: { type: 'string', default: '2' } },
});

suite('n8n', async () => {
	const trust = createAuthority(scratchFolder('tls'));
	const world = {
		trust,
		simulator: await startSimulator({ resendAfterMs: 1000 }),
		tlsSimulator: await startSimulator({ tls: serverTls(trust) }),
		office: await startOffice(),
		n8n: await startN8n({
			line: values.n8n,
			env: { ...WITHOUT_EDITOR, NODE_EXTRA_CA_CERTS: trust.NODE_EXTRA_CA_CERTS },
		}),
	};
	await connectOffice(world.n8n, world.office);
	for (const part of positionals.length > 0 ? positionals : PARTS)
		await require(`./checks/${part}`)(world);
});
