const { setTimeout: delay } = require('node:timers/promises');
const { clock, fc, useSimulator } = require('../../../support/jest');
const { asJson, INVOICE, locator } = require('../../../support/shop');
const { daysFromNow } = require('../../../support/seed');
const { listSearch } = require('../../../support/engine');

const { onOne, shop } = useSimulator();
const test = (name, work) => onOne('rest', name, work);

const resource = 'recurringInvoice';
const MONTHLY = { resource, ...asJson(INVOICE), deduplicationKey: 'C-204' };
const LATER = { ...MONTHLY, startDate: daysFromNow(5) };
const byKey = { resource, seriesId: locator('key', 'C-204') };
const statuses = ({ account }) => [...account.series.values()].map(({ status }) => status);

test('a series is started once for its key, and shows its next date', async (merchant) => {
	const first = await merchant.one('create', {
		...LATER,
		intervalUnit: 'week',
		intervalCount: 2,
		totalCycles: 6,
		expectedTotal: '140',
	});
	expect(first).toMatchObject({
		status: 'active',
		deduplicationKey: 'C-204',
		total: '140.00',
		nextDate: daysFromNow(5),
		intervalUnit: 'week',
		intervalCount: 2,
		totalCycles: 6,
		alreadyExisted: false,
		warnings: [],
	});
	expect(
		await merchant.one('create', {
			...MONTHLY,
			startDate: daysFromNow(6),
			intervalUnit: 'week',
			intervalCount: 2,
			totalCycles: 6,
		}),
	).toMatchObject({
		seriesId: first.seriesId,
		alreadyExisted: true,
		warnings: [expect.stringContaining(`starts on ${daysFromNow(5)}`)],
	});
	expect(await merchant.error('create', LATER)).toMatch(
		/belongs to another recurring invoice.*every 2 weeks/,
	);
	expect(statuses(merchant)).toEqual(['ACTIVE']);
});

test("a series' invoices carry its ID and key, and are not taken for an invoice of that key", async (merchant) => {
	const { seriesId } = await merchant.one('create', MONTHLY);
	expect(await merchant.all('getAll')).toMatchObject([
		{ seriesId, deduplicationKey: 'C-204', total: '140.00' },
	]);
	expect(await merchant.bill({}, { deduplicationKey: 'C-204' })).toMatchObject({
		alreadyExisted: false,
		seriesId: null,
	});
});

test('it takes mapped lines, and is not started at another total than the expected one', async (merchant) => {
	const mapped = {
		resource,
		deduplicationKey: 'C-204',
		payerEmail: 'payer@example.com',
		itemsMode: 'array',
		itemsJson: '[{"plan":{"title":"Pro"},"n":1,"cents":4900}]',
		itemFields: { name: 'plan.title', quantity: 'n', unitPrice: 'cents' },
	};
	expect(await merchant.error('create', { ...mapped, expectedTotal: '49.00' })).toMatch(
		/4900.00.*Amount Unit/,
	);
	expect(merchant.account.calls).toEqual([]);
	merchant.account.on('series', (series) => (series.surcharge = 1n));
	expect(
		await merchant.error('create', {
			...mapped,
			expectedTotal: 4900,
			options: { amountUnit: 'minor' },
		}),
	).toMatch(/is 49.01.*not activated/);
	expect(statuses(merchant)).toEqual(['DRAFT']);
});

it.each([1, 2, 3, 4, 5, 6])(
	'four runs in a race, with a search that lags unevenly, start one series (seed %i)',
	async (seed) => {
		const merchant = await shop('rest');
		const lags = fc.sample(fc.constantFrom(0, 100, 400, 900), { seed, numRuns: 20 });
		merchant.account.unevenLag = () => lags.pop();
		const outputs = await Promise.all(
			[0, 0, 30, 200].map((ms) => delay(ms).then(() => merchant.one('create', MONTHLY))),
		);
		expect(statuses(merchant).filter((status) => status !== 'DRAFT')).toEqual(['ACTIVE']);
		expect(new Set(outputs.map(({ seriesId }) => seriesId)).size).toBe(1);
		expect(merchant.account.emails).toHaveLength(1);
	},
);

test('a draft that does not show is not activated, and a later run finishes it', async (merchant) => {
	merchant.account.searchLagMs = 60_000;
	expect(await merchant.error('create', MONTHLY)).toMatch(/not activated.*Run this again/);
	merchant.account.searchLagMs = 0;
	expect((await merchant.one('create', MONTHLY)).status).toBe('active');
	expect(statuses(merchant)).toEqual(['ACTIVE']);
});

