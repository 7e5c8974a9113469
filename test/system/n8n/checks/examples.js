const assert = require('node:assert/strict');
const fs = require('node:fs');
const { exampleNames, loadExample } = require('../../../../scripts/demo/examples');
const { postWhenListening, waitFor } = require('../../../support/net');
const { seedInvoice } = require('../../../support/seed');
const { check } = require('../../../support/checks');
const { addMerchant, executionsOf } = require('../workflows');
const { dealOf } = require('../../../../scripts/demo/office');
const { nightlyReport } = require('../nightly');
const { playOverdue } = require('../../../../scripts/demo/plays');
const { playOrders } = require('../../../../scripts/demo/orders');
const { addModel } = require('../model');

const REFUSALS = {
	rest: { status: 422, body: '{"name":"UNPROCESSABLE_ENTITY"}' },
	classic: {
		status: 200,
		body: 'responseEnvelope.ack=Failure&error(0).errorId=580022&error(0).message=No',
	},
};
const ORDERS =
	'\ufeffOrder,Email,Currency,Item,Quantity,Price\nA1,a@example.com,USD,Design,2,70\nA2,b@example.com,eur,Hosting,1,"9,90"\n,,,,,\nA1,a@example.com,USD,Print,1,$5.50\n';

const WORKBOOK = require.resolve('../../../cases/workbooks/dates1900-libreoffice.xlsx');

const billsOrders = (name, totals, paidId) => async (shop, workflow) => {
	const workflows = { [name]: await shop.n8n.addWorkflow(workflow) };
	const { invoices, repeats, marked } = await playOrders({ ...shop, workflows }, name);
	assert.deepEqual(
		[invoices.map(({ total }) => total), repeats.map(({ alreadyExisted }) => alreadyExisted)],
		[totals, [true, true]],
	);
	assert.deepEqual([shop.account.emails.length, marked], [2, [paidId]]);
};

