// The books as they come, with no column named.
const fs = require('node:fs');
const iconv = require('iconv-lite');
const { atPayPal, cases, findings: COMMON } = require('../../../cases/exports.json');
const { executeNode } = require('../../../support/engine');
const { APIS, fc, useSimulator } = require('../../../support/jest');
const { transportTo } = require('../../../support/transport');

const { shop, simulator } = useSimulator({ typeVersion: 1.2 });
const real = require('../../../cases/real-exports.json');
const FROM_FILE = { ledgerSource: 'file' };
const workbook = (name) => fs.readFileSync(require.resolve(`../../../cases/workbooks/${name}`));

async function stocked(api = 'rest') {
	const merchant = await shop(api);
	for (const { number, total, currencyCode: currency, status } of atPayPal)
		merchant.seed({ number, amount: total, currency, paid: status === 'paid' ? total : undefined });
	return merchant;
}
const reconcile = async (file, parameters, api) =>
	await (await stocked(api)).run('reconcile', { ...FROM_FILE, ...parameters }, { files: [file] });

/** A finding in the cases may name several kinds that are equally right. */
function expectFindings(json, findings = COMMON, spelling = '1009') {
	// What PayPal does not have keeps the number that the books give it.
	const wanted = findings.map((each) =>
		each.replace('missingInPayPal 1009', `missingInPayPal ${spelling}`),
	);
	const named = json.map(({ finding, number }) => {
		const fits = (each) => each.endsWith(` ${number}`) && each.split(/[| ]/).includes(finding);
		return wanted.find(fits) ?? `${finding} ${number}`;
	});
	expect(named.sort()).toEqual(wanted.toSorted());
}

describe.each(cases.map((each, index) => ({ ...each, index })))('$why', (each) => {
	const text = iconv.encode(each.text, each.encoding ?? 'utf-8');
	it.each([
		...APIS.map((api) => ['as text', api, text]),
		...['libreoffice', 'openpyxl'].map((by) => [
			`by ${by}`,
			'rest',
			workbook(`${each.index}-${by}.xlsx`),
		]),
	])('%s on %s', async (_, api, file) => {
		const { json, text: error } = await reconcile(file, each.parameters, api);
		for (const words of each.refused ?? []) expect(error).toContain(words);
		if (each.refused) return;
		expect(error).toBeUndefined();
		expectFindings(json, each.findings, each.why === 'decorated numbers' ? '#001009' : undefined);
	});
});

describe.each(APIS)('at 1.3 on %s', (api) => {
	it.each(real.cases)('$why', async ({ text, base64, parameters, refused, findings }) => {
		const files = [base64 ? Buffer.from(base64, 'base64') : text];
		const { json, text: error } = await (
			await stocked(api)
		).run('reconcile', { ...FROM_FILE, ...parameters }, { files, settings: { typeVersion: 1.3 } });
		if (refused) return expect(error).toContain(refused[0]);
		expect(error).toBeUndefined();
		expectFindings(json, findings ?? real.findings);
	});
});

it.each(['1900', '1904'])(
	'reads formulas, merged cells and the dates of %s, on the sheet that holds the table',
	async (system) => {
		const file = workbook(`dates${system}-libreoffice.xlsx`);
		const { json } = await reconcile(file, { options: { dateField: 'Date' } });
		expectFindings(json);
		expect(json.find(({ number }) => number === '1002')).toMatchObject({
			ledgerAmount: '309.40',
			ledgerCurrencyCode: 'EUR',
			ledgerDate: '2031-03-04',
			ledgerLine: 4,
		});
		expect((await reconcile(file, { output: 'summary' })).json).toMatchObject([
			{
				sheet: 'Invoices',
				columns: { number: 'Invoice No', amount: 'Total', currency: 'Currency' },
			},
		]);
	},
);

it.each([
	['formulas-openpyxl.xlsx', /formula/],
	['dates1900-libreoffice.xls', /\.xlsx/],
	['dates1900-libreoffice.ods', /\.xlsx/],
])('%s gets a message that says what to do', async (name, words) =>
	expect((await reconcile(workbook(name))).text).toMatch(words),
);

it.each([
	[200_000_001, /unpacks to more than the limit of 200 MB/],
	[100, /is damaged/],
])('a sheet that says it unpacks to %i bytes is refused', async (size, words) => {
	const bytes = workbook('0-openpyxl.xlsx');
	// In the archive's directory, a part's size stands 22 bytes before its name.
	bytes.writeUInt32LE(size, bytes.lastIndexOf('xl/worksheets/sheet1.xml') - 22);
	expect((await reconcile(bytes)).text).toMatch(words);
});

