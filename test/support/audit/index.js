// Plays a random history at any hour and in any time zone, and checks the books as an auditor would.
const assert = require('node:assert/strict');
const fc = require('fast-check');
const clock = require('../clock');
const { openQuickShop } = require('../quickShop');
const { saleWith } = require('../sales');
const { ACTS, BILLS, START } = require('./acts');
const {
	added,
	dueOn,
	report,
	checkDocuments,
	checkJournal,
	checkMonth,
	checkRates,
} = require('./checks');
const { Ledger, sumOf } = require('./ledger');

const ZONES = [
	'Pacific/Auckland',
	'Asia/Kolkata',
	'Europe/Berlin',
	'America/Chicago',
	'America/Los_Angeles',
	'Pacific/Honolulu',
];
const FIRST_MOMENT = '2031-01-30T18:10:00Z';

const journalOf = (shop, ledger) =>
	report(shop, 'journal', { from: START, to: ledger.daysAgo(-2) });

/** Many steps are only hours apart, and a history starts just before a month's end. */
const historyOf = (steps, billsOneIn) =>
	fc.record({
		timezone: fc.constantFrom(...ZONES),
		steps: fc.array(
			fc.record({
				bills: fc.nat(billsOneIn - 1).map((each) => each === 0),
				sale: saleWith(),
				pick: fc.noBias(fc.nat(9999)),
				percent: fc.constantFrom(10, 35, 50, 100),
				hours: fc.oneof(fc.nat(3), fc.nat(30), fc.nat(600)),
			}),
			{ minLength: steps, maxLength: steps },
		),
	});

/** The journal of one invoice against the auditor's own entries, day by day. */
function checkEntries(debtor, rows) {
	const { invoice, entries } = debtor;
	const due = dueOn(invoice);
	assert.deepEqual(
		{ ledger: debtor.total('owed'), journal: added(rows, 'owedChange') },
		{ ledger: due, journal: due },
	);
	for (const day of new Set([
		...entries.map((each) => each.day),
		...rows.map(({ date }) => date),
	])) {
		const [booked, found] = [
			entries.filter((each) => each.day === day),
			rows.filter(({ date }) => date === day),
		];
		assert.deepEqual(
			{ day, owed: added(found, 'owedChange'), cash: added(found, 'cashChange') },
			{ day, owed: sumOf(booked, 'owed'), cash: sumOf(booked, 'cash') },
		);
		// What a refund or an ending takes back is checked below, by what it leaves.
		if (booked.some(({ isRefund, isEnd }) => isRefund || isEnd)) continue;
		for (const rate of new Set(found.flatMap(({ taxRate }) => taxRate ?? [])))
			assert.deepEqual(
				{
					day,
					rate,
					tax: added(
						found.filter(({ taxRate }) => taxRate === rate),
						'tax',
					),
				},
				{
					day,
					rate,
					tax: sumOf(
						booked.map(({ taxes }) => taxes ?? {}),
						rate,
					),
				},
			);
	}
}

function checkBooks(ledger, rows) {
	checkJournal(ledger, rows);
	for (const debtor of ledger.debtors) {
		const own = rows.filter(({ invoiceId }) => invoiceId === debtor.invoice.id);
		checkEntries(debtor, own);
		checkRates(debtor.invoice, own);
	}
}

/** Does the first act that can be done, starting at a random one. Gives its name. */
async function act(shop, ledger, step) {
	const turned = (acts) =>
		Object.entries(acts).map((_, place, all) => all[(place * 7 + step.pick) % all.length]);
	const debtor = ledger.debtors.at(-1 - (step.pick % Math.min(ledger.debtors.length, 3)));
	for (const [name, work] of debtor && !step.bills ? turned(ACTS) : [])
		if ((await work(shop, debtor, step)) !== false) return { name, debtor };
	const [[name, work]] = turned(BILLS);
	await work(shop, ledger, step);
	return { name, debtor: ledger.debtors.at(-1) };
}

/** `done` counts the acts. With `checksEachStep` off, only the end is checked. */
async function audit(simulator, { timezone, steps }, done = {}, checksEachStep = true) {
	clock.freezeAt(FIRST_MOMENT);
	const shop = openQuickShop(simulator, 'rest', timezone);
	const ledger = new Ledger(timezone);
	const story = [];
	try {
		for (const [index, step] of steps.entries()) {
			clock.advance(step.hours * 3_600_000 + 1000);
			const { name, debtor } = await act(shop, ledger, { ...step, index, key: `step ${index}` });
			story.push(`${new Date().toISOString()} ${name} ${debtor.invoice.number}`);
			done[name] = (done[name] ?? 0) + 1;
			if (!checksEachStep) continue;
			const rows = await journalOf(shop, ledger);
			checkBooks(ledger, rows);
			await checkDocuments(shop, debtor, rows, false);
		}
		const months = [
			...new Set(
				ledger.debtors.flatMap(({ entries }) => entries.map(({ day }) => day.slice(0, 7))),
			),
		];
		clock.advance(40 * 864e5);
		const rows = await journalOf(shop, ledger);
		checkBooks(ledger, rows);
		await checkMonth(shop, rows, months[steps[0].pick % months.length]);
		for (const debtor of ledger.debtors) await checkDocuments(shop, debtor, rows, true);
		return { shop, months };
	} catch (error) {
		throw new Error(`In ${timezone}, after\n${story.join('\n')}\n${error.stack}`, { cause: error });
	}
}

module.exports = {
	audit,
	historyOf,
	FIRST_MOMENT,
	journalOf,
	ACT_NAMES: Object.keys({ ...BILLS, ...ACTS }),
};