const PLAYS = {
	'woocommerce-orders': billsOrders('woocommerce-orders', ['157.19', '46.49'], '727'),
	'salesforce-opportunities': billsOrders(
		'salesforce-opportunities',
		['126.00', '33.75'],
		'006727',
	),
	async 'crm-deal-to-invoice'({ n8n, account }, workflow) {
		await n8n.deploy(workflow);
		const deal = dealOf(7, { currency: 'usd', total: 153.97 });
		const { data } = await postWhenListening(
			`${n8n.url}/webhook/${workflow.nodes[0].parameters.path}`,
			deal,
		);
		assert.deepEqual([data.total, account.emails.length], ['153.97', 1]);
	},
	async 'sheet-rows-to-invoices'({ n8n, account }, workflow) {
		const id = await n8n.deploy(workflow);
		const form = new FormData();
		form.append('field-0', new Blob([ORDERS], { type: 'text/csv' }), 'orders.csv');
		for (const count of [1, 2]) {
			await postWhenListening(`${n8n.url}/form/${workflow.nodes[0].webhookId}`, form);
			const { output, error } = await waitFor(
				'the run',
				async () => (await executionsOf(n8n, id))[count - 1],
			);
			assert.equal(error, undefined);
			assert.deepEqual(
				output('Send Invoices').map(({ total, alreadyExisted }) => [total, alreadyExisted]),
				[
					['145.50', count === 2],
					['9.90', count === 2],
				],
			);
		}
		assert.equal(account.emails.length, 2);
	},
	async 'paid-to-crm'({ n8n, account, api, office }, workflow) {
		await n8n.deploy(workflow);
		if (api === 'classic')
			account.ipnUrl = `${n8n.url}/webhook/${workflow.nodes[0].webhookId}/webhook`;
		else await waitFor('the registration', () => account.webhooks.size === 1);
		account.pay(seedInvoice(account, { number: '0151' }), { viaPayPal: true });
		const { number, amount } = await waitFor('the CRM to be told', () => office.payments.shift());
		assert.deepEqual([number, amount], ['0151', '100.00']);
	},
	async 'deals-against-invoices'({ n8n, account, office }, workflow) {
		seedInvoice(account, { number: 'D-1042-YHJ9WDXD', amount: '153.97' });
		office.deals = [dealOf('D-1042', { paid: true }), dealOf('D-1043', { paid: false })];
		const { output } = await n8n.runManually(await n8n.addWorkflow(workflow), 'Every Night');
		assert.deepEqual(
			output('Reconcile').map(({ finding, deduplicationKey }) => [finding, deduplicationKey]),
			[
				['paymentMismatch', 'D-1042'],
				['missingInPayPal', 'D-1043'],
			],
		);
	},

	async 'nightly-reconciliation'(shop, workflow) {
		const { subject, text } = await nightlyReport(shop, workflow);
		assert.match(subject, /4 differences, 1 overdue$/);
		assert.match(text, /Payment differs \(1\)\n- 2031-0002: .*unpaid.*marked as paid. \(line 7\)/);

		const { account, n8n, office } = shop;
		for (const [number, amount] of [
			['1001', '2380.00'],
			['1002', '297.50'],
		])
			seedInvoice(account, { number, amount, currency: 'EUR' });
		office.export = fs.readFileSync(WORKBOOK);
		await n8n.runManually(await n8n.addWorkflow(workflow), 'Every Night');
		assert.match(
			office.reports.pop().text,
			/Amount differs \(1\)\n- 1002: 309.40 EUR in the books, 297.50 EUR at PayPal/,
		);
	},

	async 'overdue-reminders'(shop, workflow) {
		seedInvoice(shop.account);
		const refusals = [REFUSALS[shop.api]];
		shop.account.fault = ({ operation }) =>
			/remind/i.test(operation) ? refusals.shift() : undefined;
		const workflows = { 'overdue-reminders': await shop.n8n.addWorkflow(workflow) };
		const reminders = await playOverdue({ ...shop, workflows }, ['LATE-1', 'LATE-2']);
		assert.deepEqual(refusals, []);
		assert.equal(reminders.length, 1);
	},

	async 'agent-with-approval'({ n8n, account }, workflow) {
		const invoice = JSON.stringify({
			payerEmail: 'a@example.com',
			currencyCode: 'USD',
			items: [{ name: 'Design', quantity: 2, unitPrice: 70 }],
		});
		workflow.nodes.find(({ name }) => name === 'Model').credentials = await addModel(
			n8n,
			function* () {
				return (yield ['Preview', { invoice }]).includes('140.00') ? invoice : 'The preview failed';
			},
		);
		const id = await n8n.deploy(workflow);
		const submit = (url, value) => {
			const form = new FormData();
			form.append('field-0', value);
			return postWhenListening(url, form);
		};
		for (const [index, decision] of ['Discard', 'Send'].entries()) {
			const { formWaitingUrl } = (
				await submit(`${n8n.url}/form/${workflow.nodes[0].webhookId}`, 'Bill two designs')
			).data;
			const executionId = await waitFor('the run', async () => (await n8n.executionIds(id))[index]);
			const { status, error } = await n8n.execution(executionId);
			assert.deepEqual([status, error, account.invoices.size], ['waiting', undefined, 0]);
			assert.match(
				await (await fetch(formWaitingUrl)).text(),
				/Send 140.00 USD to a@example.com.*2 × Design at 70.00/s,
			);
			await submit(formWaitingUrl, decision);
			await waitFor(
				'the run to end',
				async () => (await n8n.execution(executionId)).status !== 'waiting',
			);
		}
		assert.deepEqual(
			account.emails.map(({ to }) => to),
			['a@example.com'],
		);
	},
};

module.exports = async (world) => {
	for (const api of ['rest', 'classic']) {
		for (const name of exampleNames) {
			await check(`the example ${name} runs on ${api}`, async () => {
				const shop = { ...world, ...(await addMerchant(world, api)) };
				await PLAYS[name](shop, loadExample(name, shop));
			});
		}
	}
};
