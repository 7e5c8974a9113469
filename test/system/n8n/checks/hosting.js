// What happens to an n8n around the trigger: limits, rollbacks, copies and lost credentials.
const assert = require('node:assert/strict');
const { randomUUID } = require('node:crypto');
const { check } = require('../../../support/checks');
const { ipnPayment } = require('../../../support/ipnCases');
const { postWhenListening, waitFor } = require('../../../support/net');
const { seedInvoice } = require('../../../support/seed');
const { addMerchant, base, chain, listenForIpn, outputsOf, triggerNode } = require('../workflows');

const NEXT = base('Next', 'noOp', 1);

module.exports = async (world) => {
	const { n8n, simulator } = world;
	const { courier, ipn } = simulator;
	const ran = (id) => outputsOf(n8n, id, 'Next');
	const listenWithPaymentReady = async () => {
		const { id, url } = await listenForIpn(world, NEXT);
		return { id, delivery: ipn.issue(ipnPayment(), url) };
	};
	const listenForWebhooks = async () => {
		const merchant = await addMerchant(world, 'rest');
		const id = await n8n.deploy(
			chain(triggerNode({ events: ['paid'] }, merchant.credentials), NEXT),
		);
		await waitFor('the registration', () => merchant.account.webhooks.size === 1);
		return { ...merchant, id };
	};

	await check(
		'an event is not run again after its static data is rolled back and n8n restarts',
		async () => {
			const { id, delivery } = await listenWithPaymentReady();
			await courier.deliver(delivery);
			await waitFor('the run', async () => (await ran(id)).length === 1);
			await n8n.restart({}, `UPDATE workflow_entity SET staticData = '{}' WHERE id = '${id}'`);
			assert.equal((await n8n.api('GET', `/workflows/${id}`)).staticData['node:PayPal'], undefined);
			await courier.deliver(delivery);
			assert.equal((await ran(id)).length, 1);
		},
	);

	await check('under the concurrency limit, an event delivered three times runs once', async () => {
		await n8n.restart({ N8N_CONCURRENCY_PRODUCTION_LIMIT: '1' });
		const { id, delivery } = await listenWithPaymentReady();
		const route = randomUUID();
		const hook = {
			...base('Hook', 'webhook', 2, { httpMethod: 'POST', path: route }),
			webhookId: route,
		};
		await n8n.deploy(chain(hook, base('Hold', 'wait', 1.1, { amount: 12 })));
		await postWhenListening(`${n8n.url}/webhook/${route}`, {});
		// PayPal hangs up after 30 seconds; this one is less patient.
		for (let tries = 0; tries < 3; tries++) {
			const signal = AbortSignal.timeout(2000);
			const answer = fetch(delivery.url, { ...delivery, method: 'POST', signal });
			// 1.x answers before the run has its turn, and 2.x after.
			if (n8n.version.startsWith('1.')) assert.equal((await answer).status, 200);
			else await assert.rejects(answer);
		}
		await courier.deliver(delivery);
		assert.equal((await ran(id)).length, 1);
	});

	await check(
		"a copy of the instance neither takes over nor deletes production's webhook",
		async () => {
			const { id, account } = await listenForWebhooks();
			const [production] = structuredClone([...account.webhooks.values()]);
			n8n.env.N8N_CONCURRENCY_PRODUCTION_LIMIT = '-1';
			const copy = await n8n.copy();
			try {
				await waitFor(
					'a registration at the new address',
					() => account.webhooks.size === 2,
					20_000,
				);
				await copy.setActive(id, false);
				await waitFor('its removal', () => account.webhooks.size === 1, 20_000);
				assert.deepEqual(account.webhooks.get(production.id), production);
				await copy.setActive(id, true);
				await waitFor("the copy's own registration", () => account.webhooks.size === 2, 20_000);
				assert.deepEqual(account.webhooks.get(production.id), production);
			} finally {
				await copy.stop();
			}
		},
	);

	await check('a start while PayPal is down leaves the trigger listening', async () => {
		const { id, account } = await listenForWebhooks();
		const [registration] = account.webhooks.values();
		await waitFor('its ID to be saved', async () =>
			JSON.stringify((await n8n.api('GET', `/workflows/${id}`)).staticData).includes(
				registration.id,
			),
		);
		account.fault = () => 'http500Before';
		await n8n.restart();
		await waitFor('the failed check', () => n8n.process.log.includes('keeps listening'));
		account.fault = undefined;
		account.pay(seedInvoice(account), { viaPayPal: true });
		await waitFor('the run', async () => (await ran(id)).length === 1);
		assert.deepEqual([...account.webhooks.keys()], [registration.id]);
	});

	await check('while the credential is gone, PayPal is told to deliver again', async () => {
		const { account, credentials } = await listenForWebhooks();
		await n8n.api('DELETE', `/credentials/${Object.values(credentials)[0].id}`);
		const held = [];
		courier.dispatch = (delivery) => held.push(delivery);
		account.pay(seedInvoice(account), { viaPayPal: true });
		delete courier.dispatch;
		assert.equal(await courier.post(held[0]), 503);
	});
};
