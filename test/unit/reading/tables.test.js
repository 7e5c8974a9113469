const iconv = require('iconv-lite');
const { gridOfText } = require('../../../dist/nodes/reading/tables/fromFile');
const { rowsOfGrid } = require('../../../dist/nodes/reading/tables/grid');

async function rowsOfFile(bytes, names, item) {
	const grid = await gridOfText(bytes, { names });
	return grid.rows ? rowsOfGrid(grid, { names }, item) : grid;
}
const { Refusal } = require('../../../dist/nodes/reading/reader');
const { fc } = require('../../support/jest');

const NAMES = ['Numéro', 'Total'];
const cell = fc
	.string({ unit: fc.constantFrom(...'ab1.,;|\t"\n é€’'), maxLength: 8 })
	.map((text) => `x${text}x`);
const table = fc.array(fc.tuple(cell, cell, cell), { minLength: 1, maxLength: 6 });
const way = fc.record({
	encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
	addBOM: fc.boolean(),
	separator: fc.constantFrom(',', ';', '\t', '|'),
	statesSeparator: fc.boolean(),
	lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
	quotesAll: fc.boolean(),
	titles: fc.subarray(['Example Ltd, Exampleton', '', 'Total by month; 2031']),
	hasGaps: fc.boolean(),
	endsLine: fc.boolean(),
});

it('a table saved in any supported way reads back the same, with its line numbers', async () => {
	await fc.assert(
		fc.asyncProperty(
			table,
			way,
			async (
				rows,
				{
					encoding,
					addBOM,
					separator,
					statesSeparator,
					lineEnd,
					quotesAll,
					titles,
					hasGaps,
					endsLine,
				},
			) => {
				const written = (text) =>
					quotesAll || text.includes(separator) || /["\n]/.test(text)
						? `"${text.replaceAll('"', '""')}"`
						: text;
				const lines = [
					...(statesSeparator ? [`sep=${separator}`] : []),
					...titles,
					['Total', 'Note', 'Numéro'].map(written).join(separator),
				];
				const expected = rows.map((row) => {
					if (hasGaps) lines.push(' ', separator.repeat(2));
					const line = lines.join('\n').split('\n').length + 1;
					lines.push(row.map(written).join(separator));
					return { line, cells: [row[2], row[0]], surplus: 0 };
				});
				const text = (lines.join('\n') + (endsLine ? '\n' : '')).replaceAll('\n', lineEnd);
				expect(await rowsOfFile(iconv.encode(text, encoding, { addBOM }), NAMES, 0)).toMatchObject(
					expected,
				);
			},
		),
		{ numRuns: 1000 },
	);
});

it('random bytes are refused with what to do', async () => {
	const noise = fc.oneof(
		fc.uint8Array({ maxLength: 3000, size: 'max' }),
		fc.string({ unit: fc.constantFrom(...'sep=",;\t\n\0é'), size: 'medium' }),
	);
	await fc.assert(
		fc.asyncProperty(noise, async (bytes) => {
			const result = await rowsOfFile(Buffer.from(bytes), NAMES, 0);
			expect(result).toBeInstanceOf(Refusal);
			expect(result.reason).toMatch(/^(is|has) .*\. (Export|Enter|Unpack|Check) /s);
		}),
		{ numRuns: 1000 },
	);
});
