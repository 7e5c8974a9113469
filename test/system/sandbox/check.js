// Plays the invoice lifecycle against PayPal's sandbox and against the simulator, and reports every
// difference in the node's output and in the shape of the replies.
const { setTimeout: delay } = require('node:timers/promises');
const { NEWEST, runNode } = require('../../support/engine');
const { comparable, playLifecycle } = require('../../support/lifecycle');
const { openShop } = require('../../support/shop');
const { startSimulator } = require('../../simulator');
const { playGettingPaid } = require('../../support/gettingPaid');

const USAGE = `Set these from a PayPal sandbox account, and run again:
  always:       PAYPAL_MERCHANT_EMAIL, PAYPAL_PAYER_EMAIL (a second sandbox account)
  for REST:     PAYPAL_CLIENT_ID, PAYPAL_CLIENT_SECRET
  for Classic:  PAYPAL_USER_ID, PAYPAL_PASSWORD, PAYPAL_SIGNATURE
  optional:     PAYPAL_BASE_URL (instead of the sandbox), PAYPAL_SEARCH_LAG_SECONDS (10),
                PAYPAL_PAID_INVOICE_ID (one that the payer has paid through PayPal; 1.00 of it is refunded)`;

function credentialsFrom(env) {
	const where = env.PAYPAL_BASE_URL
		? { environment: 'custom', baseUrl: env.PAYPAL_BASE_URL }
		: { environment: 'sandbox' };
	const common = { ...where, merchantEmail: env.PAYPAL_MERCHANT_EMAIL };
	const given = {
		rest: env.PAYPAL_CLIENT_ID && {
			...common,
			clientId: env.PAYPAL_CLIENT_ID,
			clientSecret: env.PAYPAL_CLIENT_SECRET,
		},
		classic: env.PAYPAL_USER_ID && {
			...common,
			userId: env.PAYPAL_USER_ID,
			password: env.PAYPAL_PASSWORD,
			signature: env.PAYPAL_SIGNATURE,
		},
	};
	return Object.entries(given).filter(([, credential]) => credential);
}

/** Every value by its path. Of a raw reply only the presence of each field counts. */
function flatten(value, path, into = new Map()) {
	if (typeof value !== 'object' || value === null)
		return into.set(path, path.includes('.raw') ? 'present' : JSON.stringify(value));
	for (const [key, child] of Object.entries(value)) flatten(child, `${path}.${key}`, into);
	return into;
}

const errorIdOf = (step) => /PayPal error ID: (\w+)/.exec(step.error)?.[1] ?? 'none';

function differences(real, simulated) {
	return Object.keys(simulated).flatMap((name) => {
		const pair = [real[name], simulated[name]];
		if (pair.some((step) => step.error)) {
			const [theirs, ours] = pair.map((step) =>
				step.error ? `fails with error ID ${errorIdOf(step)}` : 'succeeds',
			);
			return theirs === ours
				? []
				: [`${name}: PayPal ${theirs}, the simulator ${ours}. ${real[name].error ?? ''}`];
		}
		const [theirs, ours] = pair.map((step) => flatten(comparable(step), name));
		const paths = [...new Set([...theirs.keys(), ...ours.keys()])].filter(
			(path) => theirs.get(path) !== ours.get(path),
		);
		return paths.map(
			(path) =>
				`${path}: PayPal ${theirs.get(path) ?? 'absent'}, the simulator ${ours.get(path) ?? 'absent'}`,
		);
	});
}

async function compare(api, credential, env, print) {
	const prefix = `T${Date.now().toString(36)}${api[0]}-`;
	async function play(each, settle, paidInvoiceId) {
		const runAt = (typeVersion) => (operation, parameters, options) =>
			runNode(
				{
					authentication: api,
					operation,
					...parameters,
					options: { ...parameters?.options, simplify: false },
				},
				{ credential: each, settings: { typeVersion }, ...options },
			);
		const how = { payerEmail: env.PAYPAL_PAYER_EMAIL, prefix, settle, paidInvoiceId };
		return {
			...(await playLifecycle(runAt(1), how)),
			...(api === 'rest' && (await playGettingPaid(runAt(NEWEST), how))),
		};
	}

	const simulator = await startSimulator();
	const shop = openShop(simulator, api);
	const paid = env.PAYPAL_PAID_INVOICE_ID && shop.seed({ number: 'PAID' });
	if (paid) shop.account.pay(paid, { viaPayPal: true });
	else if (api === 'rest')
		print('Refunds and fees are not compared: they need PAYPAL_PAID_INVOICE_ID.');
	const simulated = await play(shop.credential, undefined, paid?.id);
	await simulator.close();

	const found = differences(
		await play(
			credential,
			() => delay(1000 * (env.PAYPAL_SEARCH_LAG_SECONDS ?? 10)),
			env.PAYPAL_PAID_INVOICE_ID,
		),
		simulated,
	);
	print(
		[...found, `${api}: ${Object.keys(simulated).length} steps, ${found.length} differences`].join(
			'\n',
		),
	);
	return found.length;
}

/** Gives the exit code. */
async function checkSandbox(env, print) {
	const credentials = credentialsFrom(env);
	if (credentials.length === 0 || !env.PAYPAL_MERCHANT_EMAIL || !env.PAYPAL_PAYER_EMAIL) {
		console.error(USAGE);
		return 2;
	}
	let count = 0;
	for (const [api, credential] of credentials) count += await compare(api, credential, env, print);
	return count === 0 ? 0 : 1;
}

module.exports = { checkSandbox };
