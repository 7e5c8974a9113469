const iconv = require('iconv-lite');
const cases = require('../../../cases/ledgers.json');
const { APIS, useSimulator } = require('../../../support/jest');
const { findingNames } = require('../../../support/ledger');
const { daysFromNow } = require('../../../support/seed');

const { onBoth, onOne, shop } = useSimulator();
const test = (name, work) => onOne('rest', name, work);

const FROM_FILE = { ledgerSource: 'file', numberField: 'Invoice', amountField: 'Total' };
const EXPECTED = cases.findings.toSorted();

function stocked(merchant) {
	for (const { number, total, currencyCode, status } of cases.atPayPal)
		merchant.seed({
			number,
			amount: total,
			currency: currencyCode,
			paid: status === 'paid' ? total : undefined,
		});
	return merchant;
}
const run = (merchant, file, parameters) =>
	merchant.run('reconcile', { ...FROM_FILE, ...parameters }, { files: [file] });
const read = (merchant, file, parameters) =>
	merchant.all('reconcile', { ...FROM_FILE, ...parameters }, { files: [file] });
const summary = async (merchant, file, parameters) =>
	(await read(merchant, file, { ...parameters, output: 'summary' }))[0];

/** From 1.2 on PayPal's invoices are listed first, as they tell which column is which. */
const callsBeforeReading = ({ account, typeVersion }) =>
	account.calls.filter(
		({ operation }) => typeVersion < 1.2 || !/token|list|search/i.test(operation),
	);

describe.each(
	APIS.flatMap((api) => [
		[api, 1],
		[api, 1.1],
		[api, 1.2],
	]),
)('on %s at version %s', (api, typeVersion) => {
	it.each(cases.cases)('$why', async ({ parameters, text, encoding = 'utf-8', refused }) => {
		const merchant = stocked(Object.assign(await shop(api), { typeVersion }));
		const { json, text: error } = await run(merchant, iconv.encode(text, encoding), parameters);
		for (const words of refused ?? []) expect(error).toContain(words);
		if (refused) return expect(callsBeforeReading(merchant)).toEqual([]);
		expect([error, findingNames(json)]).toEqual([undefined, EXPECTED]);
		for (const { finding, number, ledgerLine } of json)
			if (finding !== 'missingInLedger')
				expect(text.split(/\r?\n/)[ledgerLine - 1]).toContain(number);
	});
});

it.each(
	[
		[/is a PDF.*as CSV/, '%PDF-1.7\n'],
		[/is damaged/, 'PK\x03\x04....xl/workbook.xml'],
		[/Excel workbook/, Buffer.from('d0cf11e0a1b11ae1', 'hex')],
		[
			/is a workbook with a password.*remove the password/,
			Buffer.concat([
				Buffer.from('d0cf11e0a1b11ae1', 'hex'),
				Buffer.from('EncryptedPackage', 'utf16le'),
			]),
		],
		[/is an archive.*Unpack/, 'PK\x03\x04....ledger.csv'],
		[/web page.*login/, '<!DOCTYPE html><html>'],
		[/is JSON/, '[{"Invoice":1}]'],
		[/is empty/, ' \n'],
		[/over the limit of 50 MB/, Buffer.alloc(50_100_000, 'a')],
		[/no column "Invoice"; its columns are "No", "Total"/, 'Title\n\nNo;Total\nA;1,5\n'],
		[/several columns named "Total"/, 'Invoice,Total,Total\nA,1,2\n'],
		[/line 3 that is never closed/, 'Invoice,Total\nA,1\nB,"2\nC,3\n'],
		[/Line 2: has more cells than the header/, 'Invoice,Total\nA,2,400.00\n'],
		[/Line 3, field "Invoice": "1.23457E\+11" is damaged/, 'Invoice,Total\nA,1\n1.23457E+11,2\n'],
		[/"1.23457E\+06" has lost its last digits/, 'Invoice,Total\nA,1.23457E+06\n'],
		[/Line 3, field "Total": is empty.*Repeated Rows/, 'Invoice,Total\nA-1,5\nA-1,\n'],
		[
			/"Hm" is not a known state.*Words for Paid/,
			'Invoice,Total,S\nA,1,Hm\n',
			{ paidStateField: 'S' },
		],
		[/not in the field "file"; the item has "data"/, 'x', { inputBinaryField: 'file' }],
		[/input is a file.*Set Ledger Source to File/, 'x', { ledgerSource: 'items' }],
		[/"klingon" is not a known encoding/, 'x', { options: { encoding: 'klingon' } }],
	].map(([words, file, parameters]) => ({ words, file, parameters })),
)('is refused before any call with $words', async ({ words, file, parameters }) => {
	for (const typeVersion of [1.1, 1.2]) {
		const merchant = Object.assign(await shop('rest'), { typeVersion });
		const repeats = { repeatedRows: 'duplicates' };
		expect((await run(merchant, file, { ...parameters, ...repeats })).text).toMatch(words);
		expect(callsBeforeReading(merchant)).toEqual([]);
	}
});

