// Bank statements that are within the limits, but of an awkward shape.
const assert = require('node:assert/strict');
const { stallOf, timeOnCore } = require('../../support/stall');
const { FORMATS } = require('../../support/bankFiles');
const { check } = require('../../support/checks');
const { daysFromNow } = require('../../support/seed');
const { openShop } = require('../../support/shop');

const MOST_STALL_MS = 500;
const day = daysFromNow(-1);
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const one = FORMATS.camt([{ day, amount: '1.00', text: 'TEXT' }]);
const detail = '<TxDtls><Amt Ccy="EUR">1.00</Amt><RmtInf><Ustrd>Dues</Ustrd></RmtInf></TxDtls>';

/** Each gives the node's input, and how many items must come out. */
const CASES = {
	'5,000 entries as items': () => [
		{ items: many(5000, (index) => ({ date: day, amount: '+1.00', text: `Order ${index}` })) },
		5000,
	],
	'300 files, each with a warning': () => [
		{
			files: many(300, () =>
				FORMATS.camt(many(30, () => ({ day, amount: '1.00', text: 'Dues' }))).replace(
					'>1.00<',
					'>2.00<',
				),
			),
		},
		9000,
	],
	'35 MB of XML comments': () => [
		{ files: [one.replace('<Ntry>', `${'<!---->'.repeat(5_000_000)}<Ntry>`)] },
		1,
	],
	'20 MB of < in CDATA': () => [
		{ files: [one.replace('TEXT', `<![CDATA[${'<'.repeat(20_000_000)}]]>`)] },
		1,
	],
	'a batch of 100,000 transfers': () => [
		{
			files: [
				one
					.replace('>1.00<', '>100000.00<')
					.replace(/<TxDtls>.*<\/TxDtls>/, detail.repeat(100_000)),
			],
		},
		100_000,
	],
	'1,000 payments on one invoice': () => [
		{ files: [FORMATS.camt(many(1000, () => ({ day, amount: '1.00', text: 'RE-1001' })))] },
		1000,
	],
};

module.exports = async (simulator) => {
	for (const [name, make] of Object.entries(CASES))
		await check(`${name}: read, with no stall over ${MOST_STALL_MS} ms`, async () => {
			const shop = openShop(simulator, 'rest');
			shop.seed({ number: 'RE-1001', amount: '5000.00', currency: 'EUR', date: daysFromNow(-9) });
			const [input, count] = make();
			let json;
			const { stallMs } = await stallOf(
				async () =>
					(json = await shop.all('matchBankPayments', { options: { dryRun: true } }, input)),
				timeOnCore,
			);
			console.log(`${name}: the longest stall is ${stallMs} ms`);
			assert.deepEqual(
				[json.length, json.every(({ warnings }) => warnings.length <= 1)],
				[count, true],
			);
			assert.ok(stallMs <= MOST_STALL_MS, `It stalled for ${stallMs} ms`);
		});
};
