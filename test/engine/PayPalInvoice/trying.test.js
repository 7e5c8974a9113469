// People learn by clicking Execute twice, and by doing what an error says.
const { Sender } = require('../../../dist/nodes/paypal/transport/sender');
const { operations } = require('../../support/descriptions');
const { testCredential } = require('../../support/engine');
const { clock, useSimulator } = require('../../support/jest');
const { BUILDERS } = require('../../support/orders');
const { hostPoller } = require('../../support/poller');
const { daysFromNow } = require('../../support/seed');
const { asJson, INVOICE, LINE, locator, on } = require('../../support/shop');

const { onBoth, onOne } = useSimulator();
const test = (name, work) => onOne('rest', name, work);
const KEY = { deduplicationKey: 'D-1' };
const DRY = { options: { dryRun: true } };
const openOnes = ({ account }) =>
	[...account.invoices.values()].filter(({ stage }) => stage === 'SENT');

onBoth('a dry run writes nothing, and gives what the real run then does', async (merchant) => {
	const sent = merchant.seed();
	for (const [operation, parameters, result] of [
		['create', { ...asJson(INVOICE), ...KEY }, 'drafted'],
		['createAndSend', { ...asJson(INVOICE), ...KEY }, 'sent'],
		['createAndSend', { ...asJson(INVOICE), ...KEY }, 'alreadyBilled'],
		['createAndSend', asJson(INVOICE), 'sent'],
		['remind', on(sent), 'reminded'],
	]) {
		const from = merchant.calls().length;
		expect(await merchant.one(operation, { ...parameters, ...DRY })).toMatchObject({
			result,
			dryRun: true,
		});
		expect(
			merchant
				.calls()
				.slice(from)
				.filter((call) => !/^(get|list|search)/i.test(call.operation)),
		).toEqual([]);
		expect((await merchant.one(operation, parameters)).result).toBe(result);
	}
});

test('a dry run takes no number of a series', async (merchant) => {
	const parameters = {
		...asJson(INVOICE),
		deduplicationKey: '={{ $json.id }}',
		numberSeries: 'S-001',
	};
	const items = [{ id: 'A' }, { id: 'B' }];
	expect(await merchant.all('createAndSend', { ...parameters, ...DRY }, { items })).toMatchObject([
		{ number: 'S-001', invoiceId: null },
		{ number: 'S-002' },
	]);
	expect((await merchant.one('createAndSend', parameters, { items: [{ id: 'C' }] })).number).toBe(
		'S-001',
	);
});

it("a dry run's sender refuses any write before it is made", async () => {
	await expect(
		new Sender({}, { timeoutMs: 1, isReadOnly: true }).write(() => expect.unreachable()),
	).rejects.toThrow(/dry run/);
});

it('Create, Create and Send, and Preview show the same fields, so that the editor drops none', () => {
	const namesOf = (name) =>
		operations
			.find(({ resource, value }) => resource === 'invoice' && value === name)
			.fields.flatMap((field) => [
				field.name,
				...(field.name === 'options' ? field.options.map((option) => option.name) : []),
			])
			.filter((each) => each !== 'checkFor');
	expect([namesOf('create'), namesOf('preview')]).toEqual([
		namesOf('createAndSend'),
		namesOf('createAndSend'),
	]);
});

onBoth('an output starts with what happened, and a hint counts the repeats', async (merchant) => {
	const parameters = {
		...asJson({ ...INVOICE, items: [{ ...LINE, taxName: 'VAT', taxRate: 10 }] }),
		...KEY,
	};
	const [first, again] = [
		await merchant.run('createAndSend', parameters),
		await merchant.run('createAndSend', parameters),
	];
	expect(Object.keys(first.json[0]).slice(0, 6)).toEqual([
		'result',
		'warnings',
		'number',
		'payerEmail',
		'total',
		'amountDue',
	]);
	expect([...first.json, ...again.json]).toMatchObject([
		{ result: 'sent', tax: '14.00' },
		{ result: 'alreadyBilled', tax: '14.00' },
	]);
	expect(again.hints).toEqual([
		expect.stringContaining(`1 item was billed before, on ${daysFromNow(0)}`),
	]);
	expect(
		await merchant.one('createAndSend', parameters, { settings: { typeVersion: 1.2 } }),
	).not.toHaveProperty('result');
});

