const { daysFromNow, seedInvoice } = require('./seed');

const COLUMNS = {
	numberField: 'No',
	amountField: 'Total',
	currencyField: 'Currency',
	paidStateField: 'Paid',
};
const PLANTED = [
	'missingInPayPal',
	'missingInLedger',
	'amountMismatch',
	'currencyMismatch',
	'paymentMismatch',
	'duplicateInLedger',
];

/** Books of `size` invoices, in which every 500 hold one difference of each kind. */
function plantedBooks(size) {
	const books = { invoices: [], rows: [], planted: [] };
	for (let index = 0; index < size; index++) {
		const [number, amount, isPaid] = [`R-${index}`, `${10 + (index % 990)}.50`, index % 3 === 0];
		const kind = PLANTED[(index % 500) - 100];
		const row = {
			No: number,
			Total: kind === 'amountMismatch' ? '9.99' : amount,
			Currency: kind === 'currencyMismatch' ? 'EUR' : 'USD',
			Paid: isPaid !== (kind === 'paymentMismatch'),
		};
		if (kind !== 'missingInPayPal')
			books.invoices.push({ number, amount, paid: isPaid ? amount : undefined });
		if (kind !== 'missingInLedger') books.rows.push(row);
		if (kind === 'duplicateInLedger') books.rows.push(row);
		if (kind) books.planted.push(`${kind} ${number}`);
	}
	return books;
}

function seedBooks(account, size) {
	const date = daysFromNow(0);
	for (const invoice of plantedBooks(size).invoices) seedInvoice(account, { ...invoice, date });
}

const RECONCILE = { ...COLUMNS, invoiceDateFrom: daysFromNow(-30), output: 'differences' };
const findingNames = (findings) =>
	findings.map(({ finding, number }) => `${finding} ${number}`).sort();

module.exports = { COLUMNS, RECONCILE, plantedBooks, seedBooks, findingNames };
