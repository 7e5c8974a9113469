const assert = require('node:assert/strict');
const { exampleNames, loadExample } = require('../../../../scripts/demo/examples');
const { postWhenListening, waitFor } = require('../../../support/net');
const { daysFromNow, seedInvoice } = require('../../../support/seed');
const { check } = require('../../../support/checks');
const { addMerchant, executionsOf } = require('../workflows');

const ORDERS =
	'\ufeffOrder,Email,Currency,Item,Quantity,Price\nA1,a@example.com,USD,Design,2,70\nA2,b@example.com,eur,Hosting,1,"9,90"\n,,,,,\nA1,a@example.com,USD,Print,1,$5.50\n';

const PLAYS = {
	async 'crm-deal-to-invoice'({ n8n, account }, workflow) {
		await n8n.deploy(workflow);
		const deal = {
			dealId: 7,
			email: 'a@example.com',
			currency: 'usd',
			items: [{ name: 'Design', quantity: 2, unitPrice: 70 }],
		};
		const { data } = await postWhenListening(
			`${n8n.url}/webhook/${workflow.nodes[0].parameters.path}`,
			deal,
		);
		assert.deepEqual([data.total, account.emails.length], ['140.00', 1]);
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
	async 'nightly-reconciliation'({ n8n, account, office }, workflow) {
		for (const number of ['A', 'B']) seedInvoice(account, { number, paid: '100.00' });
		office.ledger = [
			['A', 'paid'],
			['B', 'open'],
		].map(([number, Status]) => ({ 'Invoice No': number, Total: 100, Currency: 'USD', Status }));
		const { output } = await n8n.runManually(await n8n.addWorkflow(workflow), 'Every Night');
		assert.deepEqual(
			output('Reconcile').map(({ finding, number }) => [finding, number]),
			[['paymentMismatch', 'B']],
		);
	},
	async 'overdue-reminders'({ n8n, account }, workflow) {
		const late = seedInvoice(account, { date: daysFromNow(-30), due: daysFromNow(-3) });
		seedInvoice(account);
		const id = await n8n.addWorkflow(workflow);
		const remindersAfter = async (days) => {
			late.dueDate = daysFromNow(-days);
			account.revision++;
			assert.equal((await n8n.runManually(id, 'Every Morning')).error, undefined);
			return account.emails.filter(({ kind }) => kind === 'reminder').length;
		};
		assert.deepEqual(
			[await remindersAfter(3), await remindersAfter(4), await remindersAfter(10)],
			[1, 1, 2],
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
