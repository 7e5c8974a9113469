// The REST credential in n8n's own HTTP Request node.
const assert = require('node:assert/strict');
const { addMerchant, base, chain, manual } = require('../workflows');
const { seedInvoice } = require('../../../support/seed');
const { check } = require('../../../support/checks');

module.exports = async (world) => {
	const { n8n, simulator, office } = world;
	const { account, data, credentials } = await addMerchant(world, 'rest');
	const call = async (url) => {
		const node = base('Call', 'httpRequest', 4.2, {
			url,
			authentication: 'predefinedCredentialType',
			nodeCredentialType: 'payPalInvoicingRestApi',
			options: {},
		});
		return await n8n.runManually(
			await n8n.addWorkflow(chain(manual(), { ...node, credentials })),
			'Start',
		);
	};
	const numbers = async () => {
		const { output, error } = await call(`${simulator.url}/v2/invoicing/invoices`);
		assert.equal(error?.message, undefined);
		return output('Call')[0].items.map(({ detail }) => detail.invoice_number);
	};
	seedInvoice(account, { number: 'FIRST' });

	await check(
		'HTTP Request signs in with the REST credential, also once its token has ended',
		async () => {
			assert.deepEqual(await numbers(), ['FIRST']);
			simulator.tokens.get(account.token).expiresAt = 0;
			assert.deepEqual(await numbers(), ['FIRST']);
		},
	);

	await check('a failed call keeps no secret in its execution or the log', async () => {
		const { error, data: stored } = await call(`${simulator.url}/v2/invoicing/invoices/NONE`);
		assert.equal(error.httpCode, '404');
		for (const secret of [account.token, account.clientSecret])
			assert.ok(!`${stored}${n8n.process.log}`.includes(secret));
	});

	await check('the token goes to no other address', async () => {
		assert.match(
			JSON.stringify((await call(`${office.url}/deals`)).error),
			/only for addresses that start with/,
		);
	});

	await check(
		'changed to another account, the credential no longer acts as the first',
		async () => {
			const other = simulator.addAccount();
			seedInvoice(other, { number: 'SECOND' });
			const [[type, { id, name }]] = Object.entries(credentials);
			const held = (await n8n.api('GET', `/credentials/${id}?includeData=true`)).data;
			await n8n.api('PATCH', `/credentials/${id}`, {
				name,
				type,
				data: { ...held, ...data, clientId: other.clientId, clientSecret: other.clientSecret },
			});
			assert.deepEqual(await numbers(), ['SECOND']);
		},
	);
};
