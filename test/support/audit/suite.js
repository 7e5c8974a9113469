const { ACT_NAMES, audit, historyOf } = require('.');
const { fc, forgetBetweenRuns, useSimulator } = require('../jest');
const { IS_LONG_RUN, rounds } = require('../rounds');

/** Two files each play half of the histories, so that both cores work. */
function auditHistories(seed) {
	const { simulator } = useSimulator();
	const count = rounds(1000, 25);
	it(`in ${count} histories, the books agree with an auditor's after every step`, async () => {
		forgetBetweenRuns();
		const done = {};
		for (const history of fc.sample(historyOf(8, 12), { numRuns: count, seed }))
			await audit(await simulator(), history, done);
		// The short run may miss one of the rarest.
		expect(ACT_NAMES.filter((name) => !done[name]).length).toBeLessThanOrEqual(IS_LONG_RUN ? 0 : 1);
	});
}

module.exports = { auditHistories };
