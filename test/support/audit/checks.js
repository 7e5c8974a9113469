// What an auditor checks in the journal, the reports and the documents.
const assert = require('node:assert/strict');
const { paidOn } = require('../../simulator/account');
const { PARTIES } = require('../parties');
const { minorUnitsOf } = require('../sales');
const { on } = require('../shop');

const added = (rows, field) =>
	rows.reduce((total, row) => total + minorUnitsOf(row[field] ?? 0), 0n);
const lastDayOf = (month) =>
	new Date(Date.UTC(month.slice(0, 4), month.slice(5), 0)).toISOString().slice(0, 10);
const report = (shop, operation, parameters) =>
	shop.all(operation, { resource: 'report', ...parameters });
const bare = (rows) => rows.map(({ warnings, ...row }) => row);
const abs = (coins) => (coins < 0n ? -coins : coins);
const dueOn = (invoice) =>
	invoice.stage === 'CANCELLED' ? 0n : invoice.totals.total - paidOn(invoice);

/** One invoice's rows: no tax is negative or off its rate, and once all is settled, tax by payment is tax by invoice. */
function checkRates(invoice, rows) {
	for (const rate of new Set(rows.map(({ taxRate }) => taxRate))) {
		const own = rows.filter(({ taxRate }) => taxRate === rate);
		const [net, tax] = [added(own, 'net'), added(own, 'tax')];
		assert.ok(tax >= 0n && added(own, 'paidTax') >= 0n, `The tax at ${rate} is negative`);
		assert.ok(
			abs(tax * 1000n - (net * BigInt(Number(rate) * 100)) / 10n) <= 1000n * BigInt(own.length + 5),
			`${tax} is not ${rate}% of ${net}`,
		);
		if (dueOn(invoice) === 0n)
			assert.deepEqual(
				{ rate, net: added(own, 'paidNet'), tax: added(own, 'paidTax') },
				{ rate, net, tax },
			);
	}
}

/** Every row balances, and no closed month has changed since it was last seen. */
function checkJournal(ledger, rows) {
	for (const row of rows)
		assert.equal(
			added([row], 'net') + added([row], 'tax') + added([row], 'other'),
			added([row], 'owedChange') + added([row], 'cashChange'),
		);
	for (
		let month = 1;
		ledger.isClosed(`2031-${String(month).padStart(2, '0')}`) && month <= 12;
		month++
	) {
		const name = `2031-${String(month).padStart(2, '0')}`;
		const own = bare(rows.filter(({ date }) => date.startsWith(name)));
		assert.deepEqual(own, ledger.closed.get(name) ?? own);
		ledger.closed.set(name, own);
	}
}

/** The month read by itself gives the same rows, rolls forward, and is what the three reports say. */
async function checkMonth(shop, all, month) {
	const period = { from: `${month}-01`, to: lastDayOf(month) };
	const rows = await report(shop, 'journal', period);
	assert.deepEqual(bare(rows), bare(all.filter(({ date }) => date.startsWith(month))));
	const [{ balances }] = await report(shop, 'journal', { ...period, output: 'report' });
	const [payments, debtors, tax, paidTax] = [
		await report(shop, 'payments', period),
		await report(shop, 'receivables', { asOf: period.to }),
		await report(shop, 'tax', period),
		await report(shop, 'tax', { ...period, basis: 'paymentDate' }),
	];
	for (const currency of new Set(all.map(({ currencyCode }) => currencyCode))) {
		const own = (these) => these.filter(({ currencyCode }) => currencyCode === currency);
		const owedOn = (day) =>
			added(
				own(all).filter(({ date }) => date <= day),
				'owedChange',
			);
		const lines = ['owedAtStart', 'billed', 'charged', 'credited', 'writtenOff', 'received'];
		const money = own(rows).filter(({ kind }) => kind !== 'prepayment');
		assert.deepEqual(
			{
				atStart: added(own(balances), 'owedAtStart'),
				rolled: lines.reduce((total, line) => total + added(own(balances), line), 0n),
				atEnd: added(own(balances), 'owedAtEnd'),
				receivables: added(own(debtors), 'owed'),
				payments: [added(own(payments), 'amount'), added(own(payments), 'fee')],
			},
			{
				atStart: owedOn(`${month}-00`),
				rolled: owedOn(period.to),
				atEnd: owedOn(period.to),
				receivables: owedOn(period.to),
				payments: [added(money, 'cashChange'), added(money, 'fee')],
			},
		);
		for (const rate of new Set(own(rows).map(({ taxRate }) => taxRate))) {
			const sums = (these, ...fields) =>
				fields.map((field) =>
					added(
						own(these).filter(({ taxRate }) => taxRate === rate),
						field,
					),
				);
			assert.deepEqual(
				[...sums(tax, 'net', 'tax'), ...sums(paidTax, 'net', 'tax')],
				sums(rows, 'net', 'tax', 'paidNet', 'paidTax'),
			);
		}
	}
}

