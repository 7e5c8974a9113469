const fc = require('fast-check');
const { Cache } = require('../../dist/nodes/paypal/cache');
const { startSimulator } = require('../simulator');
const clock = require('./clock');
const { openShop } = require('./shop');

fc.configureGlobal({ seed: 20311, numRuns: 300, includeErrorInReport: true });
clock.install();

const APIS = ['classic', 'rest'];

/** One simulator for a test file. Each test opens its own shop, at the newest node version. */
function useSimulator({ typeVersion, ...options } = {}) {
	const starting = startSimulator(options);
	afterAll(async () => await (await starting).close());
	afterEach(() => {
		clock.reset();
		Cache.isOn = true;
	});
	const shop = async (api, credentialChanges) =>
		openShop(await starting, api, credentialChanges, typeVersion);
	return {
		simulator: () => starting,
		shop,
		onOne: (api, name, work) => it(name, async () => await work(await shop(api))),
		/** One test for each API. */
		onBoth: (name, work) =>
			it.each(APIS)(`${name} (%s)`, async (api) => await work(await shop(api))),
	};
}

/** From here to the test's end, every run starts as in a new process. */
const forgetBetweenRuns = () => void (Cache.isOn = false);

module.exports = { useSimulator, forgetBetweenRuns, APIS, fc, clock };
