// What a person does to an invoice in PayPal's dashboard. No API call is made, and events follow.
const { toUnits } = require('./amounts');

function dashboardOf(account) {
	/** `change` gets a copy of the invoice's content, in REST's form. */
	function edit(invoice, change) {
		const content = structuredClone(invoice.content);
		Object.assign(content.detail, {
			invoice_number: invoice.number,
			invoice_date: invoice.invoiceDate,
		});
		change(content);
		account.update(invoice, content, false);
	}

	return {
		edit,
		renumber: (invoice, number) => edit(invoice, ({ detail }) => (detail.invoice_number = number)),
		editMemo: (invoice, rewrite) =>
			edit(invoice, ({ detail }) => (detail.memo = rewrite(detail.memo ?? '') || undefined)),
		setPrice: (invoice, price) =>
			edit(invoice, ({ items }) => (items[0].unit_amount.value = price)),
		setPayer: (invoice, email) =>
			edit(
				invoice,
				(content) => (content.primary_recipients[0].billing_info.email_address = email),
			),
		setCurrency: (invoice, currency) =>
			edit(invoice, (content) =>
				Object.assign(
					content,
					JSON.parse(JSON.stringify(content), (key, value) =>
						key === 'currency_code' ? currency : value,
					),
				),
			),
		/** A new draft with the next number and today's date. It keeps the memo. */
		copy(invoice) {
			const content = structuredClone(invoice.content);
			const { invoice_number, invoice_date, payment_term, ...detail } = content.detail;
			const copy = account.create({
				...content,
				detail: { ...detail, payment_term: { term_type: 'NET_30' } },
			});
			return Object.assign(copy, { origin: 'Web', copyOf: invoice.id });
		},
		send: (invoice) => account.send(invoice),
		cancel: (invoice) => account.cancel(invoice),
		delete: (invoice) => account.delete(invoice),
		recordPayment: (invoice, amount) => account.pay(invoice, { amount, method: 'CHECK' }),
		/** Removes the recorded payments, or those of this amount. */
		removePayment: (invoice, amount) =>
			account.unrecord(
				invoice,
				'payments',
				({ units }) => amount === undefined || units === toUnits(amount, invoice.currency),
			),
		removeRefunds: (invoice) => account.unrecord(invoice, 'refunds', () => true),
		recordRefund: (invoice, amount) => account.refund(invoice, { amount }),
	};
}

module.exports = { dashboardOf };
