// The files in v1.2/ are what users have held since node version 1.2. They may only be added to.
const fs = require('node:fs');
const {
	packState,
	spareSnapshotName,
	unpackState,
} = require('../../dist/nodes/invoice/stored/watchState');
const { cases } = require('../cases/systems.json');
const { runNode } = require('../support/engine');
const { currentSurface } = require('./surface');
const stored = require('./v1.2/stored.json');

it('keeps every name and default that came with 1.2', () => {
	const current = new Set(currentSurface());
	const frozen = fs.readFileSync(require.resolve('./v1.2/surface.txt'), 'utf8').trim().split('\n');
	expect(frozen.filter((fact) => !current.has(fact))).toEqual([]);
});

it.each(stored.orders)('gives the order "$why" the key $key', async ({ why, shopName, key }) => {
	const { input, parameters } = cases.find((each) => each.why === why);
	const { json } = await runNode(
		{
			operation: 'preview',
			inputMode: 'order',
			...parameters,
			options: shopName ? { shopName } : {},
		},
		{ items: [input], settings: { typeVersion: 1.2 } },
	);
	expect(json[0].deduplicationKey).toBe(key);
});

it("reads a poll trigger's state with views, recorded payments, misses and disputes", () => {
	const { watch, invoices, disputes, spareName } = stored.poll;
	const state = unpackState(watch, watch.scope);
	expect(Object.fromEntries(state.invoices)).toMatchObject(invoices);
	expect(Object.fromEntries(state.disputes.known)).toMatchObject(disputes);
	expect([packState(state), spareSnapshotName('node')]).toEqual([watch, spareName]);
});
