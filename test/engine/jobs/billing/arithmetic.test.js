// Deposits and credits on random sales, against the simulator's own totals.
const { clock, fc, useSimulator } = require('../../../support/jest');
const { openQuickShop } = require('../../../support/quickShop');
const { rounds } = require('../../../support/rounds');
const { moneyOf, saleWith, taxesOf } = require('../../../support/sales');
const { asJson, on } = require('../../../support/shop');

const { simulator } = useSimulator();
const RUNS = { numRuns: rounds(1000) };

async function open(sale) {
	clock.freezeAt('2031-03-01T20:00:00Z');
	const shop = openQuickShop(await simulator(), 'rest');
	const bill = async (deduplicationKey, options) =>
		shop.account.find(
			(await shop.one('createAndSend', { ...asJson(sale), deduplicationKey, options })).invoiceId,
		);
	return { shop, bill };
}

it('a deposit and its final invoice add up to the sale, in total and for each rate', () =>
	fc.assert(
		fc.asyncProperty(saleWith(), fc.integer({ min: 1, max: 95 }), async (sale, percent) => {
			const { bill } = await open(sale);
			const whole = await bill('whole');
			const parts = [
				await bill('deal', { depositPercent: percent }),
				await bill('deal', { deductDeposit: true }),
			];
			const nonZero = (taxes) => Object.entries(taxes).filter(([, tax]) => tax !== 0n);
			expect(
				[parts[0].totals.total + parts[1].totals.total, nonZero(taxesOf(...parts))].map(String),
			).toEqual([whole.totals.total, nonZero(taxesOf(whole))].map(String));
			expect(
				Math.abs(Number(parts[0].totals.total) - (Number(whole.totals.total) * percent) / 100),
			).toBeLessThan(5);
		}),
		RUNS,
	));

it('a credit lowers the total by exactly its amount, and each tax in proportion', () =>
	fc.assert(
		fc.asyncProperty(saleWith(), fc.integer({ min: 1, max: 99 }), async (sale, percent) => {
			const { shop, bill } = await open(sale);
			const invoice = await bill('deal');
			const [total, before] = [invoice.totals.total, taxesOf(invoice)];
			const credit = (total * BigInt(percent)) / 100n;
			await shop.one('adjust', {
				...on(invoice),
				adjustment: 'credit',
				amount: moneyOf(sale.currencyCode)(credit),
				deduplicationKey: 'c',
			});
			expect(String(total - invoice.totals.total)).toBe(String(credit));
			// Each of up to six lines has had its tax rounded.
			for (const [rate, tax] of Object.entries(taxesOf(invoice)))
				expect(
					Math.abs(Number(before[rate] - tax) - Number(before[rate] * credit) / Number(total)),
				).toBeLessThan(3.5);
		}),
		RUNS,
	));
