const assert = require('node:assert/strict');
const { executeNode } = require('./engine');
const { openShop } = require('./shop');
const { transportTo } = require('./transport');

/** A merchant whose node reaches the simulator with no socket and no workflow engine, for tests that run it thousands of times. */
function openQuickShop(simulator, api, timezone) {
	simulator.accounts.length = 0;
	const { account, credential, seed } = openShop(simulator, api);
	const shop = {
		account,
		seed,
		/** Set to `{ name, call }`, it strikes one later call with that fault. */
		fault: undefined,
		run: (operation, parameters, file) =>
			executeNode(
				{ authentication: api, operation, ...parameters },
				credential,
				transport,
				file,
				timezone,
			),
		async all(...args) {
			const { json, error } = await shop.run(...args);
			assert.ifError(error && `${error.message}. ${error.description}`);
			return json;
		},
		one: async (...args) => (await shop.all(...args))[0],
	};
	const transport = transportTo(simulator, api, (operation) =>
		operation !== 'token' && shop.fault && shop.fault.call-- === 0 ? shop.fault.name : undefined,
	);
	return shop;
}

module.exports = { openQuickShop };
