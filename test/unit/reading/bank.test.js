const iconv = require('iconv-lite');
const { readBankStatement } = require('../../../dist/nodes/reading/bank/statement');
const { Refusal } = require('../../../dist/nodes/reading/reader');
const { FileBudget } = require('../../../dist/nodes/reading/tables/grid');
const { FORMATS } = require('../../support/bankFiles');
const { fc } = require('../../support/jest');

const TRANSFERS = [
	{ day: '2031-03-14', amount: '1234.50', name: 'Müller & Söhne', text: 'Rechnung RE-001' },
	{ day: '2031-03-02', amount: '-20.00', name: 'Bank', text: 'Fee' },
];
async function read(source, more) {
	const result = await readBankStatement(
		Array.isArray(source) ? source : Buffer.from(source),
		{ columns: {}, settings: { timezone: 'UTC' }, ...more },
		new FileBudget(),
	);
	return result instanceof Refusal
		? result.reason
		: {
				warnings: result.warnings,
				entries: result.value.flat().map(({ day, amount, name, text }) => ({
					day,
					amount: amount.toFixed(2),
					name,
					text: text.split('; ')[0],
				})),
			};
}
const CLEAN = { entries: TRANSFERS, warnings: [] };

describe.each(Object.keys(FORMATS))('%s', (format) => {
	const bytes = Buffer.from(FORMATS[format](TRANSFERS));
	it('gives its entries', async () => expect(await read(bytes)).toEqual(CLEAN));

	it('when damaged gives entries, or a message that says what to do', () =>
		fc.assert(
			fc.asyncProperty(
				fc.nat(bytes.length),
				fc.nat(40),
				fc.uint8Array({ maxLength: 4 }),
				fc.boolean(),
				async (at, lost, noise, isCut) => {
					const result = await read(
						Buffer.concat([
							bytes.subarray(0, at),
							noise,
							bytes.subarray(isCut ? Infinity : at + lost),
						]),
					);
					if (typeof result === 'string')
						expect(result).toMatch(/^(is|has|holds|cannot|does) .*\. [A-Z]/s);
					else for (const { day } of result.entries) expect(day).toMatch(/^\d{4}-\d\d-\d\d$/);
				},
			),
			{ numRuns: 300 },
		));
});

it("a bank's CSV saved in other ways gives the same entries", () =>
	fc.assert(
		fc.asyncProperty(
			fc.record({
				separator: fc.constantFrom(';', ',', '\t'),
				encoding: fc.constantFrom('utf-8', 'windows-1252', 'utf-16le'),
				date: fc.constantFrom('$1-$2-$3', '$3.$2.$1', '$3/$2/$1', '$2/$3/$1'),
				marks: fc.constantFrom(['', '.'], ['.', ','], [',', '.']),
				title: fc.constantFrom('', 'Kontoauszug März\nKonto;123\n\n'),
				way: fc.constantFrom('signed', 'split', 'marked'),
			}),
			async ({ separator, encoding, date, marks, title, way }) => {
				const money = (amount) =>
					amount
						.replace('.', '_')
						.replace(/(\d)(\d{3})/, `$1${marks[0]}$2`)
						.replace('_', marks[1]);
				const [header, cellsOf] = {
					signed: [['Betrag'], (amount) => [amount]],
					split: [
						['Soll', 'Haben'],
						(amount) => (amount[0] === '-' ? [amount.slice(1), ''] : ['', amount]),
					],
					marked: [
						['Umsatz', 'Soll/Haben'],
						(amount) => [amount.replace('-', ''), amount[0] === '-' ? 'S' : 'H'],
					],
				}[way];
				const rows = [
					['Buchungstag', 'Auftraggeber/Empfänger', 'Verwendungszweck', ...header],
					...TRANSFERS.map(({ day, name, text, amount }) => [
						day.replace(/(.*)-(.*)-(.*)/, date),
						name,
						text,
						...cellsOf(money(amount)),
					]),
				];
				expect(
					await read(
						iconv.encode(
							title +
								rows.map((row) => row.map((cell) => `"${cell}"`).join(separator)).join('\r\n'),
							encoding,
						),
					),
				).toEqual(CLEAN);
			},
		),
		{ numRuns: 200 },
	));

it.each([
	['Date,Amount,Text\n2031-03-01,5.00,A', /Positive Amounts Are/],
	['Date,Amount,Text\n03/04/2031,-5.00,A', /Line 2.*Date Format/s],
	['Invoice,Total\nA,5', /no column that is plainly the date/],
	['%PDF-1.7', /is a PDF. Download the statement as CAMT/],
	[FORMATS.camt(TRANSFERS).slice(0, -40), /cut short/],
	[FORMATS.mt940(TRANSFERS).slice(0, -40), /cut short/],
])('%j is refused with %s', async (file, words) => expect(await read(file)).toMatch(words));

it('a gap to the balances is a warning, and an entity stays as it is written', async () => {
	const xml = FORMATS.camt(TRANSFERS)
		.replace('>20.00<', '>21.00<')
		.replace('?>', '?><!DOCTYPE a [<!ENTITY x "Boom">]>')
		.replace('Fee', '&x;');
	expect(await read(xml)).toMatchObject({
		warnings: [expect.stringMatching(/does not add up/)],
		entries: [{}, { text: '&x;' }],
	});
});

