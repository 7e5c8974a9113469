// What is within Reconcile's stated limits fits the heap that this is run with, and more is refused.
const assert = require('node:assert/strict');
const { getHeapStatistics } = require('node:v8');
const { startSimulator } = require('../../simulator');
const { check, suite } = require('../../support/checks');
const { HARD_BOOKS, prepareHardBooks } = require('../../support/hardBooks');
const { FORMATS } = require('../../support/bankFiles');
const { locator, openShop } = require('../../support/shop');

const strainBank = require('./strain');

const [MOST_ROWS, MOST_BYTES] = [250_000, 50_000_000];

function ledger(rows, width) {
	const lines = Array.from({ length: rows }, (_, index) =>
		`R-${index},${10 + (index % 990)}.50,Open,Café €`.padEnd(width - 4, 'x'),
	);
	return Buffer.from(['Invoice,Total,Status,Note', ...lines].join('\n'));
}

suite('limits', async () => {
	assert.ok(getHeapStatistics().heap_size_limit < 600 * 2 ** 20, 'Run this through its npm script');
	const simulator = await startSimulator({ keepsRequests: false });
	for (const [name, make] of Object.entries(HARD_BOOKS))
		await check(name, prepareHardBooks(openShop(simulator, 'rest'), make));

	await strainBank(simulator);

	const shop = openShop(simulator, 'rest');
	shop.seed({ number: 'R-0', amount: '10.50' });
	const reconcile = (file, output) =>
		shop.run('reconcile', { ledgerSource: 'file', output }, { files: [file] });

	await check(
		'50 MB in 250,000 rows, nearly all of them a finding, fit a heap of 512 MB',
		async () => {
			const file = ledger(MOST_ROWS - 1, MOST_BYTES / MOST_ROWS - 1);
			assert.ok(file.length > 0.98 * MOST_BYTES);
			const { json, text } = await reconcile(file, 'all');
			assert.deepEqual([text, json.length], [undefined, MOST_ROWS - 1]);
		},
	);
	await check('1,000 PDFs in one run fit it too', async () => {
		const own = openShop(simulator, 'rest');
		const items = Array.from({ length: 1000 }, () => ({ id: own.seed().id }));
		const { json, text } = await own.run(
			'getDocument',
			{ invoiceId: locator('id', '={{ $json.id }}') },
			{ items },
		);
		assert.deepEqual([text, json.length], [undefined, 1000]);
	});
	await check(
		'a bank statement of 45 MB is read, and more entries than the limit are refused',
		async () => {
			const own = openShop(simulator, 'rest');
			const transfers = (count) =>
				Array.from({ length: count }, (_, index) => ({
					day: '2025-03-01',
					amount: '1.00',
					text: `Order ${index}`,
				}));
			const { json, text } = await own.run(
				'matchBankPayments',
				{},
				{ files: [FORMATS.camt(transfers(150_000))] },
			);
			assert.deepEqual([text, json.length], [undefined, 150_000]);
			assert.match(
				(
					await own.run(
						'matchBankPayments',
						{},
						{ files: [FORMATS.mt940(transfers(MOST_ROWS + 200))] },
					)
				).text,
				/250,000 rows/,
			);
		},
	);
	await check('more rows are refused', async () =>
		assert.match((await reconcile(ledger(4 * MOST_ROWS, 0), 'summary')).text, /250,000 rows/),
	);
});