async function fetchDocument(shop, invoice, documentNumber) {
	const parameters = {
		...on(invoice),
		...PARTIES,
		format: 'peppol',
		documentType: 'byNumber',
		documentNumber,
		options: { vatCategory: 'Z' },
	};
	const { items, error } = await shop.run('getDocument', parameters);
	assert.ifError(error && `${error.message}. ${error.description}`);
	return {
		numbers: items[0].json.documents,
		xml: Buffer.from(items[0].binary.data.data, 'base64').toString(),
	};
}

/** A document states its journal rows: each taxed net and the total exactly, and the tax but for its rounding. */
function checkDocument(xml, rows) {
	const sign = xml.includes('<CreditNote ') ? -1n : 1n;
	const figure = (name, text = xml) =>
		minorUnitsOf(new RegExp(`<cbc:${name}[^>]*>([^<]+)`).exec(text)?.[1] ?? 0) * sign;
	const stated = xml
		.split('<cac:TaxSubtotal>')
		.slice(1)
		.map((part) => [/Percent>([\d.]+)/.exec(part)[1], figure('TaxableAmount', part)]);
	for (const rate of new Set([
		...stated.map(([each]) => each),
		...rows.flatMap(({ taxRate }) => taxRate ?? []),
	]))
		if (rate !== '0')
			assert.equal(
				stated.find(([each]) => each === rate)?.[1] ?? 0n,
				added(
					rows.filter(({ taxRate }) => taxRate === rate),
					'net',
				),
			);
	assert.equal(
		figure('TaxInclusiveAmount') + figure('PayableRoundingAmount'),
		added(rows, 'net') + added(rows, 'tax'),
	);
}

/** Fetches those that are new, or with `isAgain` all of them. None may have changed or gone. */
async function checkDocuments(shop, debtor, all, isAgain) {
	const { invoice } = debtor;
	const rows = all.filter(({ invoiceId }) => invoiceId === invoice.id);
	const known = (debtor.documents ??= new Map());
	assert.deepEqual(
		rows.filter(
			({ kind, tax, documentNumber }) =>
				minorUnitsOf(tax) !== 0n && !documentNumber && kind !== 'writeOff',
		),
		[],
	);
	const numbers = [...new Set(rows.flatMap(({ documentNumber }) => documentNumber ?? []))];
	assert.deepEqual(
		[...known.keys()].filter((number) => !numbers.includes(number)),
		[],
	);
	for (const number of numbers.filter((each) => isAgain || !known.has(each))) {
		const { xml, numbers: listed } = await fetchDocument(shop, invoice, number);
		assert.deepEqual(listed.toSorted(), numbers.toSorted());
		assert.equal(xml, known.get(number) ?? xml);
		known.set(number, xml);
		checkDocument(
			xml,
			rows.filter(({ documentNumber }) => documentNumber === number),
		);
	}
}

module.exports = {
	added,
	dueOn,
	lastDayOf,
	report,
	checkDocuments,
	checkJournal,
	checkMonth,
	checkRates,
};
