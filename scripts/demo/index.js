const assert = require('node:assert/strict');
const { parseArgs } = require('node:util');
const { LOGIN, startN8n } = require('../../test/system/n8n/instance');
const { startSimulator } = require('../../test/simulator');
const { waitFor } = require('../../test/support/net');
const { check, suite } = require('../../test/support/checks');
const { exampleNames, loadExample } = require('./examples');
const { playLoop, playOverdue, post } = require('./plays');
const { connectOffice, dealOf, startOffice } = require('./office');
const { playBank, playDocument, playMonth } = require('./monthEnd');
const { checkBank, checkDocument, checkMonth } = require('../../test/system/n8n/monthEnd');
const { playOrders } = require('./orders');

const PUBLISHED = ['crm-deal-to-invoice', 'paid-to-crm'];
const PLAYED = [...PUBLISHED, 'deals-against-invoices', 'overdue-reminders'];
const SHOP = 'woocommerce-orders';

async function setUp(api, world) {
	const { n8n, simulator } = world;
	const account = simulator.addAccount(`${api}-shop@example.com`);
	const data = simulator.credentials(account)[api];
	const shop = {
		...world,
		api,
		account,
		data,
		workflows: {},
		examples: {},
		credentials: await n8n.addCredential(api, data),
	};
	for (const name of api === 'rest' ? exampleNames : PLAYED) {
		const workflow = (shop.examples[name] = loadExample(name, shop));
		const [start] = workflow.nodes;
		shop.workflows[name] = await (PUBLISHED.includes(name)
			? n8n.deploy(workflow)
			: n8n.addWorkflow(workflow));
		if (start.parameters.path) shop.dealUrl = `${n8n.url}/webhook/${start.parameters.path}`;
		if (start.parameters.source === 'ipn')
			account.ipnUrl = `${n8n.url}/webhook/${start.webhookId}/webhook`;
	}
	if (api === 'rest')
		await waitFor('the webhook to be registered', () => account.webhooks.size > 0);
	return shop;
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
		`${api}: a deal posted twice is billed once, and its payment and Reconcile both name it`,
		async () => {
			const { invoice, repeat, payment, findings } = await playLoop(shop);
			assert.deepEqual(
				[invoice.status, invoice.total, invoice.alreadyExisted],
				['sent', '153.97', false],
			);
			assert.deepEqual([repeat.invoiceId, repeat.alreadyExisted], [invoice.invoiceId, true]);
			assert.deepEqual([...account.invoices.keys()], [invoice.invoiceId]);
			assert.deepEqual(
				account.emails.map(({ to }) => to),
				['customer@example.com'],
			);
			assert.equal(invoice.number, api === 'rest' ? '2031-0001' : 'D-1042-YHJ9WDXD');
			assert.deepEqual(
				[payment.dealId, payment.number, payment.amount, payment.payerName],
				['D-1042', invoice.number, '153.97', 'Café Customer'],
			);
			assert.deepEqual(
				findings.map(({ finding, deduplicationKey, invoiceId }) => [
					finding,
					deduplicationKey,
					invoiceId,
				]),
				[['matched', 'D-1042', invoice.invoiceId]],
			);
		},
	);

	await check(`${api}: an invoice past two steps gets one reminder`, async () =>
		assert.equal((await playOverdue(shop)).length, 1),
	);
	if (api === 'rest')
		for (const [name, play] of Object.entries({
			'a bank statement marks its invoices as paid': checkBank,
			"the month's reports and workbook are mailed": checkMonth,
			'a paid invoice is filed as a PDF': checkDocument,
		}))
			await check(name, () => play(shop));
	if (api === 'rest')
		await check(
			"of a shop's orders, those owed now are billed, a paid one is marked, and a canceled one cancels its invoice",
			async () => {
				const { invoices, marked, followed } = await playOrders(shop, SHOP);
				assert.deepEqual(
					[
						invoices.map(({ number }) => number),
						marked,
						followed.map(({ invoiceId }) => account.find(invoiceId).stage),
					],
					[['727', '728'], ['727'], ['CANCELLED']],
				);
			},
		);
}

async function start({ n8n: line, check: isCheck }) {
	const [simulator, office] = [await startSimulator(), await startOffice()];
	const n8n = await startN8n({ line, port: isCheck ? undefined : 5678 });
	await connectOffice(n8n, office);
	const world = { simulator, office, n8n };
	return [await setUp('rest', world), await setUp('classic', world)];
}

async function present(options) {
	const shops = await start(options);
	for (const shop of shops) {
		await playLoop(shop);
		await playOverdue(shop);
	}
	console.log('\n== A WooCommerce shop, with nothing mapped ==');
	await playOrders(shops[0], SHOP);
	console.log('\n== The end of the month ==');
	for (const play of [playBank, playMonth, playDocument]) await play(shops[0]);
	const [{ n8n, dealUrl }] = shops;
	const unpaid = await post(dealUrl, dealOf('D-1043'));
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
