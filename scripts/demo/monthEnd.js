// The demo's end of the month: the bank's statement, the reports, and the documents.
const { FORMATS } = require('../../test/support/bankFiles');
const { waitFor } = require('../../test/support/net');
const { daysFromNow, seedInvoice } = require('../../test/support/seed');
const { plusDays } = require('../../test/simulator/calendar');
const { upload } = require('./plays');

const lastMonth = (day) =>
	`${plusDays(`${new Date().toISOString().slice(0, 8)}01`, -1).slice(0, 8)}${day}`;

/** Gives the page that the form ends on. */
async function playBank({ n8n, account, workflows, examples }) {
	for (const number of ['RE-101', 'RE-102'])
		seedInvoice(account, { number, currency: 'EUR', date: daysFromNow(-9) });
	const statement = FORMATS.camt([
		{ day: daysFromNow(-1), amount: '100.00', name: 'Example GmbH', text: 'Rechnung re 101' },
		{ day: daysFromNow(-1), amount: '130.00', name: 'Sample Ltd', text: 'RE-102' },
	]);
	await n8n.setActive(workflows['record-bank-transfers'], true);
	const page = await upload(n8n, examples['record-bank-transfers'], statement, 'statement.xml');
	console.log(`A bank statement is uploaded: ${/\d+ recorded, \d+ to look at/.exec(page)}.`);
	return page;
}

/** Invoices of last month: paid, partly paid, refunded and late. */
function seedMonth(account) {
	const money = (value) => ({ currency_code: 'EUR', value });
	return [
		['Example Studio', '2400.00', '19', '03', { viaPayPal: true }],
		['=Sample Works', '860.00', '7', '08', { amount: '400.00', method: 'BANK_TRANSFER' }],
		['Specimen & Co', '1250.00', '19', '12', { viaPayPal: true }],
		['Placeholder Press', '3100.00', '19', '-70'],
		['Placeholder Press', '540.00', '7', '20'],
	].map(([name, price, percent, day, payment], index) => {
		const date = day < 0 ? plusDays(lastMonth('01'), Number(day)) : lastMonth(day);
		const invoice = account.create({
			detail: {
				currency_code: 'EUR',
				invoice_number: `M-${101 + index}`,
				invoice_date: date,
				payment_term: { term_type: 'NET_30' },
			},
			primary_recipients: [
				{
					billing_info: {
						email_address: `${name.replace(/\W/g, '').toLowerCase()}@example.com`,
						business_name: name,
					},
				},
			],
			items: [
				{
					name: 'Work',
					quantity: '1',
					unit_amount: money(price),
					tax: { name: `VAT ${percent}`, percent },
				},
			],
		});
		account.send(invoice);
		const paidOn = plusDays(date, 5);
		if (payment)
			account.pay(invoice, { ...payment, date: paidOn, at: Date.parse(`${paidOn}T18:00:00Z`) });
		if (index === 2) account.refund(invoice, { amount: '119.00', date: plusDays(paidOn, 2) });
		return invoice;
	});
}

/** Gives the mail and the workbook. */
async function playMonth({ n8n, account, office, workflows }) {
	seedMonth(account);
	const { error } = await n8n.runManually(workflows['close-the-month'], 'On the First');
	if (error) throw new Error(error.message);
	const mail = office.reports.pop();
	console.log(`The bookkeeper gets a mail. ${mail.subject}`);
	return { mail, workbook: office.files.pop() };
}

/** Gives the PDF of an invoice that has just been paid. */
async function playDocument({ n8n, account, office, workflows }) {
	const id = workflows['file-paid-invoices'];
	await n8n.setActive(id, true);
	await waitFor('the trigger to take its snapshot', async () => await n8n.hasStaticData(id));
	await n8n.setActive(id, false);
	seedInvoice(account, { number: 'PDF-1', paid: '100.00' });
	await n8n.setActive(id, true);
	const pdf = await waitFor('the PDF', () => office.files.pop());
	await n8n.setActive(id, false);
	console.log(`PDF-1 is paid, and its PDF of ${pdf.length} bytes is filed.`);
	return pdf;
}

module.exports = { playBank, playMonth, playDocument, seedMonth };