it('a column that the user names wins, and the report says which were used', async () => {
	const { json } = await reconcile(cases[0].text, { amountField: 'Subtotal', output: 'report' });
	expect(json[0].text).toMatch(/"Invoice No".*"Subtotal"/);
	expect(json[0].text).toContain('2,000.00');
});

it('asks, naming both, where two columns would give different findings', async () => {
	const { text } = await reconcile('Invoice,A,B\n1001,2380.00,2400.00\n1002,300.00,297.50\n');
	expect(text).toMatch(/Amount Field.*"A".*"B"/);
});

it('counts the rows that are no invoices, and says where a number was decorated', async () => {
	const [summary] = (await reconcile(cases[2].text, { output: 'summary' })).json;
	expect(summary.skippedRows).toBe(4);
	const { json } = await reconcile(cases[8].text);
	expect(json.find(({ finding }) => finding === 'matched').note).toContain('#001001');
});

it.each([
	['numbers with a decimal point', /,(100\d),/g, ',$1.0,', '1009.0'],
	['totals with an exponent', /[\d.]+$/gm, (total) => Number(total).toExponential(5)],
])('reads %s', async (...[, pattern, written, spelling]) =>
	expectFindings((await reconcile(cases[0].text.replace(pattern, written))).json, COMMON, spelling),
);

it('takes the file from an expression', async () => {
	expectFindings(
		(await reconcile(cases[0].text, { inputBinaryField: '={{ $input.item.binary.data }}' })).json,
	);
});

describe('whatever is done to the file, the findings are the clean ones or there is a message', () => {
	async function reader() {
		const { credential } = await stocked();
		const transport = transportTo(await simulator(), 'rest');
		const parameters = { authentication: 'rest', operation: 'reconcile', ...FROM_FILE };
		return (file) => executeNode(parameters, credential, transport, file);
	}

	it('a ledger saved as text in any way', async () => {
		const read = await reader();
		const way = fc.record({
			separator: fc.constantFrom(',', ';', '\t', '|'),
			decimal: fc.constantFrom('.', ','),
			groups: fc.boolean(),
			quotesAll: fc.boolean(),
			end: fc.constantFrom('\n', '\r\n', '\r'),
			encoding: fc.constantFrom('utf-8', 'utf-16le', 'windows-1252'),
			addBOM: fc.boolean(),
			head: fc.constantFrom([], [['Example Ltd'], []]),
			order: fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6], { minLength: 7 }),
		});
		const rows = cases[0].text
			.trim()
			.split('\n')
			.map((line) => line.split(','));
		await fc.assert(
			fc.asyncProperty(way, async ({ separator, decimal, groups, quotesAll, end, ...more }) => {
				const grouped = groups ? `$1${decimal === '.' ? ',' : '.'}` : '$1';
				const write = (cell) => {
					const text = cell.replace('.', decimal).replace(/^(\d)(?=\d{3}[.,])/, grouped);
					return quotesAll || text.includes(separator) ? `"${text}"` : text;
				};
				const lines = [...more.head, ...rows.map((row) => more.order.map((place) => row[place]))];
				const text = lines.map((cells) => cells.map(write).join(separator)).join(end);
				const { json, error } = await read(
					iconv.encode(text, more.encoding, { addBOM: more.addBOM }),
				);
				expect(error).toBeUndefined();
				expectFindings(json);
			}),
			{ numRuns: 150 },
		);
	});

	it('a workbook that is damaged or cut short', async () => {
		const read = await reader();
		const damage = fc.record({
			name: fc.constantFrom('0-openpyxl.xlsx', 'dates1900-libreoffice.xlsx'),
			changes: fc.array(fc.tuple(fc.noBias(fc.nat(9000)), fc.nat(255)), {
				minLength: 1,
				maxLength: 3,
			}),
			cutAt: fc.option(fc.nat(6000), { freq: 2 }),
		});
		const outcomes = new Set();
		await fc.assert(
			fc.asyncProperty(damage, async ({ name, changes, cutAt }) => {
				const bytes = workbook(name);
				for (const [place, byte] of changes) bytes[place % bytes.length] = byte;
				const { json, error } = await read(bytes.subarray(0, cutAt ?? undefined));
				outcomes.add(Boolean(error));
				if (error) expect(error.message).toMatch(/^The (file|ledger) |Column/);
				else expectFindings(json);
			}),
			{ numRuns: 200 },
		);
		expect(outcomes.size).toBe(2);
	});
});
