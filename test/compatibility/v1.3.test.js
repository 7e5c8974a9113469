// The files in v1.3/ are what users have held since node version 1.3. They may only be added to.
const fs = require('node:fs');
const { documentOf } = require('../../dist/nodes/documents/document');
const { adjustmentsOf } = require('../../dist/nodes/invoice/adjustments');
const { draftOf } = require('../../dist/nodes/invoice/draft');
const { partOf } = require('../../dist/nodes/invoice/sale/parts');
const { numberFromKeyStart } = require('../../dist/nodes/invoice/stored/derivedNumber');
const { adjustmentMark } = require('../../dist/nodes/invoice/stored/lineMarks');
const { noteMark, transferKey } = require('../../dist/nodes/invoice/stored/marks');
const { depositKey } = require('../../dist/nodes/invoice/stored/orderKey');
const { readMemo, writeMemo } = require('../../dist/nodes/invoice/stored/tag');
const { packState, unpackState } = require('../../dist/nodes/invoice/stored/watchState');
const { Big } = require('../../dist/nodes/vendor');
const { currentSurface } = require('./surface');
const stored = require('./v1.3/stored.json');

it('keeps every name and default that came with 1.3', () => {
	const current = new Set(currentSurface());
	const frozen = fs.readFileSync(require.resolve('./v1.3/surface.txt'), 'utf8').trim().split('\n');
	expect(frozen.filter((fact) => !current.has(fact))).toEqual([]);
});

it.each(stored.numbers)('numbers the key $key as $number', ({ key, number }) =>
	expect(numberFromKeyStart(key)).toBe(number),
);

it.each(stored.memos)('reads and writes the memo $text', ({ text, read }) =>
	expect([readMemo(text), writeMemo(read)]).toEqual([read, text]),
);

it('knows the marks of adjustments, deposits and bank transfers, and numbers credit notes as before', async () => {
	const { fields, refund, creditNotes, transferNote } = stored.invoice;
	expect(adjustmentsOf(fields).map(({ mark }) => mark)).toEqual([
		adjustmentMark('charged', 'late-fee'),
		adjustmentMark('credited', 'goodwill'),
		adjustmentMark('writtenOff', '4 lines'),
	]);
	expect([
		depositKey('D-1'),
		partOf('D-1', fields),
		noteMark(transferKey('2031-03-01', new Big('20.50'), 0)),
	]).toEqual(['D-1/deposit', 'final', transferNote]);
	const invoice = {
		...draftOf(fields),
		status: 'markedAsPaid',
		amountDue: null,
		fields,
		payments: [],
		refunds: [refund],
	};
	expect(
		(await documentOf(invoice, { format: 'pdf', language: 'en', pageSize: 'A4' })).creditNotes,
	).toEqual(creditNotes);
});

it("reads a poll trigger's state with recorded refunds", () => {
	const { watch, invoices } = stored.poll;
	const state = unpackState(watch, watch.scope);
	expect(Object.fromEntries(state.invoices)).toMatchObject(invoices);
	expect(packState(state)).toEqual(watch);
});
