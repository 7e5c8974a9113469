const fc = require('fast-check');
const { startSimulator } = require('../simulator');
const { openShop } = require('./shop');

fc.configureGlobal({ seed: 20311, numRuns: 300 });

const APIS = ['classic', 'rest'];

/** One simulator for a test file. Each test opens its own shop, so tests can run side by side. */
function useSimulator({ typeVersion, ...options } = {}) {
	const starting = startSimulator(options);
	afterAll(async () => await (await starting).close());
	const shop = async (api, credentialChanges) =>
		openShop(await starting, api, credentialChanges, typeVersion);
	return {
		simulator: () => starting,
		shop,
		onOne: (api, name, work) => it.concurrent(name, async () => await work(await shop(api))),
		/** One test for each API. */
		onBoth: (name, work) =>
			it.concurrent.each(APIS)(`${name} (%s)`, async (api) => await work(await shop(api))),
	};
}

module.exports = { useSimulator, APIS, fc };
