// The auditor's histories do only what can be done. Here every step is tried in every state, so
// the node may refuse it, and the books are held against PayPal's own sums.
const assert = require('node:assert/strict');
const { isDeepStrictEqual } = require('node:util');
const { NodeApiError, NodeOperationError } = require('n8n-workflow');
const { paidOn, refundedOn } = require('../../simulator/account');
const { FIRST_MOMENT, historyOf, journalOf } = require('../../support/audit');
const { parametersOf } = require('../../support/audit/acts');
const { ATTEMPTS } = require('../../support/audit/attempts');
const checks = require('../../support/audit/checks');
const { Ledger } = require('../../support/audit/ledger');
const { clock, fc, forgetBetweenRuns, useSimulator } = require('../../support/jest');
const { openQuickShop } = require('../../support/quickShop');
const { IS_LONG_RUN, rounds } = require('../../support/rounds');
const { moneyOf } = require('../../support/sales');

const { added, dueOn } = checks;
const { simulator } = useSimulator();
const NAMES = Object.keys(ATTEMPTS);

function billOf({ sale, pick }) {
	const { discountAmount, discountPercent, ...plain } = sale;
	return [
		{ bill: { sale, key: 'deal' } },
		{ bill: { sale, key: 'deal' }, options: { depositPercent: 30 } },
		{ bill: { sale: plain, key: 'deal', amountPaid: moneyOf(sale.currencyCode)(100) } },
		{ bill: { order: { id: 7001, crates: 9 } } },
		{ bill: { order: { id: 7001, crates: 9, refunded: 1359 } } },
	][pick % 5];
}

const stateOf = ({ content, stage, payments, refunds }) =>
	structuredClone({ items: content.items, stage, payments, refunds });

/** Tries one thing after another, from a random one on, and gives the name of the first that changes the invoice. */
async function tryUntilDone(shop, debtor, step) {
	for (const place of NAMES.keys()) {
		const name = NAMES[(Math.floor(step.pick / 10) + place * 7) % NAMES.length];
		const before = stateOf(debtor.invoice);
		const run = ATTEMPTS[name](debtor, step, shop);
		if (!run) continue;
		const { error } = await shop.run(...run);
		if (shop.account.invoices.size > 1) return name;
		const after = stateOf(debtor.invoice);
		if (error) {
			assert.ok(error instanceof NodeApiError || error instanceof NodeOperationError);
			assert.doesNotMatch(`${error.message} ${error.description}`, /undefined|null|NaN/);
			assert.deepEqual(after, before, `${name} was refused, and still changed the invoice`);
		} else if (!isDeepStrictEqual(after, before)) {
			await shop.run(...run);
			assert.deepEqual(stateOf(debtor.invoice), after, `A second ${name} changed the invoice`);
			return name;
		}
	}
	return undefined;
}

/** PayPal does not say which of one day's refunds came first, and so which of them used up the sale. */
function mayShiftNotes(rows) {
	const refunds = rows.filter(({ kind, date }) => kind === 'refund' && date === rows.at(-1).date);
	const sale = rows.filter(({ debt }) => debt === 'sale');
	return new Set(refunds.map(({ entry }) => entry)).size > 1 && added(sale, 'net') <= 0n;
}

async function play({ timezone, steps: [first, ...steps] }, story) {
	clock.freezeAt(FIRST_MOMENT);
	const shop = openQuickShop(await simulator(), 'rest', timezone);
	const debtor = { ...billOf(first), ledger: new Ledger(timezone) };
	const { invoiceId } = await shop.one('createAndSend', parametersOf(debtor.bill, debtor.options));
	const invoice = (debtor.invoice = shop.account.find(invoiceId));
	for (const [index, step] of steps.entries()) {
		clock.advance(step.hours * 3_600_000 + 1000);
		story.push(await tryUntilDone(shop, debtor, { ...step, key: `step ${index}` }));
		// Only a deposit is ever replaced, once it is canceled or refunded and its sale has changed.
		if (shop.account.invoices.size > 1) {
			assert.ok(debtor.options && paidOn(invoice) === refundedOn(invoice), 'It was billed twice');
			break;
		}
		const rows = await journalOf(shop, debtor.ledger);
		const money = rows.filter(({ kind }) => kind !== 'prepayment');
		assert.deepEqual(
			{ owed: added(rows, 'owedChange'), cash: added(money, 'cashChange') },
			{ owed: dueOn(invoice), cash: paidOn(invoice) - refundedOn(invoice) },
		);
		checks.checkJournal(debtor.ledger, rows);
		checks.checkRates(invoice, rows);
		if (mayShiftNotes(rows)) debtor.documents = undefined;
		await checks.checkDocuments(shop, debtor, rows, true);
	}
	clock.advance(40 * 864e5);
	const rows = await journalOf(shop, debtor.ledger);
	await checks.checkMonth(shop, rows, rows[first.pick % rows.length].date.slice(0, 7));
}

const count = rounds(200, 12);
it(`in ${count} histories, each step is done once or changes nothing, and the books stay right`, async () => {
	forgetBetweenRuns();
	const done = new Set();
	for (const history of fc.sample(historyOf(10, 1), { numRuns: count, seed: 20311 })) {
		const story = [];
		await play(history, story).catch((error) => {
			throw new Error(`In ${history.timezone}, after ${story.join(', ')}\n${error.stack}`);
		});
		for (const name of story) done.add(name);
	}
	// The short run may miss some of the rarest.
	expect(NAMES.filter((name) => !done.has(name)).length).toBeLessThanOrEqual(IS_LONG_RUN ? 0 : 3);
});
