const { setTimeout: delay } = require('node:timers/promises');
const { freePort, waitFor } = require('../../support/net');
const { plainNode, runNode, startNode } = require('../../support/engine');
const { clock, fc, useSimulator } = require('../../support/jest');
const { asJson, FROM_ITEM, INVOICE, locator } = require('../../support/shop');

const { onBoth, simulator } = useSimulator({ latencyMs: 20 });
const numbered = (count) =>
	Array.from({ length: count }, (_, index) => ({ ...INVOICE, number: `N${index}` }));

/** Leaves every call unanswered, and expects the node to have exactly `count` under way. */
async function expectCallsAtOnce(count, merchant, parameters, items) {
	merchant.account.fault = ({ operation }) => (operation === 'token' ? undefined : 'timeoutBefore');
	const before = merchant.calls().length;
	const run = startNode(
		{ authentication: merchant.api, ...parameters },
		{ credential: merchant.credential, items },
	);
	await waitFor(`${count} calls`, () => merchant.calls().length - before >= count, 20_000);
	await delay(300);
	run.cancel();
	await run;
	expect(merchant.calls().length - before).toBe(count);
}

describe('items', () => {
	onBoth('keep their order and pairing, whichever finishes first', async (merchant) => {
		merchant.strike(/create/i, 'dropBefore');
		const { items } = await merchant.run('createAndSend', FROM_ITEM, { items: numbered(12) });
		expect(items.map(({ json, pairedItem }) => [json.number, pairedItem.item])).toEqual(
			numbered(12).map(({ number }, index) => [number, index]),
		);
	});

	onBoth('run five at once, or as many as set, and a stop ends the work', async (merchant) => {
		const create = { operation: 'createAndSend', ...FROM_ITEM };
		await expectCallsAtOnce(5, merchant, create, numbered(30));
		await expectCallsAtOnce(
			20,
			merchant,
			{ ...create, options: { concurrency: 20 } },
			numbered(30),
		);
		merchant.account.fault = undefined;
		await delay(600);
		expect([merchant.calls().length, merchant.account.invoices.size]).toEqual([25, 0]);
		expect(await merchant.error('generateNumber', { options: { concurrency: 21 } })).toMatch(
			/from 1 to 20/,
		);
	});

	onBoth('that PayPal numbers go one at a time, unless Concurrency is set', async (merchant) => {
		const items = Array(8).fill(INVOICE);
		await expectCallsAtOnce(1, merchant, { operation: 'create', ...FROM_ITEM }, items);
		await expectCallsAtOnce(
			5,
			merchant,
			{ operation: 'create', ...FROM_ITEM, options: { concurrency: 5 } },
			items,
		);
	});

	onBoth('on one invoice stay in order', async (merchant) => {
		const [a, b] = [merchant.seed().id, merchant.seed().id];
		const items = [a, a, b, a, b].map((id, index) => ({ id, amount: index + 1 }));
		const output = await merchant.all(
			'markAsPaid',
			{
				invoiceId: locator('id', '={{ $json.id }}'),
				additionalFields: { amount: '={{ $json.amount }}' },
			},
			{ items },
		);
		expect(output.map(({ amountPaid }) => amountPaid)).toEqual([
			'1.00',
			'3.00',
			'3.00',
			'7.00',
			'8.00',
		]);
	});

	onBoth('fail one by one with Continue On Fail and with the error output', async (merchant) => {
		const items = [
			INVOICE,
			{ ...INVOICE, payerEmail: 'x' },
			{ ...INVOICE, payerEmail: merchant.account.email },
			INVOICE,
		];
		const inline = await merchant.run('create', FROM_ITEM, {
			items,
			settings: { onError: 'continueRegularOutput' },
		});
		expect(inline.json.map(({ status, error }) => status ?? error)).toEqual([
			'draft',
			expect.stringMatching(/Payer Email.*\[item 1\]/),
			expect.stringMatching(/\[item 2\].*Correlation ID/),
			'draft',
		]);
		const split = await merchant.run('create', FROM_ITEM, {
			items,
			settings: { onError: 'continueErrorOutput' },
		});
		expect(
			[split.items, split.errorItems].map((branch) =>
				branch.map(({ pairedItem }) => pairedItem.item),
			),
		).toEqual([
			[0, 3],
			[1, 2],
		]);
		expect(split.errorItems[0].json).toMatchObject({ payerEmail: 'x', error: expect.any(String) });
	});

	it('all go to the error output when there is no credential', async () => {
		const { items, errorItems } = await runNode(
			{ operation: 'create', ...FROM_ITEM },
			{ items: [INVOICE, INVOICE], settings: { onError: 'continueErrorOutput' } },
		);
		expect([items.length, errorItems.length]).toEqual([0, 2]);
	});
});

