// Three workers bill the same deals in one number series, through faults and a search that lags out of order.
const fc = require('fast-check');
const { asJson, INVOICE, openShop } = require('../../support/shop');

const DEALS = ['A', 'B', 'C', 'D', 'E'];
const WORKERS = 3;
const MOST_RUNS = 10;

const raceOf = (faults) =>
	fc.record({
		orders: fc.array(fc.shuffledSubarray(DEALS, { minLength: DEALS.length }), {
			minLength: WORKERS,
			maxLength: WORKERS,
		}),
		lags: fc.array(fc.constantFrom(0, 0, 300, 1500), { minLength: 5, maxLength: 11 }),
		strikes: fc.array(fc.tuple(fc.nat(40), fc.constantFrom(...faults)), {
			minLength: 1,
			maxLength: 5,
		}),
	});

async function playRace(simulator, { orders, lags, strikes }) {
	const shop = openShop(simulator, 'rest');
	const { account } = shop;
	const faults = new Map(strikes);
	account.unevenLag = () => lags[account.revision % lags.length];
	account.fault = () => faults.get(account.calls.length);

	const parameters = {
		...asJson(INVOICE),
		numberSeries: '2031-0001',
		deduplicationKey: '={{ $json.id }}',
		options: { timeout: 1 },
	};
	const answers = await Promise.all(
		orders.map(async (ids, worker) => {
			// Runs share what they know only within one app, so each is as alone as in a process of its own.
			const clientId = `${account.clientId}${worker}`;
			account.otherApps.push(clientId);
			for (let runs = 0; runs < MOST_RUNS; runs++) {
				const { json, text } = await shop.run('createAndSend', parameters, {
					items: ids.map((id) => ({ id })),
					credential: { ...shop.credential, clientId },
				});
				if (!text) return json;
			}
			return [];
		}),
	);

	const positions = [...account.numbers.keys()].map((number) => Number(number.slice(-4)));
	return {
		duplicates: Math.max(account.invoices.size, account.emails.length, DEALS.length) - DEALS.length,
		gaps: Math.max(0, ...positions) - positions.length,
		isStuck: answers.flat().length < WORKERS * DEALS.length,
		isFalseSuccess: answers.flat().some(({ invoiceId, deduplicationKey }) => {
			const invoice = account.invoices.get(invoiceId);
			return (
				!invoice?.sentAt || !invoice.content.detail.memo.startsWith(`[key:${deduplicationKey};`)
			);
		}),
	};
}

module.exports = { raceOf, playRace };
