// A workbook handed to Reconcile, against n8n's Extract From File followed by Reconcile.
const assert = require('node:assert/strict');
const { createRequire } = require('node:module');
const { installN8n } = require('../installN8n');
const { runNode } = require('../../test/support/engine');
const { findingNames, plantedBooks, RECONCILE } = require('../../test/support/ledger');
const { measure, median, rounded } = require('./harness');

async function figuresOf() {
	const fromN8n = createRequire((await installN8n(2)).cli);
	const xlsx = createRequire(fromN8n.resolve('n8n-nodes-base/package.json'))('@e965/xlsx');
	const { ExtractFromFile } = fromN8n(
		'n8n-nodes-base/dist/nodes/Files/ExtractFromFile/ExtractFromFile.node',
	);

	async function reconcile(size, extracts) {
		const { rows, planted } = plantedBooks(size);
		const sheet = xlsx.utils.json_to_sheet(
			rows.map((row) => ({ ...row, Total: Number(row.Total) })),
		);
		const book = xlsx.utils.book_new(sheet);
		const files = [xlsx.write(book, { type: 'buffer', bookSST: true, compression: true })];
		const parameters = { ...RECONCILE, operation: 'reconcile' };
		const { json, ms, heapMb } = await measure(
			'rest',
			{ books: size },
			(credential) => async (sample) => {
				if (!extracts)
					return await runNode({ ...parameters, ledgerSource: 'file' }, { credential, files });
				const type = new ExtractFromFile();
				const { json: items } = await runNode(
					{ operation: 'xlsx' },
					{ type, files, settings: { typeVersion: 1 } },
				);
				sample();
				return await runNode(parameters, { credential, items });
			},
		);
		assert.deepEqual(findingNames(json), planted.sort());
		return { seconds: rounded(ms / 1000), heapMb: Math.round(heapMb) };
	}

	await reconcile(2000);
	const small = [await reconcile(10_000), await reconcile(10_000), await reconcile(10_000)];
	const [workbook100k, extracted100k] = [await reconcile(100_000), await reconcile(100_000, true)];
	const workbook10kSeconds = median(small.map(({ seconds }) => seconds));
	return {
		workbookGrowth10x: rounded(workbook100k.seconds / workbook10kSeconds),
		workbookTimeOverExtract: rounded(workbook100k.seconds / extracted100k.seconds),
		workbookHeapOverExtract: rounded(workbook100k.heapMb / extracted100k.heapMb),
		workbook10kSeconds,
		workbook100k,
		extracted100k,
	};
}

module.exports = {
	apis: ['rest'],
	figuresOf,
	atMost: { workbookGrowth10x: 11, workbookTimeOverExtract: 1, workbookHeapOverExtract: 1 },
};
