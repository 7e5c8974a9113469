const { FORMATS } = require('../../../support/bankFiles');
const { clock, useSimulator } = require('../../../support/jest');
const { openQuickShop } = require('../../../support/quickShop');
const { rounds } = require('../../../support/rounds');
const { seededTransfers, seedOpen } = require('../../../support/transfers');

const { simulator } = useSimulator();
const COUNT = rounds(6000);

it(`of ${COUNT} transfers none is recorded on a wrong invoice, and 95% of the exact ones are recorded`, async () => {
	clock.freezeAt('2031-03-02T20:00:00Z');
	const shop = openQuickShop(await simulator(), 'rest');
	const { invoices, transfers } = seededTransfers(COUNT);
	seedOpen(shop.seed, invoices);
	const matches = await shop.all('matchBankPayments', {}, FORMATS.mt940(transfers));
	const all = transfers.map((each, index) => ({
		...each,
		...matches[index],
		paid:
			matches[index].result === 'paymentRecorded'
				? matches[index].allocations.map(({ number }) => number)
				: [],
	}));
	const exact = all.filter(({ kind }) => kind === 'exact' || kind === 'two');
	const share = exact.filter(({ paid }) => paid.length > 0).length / exact.length;
	const ownerOf = new Map(invoices.map(({ number, name }) => [number, name]));
	const astray = all.filter(({ paid, meant }) => paid.some((number) => !meant.includes(number)));
	// A slip that spells the same payer's other invoice is, letter for letter, a right transfer for that one.
	const wrong = astray.filter(
		({ kind, paid, meant }) =>
			!kind.startsWith('slip') || ownerOf.get(paid[0]) !== ownerOf.get(meant[0]),
	);
	if (process.env.ALL_ROUNDS)
		process.stdout.write(
			`${JSON.stringify({ transfers: COUNT, wrong: wrong.length, onPayersOther: astray.length - wrong.length, exact: exact.length, share })}\n`,
		);
	expect(
		wrong.map(({ kind, text, name, amount, meant, paid }) =>
			[kind, text, name, amount, meant, paid].join(' | '),
		),
	).toEqual([]);
	expect(share).toBeGreaterThanOrEqual(0.95);
	expect([...shop.account.invoices.values()].flatMap(({ payments }) => payments)).toHaveLength(
		all.flatMap(({ paid }) => paid).length,
	);
}, 300_000);
