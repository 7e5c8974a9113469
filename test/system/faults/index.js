// Strikes every call of every write with every fault, and judges by the simulator's own records.
const { setTimeout: delay } = require('node:timers/promises');
const { parseArgs } = require('node:util');
const fc = require('fast-check');
const { openShop } = require('../../support/shop');
const { Cache } = require('../../../dist/nodes/paypal/cache');
const { pLimit } = require('../../../dist/nodes/vendor');
const { startSimulator } = require('../../simulator');
const WRITES = require('./writes');
const { removeProtection } = require('./protection');
const { playRace, raceOf } = require('./numberSeries');

const FAULTS = [
	'dropBefore',
	'dropAfter',
	'timeoutBefore',
	'timeoutAfter',
	'lateCommit',
	'throttled',
	'http500Before',
	'http500After',
	'internalErrorBefore',
	'internalErrorAfter',
	'cutOff',
	'truncated',
	'expiredToken',
	'laggingSearch',
];
const LEAST_SCENARIOS = 1000;
const RACES = 60;
const SEARCH_LAG_MS = 1500;
const LATE_COMMITS_LAND_MS = 1500;

/** What the seed decides for each scenario. */
const circumstances = fc.record({
	format: fc.constantFrom('JSON', 'NV', 'XML', 'SOAP'),
	retryOnFail: fc.boolean(),
	onError: fc.constantFrom('stopWorkflow', 'continueRegularOutput'),
	answersWithLinksOnly: fc.boolean(),
	// Half the time a second fault strikes while the node is recovering from the first.
	second: fc.option(
		fc.record({ fault: fc.constantFrom(...FAULTS), after: fc.integer({ min: 1, max: 3 }) }),
		{ freq: 2 },
	),
});

async function play(
	simulator,
	{ api, write, call, fault, format = 'JSON', retryOnFail, onError, answersWithLinksOnly, second },
) {
	const shop = openShop(
		simulator,
		api,
		api === 'classic' && {
			requestFormat: format,
			responseFormat: format === 'SOAP' ? 'XML' : format,
		},
		write.typeVersion,
	);
	const { account } = shop;
	account.answersWithLinksOnly = answersWithLinksOnly;
	const parameters = await write.arrange(shop);
	const { times = 1 } = write;
	// Only a run that is struck gives up after a second, so a busy machine fails no other.
	const run = (isStruck) =>
		shop.run(
			write.operation,
			{ ...parameters, options: { ...parameters.options, ...(isStruck && { timeout: 1 }) } },
			{
				items: write.items ?? Array(times).fill({}),
				settings: { retryOnFail, onError, waitBetweenTries: 1 },
			},
		);

	const struck = [];
	let calls = 0;
	account.fault = () => {
		const index = calls++;
		const kind = index === call ? fault : index === call + second?.after ? second.fault : undefined;
		if (kind) struck.push(kind);
		if (kind === 'laggingSearch') account.searchLagMs = SEARCH_LAG_MS;
		return kind === 'laggingSearch' ? 'dropAfter' : kind;
	};
	const { json, text } = await run(fault !== undefined);
	account.fault = undefined;
	const successes = json.filter((output) => !output.error);
	const atReturn = write.effects(shop);
	if (struck.includes('lateCommit')) await delay(LATE_COMMITS_LAND_MS);

	const words = text ?? json.map((output) => output.error ?? '').join(' ');
	const isUnbilled = (output) =>
		write.operation === 'createAndSend' &&
		!account.emails.some(({ invoiceId }) => invoiceId === output.invoiceId);
	const verdict = {
		calls,
		wasStruck: struck.length > 0,
		hasSucceeded: successes.length === times,
		isFalseSuccess:
			atReturn.some((count) => count < successes.length) ||
			successes.some(isUnbilled) ||
			new Set(successes.map((output) => output.invoiceId)).size < successes.length,
		// A failure must not read as "nothing happened" when everything did.
		isMisleading:
			successes.length < times &&
			write.effects(shop).every((count) => count >= times) &&
			!/may (not )?(exist|have been)|is in use/.test(words),
		words,
	};
	if (write.isRepeatable) {
		const again = await run(false);
		verdict.isStuck =
			Boolean(again.text ?? again.json[0].error) ||
			write.effects(shop).some((count) => count < times);
		verdict.words += again.text ?? again.json[0].error ?? '';
	}
	// The simulator looks through all its accounts for each call.
	simulator.accounts.splice(simulator.accounts.indexOf(account), 1);
	return {
		...verdict,
		duplicates: write.effects(shop).reduce((sum, count) => sum + Math.max(0, count - times), 0),
	};
}

