// One month with each kind of movement, and its figures worked out by hand.
const { Archive } = require('../../../../dist/nodes/reading/zip');
const { openDispute, resolveDispute } = require('../../../simulator/rest/disputes');
const { actsOn } = require('../../../support/acts');
const { useSimulator } = require('../../../support/jest');
const { asJson } = require('../../../support/shop');

const { shop: openShop } = useSimulator();
const MARCH = { from: '2031-03-01', to: '2031-03-31' };
let shop;
const report = (operation, parameters) =>
	shop.all(operation, { resource: 'report', ...MARCH, ...parameters });
const textOf = async (operation, parameters) =>
	(await report(operation, { output: 'report', ...parameters }))[0].text;
const lines = (rows, ...fields) => rows.map((row) => fields.map((field) => row[field]).join(' '));

beforeEach(async () => {
	shop = await openShop('rest');
	const [alder, birch, cedar] = ['alder', 'birch', 'cedar'].map((key) => actsOn(shop, key));
	const to = (name, number) => ({
		number,
		paymentTerms: 'Net10',
		payerEmail: `${name}@example.com`,
		billingInfo: { businessName: name },
	});
	alder.on('02-10');
	await alder.deal(10, {}, to('alder', 'A'));
	alder.on('03-03');
	await alder.adjust('charge', '40');
	await alder.pay('230.00');
	await birch.deal(5, {}, to('birch', 'B'));
	await cedar.deal(2, {}, to('cedar', 'C'));
	shop.seed({ draft: true, currency: 'EUR' });
	await shop.one('createAndSend', {
		...asJson({
			...to('dune', 'D'),
			currencyCode: 'EUR',
			items: [{ name: 'Book', quantity: 1, unitPrice: '100.00', taxName: 'VAT', taxRate: 7 }],
		}),
		amountPaid: '53.50',
	});
	alder.on('03-20');
	await birch.deal(4, { whenChanged: 'adjust' }, to('birch', 'B'));
	shop.account.pay(shop.account.numbers.get('b'), { viaPayPal: true });
	await cedar.adjust('writeOff');
	alder.on('04-05');
});

it('the close rolls forward, and says what the write-offs took off the tax', async () => {
	const [{ balances, subject, text, warnings }] = await report('journal', { output: 'report' });
	expect(balances).toEqual([
		{
			currencyCode: 'EUR',
			owedAtStart: '1190.00',
			billed: '940.00',
			charged: '40.00',
			credited: '-119.00',
			writtenOff: '-238.00',
			received: '-759.50',
			owedAtEnd: '1053.50',
		},
	]);
	expect([subject, warnings]).toEqual([
		'The books from 2031-03-01 to 2031-03-31: 1,053.50 EUR owed at the end',
		[],
	]);
	expect(text).toMatch(
		/Received: 706.00\n.*Refunded: 0.00\n.*fees: -\d+.*How EUR was paid.*VAT at 19%: 76.00.*In all: 83.00\n.*write-offs: -38.00.*alder: 1,000.00 EUR on invoice A \(39 days overdue\)/s,
	);
});

it('Tax leaves out drafts, counts a prepayment as paid, and tells charges from sales', async () => {
	expect(
		lines(await report('tax'), 'taxRate', 'kind', 'net', 'tax', 'gross', 'writtenOffTax'),
	).toEqual([
		'19 sale 400.00 76.00 476.00 -38.00',
		'7 sale 100.00 7.00 107.00 0.00',
		' charge 40.00 0.00 40.00 0.00',
	]);
	expect(
		lines(await report('tax', { basis: 'paymentDate' }), 'taxRate', 'tax', 'writtenOffTax'),
	).toContain('7 3.50 0.00');
	expect(await textOf('tax')).toMatch(/83.00 EUR.*No tax, on charges: 40.00/s);
	expect(await textOf('tax', { from: '2031-01-01', to: '2031-01-31' })).toContain(': none');
});

it('Receivables has the largest debt first, with its days overdue', async () => {
	const debtors = await report('receivables', { asOf: MARCH.to });
	expect(
		debtors.map(({ businessName, owed, invoices }) => [
			businessName,
			owed,
			invoices[0].daysOverdue,
		]),
	).toEqual([
		['alder', '1000.00', 39],
		['dune', '53.50', 18],
	]);
	expect(await textOf('receivables', { asOf: '2031-03-05' })).toMatch(
		/1,886.50 EUR.*invoice B \(due on 2031-03-13\)/s,
	);
});