it("a bank node's items are read, however they nest", async () => {
	const items = TRANSFERS.map(({ day, amount, name, text }) => ({
		bookingDate: day,
		transactionAmount: { amount, currency: 'EUR' },
		debtorName: name,
		remittanceInformationUnstructured: text,
	}));
	expect(await read(items)).toEqual(CLEAN);
});

it('a row without an amount is named, and a statement without rows is no error', async () => {
	const header = 'Date,Amount,Text\n';
	expect((await read(`${header}2031-03-01,-5.00,A\n2031-03-02,,B`)).warnings).toEqual([
		expect.stringMatching(/Line 3 is the first of 1/),
	]);
	expect(await read(header)).toEqual({ entries: [], warnings: [] });
});

describe("a bank's dialect", () => {
	const entriesIn = async (file, columns = {}) => {
		const result = await readBankStatement(
			Buffer.from(file),
			{ columns, settings: { timezone: 'UTC' } },
			new FileBudget(),
		);
		return (
			result.reason ??
			result.value.flat().map((each) => ({ ...each, amount: each.amount.toFixed(2) }))
		);
	};
	const mt940 = (lines) => `:20:A\n:60F:C310301EUR0,\n${lines}\n:62F:C310301EUR5,\n-`;
	const ofx = (entries) => `<OFX><CURDEF>EUR${entries}</OFX>`;
	const camt = (more) =>
		`<BkToCstmrStmt><Ntry><Amt Ccy="EUR">5</Amt><CdtDbtInd>CRDT</CdtDbtInd><ValDt><Dt>2031-03-01</Dt></ValDt>${more}</Ntry></BkToCstmrStmt>`;
	const doubt = expect.any(String);

	it.each([
		[
			mt940(':61:310301C5.00NTRFNONREF\nRE-2\n:86:Alder\n:86:RE-1'),
			{ amount: '5.00', text: 'Alder\nRE-1', otherText: 'RE-2' },
		],
		[mt940(':61:310301C5,00RE-1'), { text: 'RE-1' }],
		[mt940(':61:310301C5,NTRFNONREF\n:86:020~00X~20RE-1~32Alder'), { text: 'RE-1', name: 'Alder' }],
		[mt940(':61:310301EC5,NTRFNONREF'), { isPending: true }],
		[
			ofx('<STMTTRN><TRNTYPE>CHECK<DTPOSTED>20310301<TRNAMT>1,005.00<REFNUM>RE-1</STMTTRN>'),
			{ amount: '1005.00', otherText: 'RE-1', doubt },
		],
		[
			camt(
				'<NtryDtls><TxDtls><Refs><EndToEndId>X</EndToEndId></Refs></TxDtls></NtryDtls><AddtlNtryInf><!-- a --><![CDATA[<RE-1>]]></AddtlNtryInf>',
			),
			{ text: 'X', otherText: '<RE-1>' },
		],
		[camt('<NtryDtls><Btch><NbOfTxs>2</NbOfTxs></Btch></NtryDtls>'), { doubt }],
		[
			'Date,Counterparty,Naam,Subject,Amount,CCY\n2031-03-01,NL00BANK0000000001,Alder,RE-1,+5.00,EUR',
			{ name: 'Alder', text: 'RE-1', currencies: ['EUR'] },
		],
		[
			'Date,Text,Amount,Notiz,Transaction ID\n2031-03-01,Transfer,+5.00,RE-1,RE-2',
			{ otherText: 'RE-1' },
		],
		['Date,Text,Amount,Kind\n2031-03-01,RE-1,5.00,Debit', { amount: '-5.00' }],
		['Date,Text,Amount\n2031-03-01,RE-1,5.00\n2031-03-01,RE-2,+5.00', { doubt }],
		['Date,Text,Amount,Transaction Status\n2031-03-01,RE-1,+5.00,On hold', { doubt }],
	])('%j is read', async (file, first) => expect((await entriesIn(file))[0]).toMatchObject(first));

	it.each([
		['Datum;Text;Betrag\n14.03.2031;A;4.50\n15.03.2031;B;-1.278,90', /damaged.*decimal/],
		[
			'Date,Text,Amount,Balance\n2031-03-01,A,-5.00,9.00\n2031-03-02,5.00,14.00',
			/damaged.*line 3 lacks a cell/,
		],
		[ofx('<DTPOSTED>20310301<TRNAMT>5</STMTTRN>'), /damaged.*no start/],
		['2031-03-01,RE-1,-5.00,9.00', /plainly the amount.*"Column 3"/],
	])('%j is refused', async (file, words) => expect(await entriesIn(file)).toMatch(words));

	it('has its columns named by position', async () =>
		expect(await entriesIn('2031-03-01,RE-1,-5.00,9.00', { amountField: '3' })).toMatchObject([
			{ amount: '-5.00', text: 'RE-1' },
		]));
});
