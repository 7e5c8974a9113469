// The model as Classic's request types. Keys stand in the schema's order, which XML depends on.
import { DateTime } from 'luxon';
import { PAYPAL_ZONE, wireDay } from '../../invoice/days';
import type {
	Contact,
	DayRange,
	InvoiceFields,
	InvoiceFilter,
	LineItem,
	NewTransaction,
} from '../../invoice/model';
import { writeMemo } from '../../invoice/stored/tag';
import { type Day, instantOn, today } from '../../reading/calendar';
import type { Fields } from '../../reading/json';

/** Noon in PayPal's zone is the same day in UTC too, so neither reading can move it. */
const noon = (day?: Day): string | undefined => day && instantOn(day, '12:00', PAYPAL_ZONE);

function contact(info?: Contact): Fields | undefined {
	if (!info) return undefined;
	const { firstName, lastName, businessName, phone, fax, website, language, taxId, customValue } =
		info;
	const { line1, line2, city, state, postalCode, countryCode, type } = info.address ?? {};
	const address = { line1, line2, city, state, postalCode, countryCode, type };
	return {
		firstName,
		lastName,
		businessName,
		phone,
		fax,
		website,
		language,
		taxId,
		customValue,
		address,
	};
}

function lineItem(item: LineItem): Fields {
	const {
		name,
		description,
		quantity,
		unitPrice,
		discountPercent,
		discountAmount,
		taxName,
		taxRate,
		imageUrl,
	} = item;
	return {
		name,
		description,
		date: noon(item.date),
		quantity,
		unitPrice,
		discountPercent,
		discountAmount,
		taxName,
		taxRate,
		imageUrl,
	};
}

export function invoiceType(invoice: InvoiceFields, merchantEmail: string): Fields {
	return {
		merchantEmail,
		payerEmail: invoice.payerEmail,
		number: invoice.number,
		merchantInfo: contact(invoice.merchantInfo),
		itemList: { item: invoice.items.map(lineItem) },
		taxCalculatedAfterDiscount: invoice.taxCalculatedAfterDiscount,
		currencyCode: invoice.currencyCode,
		invoiceDate: noon(invoice.invoiceDate),
		dueDate:
			(invoice.paymentTerms ?? 'DueOnDateSpecified') === 'DueOnDateSpecified'
				? noon(invoice.dueDate)
				: undefined,
		paymentTerms: invoice.paymentTerms ?? (invoice.dueDate ? 'DueOnDateSpecified' : 'NoDueDate'),
		discountPercent: invoice.discountPercent,
		discountAmount: invoice.discountAmount,
		taxInclusive: invoice.taxInclusive,
		terms: invoice.terms,
		note: invoice.note,
		merchantMemo: writeMemo(invoice),
		receiptDetails: invoice.receiptDetails,
		billingInfo: contact(invoice.billingInfo),
		shippingInfo: contact(invoice.shippingInfo),
		shippingAmount: invoice.shippingAmount,
		shippingTaxName: invoice.shippingTaxName,
		shippingTaxRate: invoice.shippingTaxRate,
		logoUrl: invoice.logoUrl,
		referrerCode: invoice.referrerCode,
		customAmountLabel: invoice.customAmountLabel,
		customAmountValue: invoice.customAmountValue,
		allowPartialPayments: invoice.allowPartialPayments,
	};
}

export function transactionType({ method, note, date, amount }: NewTransaction): Fields {
	return { method, note, date: noon(date), amount };
}

/** PayPal refuses a refund that is not later than its payment, so it follows those of its day. */
export function refundType(
	{ note, amount, date = today(PAYPAL_ZONE) }: NewTransaction,
	paidAt: string[],
): Fields {
	const earlier = [
		instantOn(date, '12:00', PAYPAL_ZONE),
		...paidAt.filter((instant) => wireDay(instant) === date),
	];
	const after = DateTime.fromMillis(Math.max(...earlier.map(Date.parse)) + 1, {
		zone: PAYPAL_ZONE,
	});
	return { note, date: after.plus({ milliseconds: 999 }).startOf('second').toISO(), amount };
}

function dateRange({ from, to }: DayRange = {}, zone = PAYPAL_ZONE): Fields {
	return {
		startDate: from && instantOn(from, '00:00', zone),
		endDate: to && instantOn(to, '23:59:59', zone),
	};
}

export function searchParameters(filter: InvoiceFilter, timezone: string): Fields {
	return {
		email: filter.payerEmail,
		recipientName: filter.recipientName,
		businessName: filter.businessName,
		invoiceNumber: filter.number,
		status: filter.status?.map((status) => status[0].toUpperCase() + status.slice(1)),
		lowerAmount: filter.lowerAmount,
		upperAmount: filter.upperAmount,
		currencyCode: filter.currencyCode,
		memo: filter.memo,
		origin: filter.origin,
		invoiceDate: dateRange(filter.invoiceDate),
		dueDate: dateRange(filter.dueDate),
		paymentDate: dateRange(filter.paymentDate),
		creationDate: dateRange(filter.creationDate, timezone),
	};
}