async function scenariosFor(simulator, writes, seed) {
	const plain = [];
	for (const api of ['classic', 'rest']) {
		for (const write of writes.filter(({ isRestOnly }) => api === 'rest' || !isRestOnly)) {
			const clean = await play(simulator, { api, write });
			if (!clean.hasSucceeded || clean.isFalseSuccess)
				throw new Error(`"${write.name}" fails on ${api} without any fault: ${clean.words}`);
			for (let call = 0; call < clean.calls; call++) {
				for (const fault of FAULTS)
					if (api === 'rest' || fault !== 'expiredToken') plain.push({ api, write, call, fault });
			}
		}
	}
	const drawn = fc.sample(circumstances, { seed, numRuns: plain.length });
	return plain.map((scenario, index) => ({ ...scenario, ...drawn[index] }));
}

async function main() {
	const { values } = parseArgs({
		options: {
			seed: { type: 'string', default: '1' },
			unprotected: { type: 'boolean' },
			cache: { type: 'boolean' },
		},
	});
	Cache.isOn = Boolean(values.cache);
	if (values.unprotected) removeProtection();
	const simulator = await startSimulator({ keepsRequests: false });
	// Without the protection, only the writes whose duplicates are counted by kind need to be struck.
	const writes = WRITES.filter(({ counts }) => counts || !values.unprotected);
	const scenarios = await scenariosFor(simulator, writes, Number(values.seed));
	const verdicts = await pLimit(60).map(scenarios, async (scenario) => ({
		scenario,
		...(await play(simulator, scenario)),
	}));

	const races = fc.sample(raceOf(FAULTS.filter((fault) => fault !== 'laggingSearch')), {
		seed: Number(values.seed),
		numRuns: RACES,
	});
	verdicts.push(
		...(await pLimit(15).map(races, async (race) => ({
			scenario: { ...race, write: { name: 'a race in a number series', counts: 'numbers' } },
			wasStruck: true,
			...(await playRace(simulator, race)),
		}))),
	);

	const wrong = verdicts.filter(
		(verdict) =>
			verdict.duplicates > 0 ||
			verdict.gaps > 0 ||
			verdict.isFalseSuccess ||
			verdict.isMisleading ||
			verdict.isStuck,
	);
	for (const { scenario, ...verdict } of wrong.slice(0, 10))
		console.log(JSON.stringify({ ...scenario, write: scenario.write.name, ...verdict }));
	const count = (flag) => verdicts.filter((verdict) => verdict[flag]).length;
	const total = (figure, kind) =>
		verdicts.reduce(
			(sum, verdict) =>
				sum + (!kind || verdict.scenario.write.counts === kind ? (verdict[figure] ?? 0) : 0),
			0,
		);
	console.log(`faults: ${verdicts.length - wrong.length} passed, ${wrong.length} failed`);
	console.log(
		JSON.stringify({
			scenarios: count('wasStruck'),
			duplicates: total('duplicates'),
			numberDuplicates: total('duplicates', 'numbers'),
			numberGaps: total('gaps'),
			secondSeries: total('duplicates', 'series'),
			secondRefunds: total('duplicates', 'refunds'),
			falseSuccesses: count('isFalseSuccess'),
			misleadingErrors: count('isMisleading'),
			stuckOnRepeat: count('isStuck'),
			succeeded: count('hasSucceeded'),
		}),
	);
	process.exit(wrong.length === 0 && count('wasStruck') >= LEAST_SCENARIOS ? 0 : 1);
}

main();
