// Installs the package outside the checkout in both ways, and has real n8n send an invoice with it.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { pack, startN8n } = require('../n8n/instance');
const { addMerchant, chain, invoiceNode, manual } = require('../n8n/workflows');
const { startSimulator } = require('../../simulator');
const { check, suite } = require('../../support/checks');
const { npm, root, run, scratchFolder } = require('../../../scripts/shell');

const MOST_BYTES = 750_000;
const BUNDLED = [
	'big.js',
	'fast-xml-parser',
	'fastest-levenshtein',
	'libphonenumber-js',
	'p-limit',
	'pdfkit',
	'fontkit',
	'@expo-google-fonts/noto-sans',
];
const BILL = {
	authentication: 'classic',
	payerEmail: 'payer@example.com',
	items: { item: [{ name: 'Design', unitPrice: '70' }] },
	additionalFields: { dueDate: '4 March 2131' },
};

const installedIn = (folder) =>
	fs.readdirSync(path.join(folder, 'node_modules')).filter((name) => !name.startsWith('.'));

async function sendsAnInvoice(source, simulator) {
	const n8n = await startN8n({ source });
	// XML and a date, so that the bundled libraries and n8n's own Luxon are both needed.
	const { account, credentials } = await addMerchant({ n8n, simulator }, 'classic', () => ({
		requestFormat: 'SOAP',
	}));
	const { output } = await n8n.runManually(
		await n8n.addWorkflow(chain(manual(), invoiceNode(BILL, credentials))),
		'Start',
	);
	await n8n.stop();
	assert.deepEqual([output('PayPal')[0].dueDate, account.emails.length], ['2131-03-04', 1]);
	assert.deepEqual(installedIn(path.join(n8n.folder, '.n8n/nodes')), [
		'n8n-nodes-paypal-invoicing',
	]);
}

suite('package', async () => {
	const archive = pack();
	const tar = (...args) => run('tar', args, { stdio: 'pipe', encoding: 'utf8' });
	const { size } = fs.statSync(archive);
	await check(`the archive holds only what runs, in ${Math.round(size / 1000)} KB`, () => {
		const allowed =
			/^package\/(package\.json|index\.js|README\.md|LICENSE|dist\/THIRD-PARTY-NOTICES\.txt|dist\/(nodes|credentials)\/.*\.(js|svg|node\.json)|dist\/nodes\/\w+\/__schema__\/.*\.json)$/;
		assert.deepEqual(
			tar('-tzf', archive)
				.trim()
				.split('\n')
				.filter((file) => !allowed.test(file)),
			[],
		);
		assert.ok(size < MOST_BYTES);
	});
	await check('it has the notices of the bundled libraries', () => {
		const notices = tar('-xzOf', archive, 'package/dist/THIRD-PARTY-NOTICES.txt');
		const sections = notices.split(/^== /m).slice(1);
		assert.deepEqual(
			BUNDLED.filter((name) => !sections.some((text) => text.startsWith(`${name} `))),
			[],
		);
		assert.match(notices, /SIL OPEN FONT LICENSE/);
		assert.deepEqual(
			sections.filter((text) => !/Copyright (?!undefined|\[object)/.test(text)),
			[],
		);
	});
	await check(
		`a plain npm install of it on Node ${process.versions.node} brings nothing else`,
		() => {
			const folder = scratchFolder('plain');
			fs.writeFileSync(path.join(folder, 'package.json'), '{"private":true}');
			npm(['install', '--loglevel=error', archive], { cwd: folder, stdio: 'pipe' });
			assert.deepEqual(installedIn(folder), ['n8n-nodes-paypal-invoicing']);
		},
	);
	const simulator = await startSimulator();
	await check("installed from npm pack's file, it sends an invoice", () =>
		sendsAnInvoice(archive, simulator),
	);
	await check('installed from the last commit by git URL, it sends an invoice', () =>
		sendsAnInvoice(`git+${pathToFileURL(root)}`, simulator),
	);
});
