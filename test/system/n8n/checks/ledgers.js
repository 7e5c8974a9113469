// One ledger as different programs save it, read by n8n's own Extract From File.
const assert = require('node:assert/strict');
const { seedInvoice } = require('../../../support/seed');
const { check } = require('../../../support/checks');
const { addMerchant, base, chain, invoiceNode, manual } = require('../workflows');

const CLEAN =
	'No,Date,Total,Paid\n0151,2026-03-04,1234.50,yes\n0152,2026-03-25,99.00,no\n0153,2026-03-26,10.00,no\n';
const GERMAN =
	'No;Date;Total;Paid\r\n151;04.03.2026;1.234,50 €;ja\r\n152;25.03.2026;99,00 €;nein\r\n153;26.03.2026;10,00 €;nein\r\n';
const utf16 = Buffer.from(`\ufeff${CLEAN}`, 'utf16le');

/** Each is [what, the file, Extract From File's options, the message if it cannot be read]. */
const FILES = [
	['clean', CLEAN],
	['with semicolons and decimal commas', GERMAN, { delimiter: ';' }],
	[
		'with semicolons, and no delimiter set',
		CLEAN.replaceAll(',', ';'),
		{},
		/set the option Delimiter to ";"/,
	],
	[
		'with semicolons and decimal commas, and no delimiter set',
		GERMAN,
		{},
		/Invalid Record Length|Delimiter to ";"/,
	],
	['with a byte-order mark', `\ufeff${CLEAN}`],
	['with a byte-order mark that n8n strips', `\ufeff${CLEAN}`, { enableBOM: true }],
	['in UTF-16', utf16, { encoding: 'utf16le' }],
	['in UTF-16, and no encoding set', utf16, {}, /UTF-16|Invalid Record Length/],
	[
		'with other date spellings',
		CLEAN.replace('2026-03-04', '03/04/2026')
			.replace('2026-03-25', '"Mar 25, 2026"')
			.replace('2026-03-26', '46107'),
	],
	['with empty rows', CLEAN.replace('\n0152', '\n,,,\n , , , \n0152') + ',,,\n'],
	['with blank lines', CLEAN.replace('\n0152', '\n\n0152'), { relaxQuotes: true }],
	['with a title above the header', `Ledger,,,\n${CLEAN}`, {}, /header is the file's first line/],
];

module.exports = async (world) => {
	const { n8n } = world;
	const { account, credentials } = await addMerchant(world, 'rest');
	const seed = (number, amount, paid) =>
		seedInvoice(account, { number, amount, paid, currency: 'EUR', date: '2026-03-04' });
	seed('0151', '1234.50', '1234.50');
	seed('0152', '90.00');
	seed('0154', '5.00');

	for (const [what, file, options = {}, message] of FILES) {
		await check(`a ledger ${what} ${message ? 'gets a message' : 'reconciles'}`, async () => {
			const workflow = chain(
				manual(),
				base('Text', 'set', 3.4, {
					mode: 'raw',
					jsonOutput: JSON.stringify({ file: Buffer.from(file).toString('base64') }),
				}),
				base('File', 'convertToFile', 1.1, {
					operation: 'toBinary',
					sourceProperty: 'file',
					options: { mimeType: 'text/csv', fileName: 'ledger.csv' },
				}),
				base('Rows', 'extractFromFile', 1, { operation: 'csv', options }),
				invoiceNode(
					{
						operation: 'reconcile',
						numberField: 'No',
						amountField: 'Total',
						paidStateField: 'Paid',
						invoiceDateFrom: '1 March 2026',
						invoiceDateTo: '31.03.2026',
					},
					credentials,
				),
			);
			const { output, error } = await n8n.runManually(await n8n.addWorkflow(workflow), 'Start');
			const words = error && `${error.node?.name}: ${error.message} ${error.description ?? ''}`;
			if (message) {
				console.log(`     ${words.slice(0, 200)}`);
				return assert.match(words, message);
			}
			assert.equal(words, undefined);
			assert.deepEqual(
				output('PayPal').map(({ finding, number, difference }) => [
					finding,
					Number(number),
					difference,
				]),
				[
					['matched', 151, '0.00'],
					['amountMismatch', 152, '9.00'],
					['missingInPayPal', 153, '10.00'],
					['missingInLedger', 154, '-5.00'],
				],
			);
		});
	}
};