test('Get Many says when more exist', async (merchant) => {
	for (const number of 'AB') merchant.seed({ number });
	expect([
		(await merchant.run('getAll', { limit: 1 })).hints,
		(await merchant.run('getAll', { limit: 2 })).hints ?? [],
	]).toEqual([[expect.stringMatching(/Return All/)], []]);
});

test("a trigger's sample says that it is a test", async (merchant) => {
	const poller = hostPoller(merchant, { events: ['paid'] });
	await poller.start();
	merchant.seed({ paid: '100.00' });
	expect([await poller.test(), await poller.poll()]).toMatchObject([
		[{ isTest: true }],
		[{ isTest: false }],
	]);
});

onBoth(
	"a long key's number keeps its start, and its older number is still found",
	async (merchant) => {
		const numberOf = async (deduplicationKey) =>
			(await merchant.one('preview', { ...asJson(INVOICE), deduplicationKey })).number.replace(
				/-\w+$/,
				'',
			);
		expect([
			await numberOf('Northwind Traders'),
			await numberOf('Müller & Söhne'),
			await numberOf('Café 7'),
			await numberOf('D-1042'),
		]).toEqual(['Northwind', 'Mueller', 'Cafe-7', 'D-1042']);
		const parameters = { ...asJson(INVOICE), deduplicationKey: 'Northwind Traders' };
		const { invoiceId } = await merchant.one('createAndSend', parameters, {
			settings: { typeVersion: 1 },
		});
		expect([
			await merchant.one('createAndSend', parameters),
			await merchant.one('get', { invoiceId: locator('key', 'Northwind Traders') }),
		]).toMatchObject([{ invoiceId }, { invoiceId }]);
	},
);

describe('a sheet', () => {
	const SHEET = {
		payerEmail: 'a@example.com',
		deduplicationKey: '={{ $json.Customer }}',
		items: {
			item: [{ name: '={{ $json.Item }}', quantity: '1', unitPrice: '={{ $json.Price }}' }],
		},
		options: { groupBy: 'Customer' },
	};
	const row = (Customer, Price, Item = 'Hosting') => ({ Customer, Price, Item });

	test('is grouped whatever the letter case, in any order', async (merchant) => {
		const items = [row('acme ', 1), row('Acme', 2)];
		for (const rows of [items, items.toReversed()])
			expect(await merchant.all('preview', SHEET, { items: rows })).toMatchObject([
				{ total: '3.00', deduplicationKey: 'Acme' },
			]);
	});

	test('has its row and its customer named in an error', async (merchant) => {
		expect(
			await merchant.error('createAndSend', SHEET, { items: [row('Acme', 1), row('Bolt', 'abc')] }),
		).toMatch(/^Row 3 of the sheet.*"Bolt", a@example.com\), Unit Price: /);
	});

	test("of the next month is never told to revise last month's invoice", async (merchant) => {
		await merchant.all('createAndSend', SHEET, { items: [row('Acme', 1)] });
		clock.advance(31 * 864e5);
		const text = await merchant.error(
			'createAndSend',
			{ ...SHEET, options: { ...SHEET.options, concurrency: 1 } },
			{ items: [row('Bolt', 1), row('Acme', 2)] },
		);
		expect(text).toMatch(/^1 item was done, and then/);
		expect(text).not.toMatch(/Revise|Nothing was sent\./);
		const [, deduplicationKey] = /period in the key, such as "(.*?)"/.exec(text);
		await merchant.all(
			'createAndSend',
			{ ...SHEET, deduplicationKey },
			{ items: [row('Acme', 2)] },
		);
		expect(openOnes(merchant).map(({ totals }) => totals.total)).toEqual([100n, 100n, 200n]);
	});
});

