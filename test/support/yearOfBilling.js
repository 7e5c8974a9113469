// Random histories of an account, with a tally of their own that is kept in minor units and knows nothing of the node.
const assert = require('node:assert/strict');
const { Breach } = require('../simulator/account');
const { pacificDay } = require('../simulator/calendar');
const { clock, fc } = require('./jest');
const { moneyOf, saleWith, taxesOf } = require('./sales');
const { asJson, on } = require('./shop');

const ACTS = [
	'bill',
	'bill',
	'charge',
	'credit',
	'writeOff',
	'pay',
	'pay',
	'record',
	'refund',
	'cancel',
	'edit',
];
const stepsOf = (count, mostDays) =>
	fc.array(
		fc.record({
			act: fc.constantFrom(...ACTS),
			sale: saleWith(),
			pick: fc.nat(50),
			percent: fc.constantFrom(10, 35, 60, 100),
			days: fc.nat(mostDays),
			isTwice: fc.boolean(),
			fault: fc.option(
				fc.record({
					name: fc.constantFrom('dropAfter', 'dropBefore', 'http500After'),
					call: fc.nat(4),
				}),
				{ freq: 2 },
			),
		}),
		{ minLength: count, maxLength: count },
	);

const EFFECT = {
	billed: 1n,
	charged: 1n,
	credited: -1n,
	writtenOff: -1n,
	paid: -1n,
	canceled: -1n,
	refunded: 0n,
};
const owedBy = (moves) => moves.reduce((owed, { kind, coins }) => owed + EFFECT[kind] * coins, 0n);
const totalOf = (moves, kind) =>
	moves.reduce((total, each) => total + (each.kind === kind ? each.coins : 0n), 0n);

/** Plays the steps, and gives each invoice with its movements: `{ kind, day, minor units, taxes }`. */
async function playBilling(shop, steps) {
	const { account } = shop;
	const all = [];
	for (const [index, { act, sale, pick, percent, days, isTwice, fault }] of steps.entries()) {
		clock.advance(days * 864e5 + 1000);
		const day = pacificDay();
		if (act === 'bill' || all.length === 0) {
			const payerEmail = `payer${pick % 3}@example.com`;
			const { invoiceId } = await shop.one('createAndSend', {
				...asJson({ ...sale, payerEmail }),
				deduplicationKey: `deal ${index}`,
			});
			const invoice = account.find(invoiceId);
			all.push({
				invoice,
				payerEmail,
				moves: [{ kind: 'billed', day, coins: invoice.totals.total, taxes: taxesOf(invoice) }],
			});
			continue;
		}
		const { invoice, moves } = all.at(-1 - (pick % Math.min(all.length, 4)));
		const [owed, paid, money] = [owedBy(moves), totalOf(moves, 'paid'), moneyOf(invoice.currency)];
		const share = (whole) => (whole * BigInt(percent)) / 100n;
		const adjust = async (kind, adjustment, coins) => {
			const parameters = {
				...on(invoice),
				adjustment,
				amount: money(coins),
				deduplicationKey: `step ${index}`,
			};
			const before = taxesOf(invoice);
			shop.fault = fault && { ...fault };
			await Promise.all(
				Array.from({ length: isTwice ? 2 : 1 }, () => shop.run('adjust', parameters)),
			);
			shop.fault = undefined;
			await shop.one('adjust', parameters);
			const taxes = Object.fromEntries(
				Object.entries(taxesOf(invoice)).map(([rate, tax]) => [rate, tax - before[rate]]),
			);
			moves.push({ kind, day, coins, taxes });
		};
		try {
			if (act === 'refund') {
				const coins = share(paid - totalOf(moves, 'refunded'));
				if (coins === 0n || owed > 0n) continue;
				account.refund(invoice, { amount: money(coins) });
				moves.push({ kind: 'refunded', day, coins });
			} else if (share(owed) === 0n) continue;
			else if (act === 'charge') await adjust('charged', act, 4000n);
			else if (act === 'writeOff') await adjust('writtenOff', act, owed);
			else if (act === 'credit') {
				if (paid > 0n || percent < 100) await adjust('credited', act, share(owed));
			} else if (act === 'edit')
				account.update(invoice, {
					...invoice.content,
					detail: {
						...invoice.content.detail,
						invoice_date: invoice.invoiceDate,
						note: `Edit ${index}`,
					},
				});
			else if (act === 'cancel') {
				account.cancel(invoice);
				moves.push({ kind: 'canceled', day, coins: owed });
			} else {
				const { id } = account.pay(invoice, {
					amount: money(share(owed)),
					viaPayPal: act === 'pay',
					method: act === 'pay' ? undefined : 'CASH',
				});
				moves.push({ kind: 'paid', day, coins: share(owed), id, viaPayPal: act === 'pay' });
			}
		} catch (error) {
			assert.ok(error instanceof Breach, error);
		}
	}
	return all;
}

module.exports = { EFFECT, stepsOf, playBilling, owedBy, totalOf };
