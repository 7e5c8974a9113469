const { begins, insist, payerOf, within } = require('../account');
const { fromUnits, toUnits } = require('../amounts');
const { pacificDay, pacificMidnight, pacificTime } = require('../calendar');
const { classicStatus, dayOf, pascal, toContent, toForm, upperSnake } = require('./forms');
const { Invalid } = require('./schema');

function requireThat(condition, parameter, reason) {
	if (!condition) throw new Invalid(parameter, reason);
}

/** The guide's rules, which REST does not have. */
function checkForm(form) {
	const items = form.itemList.item;
	requireThat(form.paymentTerms, 'invoice.paymentTerms', 'is missing');
	requireThat(
		Boolean(form.customAmountLabel) === Boolean(form.customAmountValue),
		'invoice.customAmountLabel',
		'needs a value, and the reverse',
	);
	items.forEach((item, index) => {
		requireThat(item.name.length <= 60, `invoice.itemList.item(${index}).name`, 'is too long');
		requireThat(
			item.quantity >= 0 && item.quantity <= 10_000,
			`invoice.itemList.item(${index}).quantity`,
			'is out of range',
		);
	});
	insist(items.length <= 100, 'tooManyItems');
	insist((form.number?.length ?? 0) <= 25, 'numberTooLong');
	const day = dayOf(form.invoiceDate);
	insist(!day || day >= pacificDay(), 'invoiceDateInPast');
	const taxes = [...items, { taxName: form.shippingTaxName, taxRate: form.shippingTaxRate }].filter(
		(tax) => tax.taxName,
	);
	const names = new Set(taxes.map((tax) => tax.taxName));
	insist(
		names.size === new Set(taxes.map((tax) => `${Number(tax.taxRate)} ${tax.taxName}`)).size,
		'taxWithTwoRates',
	);
	insist(names.size <= 10, 'tooManyTaxes');
}

const total = (invoice) => fromUnits(invoice.totals.total, invoice.currency);
const named = (invoice, links) => ({
	invoiceID: invoice.id,
	invoiceNumber: invoice.number,
	invoiceURL: links.merchant(invoice),
});

/** The reply to a create or an update has the total without its cents, or not at all. */
const wholeTotal = (invoice, account) =>
	account.omitsTotal ? undefined : total(invoice).split('.')[0];

function create({ invoice: form }, { account, links }, andSend) {
	checkForm(form);
	const invoice = Object.assign(account.create(toContent(form)), { classicForm: form });
	if (andSend) account.send(invoice);
	return {
		...named(invoice, links),
		payerViewURL: links.payer(invoice),
		totalAmount: wholeTotal(invoice, account),
	};
}

function transactionDetails(invoice, list) {
	if (invoice[list].length === 0) return undefined;
	const entries = (viaPayPal) =>
		invoice[list]
			.filter((entry) => entry.viaPayPal === viaPayPal)
			.map((entry) => ({
				...(viaPayPal
					? { transactionID: entry.id }
					: { method: list === 'payments' ? pascal(entry.method) : undefined, note: entry.note }),
				date:
					entry.date === pacificDay(entry.at) ? pacificTime(entry.at) : pacificMidnight(entry.date),
				amount: fromUnits(entry.units, invoice.currency),
				transactionType: viaPayPal && list === 'payments' ? 'Sale' : undefined,
			}));
	const [paypal, other] = [entries(true), entries(false)];
	const asList = (payment) => (payment.length > 0 ? { payment } : undefined);
	return {
		viaPayPal: paypal.length > 0,
		paypalPayment: paypal.at(-1),
		paypalPayments: asList(paypal),
		otherPayment: other.at(-1),
		otherPayments: asList(other),
	};
}

function matcher(wanted) {
	const instantIn = (instant, { startDate, endDate } = {}) =>
		within(instant, startDate && Date.parse(startDate), endDate && Date.parse(endDate));
	const dayIn = (day, range) => !range || instantIn(day && Date.parse(pacificMidnight(day)), range);
	const bound = (amount) => amount && toUnits(amount, wanted.currencyCode);
	return (invoice) => {
		const payer = payerOf(invoice);
		return (
			begins(payer.email_address, wanted.email) &&
			[`${payer.name?.given_name} ${payer.name?.surname}`, payer.name?.surname].some((name) =>
				payer.name || !wanted.recipientName ? begins(name, wanted.recipientName) : false,
			) &&
			begins(payer.business_name, wanted.businessName) &&
			begins(invoice.number, wanted.invoiceNumber) &&
			begins(invoice.content.detail.memo, wanted.memo) &&
			begins(invoice.currency, wanted.currencyCode) &&
			begins(invoice.origin, wanted.origin) &&
			(wanted.status?.includes(classicStatus(invoice)) ?? true) &&
			within(invoice.totals.total, bound(wanted.lowerAmount), bound(wanted.upperAmount)) &&
			dayIn(invoice.invoiceDate, wanted.invoiceDate) &&
			dayIn(invoice.dueDate, wanted.dueDate) &&
			dayIn(invoice.payments.at(-1)?.date, wanted.paymentDate) &&
			instantIn(invoice.createdAt, wanted.creationDate)
		);
	};
}

