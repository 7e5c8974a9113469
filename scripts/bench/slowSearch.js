// A crowded account, on which a search takes 20 seconds and any other call one and a half.
const assert = require('node:assert/strict');
const { startSimulator } = require('../../test/simulator');
const { startListener } = require('../../test/support/listener');
const { hostPoller } = require('../../test/support/poller');
const { openShop } = require('../../test/support/shop');
const { rounded } = require('./harness');

async function figuresOf() {
	const simulator = await startSimulator();
	const shop = openShop(simulator, 'rest');
	// As an order's invoice has, each has a number that does not show its key.
	const bill = (key) => shop.bill({ number: `N-${key}` }, { deduplicationKey: key });
	const pay = (invoice) => shop.account.pay(shop.stored(invoice), { viaPayPal: true });
	async function seconds(work) {
		Object.assign(simulator, { latencyMs: 1500, searchLatencyMs: 20_000 });
		const started = performance.now();
		await work();
		Object.assign(simulator, { latencyMs: 0, searchLatencyMs: 0 });
		return rounded((performance.now() - started) / 1000);
	}
	const keysOf = (events) => events.map(({ deduplicationKey }) => deduplicationKey).sort();

	const three = [await bill('A'), await bill('B'), await bill('C')];
	const poller = hostPoller(shop, { events: ['paid'] });
	await poller.start();
	three.forEach(pay);
	const slowPollSeconds = await seconds(async () =>
		assert.deepEqual(keysOf(await poller.poll()), ['A', 'B', 'C']),
	);

	let fourth;
	const slowCreateSeconds = await seconds(async () => (fourth = await bill('D')));
	const listener = await startListener({ events: ['paid'] }, { credential: shop.credential });
	await listener.activate();
	const slowWebhookSeconds = await seconds(async () => {
		pay(fourth);
		await simulator.courier.idle();
		assert.deepEqual(keysOf(listener.events), ['D']);
	});
	listener.close();
	await simulator.close();
	return { slowPollSeconds, slowCreateSeconds, slowWebhookSeconds };
}

module.exports = {
	apis: ['rest'],
	figuresOf,
	atMost: { slowWebhookSeconds: 30, slowPollSeconds: 30, slowCreateSeconds: 25 },
};