test('a draft is updated, activated and canceled, and its key then starts nothing', async (merchant) => {
	await merchant.one('create', {
		...LATER,
		...asJson({ ...INVOICE, merchantMemo: 'Mine', note: 'Old' }),
		totalCycles: 3,
		activate: false,
	});
	await merchant.one('update', {
		...byKey,
		schedule: { intervalCount: 3, totalCycles: 0 },
		updateFields: { discountAmount: '40' },
		clearFields: ['merchantMemo'],
	});
	expect(await merchant.one('get', byKey)).toMatchObject({
		status: 'draft',
		total: '100.00',
		intervalUnit: 'month',
		intervalCount: 3,
		totalCycles: null,
		nextDate: null,
		invoice: { note: 'Old' },
	});
	expect(await merchant.one('activate', byKey)).toMatchObject({
		status: 'active',
		nextDate: daysFromNow(5),
	});
	expect(await merchant.error('delete', byKey)).toMatch(/only a draft.*Cancel/);
	expect((await merchant.one('cancel', byKey)).status).toBe('canceled');
	expect(
		(
			await merchant.one('create', {
				...LATER,
				...asJson({ ...INVOICE, note: 'Old' }),
				totalCycles: 3,
			})
		).warnings,
	).toEqual([expect.stringMatching(/canceled.*new Deduplication Key/)]);
});

test('series are listed, picked from a list and deleted', async (merchant) => {
	await merchant.one('create', LATER);
	const { seriesId } = await merchant.one('create', {
		...LATER,
		...asJson({ ...INVOICE, payerEmail: 'b@example.com' }),
		deduplicationKey: 'C-2',
		activate: false,
	});
	const keys = async (filters) =>
		(await merchant.all('getAll', { resource, filters })).map(
			({ deduplicationKey }) => deduplicationKey,
		);
	expect([
		await keys({}),
		await keys({ status: ['active'] }),
		await keys({ payerEmail: 'b@' }),
	]).toEqual([['C-2', 'C-204'], ['C-204'], ['C-2']]);
	expect((await listSearch('searchSeries', {}, merchant.credential, 'b@')).results).toEqual([
		{
			value: seriesId,
			name: `${seriesId} · b@example.com · 140.00 USD · every month, without end · Draft`,
		},
	]);
	await merchant.one('delete', { resource, seriesId: locator('id', seriesId) });
	expect(statuses(merchant)).toEqual(['ACTIVE']);
});

it.each([
	[/Invoice Number.*a recurring invoice cannot have it/, asJson({ ...INVOICE, number: '7' })],
	[/Net14 works on single invoices/, asJson({ ...INVOICE, paymentTerms: 'Net 14' })],
	[/Number of Invoices.*missing/, { totalCycles: '={{ $json.none }}' }],
	[/Start Date.*mapped, but empty/, { startDate: '={{ $json.none }}' }],
	[/Deduplication Key.*came out empty/, { deduplicationKey: '={{ $json.none }}' }],
])('is refused with %s', async (words, parameters) => {
	const merchant = await shop('rest');
	expect(await merchant.error('create', { ...MONTHLY, ...parameters })).toMatch(words);
	expect(merchant.account.calls).toEqual([]);
});

describe("within PayPal's limits", () => {
	const UPDATE = { ...byKey, updateFields: { note: 'New' } };

	test('an update that did not take is an error, and one that would move the dates is refused', async (merchant) => {
		await merchant.one('create', MONTHLY);
		merchant.account.ignoresRecurringUpdates = true;
		expect(await merchant.error('update', UPDATE)).toMatch(/Note/);
		merchant.account.ignoresRecurringUpdates = false;
		await merchant.one('update', UPDATE);
		expect([...merchant.account.series.values()][0].content.detail.note).toBe('New');
		const price = {
			...byKey,
			...asJson({ items: [{ name: 'Design', quantity: 2, unitPrice: 80 }] }),
		};
		expect(await merchant.error('update', { ...price, expectedTotal: 200 })).toMatch(
			/from 140.00 USD to 160.00 USD/,
		);
		clock.advance(40 * 864e5);
		const { revision, series } = merchant.account;
		const before = JSON.stringify([...series.values()]);
		expect(await merchant.error('update', price)).toMatch(
			/would move its dates.*Cancel it, and create a new one/s,
		);
		expect([merchant.account.revision, JSON.stringify([...series.values()])]).toEqual([
			revision,
			before,
		]);
	});

	test('one that is older than the search reaches is not made again', async (merchant) => {
		await merchant.one('create', MONTHLY);
		clock.advance(4 * 365 * 864e5);
		expect((await merchant.one('create', MONTHLY)).alreadyExisted).toBe(true);
		expect(statuses(merchant)).toEqual(['ACTIVE']);
	});

	test('too long an interval and too many invoices are refused before any call', async (merchant) => {
		expect(
			await merchant.error('create', { ...MONTHLY, intervalCount: 53, totalCycles: 100 }),
		).toMatch(/52.*99/);
		expect(merchant.account.calls).toEqual([]);
	});
});
