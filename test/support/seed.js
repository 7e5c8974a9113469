const { pacificDay, plusDays } = require('../simulator/calendar');

/** Puts an invoice straight into the simulator's store: sent, unless `draft` is set. */
function seedInvoice(
	account,
	{
		number,
		amount = '100.00',
		currency = 'USD',
		payer = 'payer@example.com',
		date,
		due,
		draft,
		paid,
		refunded,
		canceled,
		billing,
		detail,
		ageInDays = 0,
	} = {},
) {
	const invoice = account.create({
		detail: {
			currency_code: currency,
			invoice_number: number,
			invoice_date: date,
			payment_term: due
				? { term_type: 'DUE_ON_DATE_SPECIFIED', due_date: due }
				: { term_type: 'NET_30' },
			...detail,
		},
		primary_recipients: [{ billing_info: { email_address: payer, ...billing } }],
		items: [
			{ name: 'Work', quantity: '1', unit_amount: { currency_code: currency, value: amount } },
		],
	});
	invoice.createdAt -= ageInDays * 864e5;
	if (!draft) account.send(invoice);
	if (paid) account.pay(invoice, { amount: paid, method: 'CASH' });
	if (refunded) account.refund(invoice, { amount: refunded });
	if (canceled) account.cancel(invoice);
	return invoice;
}

const daysFromNow = (days) => plusDays(pacificDay(), days);

module.exports = { seedInvoice, daysFromNow };
