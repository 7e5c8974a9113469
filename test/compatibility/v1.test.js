// The files in v1/ are what users hold. They are never edited: a later release may only add to them.
const fs = require('node:fs');
const { runNode } = require('../support/engine');
const { ipnParameters, ipnPayment } = require('../support/ipnCases');
const { useSimulator } = require('../support/jest');
const { startListener } = require('../support/listener');
const { seedInvoice } = require('../support/seed');
const { currentSurface } = require('./surface');
const { playSaved } = require('./saved');

const { simulator } = useSimulator({ typeVersion: 1 });

it('keeps every public name and default', () => {
	const current = new Set(currentSurface());
	const frozen = fs.readFileSync(require.resolve('./v1/surface.txt'), 'utf8').trim().split('\n');
	expect(frozen.filter((fact) => !current.has(fact))).toEqual([]);
});

it.each(['rest', 'classic'])(
	'runs the saved workflow with the saved %s credential, to the same output',
	async (api) => {
		expect(await playSaved(await simulator(), api)).toMatchObject(
			require('./v1/outputs.json')[api],
		);
	},
);

it('makes the same invoice number from each key', async () => {
	for (const [deduplicationKey, number] of Object.entries(require('./v1/numbers.json'))) {
		const { json } = await runNode(
			{
				operation: 'preview',
				payerEmail: 'a@example.com',
				items: { item: [{ name: 'A', unitPrice: '1' }] },
				deduplicationKey,
			},
			{ settings: { typeVersion: 1 } },
		);
		expect(json[0].number).toBe(number);
	}
});

describe("a trigger's saved static data", () => {
	const saved = require('./v1/trigger.json');

	it('still stops a repeat, and events keep their fields and IDs', async () => {
		const paypal = await simulator();
		const listener = await startListener(ipnParameters(paypal), { staticData: saved.staticData });
		for (const id of ['SEEN', 'NEW'])
			await paypal.courier.post(paypal.ipn.issue(ipnPayment({ txn_id: id }), listener.url));
		listener.close();
		expect(listener.events).toMatchObject([saved.event]);
	});

	it("still names the webhook's registration", async () => {
		const paypal = await simulator();
		const account = paypal.addAccount();
		const listener = await startListener(
			{ events: ['paid'] },
			{ credential: paypal.credentials(account).rest, staticData: saved.staticData },
		);
		const id = saved.staticData['node:PayPal'].webhookId;
		account.webhooks.set(id, {
			id,
			url: listener.url,
			event_types: [{ name: 'INVOICING.INVOICE.PAID' }],
		});
		account.pay(seedInvoice(account), { viaPayPal: true });
		await paypal.courier.idle();
		listener.close();
		expect([listener.events.length, account.calls.map(({ operation }) => operation)]).toEqual([
			1,
			['token', 'verify'],
		]);
	});
});