const REPORT = [
	'Invoice,Customer,Total',
	'March 2031,,',
	'A-1,Total,2400',
	'A-2,"Two\nlines",310',
	'Total for March,,2710',
	'Invoice,Customer,Total',
	'TOTAL-7,B,8.5',
	',Bank fee,1',
	',Subtotal,8.5',
	'Grand total:,,2718.5',
	'Printed on 4 April 2031',
].join('\n');

test('rows that are no invoice are counted, and listed on request', async (merchant) => {
	stocked(merchant);
	expect(await summary(merchant, REPORT)).toMatchObject({
		skippedRows: 7,
		warnings: [],
		findings: { missingInPayPal: 1, matched: 1 },
	});
	expect((await run(merchant, REPORT)).hints).toEqual([
		expect.stringMatching(/^Not compared: payment/),
		expect.stringMatching(/^Not compared: currency/),
		expect.stringMatching(/skipped as no invoice: 7/),
	]);
	const findings = await read(merchant, REPORT, {
		output: 'differences',
		options: { listSkippedRows: true },
	});
	expect(findings.map(({ finding, ledgerLine }) => `${finding} ${ledgerLine}`)).toEqual([
		'amountMismatch 4',
		'missingInPayPal 8',
		'missingInLedger null',
		...[2, 6, 7, 9, 10, 11, 12].map((line) => `skipped ${line}`),
	]);
	expect(findings[4].note).toBe('It is a total. It reads: Total for March | 2710');
});

test('a total that its rows do not reach, and a last line that breaks off, are warned of', async (merchant) => {
	const warnings = async (file, parameters) => (await summary(merchant, file, parameters)).warnings;
	expect(await warnings('Invoice,Total\nA,1\nB,2\nSumme,4\n')).toEqual([
		expect.stringMatching(/Line 4 gives a total of 4.00.*3.00.*cut short/),
	]);
	expect(await warnings('Invoice,Total,Note\nA,1,\nB,2,\nC,24')).toEqual([
		expect.stringMatching(/Line 4 is the last.*cut short/),
	]);
	expect(await warnings('Invoice,Total\n')).toEqual([expect.stringMatching(/have no invoices/)]);
	expect(await warnings('Invoice,Total\nTotal,3\nA,1\nB,2\n')).toEqual([]);
	expect(
		await warnings('Invoice,Total\nA,1\nA,1\nB,2\nTotal,3\n', { repeatedRows: 'lines' }),
	).toEqual([]);
	expect(
		await warnings('Invoice,Total,C\nA,1,EUR\nB,2,USD\nTotal EUR,1,\nTotal USD,2,\n', {
			currencyField: 'C',
		}),
	).toEqual([]);
});

test('duplicates that look like line items name the setting', async (merchant) => {
	stocked(merchant).typeVersion = 1.1;
	const note = async (rows) =>
		(await read(merchant, `Invoice,Item,Total\n${rows}`)).find(
			({ finding }) => finding === 'duplicateInLedger',
		).note;
	expect(await note('A-1,Desk,2400\nA-1,Chair,2400')).toMatch(
		/^Line 2 has this number too.*Lines Under One Total/,
	);
	expect(await note('A-1,Desk,1200\nA-1,Desk,1200')).toMatch(/Lines to Add Up/);
	expect(await note('A-1,Desk,2400\nA-1,Desk,2400')).toBe('Line 2 has this number too.');
});

