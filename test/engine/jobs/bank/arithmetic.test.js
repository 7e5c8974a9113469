const { FORMATS } = require('../../../support/bankFiles');
const { clock, useSimulator } = require('../../../support/jest');
const { openQuickShop } = require('../../../support/quickShop');
const { IS_LONG_RUN, rounds } = require('../../../support/rounds');
const { confirm, seededStories, seededTransfers, seedOpen } = require('../../../support/transfers');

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
	if (IS_LONG_RUN)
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

it('among contacts, strangers, returns and confirmations, nothing lands on a wrong invoice or twice', async () => {
	clock.freezeAt('2031-03-03T20:00:00Z');
	const shop = openQuickShop(await simulator(), 'rest');
	const stories = seededStories(rounds(2000));
	const invoices = stories.map(({ kind, customer, cents, due, numbers }) => {
		const [amount, [given_name, surname]] = [(cents / 100).toFixed(2), customer.contact];
		const billing = { business_name: customer.firm, name: { given_name, surname } };
		const own = numbers.map((number) =>
			shop.seed({ number, amount, billing, currency: 'EUR', date: '2031-02-01' }),
		);
		const enter = (invoice, paid, date) =>
			shop.account.pay(invoice, { amount: paid, date, method: 'BANK_TRANSFER' });
		if (kind === 'settled') for (const invoice of own) enter(invoice, amount, '2031-02-05');
		if (kind === 'byHand') enter(own[0], (due / 100).toFixed(2), '2031-02-22');
		return own;
	});
	const paidOf = (index) =>
		invoices[index]
			.flatMap(({ payments }) => payments)
			.reduce((all, { units }) => all + Number(units), 0);
	const honest = [...stories.keys()].filter((index) =>
		['exact', 'part', 'parent'].includes(stories[index].kind),
	);
	let share;
	for (const format of ['camt', 'mt940']) {
		const matches = await shop.all(
			'matchBankPayments',
			{},
			FORMATS[format](stories.flatMap(({ entries }) => entries)),
		);
		share ??= honest.filter((index) => paidOf(index) >= stories[index].due).length / honest.length;
		await confirm(
			shop,
			matches.filter(({ text }) => text.startsWith('Thank you')),
		);
	}
	const astray = stories.filter(({ due }, index) => paidOf(index) > due).map(({ kind }) => kind);
	if (IS_LONG_RUN)
		process.stdout.write(
			`${JSON.stringify({ stories: stories.length, astray: astray.length, honest: honest.length, share })}\n`,
		);
	expect(astray).toEqual([]);
	expect(stories.filter(({ due }, index) => paidOf(index) < due)).toEqual([]);
	expect(share).toBe(1);
}, 300_000);
