// n8n ends while an event is on its way. Each event is sent until acknowledged, and not after.
const assert = require('node:assert/strict');
const { check } = require('../../../support/checks');
const { ipnPayment } = require('../../../support/ipnCases');
const { waitFor } = require('../../../support/net');
const { base, executionsOf, listenForIpn, outputsOf } = require('../workflows');

// A run that outlasts n8n, unless n8n waits for it.
const SLOW_RUN = [base('Hold', 'wait', 1.1, { amount: 5 }), base('Next', 'noOp', 1)];

module.exports = async (world) => {
	const { n8n, simulator } = world;
	const { courier, ipn } = simulator;
	const logged = (line) => waitFor(line, () => n8n.process.log.includes(line));

	await check('events that are being verified or started as n8n stops run once', async () => {
		await n8n.restart({ EXTERNAL_HOOK_FILES: require.resolve('../slowHooks') });
		const starting = await listenForIpn(world, ...SLOW_RUN);
		const verifying = await listenForIpn(world, ...SLOW_RUN);
		const post = async ({ url }, id) => {
			const delivery = ipn.issue(ipnPayment({ txn_id: id }), url);
			return { delivery, status: await courier.post(delivery) };
		};

		const postBacks = ipn.postBacks;
		ipn.handle = async (request) => {
			delete ipn.handle;
			await logged('Stopping n8n');
			return ipn.handle(request);
		};
		const trips = [post(verifying, 'VERIFYING')];
		await waitFor('the post-back', () => ipn.postBacks > postBacks);
		trips.push(post(starting, 'STARTING'));
		await logged('About to run');
		await n8n.restart({ EXTERNAL_HOOK_FILES: undefined });
		for (const { delivery, status } of await Promise.all(trips))
			if (status !== 200) await courier.deliver(delivery);

		const ran = async ({ id }) =>
			(await outputsOf(n8n, id, 'Next')).map(({ transactionId }) => transactionId);
		assert.deepEqual([await ran(verifying), await ran(starting)], [['VERIFYING'], ['STARTING']]);
	});

	await check('an event whose run was killed with n8n runs when it is retried', async () => {
		const { id, url } = await listenForIpn(world, ...SLOW_RUN);
		await courier.deliver(ipn.issue(ipnPayment({ txn_id: 'KILLED' }), url));
		const [executionId] = await waitFor('the run', async () => {
			const ids = await n8n.executionIds(id);
			return ids.length > 0 && ids;
		});
		await n8n.stop('SIGKILL');
		await n8n.start();
		assert.equal((await n8n.execution(executionId)).status, 'crashed');
		await n8n.api('POST', `/executions/${executionId}/retry`, {});
		const [, retry] = await executionsOf(n8n, id);
		assert.deepEqual(
			retry.output('Next').map(({ transactionId }) => transactionId),
			['KILLED'],
		);
	});
};
