const assert = require('node:assert/strict');
const { parseArgs } = require('node:util');
const { LOGIN, startN8n } = require('../../test/system/n8n/instance');
const { startSimulator } = require('../../test/simulator');
const { postWhenListening, waitFor } = require('../../test/support/net');
const { check, suite } = require('../../test/support/checks');
const { exampleNames, loadExample, startOffice } = require('./examples');

const LOOP = ['crm-deal-to-invoice', 'paid-to-crm'];
const DEAL = {
	dealId: 'D-1042',
	email: 'customer@example.com',
	firstName: 'Café',
	lastName: 'Customer',
	currency: 'USD',
	items: [{ name: 'Design', quantity: 2, unitPrice: '70.00', taxName: 'VAT', taxRate: '9.975' }],
};

const post = async (url, body) => (await postWhenListening(url, body)).data;

async function setUp(api, world) {
	const { n8n, simulator } = world;
	const account = simulator.addAccount(`${api}-shop@example.com`);
	const data = simulator.credentials(account)[api];
	const shop = { ...world, api, account, data, credentials: await n8n.addCredential(api, data) };
	for (const name of api === 'rest' ? exampleNames : LOOP) {
		const workflow = loadExample(name, shop);
		const [start] = workflow.nodes;
		await (LOOP.includes(name) ? n8n.deploy(workflow) : n8n.addWorkflow(workflow));
		if (start.parameters.path) shop.dealUrl = `${n8n.url}/webhook/${start.parameters.path}`;
		if (start.parameters.source === 'ipn')
			account.ipnUrl = `${n8n.url}/webhook/${start.webhookId}/webhook`;
	}
	if (api === 'rest')
		await waitFor('the webhook to be registered', () => account.webhooks.size > 0);
	return shop;
}

/** Deal → invoice → paid → second workflow. */
async function playLoop({ api, dealUrl, office }) {
	console.log(`\n== ${api === 'rest' ? 'REST, with a webhook' : 'Classic, with IPN'} ==`);
	const invoice = await post(dealUrl, DEAL);
	console.log('The CRM posts a deal, and the customer gets this invoice:', invoice);
	const repeat = await post(dealUrl, DEAL);
	console.log(
		`The CRM posts it again: ${repeat.invoiceId}, alreadyExisted: ${repeat.alreadyExisted}`,
	);
	await post(`${invoice.payerViewUrl}/pay`);
	const payment = await waitFor('the payment to reach the CRM', () => office.payments.shift());
	console.log('The customer pays, and the second workflow tells the CRM:', payment);
	return { invoice, repeat, payment };
}

async function checkShop(shop) {
	const { api, account, n8n, credentials, data } = shop;
	await check(`${api}: the Test button passes, and fails on a wrong secret`, async () => {
		assert.equal((await n8n.testCredential(credentials, data)).status, 'OK');
		assert.equal(
			(await n8n.testCredential(credentials, { ...data, password: 'wrong', clientSecret: 'wrong' }))
				.status,
			'Error',
		);
	});
	await check(
		`${api}: a deal posted twice is billed once, and its payment reaches the CRM`,
		async () => {
			const { invoice, repeat, payment } = await playLoop(shop);
			assert.deepEqual(
				[invoice.status, invoice.total, invoice.alreadyExisted],
				['sent', '153.97', false],
			);
			assert.deepEqual([repeat.invoiceId, repeat.alreadyExisted], [invoice.invoiceId, true]);
			assert.deepEqual([...account.invoices.keys()], [invoice.invoiceId]);
			assert.deepEqual(
				account.emails.map(({ to }) => to),
				[DEAL.email],
			);
			assert.deepEqual(
				[payment.number, payment.amount, payment.payerName],
				[invoice.number, '153.97', 'Café Customer'],
			);
		},
	);
}

async function start({ n8n: line, check: isCheck }) {
	const [simulator, office] = [await startSimulator(), await startOffice()];
	const n8n = await startN8n({ line, port: isCheck ? undefined : 5678 });
	const world = { simulator, office, n8n };
	return [await setUp('rest', world), await setUp('classic', world)];
}

async function present(options) {
	const shops = await start(options);
	for (const shop of shops) await playLoop(shop);
	const [{ n8n, dealUrl }] = shops;
	const unpaid = await post(dealUrl, { ...DEAL, dealId: 'D-1043' });
	console.log(`
n8n ${n8n.version} is running with the examples. PayPal is simulated, so nobody is billed.
  Editor:   ${n8n.url}
  Login:    ${LOGIN.email} / ${LOGIN.password}
  Pay one:  ${unpaid.payerViewUrl}
Ctrl-C stops everything and discards the demo's data.`);
}

const { values } = parseArgs({
	options: {
		check: { type: 'boolean' },
		n8n: { type: 'string', default: '2' },
	},
});
if (values.check) {
	suite('demo', async () => {
		for (const shop of await start(values)) await checkShop(shop);
	});
} else {
	present(values);
}
