// PayPal as it answers on a crowded account. Time is the test's own clock, which only the calls move.
const { openDispute } = require('../../simulator/rest/disputes');
const { executeNode } = require('../../support/engine');
const { clock, useSimulator } = require('../../support/jest');
const { hostPoller } = require('../../support/poller');
const { asJson, INVOICE } = require('../../support/shop');
const { transportTo } = require('../../support/transport');

const { onOne, simulator } = useSimulator();
const test = (name, work) => onOne('rest', name, work);

async function slowTransport() {
	clock.freezeAt('2031-03-01T20:00:00Z');
	const transport = transportTo(await simulator(), 'rest');
	return async (request) => {
		await clock.sleep(request.url.includes('search-invoices') ? 20_000 : 1000);
		return await transport(request);
	};
}

test('a poll waits for one search, and gives all its events with their keys', async (merchant) => {
	const transport = await slowTransport();
	const billed = [];
	for (const key of 'ABC')
		billed.push(await merchant.bill({ number: `N-${key}` }, { deduplicationKey: key }));
	const copy = merchant.dashboard.copy(merchant.stored(billed[0]));
	merchant.dashboard.send(copy);
	const poller = hostPoller(merchant, {}, { transport });
	await poller.start();
	for (const invoice of [...billed.map(merchant.stored), copy])
		merchant.account.pay(invoice, { viaPayPal: true });
	const started = Date.now();
	const keys = (await poller.poll()).map(({ deduplicationKey }) => deduplicationKey);
	expect([keys.sort(), Date.now() - started]).toEqual([['A', 'B', 'C', null], 22_000]);
});

test('a keyed invoice waits for one search', async (merchant) => {
	const transport = await slowTransport();
	const started = Date.now();
	const { json } = await executeNode(
		{ operation: 'createAndSend', ...asJson({ ...INVOICE, number: 'N-1' }), deduplicationKey: 'A' },
		merchant.credential,
		transport,
	);
	expect([json[0].status, Date.now() - started]).toEqual(['sent', 23_000]);
});

test('a create that a failed search stops says that it was the search', async (merchant) => {
	merchant.account.fault = ({ operation }) =>
		operation === 'search' ? 'http500Before' : undefined;
	expect(
		await merchant.error('createAndSend', { ...asJson(INVOICE), deduplicationKey: 'A' }),
	).toMatch(/^PayPal's search for an earlier invoice.*no invoice was made/);
});

test('a number of 26 characters is refused before any call', async (merchant) => {
	expect(await merchant.error('create', asJson({ ...INVOICE, number: 'N'.repeat(26) }))).toMatch(
		/Invoice Number.*25 characters/,
	);
	expect(merchant.account.calls).toEqual([]);
});

test("a listed invoice has the payer's link that the invoice itself gives", async (merchant) => {
	const { payerViewUrl } = await merchant.get(await merchant.bill({}, { deduplicationKey: 'A' }));
	expect([
		await merchant.one('getAll'),
		await merchant.bill({}, { deduplicationKey: 'A' }),
	]).toMatchObject([{ payerViewUrl }, { payerViewUrl }]);
});

for (const paging of ['page', 'next_page_token'])
	test(`disputes are listed whole when the link holds ${paging}`, async (merchant) => {
		merchant.account.disputePaging = paging;
		const invoice = merchant.seed();
		merchant.account.pay(invoice, { viaPayPal: true });
		for (let count = 0; count < 51; count++) openDispute(merchant.account, invoice);
		expect(
			(await merchant.one('getAll', { options: { includeDisputes: true } })).disputes,
		).toHaveLength(51);
	});