onBoth(
	'either way that is advised for a changed bill leaves one open invoice',
	async (merchant) => {
		const priced = (unitPrice) => ({ items: [{ ...LINE, unitPrice }] });
		const first = await merchant.bill({}, KEY);
		const text = await merchant.error('createAndSend', {
			...asJson({ ...INVOICE, ...priced(80) }),
			...KEY,
		});
		expect(text).toMatch(/When Changed to Revise.*first cancel it.*"D-1-2"/);
		expect(
			(await merchant.bill(priced(80), { ...KEY, options: { whenChanged: 'revise' } })).result,
		).toBe('revised');
		await merchant.one('cancel', on(first));
		await merchant.bill(priced(90), { deduplicationKey: 'D-1-2' });
		expect(openOnes(merchant).map(({ totals }) => totals.total)).toEqual([18_000n]);
	},
);

onBoth('a part payment asks for a key, and the rest needs its own', async (merchant) => {
	const invoice = on(merchant.seed());
	const part = { ...invoice, additionalFields: { amount: 10 } };
	expect((await merchant.run('markAsPaid', part)).hints).toEqual([
		expect.stringMatching(/Without a Payment Key/),
	]);
	const keyed = { ...part, deduplicationKey: 'P-1' };
	expect([
		await merchant.one('markAsPaid', keyed),
		await merchant.one('markAsPaid', keyed),
	]).toMatchObject([{ result: 'paymentRecorded' }, { result: 'alreadyRecorded' }]);
	expect(await merchant.error('markAsPaid', { ...invoice, deduplicationKey: 'P-1' })).toMatch(
		/80.00 that is left, use a new key/,
	);
	expect(
		await merchant.error('markAsPaid', { ...invoice, additionalFields: { amount: '' } }),
	).toMatch(/remove the field/);
	expect(
		await merchant.one('markAsPaid', {
			...invoice,
			deduplicationKey: 'P-2',
			additionalFields: { date: daysFromNow(9) },
		}),
	).toMatchObject({ amountDue: '0.00', warnings: [expect.stringMatching(/in the future/)] });
	expect(await merchant.error('markAsPaid', invoice)).toMatch(/is already paid/);
});

test('too large a refund says what is left, and that can be refunded', async (merchant) => {
	const invoice = merchant.seed();
	merchant.account.pay(invoice, { viaPayPal: true });
	const refund = (amount) => ({ ...on(invoice), deduplicationKey: 'R', amount });
	const [, left] = /Refund at most ([\d.]+\d)/.exec(await merchant.error('refund', refund(150)));
	expect((await merchant.one('refund', refund(left))).amount).toBe('100.00');
});

test('a canceled recurring invoice cannot be changed', async (merchant) => {
	const resource = 'recurringInvoice';
	const picked = {
		resource,
		seriesId: locator(
			'id',
			(await merchant.one('create', { resource, ...asJson(INVOICE) })).seriesId,
		),
	};
	await merchant.one('cancel', picked);
	expect(await merchant.error('update', { ...picked, schedule: { intervalCount: 2 } })).toMatch(
		/is canceled, so it cannot be changed/,
	);
});

test("a currency that contradicts the order's is refused, and another payer is pointed out", async (merchant) => {
	const { order } = BUILDERS.xero(
		{ lines: [{ quantity: 1, price: 7470 }], discount: 0, rates: [], paid: 0 },
		1,
	);
	const run = (more) =>
		merchant.run('preview', { inputMode: 'order', ...more }, { items: [order] });
	expect((await run({ currencyCode: 'EUR' })).text).toMatch(/is EUR, but the order is in USD/);
	expect((await run({ payerEmail: 'old@example.com' })).json[0].warnings).toEqual([
		expect.stringMatching(/goes to old@example.com/),
	]);
});

test('advice names only what helps', async (merchant) => {
	const run = (fields) => merchant.run('preview', asJson({ ...INVOICE, ...fields }));
	expect((await run({ attachments: [1] })).text).not.toMatch(/Did you mean/);
	expect((await run({ billingInfo: { taxId: 'DE1' } })).text).toMatch(/Custom Value/);
	expect((await run({ items: [{ ...LINE, unitPrice: 0 }] })).json[0].warnings).toEqual([
		expect.stringMatching(/for nothing/),
	]);
});

onOne(
	'classic',
	"a mistyped Merchant Email fails the credential's test",
	async ({ credential }) => {
		expect(
			(await testCredential('classic', { ...credential, merchantEmail: 'typo@example.com' }))
				.status,
		).toBe('Error');
	},
);
