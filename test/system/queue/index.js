// n8n's queue mode: Postgres, Redis, a main process and two workers.
const assert = require('node:assert/strict');
const { setTimeout: delay } = require('node:timers/promises');
const axios = require('axios');
const { pLimit } = require('../../../dist/nodes/vendor');
const { loadExample } = require('../../../scripts/demo/examples');
const { QUICK_EXPRESSIONS, startN8n, WITHOUT_EDITOR } = require('../n8n/instance');
const { addMerchant } = require('../n8n/workflows');
const { startSimulator } = require('../../simulator');
const { statusOf } = require('../../simulator/account');
const { check, suite } = require('../../support/checks');
const { startPostgres, startRedis } = require('./services');
const { dealOf, startOffice } = require('../../../scripts/demo/office');

const DEALS = 200;
const KILL_AT_INVOICE = 60;
const MOST_TRIES = 6;

/** Posts as a CRM does, again until the answer is an invoice. Gives it with the failed tries. */
async function postDeal(url, deal) {
	for (let failures = 0; failures < MOST_TRIES; failures++) {
		const { data } = await axios
			.post(url, deal, { proxy: false, timeout: 20_000 })
			.catch(() => ({}));
		if (data?.invoiceId) return { ...data, failures };
		await delay(1000);
	}
	throw new Error(`Deal ${deal.id} was never answered`);
}

async function billThroughKill(world, api, victim) {
	const { n8n } = world;
	const shop = { ...world, ...(await addMerchant(world, api)) };
	const { account } = shop;
	const workflow = loadExample('crm-deal-to-invoice', shop);
	account.unevenLag = () => [0, 50, 300][account.revision % 3];
	await n8n.deploy(workflow);
	// The kill comes while PayPal has done a create and not yet answered it.
	account.on(
		'change',
		(what) =>
			what === 'created' && account.invoices.size === KILL_AT_INVOICE && victim.stop('SIGKILL'),
	);

	const deals = Array.from({ length: DEALS }, (_, index) =>
		dealOf(`D-${index}`, { contact: { email: `payer${index}@example.com` } }),
	);
	const url = `${n8n.url}/webhook/${workflow.nodes[0].parameters.path}`;
	const answers = await pLimit(10).map(deals, (deal) =>
		Promise.all([postDeal(url, deal), postDeal(url, deal)]),
	);

	const counts = {
		invoices: account.invoices.size,
		sent: [...account.invoices.values()].filter((invoice) => statusOf(invoice) === 'SENT').length,
		emails: account.emails.length,
		payers: new Set(account.emails.map(({ to }) => to)).size,
	};
	const repeatedPosts = answers.flat().reduce((sum, { failures }) => sum + failures, 0);
	console.log(`     ${JSON.stringify({ ...counts, repeatedPosts })}`);
	assert.deepEqual(counts, { invoices: DEALS, sent: DEALS, emails: DEALS, payers: DEALS });
	assert.ok(answers.every(([first, second]) => first.invoiceId === second.invoiceId));
	if (api === 'rest')
		assert.deepEqual(
			[...account.numbers.keys()].sort(),
			deals.map((_, index) => `2031-${String(index + 1).padStart(4, '0')}`),
		);
	assert.ok(repeatedPosts > 0, 'The kill must have hit work in progress');
}

suite('queue', async () => {
	const [postgres, redis] = [await startPostgres(), await startRedis()];
	const n8n = await startN8n({
		env: {
			...WITHOUT_EDITOR,
			...QUICK_EXPRESSIONS,
			...postgres.env,
			...redis.env,
			EXECUTIONS_MODE: 'queue',
		},
	});
	const world = {
		n8n,
		simulator: await startSimulator({ latencyMs: 100, keepsRequests: false }),
		office: await startOffice(),
	};
	const startWorker = () => n8n.launch(['worker', '--concurrency=5'], /worker is now ready/);
	await startWorker();
	for (const api of ['rest', 'classic']) {
		const victim = await startWorker();
		await check(
			`${api}: ${DEALS} deals posted twice, with one of two workers killed, are billed once each${api === 'rest' ? `, as numbers 1 to ${DEALS}` : ''}`,
			() => billThroughKill(world, api, victim),
		);
	}
	// Its backends are in process groups of their own, and only it can end them at once.
	await postgres.server.stop('SIGQUIT');
});
