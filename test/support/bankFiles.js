// The same transfers, `{ day, amount, text, name }` in euros, as each format writes them.
const { workbookOf, zipOf } = require('./workbook');

const xml = (text = '') => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const isOut = ({ amount }) => amount.startsWith('-');
const size = ({ amount }) => amount.replace('-', '');
const closingOf = (all) =>
	(
		1e7 +
		all.reduce(
			(cents, { amount, isPending }) => cents + (isPending ? 0 : Math.round(amount * 100)),
			0,
		) /
			100
	).toFixed(2);

function camt(all) {
	const balance = (type, amount) =>
		`<Bal><Tp><CdOrPrtry><Cd>${type}</Cd></CdOrPrtry></Tp><Amt Ccy="EUR">${amount}</Amt><CdtDbtInd>CRDT</CdtDbtInd></Bal>`;
	const entry = (each) =>
		`<Ntry><Amt Ccy="EUR">${size(each)}</Amt><CdtDbtInd>${isOut(each) ? 'DBIT' : 'CRDT'}</CdtDbtInd><Sts><Cd>${each.isPending ? 'PDNG' : 'BOOK'}</Cd></Sts><BookgDt><Dt>${each.day}</Dt></BookgDt><NtryDtls><TxDtls><RltdPties><Dbtr><Nm>${xml(each.name)}</Nm></Dbtr></RltdPties><RmtInf>${each.text
			.split('\n')
			.map((line) => `<Ustrd>${xml(line)}</Ustrd>`)
			.join(
				'',
			)}</RmtInf>${each.isReturn ? '<RtrInf><Rsn><Prtry>MD06</Prtry></Rsn></RtrInf>' : ''}</TxDtls></NtryDtls></Ntry>`;
	return `<?xml version="1.0"?><Document><BkToCstmrStmt><Stmt>${balance('OPBD', '10000000.00')}${balance('CLBD', closingOf(all))}${all.map(entry).join('\n')}</Stmt></BkToCstmrStmt></Document>`;
}

function mt940(all) {
	const entry = (each) =>
		`:61:${each.day.slice(2).replaceAll('-', '')}${isOut(each) ? 'D' : 'C'}R${size(each).replace('.', ',')}NTRFNONREF\r\n:86:${each.isReturn ? '109?00RUECKLASTSCHRIFT' : '166?00GUTSCHRIFT'}${each.text
			.split('\n')
			.map((line, index) => `?2${index}${line}`)
			.join('')}\r\n?32${each.name ?? ''}`;
	return [
		':20:STARTUMS',
		':25:1/2',
		':60F:C310101EUR10000000,',
		...all.map(entry),
		`:62F:C310301EUR${closingOf(all).replace('.', ',')}`,
		'-',
	].join('\r\n');
}

const ofx = (all) =>
	`OFXHEADER:100\n\n<OFX><STMTRS><CURDEF>EUR${all.map(({ day, amount, name, text }) => `<STMTTRN><DTPOSTED>${day.replaceAll('-', '')}120000<TRNAMT>${amount}<NAME>${xml(name)}<MEMO>${xml(text)}</STMTTRN>`).join('\n')}</STMTRS></OFX>`;

const rowsOf = (all) => [
	['Booking Date', 'Name', 'Reference', 'Amount (EUR)'],
	...all.map(({ day, name = '', text, amount }) => [day, name, text, amount.replace(/^\d/, '+$&')]),
];
const csv = (all) =>
	rowsOf(all)
		.map((row) => row.map((cell) => `"${cell}"`).join())
		.join('\n');

const FORMATS = {
	camt,
	mt940,
	ofx,
	csv,
	workbook: (all) => workbookOf(rowsOf(all)),
	zip: (all) => zipOf({ 'a.xml': camt(all), 'b.xml': camt(all.slice(0, 0)) }),
};

module.exports = { FORMATS };
