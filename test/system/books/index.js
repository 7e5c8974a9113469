// A seeded year's postings, read by hledger, which shares nothing with this package.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fc = require('fast-check');
const { ensureSystemPackages, findOnPath } = require('../../../scripts/shell');
const { startSimulator } = require('../../simulator');
const { audit, historyOf } = require('../../support/audit');
const { lastDayOf } = require('../../support/audit/checks');
const { check, suite } = require('../../support/checks');
const clock = require('../../support/clock');
const { minorUnitsOf } = require('../../support/sales');

const hledger = (input, ...args) =>
	execFileSync('hledger', ['-f', '-', ...args], { input, encoding: 'utf8', stdio: 'pipe' });

const journalOf = (postings) =>
	postings
		.map(({ entry, date, account, debit, credit, currencyCode }, index) => {
			const head = entry === postings[index - 1]?.entry ? '' : `\n${date} (${entry})\n`;
			return `${head}    ${account}  ${Number(debit) > 0 ? debit : `-${credit}`} ${currencyCode}`;
		})
		.join('\n');

suite('books', async () => {
	ensureSystemPackages(['hledger'], () => findOnPath('hledger'));
	clock.install();
	const [history] = fc.sample(historyOf(150, 5), { numRuns: 1, seed: 20311 });
	const steps = history.steps.map((step, index) => ({ ...step, hours: 20 + ((index * 37) % 80) }));
	const { shop, months } = await audit(await startSimulator(), { ...history, steps }, {}, false);
	const report = (operation, parameters) =>
		shop.all(operation, { resource: 'report', ...parameters });
	const postings = await report('journal', {
		from: '2031-01-01',
		to: lastDayOf(months.toSorted().at(-1)),
		output: 'postings',
	});
	const journal = journalOf(postings);
	clock.advance(40 * 864e5);

	await check(
		`hledger accepts ${postings.length} postings in ${months.length} months, and refuses them with one left out`,
		() => {
			assert.ok(months.length >= 12 && postings.every(({ entry }) => entry.length <= 21));
			hledger(journal, 'check');
			assert.throws(() => hledger(journalOf(postings.slice(1)), 'check'), /balance/);
		},
	);
	await check("its receivables are those of Receivables at each month's end", async () => {
		for (const asOf of months.map(lastDayOf)) {
			const end = new Date(Date.parse(asOf) + 864e5).toISOString().slice(0, 10);
			const theirs = Array.from(
				hledger(journal, 'balance', 'Accounts Receivable', '--no-total', '--end', end).matchAll(
					/(-?[\d.]+) ([A-Z]{3})/g,
				),
				([, amount, code]) => [code, minorUnitsOf(amount)],
			);
			const ours = {};
			for (const { currencyCode, owed } of await report('receivables', { asOf }))
				ours[currencyCode] = (ours[currencyCode] ?? 0n) + minorUnitsOf(owed);
			assert.deepEqual(Object.fromEntries(theirs), ours, asOf);
		}
	});
	clock.reset();
});
