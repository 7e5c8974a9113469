// A stored invoice as REST reports it: what was given, with PayPal's own results mixed in.
const { paidOn, refundedOn, statusOf } = require('../account');
const { fromUnits } = require('../amounts');

const instant = (epochMs) => epochMs && new Date(epochMs).toISOString().replace(/\.\d+/, '');

/** Within a day, the order says nothing of which came first. */
const byDateAlone = (a, b) => a.date.localeCompare(b.date) || a.id.localeCompare(b.id);

function invoiceView(invoice, { email }, links) {
	const { content, totals, currency } = invoice;
	const money = (units) => ({ currency_code: currency, value: fromUnits(units, currency) });
	const { discount, shipping, custom } = content.amount?.breakdown ?? {};
	const rules = content.detail.payment_term?.conditional_rules;
	const early = rules?.early_payment_discount;
	const off = early ? (totals.total * BigInt(early.percent)) / 100n : 0n;
	const markApplied = (key, rule) =>
		key === 'early_payment_discount' ? { ...rule, is_applied: true } : rule;
	const transactions = (kind) =>
		invoice[`${kind}s`].toSorted(byDateAlone).map((entry) => ({
			type: entry.viaPayPal ? 'PAYPAL' : 'EXTERNAL',
			[kind === 'payment' ? 'payment_id' : 'recipient_transaction_id']: entry.id,
			[`${kind}_date`]: entry.date,
			method: entry.viaPayPal ? { payment: 'PAYPAL' }[kind] : (entry.method ?? 'OTHER'),
			note: kind === 'payment' ? entry.note : undefined,
			amount: money(entry.units),
		}));
	return {
		...content,
		id: invoice.id,
		status: statusOf(invoice),
		detail: {
			...content.detail,
			invoice_number: invoice.number,
			invoice_date: invoice.invoiceDate,
			payment_term: {
				term_type: content.detail.payment_term?.term_type,
				due_date: invoice.dueDate,
				conditional_rules: rules && JSON.parse(JSON.stringify(rules), markApplied),
			},
			viewed_by_recipient: Boolean(invoice.isViewed),
			metadata: {
				create_time: instant(invoice.createdAt),
				last_update_time: instant(invoice.updatedAt),
				first_sent_time: instant(invoice.sentAt),
				cancel_time: instant(invoice.canceledAt),
				last_sent_time: instant(invoice.lastSentAt),
				recipient_view_url: links.short(invoice),
				invoicer_view_url: links.merchant(invoice),
			},
		},
		invoicer: { email_address: email, ...content.invoicer },
		items: content.items?.map((item, index) => ({
			id: `ITEM-${index}${invoice.id.slice(-4)}`,
			unit_of_measure: 'QUANTITY',
			...item,
			tax: item.tax && { ...item.tax, amount: money(totals.lines[index].tax) },
			discount: item.discount && { ...item.discount, amount: money(totals.lines[index].discount) },
		})),
		amount: {
			...money(totals.total),
			breakdown: {
				item_total: money(totals.gross),
				discount: {
					item_discount: money(-totals.itemDiscount),
					invoice_discount: discount?.invoice_discount && {
						...discount.invoice_discount,
						amount: money(-totals.invoiceDiscount),
					},
				},
				tax_total: money(totals.tax),
				shipping: shipping && {
					...shipping,
					tax: shipping.tax && { ...shipping.tax, amount: money(totals.shippingTax) },
				},
				custom,
			},
		},
		due_amount: money(totals.total - paidOn(invoice)),
		effective_invoice_total: rules && money(totals.total - off),
		effective_due_amount: rules && money(totals.total - off - paidOn(invoice)),
		payments:
			invoice.payments.length > 0
				? { paid_amount: money(paidOn(invoice)), transactions: transactions('payment') }
				: undefined,
		refunds:
			invoice.refunds.length > 0
				? { refund_amount: money(refundedOn(invoice)), transactions: transactions('refund') }
				: undefined,
		recurring_Id: invoice.seriesId,
		links: [links.self(invoice)],
	};
}

/** A listing has no lines, links or transactions, whatever it is asked for. */
function listedView(invoice, { email }) {
	const { content, currency, totals } = invoice;
	const { reference, note, memo } = content.detail;
	const money = (units) => ({ currency_code: currency, value: fromUnits(units, currency) });
	return {
		id: invoice.id,
		status: statusOf(invoice),
		detail: {
			reference,
			currency_code: currency,
			note,
			memo,
			invoice_number: invoice.number,
			invoice_date: invoice.invoiceDate,
			payment_term: { due_date: invoice.dueDate },
			viewed_by_recipient: Boolean(invoice.isViewed),
			metadata: { create_time: instant(invoice.createdAt) },
		},
		invoicer: { email_address: email },
		primary_recipients: content.primary_recipients,
		amount: money(totals.total),
		due_amount: money(totals.total - paidOn(invoice)),
		payments: invoice.payments.length > 0 ? { paid_amount: money(paidOn(invoice)) } : undefined,
		refunds: invoice.refunds.length > 0 ? { refund_amount: money(refundedOn(invoice)) } : undefined,
		recurring_Id: invoice.seriesId,
	};
}

module.exports = { invoiceView, listedView, instant };
