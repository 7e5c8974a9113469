const assert = require('node:assert/strict');
const iconv = require('iconv-lite');
const { daysFromNow, seedInvoice } = require('../../support/seed');

const EXPORT = [
	'Example Ltd',
	'Receivable invoices, with their lines',
	'',
	'Date;Invoice No;Customer;Item;Currency;Total;Balance;Status',
	'04.03.2031;2031-0001;Café Customer;Desk;EUR;2.400,00;0,00;Paid',
	'04.03.2031;2031-0001;Café Customer;Chair;EUR;2.400,00;0,00;Paid',
	'05.03.2031;2031-0002;Example GmbH;Lamp;EUR;310,00;310,00;Awaiting Payment',
	'06.03.2031;2031-0003;Example SARL;Shelf;EUR;1.250,00;1.250,00;Overdue',
	'07.03.2031;<b>2031-0009</b>;Example BV;Bulb;EUR;8,50;8,50;Awaiting Payment',
	';Total;;;;3.968,50;1.568,50;',
].join('\r\n');

/** Runs the nightly example on an export as a package saves it, and gives the report that it sends. */
async function nightlyReport({ n8n, account, office }, workflow) {
	const seed = (number, amount, more) =>
		seedInvoice(account, { number, amount, currency: 'EUR', ...more });
	seed('2031-0001', '2400.00', { paid: '2400.00' });
	seed('2031-0002', '310.00', { paid: '310.00' });
	seed('2031-0003', '1205.00', { date: daysFromNow(-70), due: daysFromNow(-40) });
	seed('2031-0004', '99.00', { currency: 'USD' });
	office.export = iconv.encode(EXPORT, 'windows-1252');
	const { error } = await n8n.runManually(await n8n.addWorkflow(workflow), 'Every Night');
	assert.equal(error?.message, undefined);
	return office.reports.pop();
}

module.exports = { nightlyReport };
