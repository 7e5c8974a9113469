const assert = require('node:assert/strict');
const { ipnCases, ipnDelivery, ipnParameters, ipnPayment } = require('../../../support/ipnCases');
const { waitFor } = require('../../../support/net');
const { seedInvoice } = require('../../../support/seed');
const { check } = require('../../../support/checks');
const { openDispute, resolveDispute } = require('../../../simulator/rest/disputes');
const { addMerchant, base, chain, executionsOf, triggerNode, triggerUrl } = require('../workflows');

const NEXT = base('Next', 'noOp', 1);

module.exports = async (world) => {
	const { n8n, simulator } = world;
	const { courier, ipn } = simulator;
	const listen = async (parameters, credentials) => {
		const node = triggerNode(parameters, credentials);
		return { url: triggerUrl(n8n, node), id: await n8n.deploy(chain(node, NEXT)) };
	};
	const runsOf = (id, count) =>
		waitFor(`${count} runs`, async () => {
			const executions = await executionsOf(n8n, id);
			return executions.length >= count && executions;
		});
	/** n8n 2.x finishes turning a workflow on after it has answered. */
	const postWhenListening = (delivery) =>
		waitFor('the URL to listen', async () => {
			const status = await courier.post(delivery);
			return status !== 404 && status;
		});

	for (const example of ipnCases) {
		await check(`IPN: ${example.why}`, async () => {
			const { url, id } = await listen(ipnParameters(simulator));
			assert.equal(await postWhenListening(ipnDelivery(simulator, url, example)), 200);
			// A second, plain payment shows that all earlier runs are in.
			await courier.post(ipn.issue(ipnPayment({ txn_id: 'LAST' }), url));
			const events = (await runsOf(id, example.emits ? 2 : 1)).flatMap(({ output }) =>
				output('Next'),
			);
			assert.equal(events.pop().transactionId, 'LAST');
			assert.deepEqual(events, example.emits ? [{ ...events[0], ...example.emits }] : []);
		});
	}

	await check(
		'IPN: an oversized body is refused, and a forgery is logged without personal data',
		async () => {
			const { url, id } = await listen(ipnParameters(simulator));
			assert.equal(await postWhenListening({ url, body: Buffer.alloc(70_000, 'a') }), 413);
			assert.equal(
				await courier.post({ url, body: ipnPayment({ first_name: 'Forgername' }) }),
				200,
			);
			await waitFor('the log', () => n8n.process.log.includes('PayPal did not send this message'));
			assert.ok(!n8n.process.log.includes('Forgername'));
			assert.deepEqual(await n8n.executionIds(id), []);
		},
	);

	await check('IPN: on the test URL, the editor is shown why nothing ran', async () => {
		const node = triggerNode(ipnParameters(simulator));
		const id = await n8n.addWorkflow(chain(node, NEXT));
		await n8n.startManually(id, 'PayPal');
		await courier.post(
			ipn.issue(
				ipnPayment({ receiver_email: 'other@example.com' }),
				triggerUrl(n8n, node, 'webhook-test'),
			),
		);
		const [{ error, output }] = await runsOf(id, 1);
		assert.match(error.message, /for another merchant/);
		assert.deepEqual(output('Next'), []);
	});

	await check(
		'a webhook is registered on activation, runs once for a repeat, and is removed on deactivation',
		async () => {
			const { account, credentials } = await addMerchant(world, 'rest');
			const { url, id } = await listen({ events: ['paid'] }, credentials);
			await waitFor('the registration', () => account.webhooks.size === 1);
			assert.equal([...account.webhooks.values()][0].url, url);
			const held = [];
			courier.dispatch = (delivery) => held.push(delivery);
			account.pay(seedInvoice(account), { viaPayPal: true });
			delete courier.dispatch;
			assert.equal(
				await postWhenListening({ ...held[0], body: `${held[0].body}`.replace('100.00', '1.00') }),
				401,
			);
			assert.deepEqual(
				await Promise.all([1, 2, 3].map(() => courier.post(held[0]))),
				[200, 200, 200],
			);
			assert.deepEqual(
				(await runsOf(id, 1)).map(({ output }) => output('Next')[0].amount),
				['100.00'],
			);
			await n8n.setActive(id, false);
			await waitFor('the removal', () => account.webhooks.size === 0);
		},
	);

	await check('a chargeback starts the workflow at each step, naming its invoice', async () => {
		const { account, credentials } = await addMerchant(world, 'rest');
		const events = ['disputeOpened', 'disputeResolved', 'reversed'];
		const invoice = seedInvoice(account);
		account.pay(invoice, { viaPayPal: true });
		const { url, id } = await listen({ events }, credentials);
		await waitFor('the registration', () => account.webhooks.size === 1);
		await postWhenListening({ url, body: '{}' });
		resolveDispute(account, openDispute(account, invoice), 'payer');
		const told = (await runsOf(id, events.length)).flatMap(({ output }) => output('Next'));
		assert.deepEqual(
			told.map(({ event, invoiceId }) => `${event} ${invoiceId}`).sort(),
			events.map((event) => `${event} ${invoice.id}`),
		);
		await n8n.setActive(id, false);
	});
};
