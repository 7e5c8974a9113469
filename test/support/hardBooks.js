// Books that are within Reconcile's limits, or just past them, and were built to be slow.
const assert = require('node:assert/strict');
const { workbookOf } = require('./workbook');

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const csv = (header, rows) => [header, ...rows].map((cells) => cells.join(',')).join('\n');
const letters = (index) =>
	index
		.toString(26)
		.padStart(3, '0')
		.replace(/./g, (digit) => String.fromCharCode(65 + parseInt(digit, 26)));
const wide = (columns, cellOf) =>
	csv(
		['Invoice', 'Total', ...times(columns, (index) => `Field ${letters(index)}`)],
		times(1000, (row) => [row + 1, '10.00', ...times(columns, (column) => cellOf(row, column))]),
	);

/** Each has its file, the numbers at PayPal, and how many rows must be read or the words of the refusal. */
const HARD_BOOKS = {
	'a workbook with 16,384 headers': () => ({
		file: workbookOf([
			['Invoice', 'Total', ...times(16_382, letters)],
			...times(2000, (row) => [`R-${row}`, '1.00']),
		]),
		refusal: /limit of 1,000 columns/,
	}),
	'a workbook with a cell in column XFD on each row': () => ({
		file: workbookOf([
			{ A: 'Invoice', B: 'Total', XFD: 'Note' },
			...times(2000, (row) => ({ A: `R-${row}`, B: '1.00', XFD: 'x' })),
		]),
		rows: 2000,
	}),
	'1,000 rows of 600 text columns': () => ({
		file: wide(600, (row, column) => letters(row + column)),
		rows: 1000,
	}),
	'1,000 rows of 100 columns of integers': () => ({
		file: wide(100, (row, column) => 1 + ((row + 7 * column + 7) % 1000)),
		numbers: times(1000, (row) => String(row + 1)),
		rows: 1000,
	}),
	'20 notes of 30,000 letters': () => ({
		file: csv(
			['Invoice', 'Total', 'Note'],
			times(20, (row) => [`R-${row}`, '1.00', `${'a'.repeat(30_000)};`]),
		),
		rows: 20,
	}),
	'500,000 blank lines': () => ({
		file: `Invoice,Total\n${'\n'.repeat(500_000)}R-1,1.00`,
		rows: 1,
	}),
	'250,000 rows': () => ({
		file: csv(
			['Invoice', 'Total', 'Status'],
			times(249_999, (row) => [`R-${row}`, '10.50', 'Open']),
		),
		rows: 249_999,
	}),
	'3,000 numbers that share their digits': () => ({
		file: csv(
			['Invoice', 'Total'],
			times(3000, (row) => [`${letters(row)}/1`, '10.00']),
		),
		numbers: times(3000, (row) => `${letters(row)}-1`),
		rows: 3000,
	}),
};

/** Reconciles such books, and throws unless the result is the right one. Gives what does the run, so that it can be timed. */
function prepareHardBooks(shop, make) {
	const { file, numbers = [], rows, refusal } = make();
	for (const number of numbers) shop.seed({ number, amount: '10.00' });
	return async () => {
		const { json, text } = await shop.run(
			'reconcile',
			{ ledgerSource: 'file', output: 'report' },
			{ files: [file] },
		);
		if (refusal) return assert.match(text, refusal);
		assert.equal(text, undefined);
		assert.equal(json[0].findings[numbers.length > 0 ? 'matched' : 'missingInPayPal'], rows);
	};
}

module.exports = { HARD_BOOKS, prepareHardBooks };
