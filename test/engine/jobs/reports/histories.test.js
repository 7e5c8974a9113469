// A year of billing, against the tally that was kept while it was played.
const { APIS, clock, fc, forgetBetweenRuns, useSimulator } = require('../../../support/jest');
const { openQuickShop } = require('../../../support/quickShop');
const { rounds } = require('../../../support/rounds');
const { minorUnitsOf } = require('../../../support/sales');
const { EFFECT, owedBy, playBilling, stepsOf, totalOf } = require('../../../support/yearOfBilling');

const { simulator } = useSimulator();
const YEARS = rounds(40);
const MONTH_ENDS = Array.from({ length: 13 }, (_, month) =>
	new Date(Date.UTC(2031, month, 0)).toISOString().slice(0, 10),
);

const added = (rows, field) => rows.reduce((total, row) => total + minorUnitsOf(row[field]), 0n);
const same = (found, wanted, what) => expect(`${what} ${found}`).toBe(`${what} ${wanted}`);

function shareOfSale(history, refund) {
	// A payment or a credit goes on the sale first, and a refund comes only once nothing is open.
	let [open, sale] = [Number(history[0].coins), 0];
	for (const { kind, coins } of history.filter((each) => EFFECT[each.kind] < 0n)) {
		const part = Math.min(Number(coins), open);
		open -= part;
		if (kind === 'paid') sale += part;
	}
	const refundedBefore = Number(totalOf(history.slice(0, history.indexOf(refund)), 'refunded'));
	return sale > 0 ? Math.min(Number(refund.coins), Math.max(sale - refundedBefore, 0)) / sale : 0;
}

async function checkYear(api, steps) {
	clock.freezeAt('2031-01-01T20:00:00Z');
	const shop = openQuickShop(await simulator(), api);
	// The Classic API cannot adjust an older invoice.
	const possible = steps.filter(
		({ act }) => api === 'rest' || !['charge', 'credit', 'writeOff'].includes(act),
	);
	const all = await playBilling(shop, possible);
	clock.freezeAt('2032-09-01T20:00:00Z');
	const report = (operation, parameters) =>
		shop.all(operation, { resource: 'report', ...parameters });
	const inMonths = { invoiceDate: [], paymentDate: [] };
	for (let month = 1; month <= 12; month++) {
		const [before, to] = MONTH_ENDS.slice(month - 1);
		const period = { from: `${to.slice(0, 8)}01`, to };
		const [atStart, atEnd, payments, tax] = [
			await report('receivables', { asOf: before }),
			await report('receivables', { asOf: to }),
			await report('payments', period),
			await report('tax', period),
		];
		inMonths.invoiceDate.push(...tax);
		inMonths.paymentDate.push(...(await report('tax', { ...period, basis: 'paymentDate' })));
		for (const currency of ['EUR', 'JPY']) {
			const own = (rows) => rows.filter(({ currencyCode }) => currencyCode === currency);
			const invoices = all.filter(({ invoice }) => invoice.currency === currency);
			const moves = invoices
				.flatMap((each) => each.moves)
				.filter(({ day }) => day > before && day <= to);
			const paid = added(
				own(payments).filter(({ kind }) => kind === 'payment'),
				'amount',
			);
			const refunded = paid - added(own(payments), 'amount');
			same(
				[paid, refunded],
				[totalOf(moves, 'paid'), totalOf(moves, 'refunded')],
				`payments to ${to}`,
			);
			for (const { payerEmail, owed } of own(atEnd))
				same(
					minorUnitsOf(owed),
					owedBy(
						invoices
							.flatMap((each) => (each.payerEmail === payerEmail ? each.moves : []))
							.filter(({ day }) => day <= to),
					),
					`owed on ${to}`,
				);
			same(added(own(tax), 'gross') + refunded, owedBy(moves) + paid, `sales to ${to}`);
			same(
				added(own(atStart), 'owed') + added(own(tax), 'gross') + refunded - paid,
				added(own(atEnd), 'owed'),
				`the balance of ${to}`,
			);
			same(
				added(
					own(inMonths.paymentDate).filter((row) => row.to === to),
					'gross',
				),
				paid - refunded,
				`receipts to ${to}`,
			);

			// A cancellation takes back all the tax, and a refund its share of the sale. The late fees come back last.
			for (const rate of ['19', '7', '5.5']) {
				let [wanted, slack] = [0, 0];
				for (const { moves: history } of invoices) {
					const whole = Number(
						history.reduce((total, { taxes }) => total + (taxes?.[rate] ?? 0n), 0n),
					);
					for (const move of history.filter((each) => each.day > before && each.day <= to)) {
						const { kind, taxes } = move;
						const isEnd =
							kind === 'canceled' || (kind === 'writtenOff' && totalOf(history, 'paid') === 0n);
						if (kind === 'refunded') slack += 2;
						wanted += isEnd
							? -whole
							: kind === 'refunded'
								? -whole * shareOfSale(history, move)
								: Number(taxes?.[rate] ?? 0n);
					}
				}
				expect(
					Math.abs(
						Number(
							added(
								own(tax).filter(({ taxRate }) => taxRate === rate),
								'tax',
							),
						) - wanted,
					),
				).toBeLessThanOrEqual(slack);
			}
		}
	}
	for (const [basis, rows] of Object.entries(inMonths)) {
		const year = await report('tax', { from: '2031-01-01', to: '2031-12-31', basis });
		same(added(rows, 'gross'), added(year, 'gross'), 'the year');
		for (const { currencyCode, taxRate, kind, net, tax } of year) {
			const own = rows.filter(
				(row) => row.currencyCode === currencyCode && row.taxRate === taxRate && row.kind === kind,
			);
			same(
				[added(own, 'net'), added(own, 'tax')],
				[net, tax].map(minorUnitsOf),
				`${basis} ${taxRate}`,
			);
		}
	}
}

it.each(APIS)(
	`over ${YEARS} years on %s, every month balances and equals the tally, and the months add up to the year`,
	async (api) => {
		forgetBetweenRuns();
		for (const steps of fc.sample(stepsOf(45, 16), YEARS)) await checkYear(api, steps);
	},
);
