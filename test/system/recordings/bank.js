// Public bank statements, each with its entries as worked out by reading the file.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { readBankStatement } = require('../../../dist/nodes/reading/bank/statement');
const { FileBudget } = require('../../../dist/nodes/reading/tables/grid');
const { check, suite } = require('../../support/checks');

/** The first entry's day, the amounts in order, and whether the file fails its own balances. A long file has its count and sum. */
const EXPECTED = {
	'bank2ynab-20180226-1000594757-umsatz.CSV': ['2018-02-22', '-36.99'],
	'bank2ynab-CSV_A_20180414_112204.csv': ['2018-03-01', '-337.49 50 -750', true],
	'bank2ynab-export_BE11123456789012_20180304_1422.csv': ['2018-02-28', '-3.4'],
	'csv2ofx-gls.csv': ['2017-10-10', '-98.76'],
	'csv2ofx-n26-fr.csv': ['2020-03-07', '328 -328'],
	'csv2ofx-schwab-checking.csv': ['2022-08-17', '20 -103 -75 -57.27'],
	'csv2ofx-ubs-ch-fr_trimmed.csv': ['2019-03-31', '-10 240 -200'],
	'genkgo-camt052.v8.xml': ['2007-10-18', '-200000'],
	'genkgo-camt053.v2.minimal.xml': ['2014-12-31', '8.85', true],
	'genkgo-camt053.v2.multi.statement.xml': ['2014-12-31', '8.85 -7'],
	'genkgo-camt053.v4.xml': ['2014-12-31', '8.85', true],
	'genkgo-camt053.v8.xml': ['2014-12-31', '8.85', true],
	'genkgo-camt054.v4.xml': ['2007-10-18', '3.1 3.2 3.2'],
	'genkgo-camt054.v8.xml': ['2007-10-18', '3.1 3.2 3.2'],
	'mt940-betterplace-sepa_mt9401.sta': ['2007-09-04', '97 entries, -9269135.9'],
	'mt940-betterplace-with_binary_character.sta': ['2010-03-19', '27 13068.3 -193282.05 1120'],
	'mt940-jejik-abnamro.sta': [
		'2011-05-24',
		'-9 -11.59 -11.63 -11.8 -13.45 -15.49 -107 -141.48 -9.49 -15',
		true,
	],
	'mt940-jejik-ing.sta': ['2010-07-22', '-25.03 -3.03 -1.11 -20 -1.1 3.68 1', true],
	'mt940-jejik-postfinance.sta': ['2013-12-09', '79.7 149.5 -79.9 10.1', true],
	'mt940-jejik-rabobank-iban.sta': ['2013-01-01', '-25 -10 -25 -10'],
	'mt940-mBank-mt940.sta': ['2017-01-19', '0.01 0.01 0.01'],
	'mt940-self-provided-february_30.sta': ['2016-03-01', '-6'],
	'mt940-self-provided-transaction_details_wrapped.sta': ['2016-03-01', '-6'],
	'ofxparse-bank_medium.ofx': ['2009-04-01', '-6.6 -316.67 -22'],
	'ofxparse-checking.ofx': ['2011-03-31', '0.01 -34.51 -25'],
	'ofxparse-multiple_accounts.ofx': [undefined, ''],
	'ofxparse-ofx-v102-empty-tags.ofx': ['2018-05-07', '12.34'],
	'ofxparse-suncorp.ofx': ['2013-12-15', '-16.85'],
};

suite('bank', async () => {
	assert.ok(process.argv[2], 'Name the folder of statements: npm run test:bank -- <folder>');
	const folder = path.resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
	for (const name of new Set([
		...Object.keys(EXPECTED),
		...fs.readdirSync(folder).filter((each) => each !== 'README.md'),
	]))
		await check(name, async () => {
			const read = await readBankStatement(
				fs.readFileSync(path.join(folder, name)),
				{ columns: {}, settings: { timezone: 'UTC' } },
				new FileBudget(),
			);
			assert.equal(read.reason, undefined);
			const amounts = read.value.flat().map(({ amount }) => amount);
			const shown =
				amounts.length > 12
					? `${amounts.length} entries, ${amounts.reduce((a, b) => a.plus(b))}`
					: amounts.join(' ');
			const [day, wanted, hasGap = false] = EXPECTED[name];
			assert.deepEqual(
				[read.value[0][0]?.day, shown, read.warnings.length > 0],
				[day, wanted, hasGap],
			);
		});
});
