// The files in v1.4/ are what users have held since node version 1.4. They may only be added to.
const fs = require('node:fs');
const {
	hashOfChange,
	readLineMark,
	writeLineMark,
} = require('../../dist/nodes/invoice/stored/lineMarks');
const { depositKey } = require('../../dist/nodes/invoice/stored/orderKey');
const { readMemo, writeMemo } = require('../../dist/nodes/invoice/stored/tag');
const { depositNumber } = require('../../dist/nodes/jobs/billing/deposits');
const { currentSurface } = require('./surface');
const stored = require('./v1.4/stored.json');

it('keeps every name and default that came with 1.4', () => {
	const current = new Set(currentSurface());
	const frozen = fs.readFileSync(require.resolve('./v1.4/surface.txt'), 'utf8').trim().split('\n');
	expect(frozen.filter((fact) => !current.has(fact))).toEqual([]);
});

it.each(stored.lines)('reads and writes the line $description', ({ description, read }) =>
	expect([readLineMark({ description }), writeLineMark(read)]).toEqual([read, description]),
);

it.each(stored.memos)('reads and writes the memo $text', ({ text, read }) =>
	expect([readMemo(text), writeMemo(read)]).toEqual([read, text]),
);

it("names deposits and an order's changes as before", () =>
	expect({
		keys: [depositKey('D-1', 2)],
		numbers: [depositNumber('713'), depositNumber('713', 2)],
		change: hashOfChange('FIRST', 1, 'SECOND'),
	}).toEqual(stored.names));
