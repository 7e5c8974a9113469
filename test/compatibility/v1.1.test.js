// The files in v1.1/ are what users have held since node version 1.1. Like those in v1/, they may only be added to.
const fs = require('node:fs');
const { currentSurface } = require('./surface');
const stored = require('./v1.1/stored.json');
const { useSimulator } = require('../support/jest');
const { asJson } = require('../support/shop');
const { hostPoller } = require('../support/poller');

const { shop } = useSimulator({ typeVersion: 1.1 });

it('keeps every name and default that came with 1.1', () => {
	const current = new Set(currentSurface());
	const frozen = fs.readFileSync(require.resolve('./v1.1/surface.txt'), 'utf8').trim().split('\n');
	expect(frozen.filter((fact) => !current.has(fact))).toEqual([]);
});

it.each(stored.tags)('writes and reads the memo $memo', async ({ key, merchantMemo, memo }) => {
	const merchant = await shop('rest');
	const { invoiceId } = await merchant.create(
		{ ...stored.invoice, merchantMemo },
		{ deduplicationKey: key },
	);
	expect(merchant.account.find(invoiceId).content.detail.memo).toBe(memo);
	// In the same account it would be a copy.
	const other = await shop('rest');
	const read = await other.get(other.seed({ detail: { memo } }));
	expect([read.deduplicationKey, read.merchantMemo]).toEqual([key ?? null, merchantMemo]);
});

it("writes a series' tag", async () => {
	const merchant = await shop('rest');
	const { seriesId } = await merchant.one('create', {
		resource: 'recurringInvoice',
		...asJson(stored.invoice),
		deduplicationKey: stored.series.key,
		totalCycles: 12,
	});
	expect(merchant.account.series.get(seriesId).content.detail.memo).toBe(stored.series.memo);
});

it('marks a refund', () => {
	const { invoiceId, key, mark } = stored.refund;
	expect(require('../../dist/nodes/invoice/stored/marks').refundMark(invoiceId, key)).toBe(mark);
});

it("goes on from a poll trigger's saved state, with the same event IDs", async () => {
	const { credential, saved, atPayPal, events } = stored.poll;
	const transport = async ({ url }) => {
		const id = /INV2-[\w-]+/.exec(url)?.[0];
		const reply = url.includes('oauth2')
			? { access_token: 'token' }
			: id
				? atPayPal.find((invoice) => invoice.id === id)
				: { items: atPayPal, total_items: atPayPal.length };
		return { statusCode: 200, headers: {}, body: JSON.stringify(reply) };
	};
	const poller = hostPoller(
		{ api: 'rest', credential },
		{ events: ['paid', 'partiallyPaid', 'refunded', 'overdue'] },
		{ saved, transport },
	);
	expect(await poller.start()).toMatchObject(events);
	expect(poller.saved['node:PayPal'].watch).toMatchObject({
		format: 1,
		scope: saved['node:PayPal'].watch.scope,
	});
});
