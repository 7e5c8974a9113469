const { useSimulator } = require('../../../support/jest');
const { asJson, INVOICE, locator } = require('../../../support/shop');

const { onOne, shop } = useSimulator();
const test = (name, work) => onOne('rest', name, work);
const SERIES = {
	...asJson(INVOICE),
	numberSeries: '2031-0001',
	deduplicationKey: '={{ $json.id }}',
};
const bill = async (merchant, ids, parameters, operation = 'createAndSend') =>
	(
		await merchant.all(
			operation,
			{ ...SERIES, ...parameters },
			{ items: ids.map((id) => ({ id })) },
		)
	).map(({ number }) => number);
const numbersOf = ({ account }) =>
	[...account.invoices.values()].map(({ number }) => number).sort();
const counted = (count) =>
	Array.from({ length: count }, (_, index) => `2031-${String(index + 1).padStart(4, '0')}`);

test('numbers in input order, once for each key', async (merchant) => {
	expect(await bill(merchant, ['A', 'B', 'A', 'C'])).toEqual([
		'2031-0001',
		'2031-0002',
		'2031-0001',
		'2031-0003',
	]);
	expect(await bill(merchant, ['D', 'B'])).toEqual(['2031-0004', '2031-0002']);
	expect(merchant.account.emails).toHaveLength(4);
});

test('goes on from the highest that exists, and leaves an old gap alone', async (merchant) => {
	for (const number of ['2031-0007', '2031-0002', '2031-9-X', '2030-0500'])
		merchant.seed({ number, ageInDays: 1 });
	expect(await bill(merchant, ['A'])).toEqual(['2031-0008']);
});

test("finds a key in last year's series, and far back in a long one", async (merchant) => {
	await bill(merchant, ['A']);
	await bill(merchant, ['B'], { numberSeries: '2030-0001' });
	for (const number of counted(700).slice(1)) merchant.seed({ number, ageInDays: 1 });
	expect(await bill(merchant, ['A', 'B', 'C'])).toEqual(['2031-0001', '2030-0001', '2031-0701']);
});

test('keeps a suffix, and grows past its digits', async (merchant) => {
	expect(await bill(merchant, ['A', 'B'], { numberSeries: 'R9/x' })).toEqual(['R9/x', 'R10/x']);
});

test('gives the number of a deleted draft again, and spends none on a refused invoice', async (merchant) => {
	await bill(merchant, ['A', 'B'], {}, 'create');
	await merchant.one('delete', { invoiceId: locator('key', 'B') });
	await merchant.error(
		'create',
		{ ...SERIES, ...asJson({ ...INVOICE, payerEmail: merchant.account.email }) },
		{ items: [{ id: 'X' }] },
	);
	expect(await bill(merchant, ['C', 'B'])).toEqual(['2031-0002', '2031-0003']);
});

test('a lost reply is settled by trying the same number again', async (merchant) => {
	merchant.account.searchLagMs = 700;
	merchant.strike(/create/, 'dropAfter', undefined, 'dropBefore');
	const output = await merchant.all('createAndSend', SERIES, { items: [{ id: 'A' }, { id: 'B' }] });
	expect(output).toMatchObject(
		counted(2).map((number) => ({ number, alreadyExisted: false, status: 'sent' })),
	);
	expect(numbersOf(merchant)).toEqual(counted(2));
});

test('runs in one process wait for no search', async (merchant) => {
	merchant.account.searchLagMs = 60_000;
	await Promise.all(['A', 'B', 'C', 'A', 'B', 'C'].map((id) => bill(merchant, [id])));
	expect(numbersOf(merchant)).toEqual(counted(3));
});

test('fails with "run this again" when a taken number does not show', async (merchant) => {
	merchant.account.searchLagMs = 60_000;
	merchant.seed({ number: '2031-0001' });
	expect(await merchant.error('create', SERIES, { items: [{ id: 'A' }] })).toMatch(
		/2031-0001 is in use.*Run this again/,
	);
	expect(numbersOf(merchant)).toEqual(counted(1));
});

it.each([
	[/Deduplication Key.*is needed with a Number Series/, 'rest', { deduplicationKey: '' }],
	[/not a first number/, 'rest', { numberSeries: 'INV' }],
	[/cannot be used with the Invoice Number/, 'rest', asJson({ ...INVOICE, number: '7' })],
	[/Number Series.*only PayPal's REST API/, 'classic', {}],
])('is refused with %s', async (words, api, parameters) => {
	const merchant = await shop(api);
	expect(
		await merchant.error('create', { ...SERIES, ...parameters }, { items: [{ id: 'A' }] }),
	).toMatch(words);
	expect(merchant.account.calls).toEqual([]);
});