describe('calls', () => {
	onBoth('that read are retried through faults', async (merchant) => {
		merchant.strike(/number/i, 'dropBefore', 'internalErrorBefore', 'cutOff');
		expect((await merchant.one('generateNumber')).number).toBe('0001');
	});

	onBoth('all wait out Retry-After, and then run fewer at once', async (merchant) => {
		let count = 0;
		merchant.account.fault = ({ operation }) =>
			operation === 'token' ? undefined : ++count <= 8 ? 'throttled' : 'timeoutBefore';
		const run = startNode(
			{
				authentication: merchant.api,
				operation: 'create',
				...FROM_ITEM,
				options: { concurrency: 8 },
			},
			{ credential: merchant.credential, items: numbered(8) },
		);
		const release = clock.hold();
		while (count <= 8) await delay(50);
		await delay(500);
		release();
		run.cancel();
		await run;
		const times = merchant.calls().map(({ at }) => at);
		expect(times).toHaveLength(9);
		expect(times[8] - times[7]).toBeGreaterThanOrEqual(990);
	});

	describe.each([
		['htmlWith200', /an HTML page instead of data \(HTTP 200\)/],
		['http500Before', /an HTML page.*HTTP 500/],
		['truncated', /cut off/],
		['cutOff', /cut off/],
		[{ status: 200, body: '' }, /an empty reply/],
		['timeoutBefore', /did not answer within 1 seconds/],
	])('answered with %j', (fault, words) => {
		onBoth('fail clearly', async (merchant) => {
			merchant.seed();
			merchant.account.fault = ({ operation }) => {
				if (operation === 'token') return undefined;
				if (fault === 'timeoutBefore') clock.runOut();
				return fault;
			};
			expect(
				await merchant.error('getAll', {
					options: { timeout: fault === 'timeoutBefore' ? 1 : 30 },
				}),
			).toMatch(words);
		});
	});

	onBoth('that never connected are known not to have billed', async (merchant) => {
		merchant.credential.baseUrl = `http://127.0.0.1:${await freePort()}`;
		const words = await merchant.error('createAndSend', asJson(INVOICE));
		expect(words).toMatch(/could not be reached \(ECONNREFUSED\)/);
		expect(words).not.toMatch(/may exist/);
	});

	onBoth('follow no redirect', async (merchant) => {
		const { url, ipn } = await simulator();
		merchant.account.fault = () => ({
			status: 307,
			headers: { Location: `${url}/cgi-bin/webscr` },
			body: '',
		});
		expect(await merchant.error('generateNumber')).toMatch(/a redirect, which is never followed/);
		expect(ipn.postBacks).toBe(0);
	});

	onBoth('go to no Base URL that would expose the secrets', async (merchant) => {
		const { port } = new URL(merchant.credential.baseUrl);
		for (const baseUrl of [
			'http://paypal.invalid',
			'http://127.0.0.1.invalid',
			`http://a:b@127.0.0.1:${port}`,
			`ftp://127.0.0.1:${port}`,
			'',
		]) {
			merchant.credential.baseUrl = baseUrl;
			expect(await merchant.error('generateNumber')).toMatch(/Base URL cannot be used/);
		}
	});

	onBoth('leave no secret in an execution, even when one is echoed', async (merchant) => {
		const { password, signature, clientSecret } = merchant.account;
		const echo = ({ request }) => {
			const message = `${request.headers.authorization} ${merchant.api === 'rest' ? clientSecret : `${password} ${signature}`}`;
			return {
				status: 400,
				body: JSON.stringify({
					name: 'BAD',
					message,
					responseEnvelope: { ack: 'Failure' },
					error: merchant.api === 'classic' ? [{ errorId: 580022, message }] : undefined,
				}),
			};
		};
		for (const fault of [() => undefined, () => 'dropAfter', echo]) {
			merchant.account.fault = (call) => (call.operation === 'token' ? undefined : fault(call));
			const run = await startNode(
				{
					authentication: merchant.api,
					operation: 'create',
					...asJson(INVOICE),
					options: { simplify: false },
				},
				{ credential: merchant.credential },
			);
			const everything = require('node:util').inspect(run, { depth: null, showHidden: true });
			for (const secret of [
				password,
				signature,
				clientSecret,
				...(await simulator()).tokens.keys(),
			])
				expect(everything).not.toContain(secret);
		}
	});
});

it('a plain field gives what n8n itself makes of that expression', async () => {
	const { RunInput } = require('../../../dist/nodes/PayPalInvoice/input/parameters');
	const paths = [
		'.a',
		'.a.b',
		"['x y']",
		'["x y"].b',
		'.list[0]',
		'.list[1].b',
		'.list.length',
		'.a.length',
		'.missing.b',
		".a['it\"s']",
	];
	const written = paths.map((path) => `={{ $json${path} }}`);
	const leaf = fc.constantFrom('text', '', '={{ 1 }}', 0, 1.5, false, null);
	const value = fc.oneof(leaf, fc.record({ b: leaf, 'it"s': leaf }, { noNullPrototype: true }));
	const items = fc.sample(
		fc.record(
			{ a: value, 'x y': value, list: fc.array(value, { maxLength: 2 }) },
			{ noNullPrototype: true },
		),
		60,
	);
	const names = ['authentication', ...paths.map((_, index) => `p${index}`), 'nested'];
	const type = plainNode('compare', async function () {
		const run = new RunInput(this);
		for (const index of items.keys())
			for (const name of names)
				expect(run.parameter(name, index)).toEqual(this.getNodeParameter(name, index, null));
		return [[{ json: { compared: true } }]];
	});
	type.description.properties = names.map((name) => ({
		name,
		displayName: name,
		type: 'json',
		default: '',
	}));
	const parameters = {
		...Object.fromEntries(written.map((text, index) => [`p${index}`, text])),
		nested: { item: [{ one: written[0], two: written[4], fixed: 'x' }] },
	};
	expect(await runNode(parameters, { type, items })).toMatchObject({
		text: undefined,
		json: [{ compared: true }],
	});
});
