const { APIS, clock, fc, forgetBetweenRuns, useSimulator } = require('../../../support/jest');
const { openQuickShop } = require('../../../support/quickShop');
const { rounds } = require('../../../support/rounds');
const { moneyOf } = require('../../../support/sales');
const { on } = require('../../../support/shop');
const { owedBy, playBilling, stepsOf, totalOf } = require('../../../support/yearOfBilling');

const { simulator } = useSimulator();
const HISTORIES = rounds(300);

it.each(APIS)(
	`over ${HISTORIES} histories on %s, each invoice agrees with the tally, and no adjustment is doubled or lost`,
	async (api) => {
		forgetBetweenRuns();
		const seen = new Set();
		await fc.assert(
			// The Classic API changes only the invoices of today.
			fc.asyncProperty(stepsOf(14, api === 'rest' ? 20 : 0), async (steps) => {
				clock.freezeAt('2031-01-01T20:00:00Z');
				const shop = openQuickShop(await simulator(), api);
				for (const { invoice, moves } of await playBilling(shop, steps)) {
					const money = moneyOf(invoice.currency);
					const { amountDue, amountPaid, adjustments } = await shop.one('get', on(invoice));
					const lines = moves.filter(
						({ kind }) =>
							['charged', 'credited'].includes(kind) ||
							(kind === 'writtenOff' && invoice.stage !== 'CANCELLED'),
					);
					expect([
						amountDue,
						amountPaid,
						adjustments.map(({ kind, amount, date }) => [kind, amount, date]),
					]).toEqual([
						money(owedBy(moves)),
						money(totalOf(moves, 'paid')),
						lines.map(({ kind, coins, day }) => [
							kind,
							money(kind === 'charged' ? coins : -coins),
							day,
						]),
					]);
					for (const { kind } of moves) seen.add(kind);
				}
			}),
			{ numRuns: HISTORIES },
		);
		expect(seen.size).toBe(7);
	},
);
