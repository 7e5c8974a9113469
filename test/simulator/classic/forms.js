// Between Classic's InvoiceType and the stored content.
const { fromUnits } = require('../amounts');
const { pacificDay, pacificMidnight } = require('../calendar');
const { payerOf, statusOf } = require('../account');

const upperSnake = (name) =>
	name
		?.replace(/([a-z])([A-Z\d])/g, '$1_$2')
		.toUpperCase()
		.replace('PAY_PAL', 'PAYPAL');
const pascal = (name) =>
	name
		?.toLowerCase()
		.replace(/(?:^|_)(.)/g, (_, first) => first.toUpperCase())
		.replace('Paypal', 'PayPal');
const dayOf = (dateTime) => dateTime && pacificDay(Date.parse(dateTime));

const classicStatus = (invoice) =>
	statusOf(invoice) === 'REFUNDED' && invoice.refunds.every(({ viaPayPal }) => !viaPayPal)
		? 'MarkedAsRefunded'
		: ({ UNPAID: 'Sent', SCHEDULED: 'Draft', CANCELLED: 'Canceled' }[statusOf(invoice)] ??
			pascal(statusOf(invoice)));

function storedParty({ firstName, lastName, businessName, address } = {}) {
	return {
		business_name: businessName,
		name: (firstName ?? lastName) && { given_name: firstName, surname: lastName },
		address: address && {
			address_line_1: address.line1,
			address_line_2: address.line2,
			admin_area_2: address.city,
			admin_area_1: address.state,
			postal_code: address.postalCode,
			country_code: address.countryCode,
		},
	};
}

function toContent(form) {
	const money = (value) => value && { currency_code: form.currencyCode, value };
	const tax = (name, percent) => percent && { name, percent };
	// In Classic it is the percentage that wins.
	const discount = ({ discountPercent: percent, discountAmount }) =>
		percent ? { percent } : discountAmount && { amount: money(discountAmount) };
	const content = {
		detail: {
			currency_code: form.currencyCode,
			invoice_number: form.number,
			invoice_date: dayOf(form.invoiceDate),
			payment_term: { term_type: upperSnake(form.paymentTerms), due_date: dayOf(form.dueDate) },
			note: form.note,
			terms_and_conditions: form.terms,
			memo: form.merchantMemo,
		},
		invoicer: {
			...storedParty(form.merchantInfo),
			email_address: form.merchantEmail,
			logo_url: form.logoUrl,
		},
		primary_recipients: [
			{
				billing_info: { ...storedParty(form.billingInfo), email_address: form.payerEmail },
				shipping_info: form.shippingInfo && storedParty(form.shippingInfo),
			},
		],
		items: form.itemList.item.map((item) => ({
			name: item.name,
			description: item.description,
			quantity: item.quantity,
			unit_amount: money(item.unitPrice),
			tax: tax(item.taxName, item.taxRate),
			item_date: dayOf(item.date),
			discount: discount(item),
		})),
		configuration: {
			tax_calculated_after_discount: form.taxCalculatedAfterDiscount === 'true',
			tax_inclusive: form.taxInclusive === 'true',
			partial_payment: { allow_partial_payment: form.allowPartialPayments === 'true' },
		},
		amount: {
			breakdown: {
				discount: discount(form) && { invoice_discount: discount(form) },
				shipping: form.shippingAmount && {
					amount: money(form.shippingAmount),
					tax: tax(form.shippingTaxName, form.shippingTaxRate),
				},
				custom: form.customAmountLabel && {
					label: form.customAmountLabel,
					amount: money(form.customAmountValue),
				},
			},
		},
	};
	return JSON.parse(JSON.stringify(content));
}

function classicParty({ name, business_name: businessName, address } = {}) {
	if (!name && !businessName && !address) return undefined;
	return {
		firstName: name?.given_name,
		lastName: name?.surname,
		businessName,
		address: address && {
			line1: address.address_line_1,
			line2: address.address_line_2,
			city: address.admin_area_2,
			state: address.admin_area_1,
			postalCode: address.postal_code,
			countryCode: address.country_code,
		},
	};
}

/** What only Classic has comes from the form that Classic last wrote. */
function toForm(invoice, merchantEmail) {
	const { content, totals, classicForm: own } = invoice;
	const { detail, configuration = {} } = content;
	const { discount, shipping, custom } = content.amount?.breakdown ?? {};
	const amount = (units) => fromUnits(units, invoice.currency);
	const term = pascal(detail.payment_term?.term_type);
	return {
		merchantEmail,
		payerEmail: payerOf(invoice).email_address,
		number: invoice.number,
		merchantInfo: own?.merchantInfo ?? classicParty(content.invoicer),
		itemList: {
			item: content.items.map((item, index) => ({
				name: item.name,
				description: item.description,
				date: pacificMidnight(item.item_date),
				quantity: item.quantity,
				unitPrice: item.unit_amount.value,
				discountPercent: item.discount?.percent,
				discountAmount: item.discount && amount(totals.lines[index].discount),
				taxName: item.tax?.name,
				taxRate: item.tax?.percent,
				taxAmount: item.tax && amount(totals.lines[index].tax),
				imageUrl: own?.itemList.item[index].imageUrl,
			})),
		},
		taxCalculatedAfterDiscount: configuration.tax_calculated_after_discount ?? true,
		currencyCode: invoice.currency,
		invoiceDate: pacificMidnight(invoice.invoiceDate),
		dueDate: pacificMidnight(invoice.dueDate),
		paymentTerms: ['Net60', 'Net90'].includes(term) ? 'DueOnDateSpecified' : term,
		discountPercent: discount?.invoice_discount?.percent,
		discountAmount: discount?.invoice_discount && amount(totals.invoiceDiscount),
		totalItemDiscountAmount: amount(totals.itemDiscount),
		taxInclusive: configuration.tax_inclusive ?? false,
		terms: detail.terms_and_conditions,
		note: detail.note,
		merchantMemo: detail.memo,
		receiptDetails: own?.receiptDetails,
		billingInfo: own?.billingInfo ?? classicParty(payerOf(invoice)),
		shippingInfo: own?.shippingInfo ?? classicParty(content.primary_recipients?.[0]?.shipping_info),
		shippingAmount: shipping?.amount?.value,
		shippingTaxName: shipping?.tax?.name,
		shippingTaxRate: shipping?.tax?.percent,
		shippingTaxAmount: shipping?.tax && amount(totals.shippingTax),
		logoUrl: content.invoicer?.logo_url,
		referrerCode: own?.referrerCode,
		customAmountLabel: custom?.label,
		customAmountValue: custom?.amount?.value,
		allowPartialPayments: configuration.partial_payment?.allow_partial_payment ?? false,
	};
}

module.exports = { toContent, toForm, classicStatus, dayOf, pascal, upperSnake };
