const assert = require('node:assert/strict');
const { addMerchant, base, chain, outputsOf, pollNode } = require('../workflows');
const { check } = require('../../../support/checks');
const { seedInvoice } = require('../../../support/seed');
const { waitFor } = require('../../../support/net');

module.exports = async (world) => {
	const { n8n } = world;
	const ran = async ({ id }) =>
		(await outputsOf(n8n, id, 'Next')).map(({ event, number }) => `${event} ${number}`);

	await check(
		'with no webhook URL, an invoice paid while n8n was stopped or PayPal was down starts the workflow once, on both APIs',
		async () => {
			await n8n.restart({ WEBHOOK_URL: undefined });
			const shops = [];
			for (const api of ['rest', 'classic']) {
				const { account, credentials } = await addMerchant(world, api);
				seedInvoice(account, { paid: '100.00' });
				const invoice = seedInvoice(account, { number: 'A', ageInDays: 30 });
				const id = await n8n.deploy(
					chain(
						pollNode({ authentication: api, events: ['paid'] }, credentials),
						base('Next', 'noOp', 1),
					),
				);
				await waitFor('the stock to be saved', () => n8n.hasStaticData(id));
				shops.push({ id, account, invoice });
			}

			await n8n.stop();
			for (const { account, invoice } of shops) account.pay(invoice, { viaPayPal: true });
			await n8n.start();
			for (const shop of shops)
				await waitFor('the run', async () => (await ran(shop)).length > 0, 90_000);

			// After a further restart PayPal is down, and a second payment is made before it is back.
			await n8n.stop();
			for (const { account } of shops) account.fault = () => ({ status: 400, body: '' });
			await n8n.start();
			await waitFor(
				'both to log',
				() => n8n.process.log.match(/tries again at its next poll/g)?.length === 2,
			);
			for (const { account } of shops) {
				seedInvoice(account, { number: 'B', paid: '100.00' });
				account.fault = undefined;
			}
			for (const shop of shops) {
				await waitFor('the second run', async () => (await ran(shop)).includes('paid B'), 90_000);
				assert.deepEqual(await ran(shop), ['paid A', 'paid B']);
				await n8n.setActive(shop.id, false);
			}
		},
	);
};
