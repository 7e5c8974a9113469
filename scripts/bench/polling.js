// A quiet poll of an account with 3,000 settled invoices and some open ones.
const assert = require('node:assert/strict');
const { measure } = require('./harness');
const { hostPoller } = require('../../test/support/poller');

async function quietPoll(api, unpaid) {
	let poller;
	const { calls, json } = await measure(api, { settled: 3000, unpaid }, async (credential) => {
		await (poller = hostPoller({ api, credential })).start();
		return async () => ({ json: await poller.poll() });
	});
	assert.deepEqual(json, []);
	return { calls, kb: Math.round(JSON.stringify(poller.saved).length / 1000) };
}

async function figuresOf(api) {
	const [few, some, many] = [
		await quietPoll(api, 20),
		await quietPoll(api, 1000),
		await quietPoll(api, 10_000),
	];
	return {
		quietPollCalls: few.calls,
		pollCalls1k: some.calls,
		pollStateKb1k: some.kb,
		pollCalls10k: many.calls,
		pollStateKb10k: many.kb,
	};
}

module.exports = {
	apis: ['classic', 'rest'],
	figuresOf,
	atMost: { quietPollCalls: 8, pollStateKb10k: 1000 },
};