it('Payments has no prepayment, and gives each way of paying', async () => {
	expect(lines(await report('payments'), 'number', 'amount', 'viaPayPal')).toEqual([
		'A 230.00 false',
		'B 476.00 true',
	]);
	expect(await textOf('payments')).toMatch(
		/706.00 EUR received.*230.00 EUR from alder \(Bank transfer\).*\(PayPal, fee \d/s,
	);
});

it('each kind of movement is posted to its own account, which can be renamed', async () => {
	const postings = await report('journal', { output: 'postings', accounts: { bank: 'Checking' } });
	const balance = (account) =>
		postings
			.filter((each) => each.account === account)
			.reduce((cents, { debit, credit }) => cents + Math.round((debit - credit) * 100), 0) / 100;
	expect(
		[
			'Accounts Receivable',
			'Sales',
			'Fees Charged',
			'Sales Tax Payable',
			'Bad Debts',
			'Checking',
			'Prepayments Clearing',
		].map(balance),
	).toEqual([-136.5, -700, -40, -83, 200, 230, 53.5]);
	expect([balance('PayPal') + balance('PayPal Fees'), balance('PayPal Fees') > 0]).toEqual([
		476,
		true,
	]);
	expect(
		postings.filter(({ debit, credit }) => Number(debit) === 0 && Number(credit) === 0),
	).toEqual([]);
});

it('a statement has its own history and balance, and asks for no payment that is on its way', async () => {
	const statements = (options) => report('receivables', { output: 'statements', options });
	const [alder, dune] = (await statements({ howToPay: 'IBAN 1\nBIC 2' })).toSorted((a, b) =>
		a.payerEmail.localeCompare(b.payerEmail),
	);
	expect(alder.text).toMatch(
		/2031-04-05: 1,000.00 EUR to pay.*44.*1,230.00.*230.00.*1,000.00.*1,190.00.*1,230.00.*-230.00.*1,000.00.*IBAN 1\n.*BIC 2/s,
	);
	expect(dune.text).toMatch(/107.00.*53.50.*53.50/);
	shop.account.promisePayment(shop.account.numbers.get('d'));
	expect((await statements({ language: 'de' })).map(({ subject }) => subject)).toEqual([
		expect.stringMatching(/05\.04\.2031: 1\.000,00 EUR/),
	]);
	expect((await report('receivables'))[1]).toMatchObject({
		invoices: [{ daysOverdue: 0 }],
		warnings: [expect.stringMatching(/on its way: D\.$/)],
	});
});

it('a chargeback is listed with its invoice, in the report and in the workbook', async () => {
	actsOn(shop).on('03-28');
	resolveDispute(shop.account, openDispute(shop.account, shop.account.numbers.get('b')), 'payer');
	actsOn(shop).on('04-05');
	const { json, items } = await shop.run('journal', {
		resource: 'report',
		...MARCH,
		output: 'report',
	});
	expect(json[0].chargebacks).toMatchObject([
		{ date: '2031-03-28', number: 'B', amount: '-476.00' },
	]);
	expect((await report('payments'))[0].warnings).toEqual([expect.stringContaining('1 chargeback')]);
	const archive = new Archive(Buffer.from(items[0].binary.workbook.data, 'base64'));
	let xml = '';
	for (const name of archive.names) for await (const text of archive.text(name)) xml += text;
	expect(xml).toMatch(/Tax by Payment Date.*<v>-476.00<\/v>/s);
});

it('a month that is not over, and a search that is not allowed, are warned of', async () => {
	const warnings = async (period) =>
		(await report('journal', { output: 'report', ...period }))[0].warnings.join();
	expect(await warnings({ from: '2031-04-01', to: '2031-04-05' })).toMatch(
		/not over yet.*latest chargebacks may be missing|latest chargebacks may be missing.*not over yet/,
	);
	shop.account.fault = ({ operation }) =>
		/transactions/i.test(operation)
			? { status: 403, body: '{"name":"NOT_AUTHORIZED"}' }
			: undefined;
	expect(await warnings()).toMatch(/^Chargebacks were not checked/);
});

it("one day's rows go by their invoices' numbers", async () =>
	expect(
		(await report('journal', { to: '2031-03-03' })).map(({ number }) => number).join(''),
	).toMatch(/^A+B+C+D+$/));

it('payments that the search has missed are found, also on older invoices', async () => {
	shop.account.fault = ({ operation }) =>
		operation === 'search' ? { status: 200, body: '{"total_items":0,"total_pages":0}' } : undefined;
	expect(lines(await report('payments'), 'number', 'amount')).toEqual(['A 230.00', 'B 476.00']);
	const [old, young] = ['2031-01-10', '2031-04-02'].map((date) =>
		shop.seed({ date, number: date }),
	);
	for (const invoice of [old, young]) shop.account.pay(invoice, { date: '2031-04-03' });
	expect(
		lines(await report('payments', { from: '2031-04-01', to: '2031-04-04' }), 'number'),
	).toEqual(['2031-01-10', '2031-04-02']);
});

it('a fee that PayPal does not give is warned of', async () => {
	shop.account.fault = ({ operation }) =>
		/transactions|capture/i.test(operation)
			? { status: 403, body: '{"name":"NOT_AUTHORIZED"}' }
			: undefined;
	expect((await report('journal'))[0].warnings).toContainEqual(
		expect.stringContaining('The fee is not known for 1 row'),
	);
});

it('an invoice that was canceled later was still owed', async () => {
	shop.seed({ date: '2031-03-15', currency: 'USD', canceled: true });
	expect(lines(await report('receivables', { asOf: MARCH.to }), 'owed', 'currencyCode')).toContain(
		'100.00 USD',
	);
});

it('a refund on an invoice of an earlier month is found, with its fee, in the transactions alone', async () => {
	actsOn(shop).on('05-02');
	await actsOn(shop, 'birch').onIt('refund', { deduplicationKey: 'a', amount: '11.90' });
	actsOn(shop).on('06-05');
	const before = shop.calls().length;
	expect(
		lines(
			await report('payments', { from: '2031-05-01', to: '2031-05-31' }),
			'kind',
			'amount',
			'fee',
		),
	).toEqual(['refund -11.90 0.00']);
	expect(
		shop
			.calls()
			.slice(before)
			.filter(({ operation }) => /refund/i.test(operation)),
	).toEqual([]);
});

it('a waiver takes back each of two taxed charges', async () => {
	const alder = actsOn(shop, 'alder');
	for (const amount of ['11.90', '23.80'])
		await alder.adjust('charge', amount, amount, { taxRate: 19 });
	await alder.adjust('waive');
	const rows = (await report('journal', { from: '2031-04-01', to: '2031-04-05' })).filter(
		({ kind }) => kind === 'waiver',
	);
	expect(lines(rows, 'owedChange', 'documentNumber').sort()).toEqual([
		'-11.90 A-C1',
		'-23.80 A-C1',
		'-40.00 ',
	]);
});

it('an invoice that was settled before the period costs no call', async () => {
	const settled = shop.seed({ date: '2031-01-05' });
	shop.account.pay(settled, { method: 'CASH', date: '2031-01-20' });
	const callsOfJournal = async () => {
		const before = shop.calls().length;
		await report('journal');
		return shop.calls().length - before;
	};
	const calls = await callsOfJournal();
	shop.account.pay(shop.seed({ date: '2031-01-06' }), { method: 'CASH', date: '2031-01-21' });
	expect(await callsOfJournal()).toBe(calls);
});

it('the rows go by day, and within a day by invoice', async () =>
	expect([...new Set(lines(await report('journal'), 'date', 'number'))]).toEqual([
		'2031-03-03 A',
		'2031-03-03 B',
		'2031-03-03 C',
		'2031-03-03 D',
		'2031-03-20 B',
		'2031-03-20 C',
	]));

it('a tip is a row of its own, and is posted apart from the sales', async () => {
	const payment = shop.account.pay(shop.seed({ number: 'T' }), { viaPayPal: true });
	payment.units += 600n;
	const april = { from: '2031-04-01', to: '2031-04-05' };
	expect(
		lines(await report('journal', april), 'kind', 'viaPayPal', 'net', 'other', 'cashChange'),
	).toEqual([
		'invoice false 100.00 0.00 0.00',
		'payment true 0.00 0.00 100.00',
		'tip true 0.00 6.00 6.00',
	]);
	expect(await report('journal', { ...april, output: 'postings' })).toContainEqual(
		expect.objectContaining({
			account: 'Other Receipts',
			credit: '6.00',
			description: 'Payment T',
		}),
	);
});

it('debts go by currency, size and name, and their invoices by age and number', async () => {
	for (const [number, name, amount, date, currency] of [
		['Y2', 'yew', '10.00', '2031-01-01', 'EUR'],
		['Y1', 'yew', '10.00', '2031-01-01', 'EUR'],
		['Y0', 'yew', '10.00', '2031-01-02', 'EUR'],
		['Y3', 'yew', '10.00', '2030-12-01', 'EUR'],
		['E', 'elm', '40.00', '2031-01-01', 'EUR'],
		['Z', 'zelkova', '40.00', '2031-01-01', 'EUR'],
		['U', 'ulmus', '9000.00', '2031-01-01', 'USD'],
	])
		shop.seed({ number, amount, date, currency, payer: `${name}@example.com` });
	expect(
		(await report('receivables')).flatMap(({ invoices }) => lines(invoices, 'number')).join(' '),
	).toBe('A D E Y3 Y1 Y2 Y0 Z U');
});

it('Tax goes by currency and from the highest rate down, and from 1.4 on tells names apart', async () => {
	const items = [
		['VAT', 5],
		['VAT', 20],
		['Levy', 20],
	].map(([taxName, taxRate]) => ({
		name: 'Work',
		quantity: 1,
		unitPrice: '100.00',
		taxName,
		taxRate,
	}));
	actsOn(shop).on('03-25');
	await shop.bill({ items, currencyCode: 'CHF' });
	expect(lines(await report('tax'), 'taxName', 'taxRate').join()).toBe(
		'Levy 20,VAT 20,VAT 5,VAT 19,VAT 7, ',
	);
	shop.typeVersion = 1.3;
	expect(lines(await report('tax'), 'taxRate', 'tax').slice(0, 2)).toEqual(['20 40.00', '5 5.00']);
});

it('the pages add up each way of paying, and keep a running balance', async () => {
	expect(await textOf('payments')).toMatch(/Bank transfer: 230.00\n- PayPal: 476.00/);
	const statements = await report('receivables', { output: 'statements' });
	const { text } = statements.find(({ businessName }) => businessName === 'alder');
	expect(text.match(/(?<=Balance )\S+/g)).toEqual(['1,190.00', '1,230.00', '1,000.00']);
});
