// Reconciling large ledgers, from items and from a file.
const assert = require('node:assert/strict');
const findings = require('../../dist/nodes/jobs/reconcile/compare/findings');
const { findingNames, plantedBooks, RECONCILE } = require('../../test/support/ledger');
const { measure, median, rounded } = require('./harness');
const { runNode } = require('../../test/support/engine');

const { compareBooks } = findings;

function asFile(rows) {
	const lines = rows.map(
		({ No, Total, Currency, Paid }) =>
			`2031-03-04,${No},"Customer ${No}, Ltd",${Total},${Currency},${Paid ? 'Paid' : 'Awaiting Payment'}`,
	);
	return ['Invoices', '', 'Date,No,Customer,Total,Currency,Paid', ...lines].join('\r\n');
}

async function reconcile(api, size, ledgerSource, collects) {
	const { rows, planted } = plantedBooks(size);
	const input = ledgerSource === 'file' ? { files: [asFile(rows)] } : { items: rows };
	const { json, ms, calls, heapMb } = await measure(
		api,
		{ books: size, collects },
		(credential) => (sample) => {
			// The most is alive when the findings have just been made, a moment that no timer would catch.
			findings.compareBooks = async (...given) => [await compareBooks(...given), sample()][0];
			return runNode(
				{ ...RECONCILE, operation: 'reconcile', authentication: api, ledgerSource },
				{ credential, ...input },
			);
		},
	);
	assert.deepEqual(findingNames(json), planted.sort());
	return {
		seconds: rounded(ms / 1000),
		calls,
		[collects ? 'liveHeapMb' : 'heapWithGarbageMb']: Math.round(heapMb),
	};
}

async function figuresOf(api) {
	await reconcile(api, 2000, 'items');
	await reconcile(api, 2000, 'file');
	const typical = async (size, source) => {
		const runs = [];
		for (let round = 0; round < (size < 100_000 ? 3 : 1); round++)
			runs.push(await reconcile(api, size, source));
		return runs.find(({ seconds }) => seconds === median(runs.map((run) => run.seconds)));
	};
	const [reconcile10k, reconcile100k] = [
		await typical(10_000, 'items'),
		await typical(100_000, 'items'),
	];
	const [file10k, file100k] = [await typical(10_000, 'file'), await typical(100_000, 'file')];
	return {
		reconcileGrowth10x: rounded(reconcile100k.seconds / reconcile10k.seconds),
		fileGrowth10x: rounded(file100k.seconds / file10k.seconds),
		fileLiveHeapMb: (await reconcile(api, 100_000, 'file', true)).liveHeapMb,
		reconcile10k,
		reconcile100k,
		file10k,
		file100k,
	};
}

module.exports = {
	apis: ['classic', 'rest'],
	figuresOf,
	atMost: { reconcileGrowth10x: 11, fileGrowth10x: 11, fileLiveHeapMb: 150 },
};
