// Classic's requests, in wire order. `name:Type`, with ! for required and * for repeated.
const ENUMS = {
	DetailLevelCode: 'ReturnAll',
	PaymentTermsType: 'NoDueDate DueOnReceipt DueOnDateSpecified Net10 Net15 Net30 Net45',
	PaymentMethodsType: 'BankTransfer Cash Check CreditCard DebitCard Other PayPal WireTransfer',
	StatusType:
		'Draft Sent Paid MarkedAsPaid Canceled Refunded PartiallyRefunded MarkedAsRefunded PaymentPending PartiallyPaid',
	OriginType: 'Web API',
};

const TYPES = {
	RequestEnvelope: 'detailLevel:DetailLevelCode errorLanguage',
	BaseAddress: 'line1! line2 city! state postalCode countryCode! type',
	BusinessInfoType:
		'firstName lastName businessName phone fax website language taxId customValue address:BaseAddress',
	InvoiceItemType: `name! description date:dateTime quantity!:decimal unitPrice!:decimal discountPercent:decimal
		discountAmount:decimal taxName taxRate:decimal taxAmount:decimal imageUrl`,
	InvoiceItemListType: 'item!*:InvoiceItemType',
	InvoiceType: `merchantEmail! payerEmail! number merchantInfo:BusinessInfoType itemList!:InvoiceItemListType
		taxCalculatedAfterDiscount:boolean currencyCode! invoiceDate:dateTime dueDate:dateTime
		paymentTerms:PaymentTermsType discountPercent:decimal discountAmount:decimal
		totalItemDiscountAmount:decimal taxInclusive:boolean terms note merchantMemo receiptDetails
		billingInfo:BusinessInfoType shippingInfo:BusinessInfoType shippingAmount:decimal shippingTaxName
		shippingTaxRate:decimal shippingTaxAmount:decimal logoUrl referrerCode customAmountLabel
		customAmountValue:decimal allowPartialPayments:boolean`,
	DateRangeType: 'startDate:dateTime endDate:dateTime',
	SearchParametersType: `email recipientName businessName invoiceNumber status*:StatusType lowerAmount:decimal
		upperAmount:decimal currencyCode memo origin:OriginType invoiceDate:DateRangeType dueDate:DateRangeType
		paymentDate:DateRangeType creationDate:DateRangeType`,
	OtherPaymentDetailsType: 'method:PaymentMethodsType note date:dateTime amount:decimal',
	OtherPaymentRefundDetailsType: 'note date:dateTime amount:decimal',
};

const REQUESTS = {
	CreateInvoice: 'invoice!:InvoiceType',
	CreateAndSendInvoice: 'invoice!:InvoiceType',
	SendInvoice: 'invoiceID!',
	UpdateInvoice: 'invoiceID! invoice!:InvoiceType',
	GetInvoiceDetails: 'invoiceID invoiceNumber',
	CancelInvoice:
		'invoiceID subject noteForPayer sendCopyToMerchant:boolean sendPayerNotification:boolean',
	RemindInvoice: 'invoiceID! subject noteForPayer',
	DeleteInvoice: 'invoiceID!',
	SearchInvoices: 'merchantEmail! parameters!:SearchParametersType page!:integer pageSize!:integer',
	MarkInvoiceAsPaid: 'invoiceID! payment!:OtherPaymentDetailsType',
	MarkInvoiceAsUnpaid: 'invoiceID!',
	MarkInvoiceAsRefunded: 'invoiceID! refundDetail!:OtherPaymentRefundDetailsType',
	GenerateInvoiceNumber: '',
};

const SCALARS = {
	string: /^/,
	decimal: /^-?\d+(\.\d+)?$/,
	integer: /^\d+$/,
	boolean: /^(true|false)$/,
	dateTime: /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/,
};

const fieldsOf = (text) =>
	text
		.trim()
		.split(/\s+/)
		.map((word) => {
			const [, name, marks, type = 'string'] = /^(\w+)([!*]*)(?::(\w+))?$/.exec(word);
			return { name, type, required: marks.includes('!'), repeated: marks.includes('*') };
		});

const schema = {
	enums: Object.fromEntries(Object.entries(ENUMS).map(([name, text]) => [name, text.split(' ')])),
	types: Object.fromEntries([
		...Object.entries(TYPES).map(([name, text]) => [name, fieldsOf(text)]),
		...Object.entries(REQUESTS).map(([name, text]) => [
			`${name}Request`,
			fieldsOf(`requestEnvelope!:RequestEnvelope ${text}`),
		]),
	]),
};

class Invalid extends Error {
	constructor(parameter, reason) {
		super(`Invalid request parameter: ${parameter} ${reason}`);
		this.parameter = parameter;
	}
}

/** Checks a decoded message against `types`, and gives it with scalars as text and repeats as lists. */
function conform(value, type, format, { types, enums } = schema, path = '') {
	if (!types[type]) {
		const isValid = enums[type]
			? enums[type].includes(value)
			: typeof value !== 'object' && SCALARS[type].test(value);
		if (!isValid) throw new Invalid(path, `is not a valid ${type}`);
		return String(value);
	}
	const given = value === '' ? {} : value;
	if (typeof given !== 'object' || given === null || Array.isArray(given))
		throw new Invalid(path, 'is not a structure');
	const at = (name) => (path ? `${path}.${name}` : name);
	const order = Object.keys(given).map((name) => {
		const position = types[type].findIndex((field) => field.name === name);
		if (position < 0) throw new Invalid(at(name), 'is unknown');
		return position;
	});
	const isXml = format === 'XML' || format === 'SOAP';
	if (isXml && order.some((position, index) => position < order[index - 1]))
		throw new Invalid(path, 'has its elements out of order');

	const result = {};
	for (const { name, type: inner, required, repeated } of types[type]) {
		// NV has no way to write a structure that holds nothing.
		const child = given[name] ?? (format === 'NV' && required && types[inner] ? {} : undefined);
		if (child === undefined && required) throw new Invalid(at(name), 'is missing');
		if (child === undefined) continue;
		if (!isXml && Array.isArray(child) !== Boolean(repeated))
			throw new Invalid(at(name), repeated ? 'is not a list' : 'is a list');
		const check = (entry) => conform(entry, inner, format, { types, enums }, at(name));
		result[name] = repeated ? Array.from([child].flat(), check) : check(child);
	}
	return result;
}

module.exports = { schema, conform, Invalid };