onBoth('a balance is compared, and the total may stand on one row only', async (merchant) => {
	merchant.seed({ number: 'A', paid: '30.00' });
	merchant.seed({ number: 'B', paid: '100.00' });
	const findings = await read(merchant, 'Invoice,Total,Due\nA,100,70\nA,,\nB,100,100', {
		dueAmountField: 'Due',
		repeatedRows: 'lines',
	});
	expect(findings).toMatchObject([
		{ finding: 'matched' },
		{ finding: 'paymentMismatch', difference: '-100.00', ledgerAmountDue: '100.00' },
	]);
});

test("the packages' words and the user's own are known", async (merchant) => {
	const words = {
		paid: [
			'PAID',
			'Deposited',
			'auto-paid',
			'ausgeziffert',
			'Réglée',
			'payé',
			'Saldata',
			'Betaald',
			'Pago',
			'erledigt',
		],
		unpaid: [
			'Overdue 12 days',
			'Due in 3 days',
			'Viewed',
			'überfällig',
			'En retard',
			'Pendiente',
			'Da pagare',
			'Openstaand',
			'Não paga',
			'Closed',
		],
		partiallyPaid: ['Partially Paid', 'teilbezahlt', 'Partiellement payée', 'Deels betaald'],
		canceled: ['VOIDED', 'Storniert', 'Annulée', 'Cancelada', 'Awaiting Approval'],
	};
	// From 1.2 on, a voided row that PayPal does not have is skipped.
	merchant.typeVersion = 1.1;
	const file = [
		'Invoice,Total,S',
		...Object.values(words)
			.flat()
			.map((word, index) => `${index},1,${word}`),
	].join('\n');
	const findings = await read(merchant, file, {
		paidStateField: 'S',
		options: { paidWords: 'Erledigt, done', unpaidWords: 'closed' },
	});
	expect(findings.map(({ ledgerPaidState }) => ledgerPaidState)).toEqual(
		Object.entries(words).flatMap(([state, all]) => all.map(() => state)),
	);
});

test("a column's own values settle its format, unless they disagree", async (merchant) => {
	for (const number of 'AB') merchant.seed({ number });
	const parameters = { options: { dateField: 'Date' } };
	expect(
		await read(merchant, 'Invoice;Total;Date\nA;1.234;03/04/2031\nB;12,50;25/03/2031', parameters),
	).toMatchObject([{ ledgerAmount: '1234.00', ledgerDate: '2031-04-03' }, {}]);
	expect(
		await read(merchant, 'Invoice;Total;Date\nA;1,234;03/04/2031\nB;12.50;03/25/2031', parameters),
	).toMatchObject([{ ledgerAmount: '1234.00', ledgerDate: '2031-03-04' }, {}]);
	expect((await run(merchant, 'Invoice;Total\nA;1.234\nB;12,50\nC;12.50')).text).toMatch(
		/Line 2.*1234 or 1.234/,
	);
});

test('a stray control character in another column, and full-width letters, change nothing', async (merchant) => {
	const file = 'Invoice,Note,Total,C,S\nA-1,Paid by \0 transfer,2400,ＥＵＲ,ｐａｉｄ';
	expect(
		(await read(stocked(merchant), file, { currencyField: 'C', paidStateField: 'S' }))[0].finding,
	).toBe('matched');
});

test('another encoding can be named, and each item may bring a file', async (merchant) => {
	const files = ['Č-1', 'Č-2'].map((number) =>
		iconv.encode(`Číslo,Total\n${number},1`, 'windows-1250'),
	);
	expect(
		await merchant.all(
			'reconcile',
			{ ...FROM_FILE, numberField: 'Číslo', options: { encoding: 'windows-1250' } },
			{ files },
		),
	).toMatchObject([
		{ number: 'Č-1', ledgerItem: 0, ledgerLine: 2 },
		{ number: 'Č-2', ledgerItem: 1, ledgerLine: 2 },
	]);
});

