// One ledger as different programs save it, handed to Reconcile as a file, and through Extract From File.
const iconv = require('iconv-lite');
const assert = require('node:assert/strict');
const { addMerchant, base, chain, invoiceNode, manual } = require('../workflows');
const { seedInvoice } = require('../../../support/seed');
const { check } = require('../../../support/checks');

const CLEAN =
	'No,Date,Total,Paid\n0151,2026-03-04,1234.50,yes\n0152,2026-03-25,99.00,no\n0153,2026-03-26,10.00,no\n';
const GERMAN =
	'No;Date;Total;Paid\r\n151;04.03.2026;1.234,50 €;ja\r\n152;25.03.2026;99,00 €;nein\r\n153;26.03.2026;10,00 €;nein\r\n';
const TITLED = `Ledger\nMarch 2026\n\n${CLEAN}Total,,1343.50,\n`;

const LAYOUTS = {
	plain: CLEAN,
	'with semicolons and decimal commas': GERMAN,
	'with a sep= line': `sep=;\r\n${GERMAN}`,
	'with tabs': CLEAN.replaceAll(',', '\t'),
	'with titles and a total': TITLED,
	'with all cells quoted': CLEAN.replace(/[^,\n]+/g, '"$&"'),
	'with guarded numbers and old line ends': CLEAN.replace(/^\d+/gm, '="$&"').replaceAll('\n', '\r'),
	'with empty rows': CLEAN.replace('\n0152', '\n,,,\n\n , , , \n0152'),
};
const ENCODINGS = [
	['utf-8'],
	['utf-8', { addBOM: true }],
	['utf-16le', { addBOM: true }],
	['utf-16be'],
	['windows-1252'],
];

/** Each is [what, the file, Extract From File's options, the message if it cannot be read]. */
const EXTRACTED = [
	['as it is', CLEAN, {}],
	['with semicolons', GERMAN, { delimiter: ';' }],
	[
		'with semicolons, and no delimiter set',
		CLEAN.replaceAll(',', ';'),
		{},
		/set the option Delimiter to ";"/,
	],
	['with a byte-order mark', `\ufeff${CLEAN}`, {}],
	[
		'with a title, and no header row set',
		`Ledger,,,\n${CLEAN}Total,,1343.50,\n`,
		{ headerRow: false },
	],
];

const FINDINGS = [
	['matched', 151, '0.00'],
	['amountMismatch', 152, '9.00'],
	['missingInPayPal', 153, '10.00'],
	['missingInLedger', 154, '-5.00'],
];

module.exports = async (world) => {
	const { n8n } = world;
	const { account, credentials } = await addMerchant(world, 'rest');
	const seed = (number, amount, paid) =>
		seedInvoice(account, { number, amount, paid, currency: 'EUR', date: '2026-03-04' });
	seed('0151', '1234.50', '1234.50');
	seed('0152', '90.00');
	seed('0154', '5.00');

	const reconcile = (ledgerSource) =>
		invoiceNode(
			{
				operation: 'reconcile',
				ledgerSource,
				numberField: 'No',
				amountField: 'Total',
				paidStateField: 'Paid',
				invoiceDateFrom: '1 March 2026',
				invoiceDateTo: '31.03.2026',
			},
			credentials,
		);
	async function expectOf(file, nodes, message) {
		world.office.export = file;
		const download = base('Download', 'httpRequest', 4.2, {
			url: `${world.office.url}/export.csv`,
			options: { response: { response: { responseFormat: 'file' } } },
		});
		const { output, error } = await n8n.runManually(
			await n8n.addWorkflow(chain(manual(), download, ...nodes)),
			'Start',
		);
		const words = error && `${error.message} ${error.description ?? ''}`;
		if (message) return assert.match(words, message);
		assert.equal(words, undefined);
		assert.deepEqual(
			output('PayPal').map(({ finding, number, difference }) => [
				finding,
				Number(number),
				difference,
			]),
			FINDINGS,
		);
	}

	for (const [what, text] of Object.entries(LAYOUTS))
		await check(`a file ${what} reconciles in ${ENCODINGS.length} encodings`, async () => {
			for (const encoding of ENCODINGS)
				await expectOf(iconv.encode(text, ...encoding), [reconcile('file')]);
		});

	for (const [what, file, options, message] of EXTRACTED)
		await check(`a ledger extracted ${what} ${message ? 'gets a message' : 'reconciles'}`, () =>
			expectOf(
				file,
				[base('Rows', 'extractFromFile', 1, { operation: 'csv', options }), reconcile('items')],
				message,
			),
		);

	const workbook = [
		base('Rows', 'extractFromFile', 1, { operation: 'csv', options: { headerRow: false } }),
	];
	workbook.push(
		base('Cells', 'set', 3.4, {
			mode: 'raw',
			jsonOutput: '={{ { a: $json.row[0], b: $json.row[1], c: $json.row[2], d: $json.row[3] } }}',
		}),
		base('Workbook', 'convertToFile', 1.1, { operation: 'xlsx', options: { headerRow: false } }),
	);
	const sheet = `Ledger,,,\n${CLEAN}Total,,1343.50,\n`;
	await check('a workbook given as a file reconciles', () =>
		expectOf(sheet, [...workbook, reconcile('file')]),
	);
	await check('a workbook with a title reconciles through Extract From File', () =>
		expectOf(sheet, [
			...workbook,
			base('Sheet', 'extractFromFile', 1, { operation: 'xlsx', options: {} }),
			reconcile('items'),
		]),
	);
};