function summary(invoice, merchantEmail) {
	const payer = payerOf(invoice);
	return {
		invoiceID: invoice.id,
		merchantEmail,
		payerEmail: payer.email_address,
		number: invoice.number,
		billingBusinessName: payer.business_name,
		billingFirstName: payer.name?.given_name,
		billingLastName: payer.name?.surname,
		totalAmount: total(invoice),
		currencyCode: invoice.currency,
		invoiceDate: pacificMidnight(invoice.invoiceDate),
		dueDate: pacificMidnight(invoice.dueDate),
		status: classicStatus(invoice),
		origin: invoice.origin,
	};
}

const recorded = ({ method, note, date, amount }) => ({
	method: upperSnake(method),
	note,
	date: dayOf(date),
	...(date && { at: Date.parse(date) }),
	amount,
});

/** Each takes the request and { account, invoice, links }, and gives the reply's fields. */
module.exports = {
	CreateInvoice: (request, context) => create(request, context, false),
	CreateAndSendInvoice: (request, context) => create(request, context, true),
	SendInvoice(_, { account, invoice, links }) {
		account.send(invoice);
		return {
			invoiceID: invoice.id,
			invoiceURL: links.merchant(invoice),
			payerViewURL: links.payer(invoice),
		};
	},
	UpdateInvoice({ invoice: form }, { account, invoice, links }) {
		checkForm(form);
		account.update(invoice, toContent(form), true);
		invoice.classicForm = form;
		return { ...named(invoice, links), totalAmount: wholeTotal(invoice, account) };
	},
	GetInvoiceDetails(
		{ invoiceNumber },
		{ account, invoice = account.numbers.get(invoiceNumber?.toLowerCase()), links },
	) {
		insist(invoice && (!invoiceNumber || account.indexed(invoice)), 'noSuchInvoice');
		const [firstSentDate, lastSentDate] = [invoice.sentAt, invoice.lastSentAt].map(
			(instant) => instant && pacificTime(instant),
		);
		return {
			invoice: toForm(invoice, account.email),
			invoiceDetails: {
				status: classicStatus(invoice),
				totalAmount: total(invoice),
				origin: invoice.origin,
				createdDate: pacificTime(invoice.createdAt),
				lastUpdatedDate: pacificTime(invoice.updatedAt),
				firstSentDate,
				lastSentDate,
				canceledDate: invoice.canceledAt && pacificTime(invoice.canceledAt),
			},
			paymentDetails: transactionDetails(invoice, 'payments'),
			refundDetails: transactionDetails(invoice, 'refunds'),
			invoiceURL: links.merchant(invoice),
			payerViewURL: links.payer(invoice),
		};
	},
	CancelInvoice({ subject, noteForPayer, sendPayerNotification }, { account, invoice, links }) {
		requireThat(invoice, 'invoiceID', 'is missing');
		account.cancel(invoice, {
			subject,
			note: noteForPayer,
			quiet: sendPayerNotification === 'false',
		});
		return named(invoice, links);
	},
	RemindInvoice({ subject, noteForPayer }, { account, invoice, links }) {
		account.remind(invoice, { subject, note: noteForPayer });
		return { invoiceID: invoice.id, invoiceURL: links.merchant(invoice) };
	},
	DeleteInvoice(_, { account, invoice }) {
		account.delete(invoice);
		return {};
	},
	SearchInvoices({ merchantEmail, parameters, ...paging }, { account }) {
		const [page, size] = [Number(paging.page), Number(paging.pageSize)];
		insist(merchantEmail.toLowerCase() === account.email, 'noSuchMerchant');
		requireThat(page >= 1, 'page', 'is out of range');
		requireThat(size >= 1 && size <= 100, 'pageSize', 'is out of range');
		requireThat(
			parameters.currencyCode || !(parameters.lowerAmount ?? parameters.upperAmount),
			'parameters.currencyCode',
			'is missing',
		);
		const found = account.search(`classic ${JSON.stringify(parameters)}`, matcher(parameters));
		const shown = found
			.slice((page - 1) * size, page * size)
			.map((invoice) => summary(invoice, account.email));
		return {
			count: found.length,
			invoiceList: shown.length > 0 ? { invoice: shown } : undefined,
			page,
			hasNextPage: page * size < found.length,
			hasPreviousPage: page > 1,
		};
	},
	MarkInvoiceAsPaid({ payment }, { account, invoice, links }) {
		account.pay(invoice, recorded(payment));
		return named(invoice, links);
	},
	MarkInvoiceAsUnpaid(_, { account, invoice, links }) {
		account.unrecord(invoice, 'payments', () => true);
		return named(invoice, links);
	},
	MarkInvoiceAsRefunded({ refundDetail }, { account, invoice, links }) {
		const refund = recorded(refundDetail);
		insist(
			!invoice.payments.some(
				({ at, date }) =>
					date > refund.date ||
					(date === refund.date && date === pacificDay(at) && at >= refund.at),
			),
			'refundBeforePayment',
		);
		account.refund(
			invoice,
			account.takesPartialRefunds ? refund : { ...refund, amount: undefined },
		);
		return named(invoice, links);
	},
	GenerateInvoiceNumber: (_, { account }) => ({ invoiceNumber: account.nextNumber() }),
};