test("the header is found among items below a workbook's title", async (merchant) => {
	const rows = [
		['Invoices'],
		['Date', 'Invoice', 'Total'],
		[1, 'A-1', 2400],
		[2, 'A-2', 310],
		[3, 'A-9', 8.5],
		[undefined, 'Total', 2718.5],
	];
	const titled = rows.map(([a, b, c]) =>
		JSON.parse(JSON.stringify({ 'Example Ltd': a, __EMPTY: b, __EMPTY_1: c })),
	);
	const parameters = { numberField: 'Invoice', amountField: 'Total' };
	stocked(merchant);
	for (const items of [titled, rows.map((row) => ({ row }))])
		expect(findingNames(await merchant.all('reconcile', parameters, { items }))).toEqual(EXPECTED);
	expect(
		await merchant.error('reconcile', { numberField: 'No', amountField: 'Sum' }, { items: titled }),
	).toMatch(/its columns are "Date", "Invoice", "Total"/);
});

onBoth("a CRM's deals are matched by key, inside the range or outside it", async (merchant) => {
	await merchant.bill({}, { deduplicationKey: 'deal 1' });
	await merchant.bill({ number: '2031-7' }, { deduplicationKey: 'deal 2' });
	merchant.typeVersion = 1;
	await merchant.bill({}, { deduplicationKey: 'an old deal with a long key' });
	merchant.typeVersion = 1.1;
	const file = 'Invoice,Total\ndeal 1,140\ndeal 2,141\nan old deal with a long key,140\ndeal 4,1';
	for (const invoiceDateTo of ['', daysFromNow(-9)])
		expect(
			(await read(merchant, file, { matchBy: 'key', invoiceDateTo })).map(
				({ finding, deduplicationKey }) => `${finding} ${deduplicationKey}`,
			),
		).toEqual([
			'matched deal 1',
			'amountMismatch deal 2',
			'matched an old deal with a long key',
			'missingInPayPal deal 4',
		]);
});

test("the report puts what needs attention first, and keeps the ledger's text as text", async (merchant) => {
	stocked(merchant).seed({ number: 'LATE', date: daysFromNow(-50), due: daysFromNow(-40) });
	const file = 'Invoice,Total\nA-1,2400\nA-2,310\n"<img src=x>\n- fake",1\nLATE,100';
	const [{ subject, html, text, differences }] = await read(merchant, file, { output: 'report' });
	expect([subject, differences]).toEqual([
		expect.stringMatching(/3 differences, 1 overdue; payments and currencies were not compared$/),
		3,
	]);
	expect(text).toMatch(
		/Amount differs \(1\)\n- A-2: 310.00 EUR in the books, 300.00 EUR at PayPal. \(line 3\) http.*Overdue \(1\).*Totals at PayPal.*by days overdue/s,
	);
	expect(text).toContain('- <img src=x> - fake: 1.00');
	expect(html).toContain(`/invoice/details/${merchant.account.numbers.get('a-2').id}"`);
	expect(html).not.toContain('<img');
});

test('a long report counts what it does not list', async (merchant) => {
	const [{ text }] = await read(
		merchant,
		`Invoice,Total\n${Array.from({ length: 500 }, (_, index) => `${index},1`).join('\n')}`,
		{ output: 'report' },
	);
	expect(text).toMatch(/not at PayPal \(500\)(\n- \d+: .*){20}\n- and 480 more/);
});

test('version 1 keeps the fields of its findings', async (merchant) => {
	merchant.typeVersion = 1;
	const [finding] = await merchant.all(
		'reconcile',
		{ numberField: 'No', amountField: 'Total' },
		{
			items: [
				{ No: 'A', Total: 1 },
				{ No: 'Total', Total: 1 },
			],
		},
	);
	expect(Object.keys(finding)).toHaveLength(22);
});
