// The model as REST's request bodies.
import { PAYPAL_ZONE } from '../../invoice/days';
import type {
	Contact,
	DayRange,
	InvoiceFields,
	InvoiceFilter,
	LineItem,
	NewTransaction,
	Status,
} from '../../invoice/model';
import { MAX_NUMBER_LENGTH } from '../../invoice/numbers';
import { writeMemo } from '../../invoice/stored/tag';
import { addDays, instantOn, today } from '../../reading/calendar';
import { splitPhone } from '../../reading/contacts';
import type { Decimal } from '../../reading/decimals';
import { compact, type Fields } from '../../reading/json';

const MAX_STATUSES = 5;
const MAX_FIRST_NAMES = 4;
// REST wants both ends of a range, and may not take one that ends in the far future.
const FIRST_DAY = '1970-01-01';
/** How many days ahead an open range ends: an invoice's own dates may lie years ahead, but nothing has happened tomorrow. */
const DAYS_AHEAD = { planned: 3653, happened: 1 };
const MAX_AMOUNT = '999999999';

/** `Net30` as `NET_30`. */
export function constant(name?: string): string | undefined {
	return name === 'PayPal' ? 'PAYPAL' : name?.replace(/(?<=[a-z])(?=[A-Z\d])/g, '_').toUpperCase();
}

function money(
	value: Decimal | null | undefined,
	currency: string | null | undefined,
): Fields | undefined {
	return value ? { currency_code: currency, value } : undefined;
}

function phone(text: string | undefined, type: string, contact: Contact): Fields | undefined {
	const parts = text ? splitPhone(text, contact.address?.countryCode) : undefined;
	return (
		parts && {
			country_code: parts.callingCode,
			national_number: parts.nationalNumber,
			extension_number: parts.extension,
			phone_type: type,
		}
	);
}

function party(contact: Contact = {}): Fields {
	const { line1, line2, city, state, postalCode, countryCode } = contact.address ?? {};
	return {
		business_name: contact.businessName,
		name: { given_name: contact.firstName, surname: contact.lastName },
		address: {
			address_line_1: line1,
			address_line_2: line2,
			admin_area_2: city,
			admin_area_1: state,
			postal_code: postalCode,
			country_code: countryCode,
		},
		phones: [phone(contact.phone, 'OTHER', contact), phone(contact.fax, 'FAX', contact)],
	};
}

function lineItem(item: LineItem, currency: string | undefined): Fields {
	return {
		name: item.name,
		description: item.description,
		quantity: item.quantity,
		unit_amount: money(item.unitPrice, currency),
		tax: { name: item.taxName, percent: item.taxRate, tax_note: item.taxNote },
		item_date: item.date,
		discount: { percent: item.discountPercent, amount: money(item.discountAmount, currency) },
		unit_of_measure: constant(item.unitOfMeasure),
	};
}

/** An invoice's body, which is also a template's `template_info`. */
export function invoiceBody(fields: Partial<InvoiceFields>): Fields {
	const {
		currencyCode: currency,
		merchantInfo: merchant,
		billingInfo: billing,
		paymentTerms,
	} = fields;
	const body = {
		detail: {
			currency_code: currency,
			invoice_number: fields.number,
			reference: fields.reference,
			invoice_date: fields.invoiceDate,
			payment_term: {
				term_type: constant(paymentTerms),
				due_date:
					(paymentTerms ?? 'DueOnDateSpecified') === 'DueOnDateSpecified'
						? fields.dueDate
						: undefined,
			},
			note: fields.note,
			terms_and_conditions: fields.terms,
			memo: writeMemo(fields),
		},
		invoicer: {
			...party(merchant),
			email_address: fields.merchantEmail,
			website: merchant?.website,
			tax_id: merchant?.taxId,
			additional_notes: merchant?.customValue,
			logo_url: fields.logoUrl,
		},
		primary_recipients: [
			{
				billing_info: {
					...party(billing),
					email_address: fields.payerEmail,
					additional_info: billing?.customValue,
					language: billing?.language?.replace('_', '-'),
				},
				shipping_info: party(fields.shippingInfo),
			},
		],
		additional_recipients: fields.ccEmails,
		items: fields.items?.map((item) => lineItem(item, currency)),
		configuration: {
			tax_calculated_after_discount: fields.taxCalculatedAfterDiscount ?? false,
			tax_inclusive: fields.taxInclusive ?? false,
			allow_tip: fields.allowTip,
			save_item_for_future: fields.saveItems,
			payment_method_overrides: fields.payByBank
				? [{ payment_method_type: 'PAY_BY_BANK', enabled: true }]
				: undefined,
			partial_payment: {
				allow_partial_payment: fields.allowPartialPayments,
				minimum_amount_due: money(fields.minimumAmountDue, currency),
			},
			template_id: fields.templateId,
		},
		amount: {
			breakdown: {
				discount: {
					invoice_discount: {
						percent: fields.discountPercent,
						amount: money(fields.discountAmount, currency),
					},
				},
				shipping: {
					amount: money(fields.shippingAmount, currency),
					tax: { name: fields.shippingTaxName, percent: fields.shippingTaxRate },
				},
				custom: {
					label: fields.customAmountLabel,
					amount: money(fields.customAmountValue, currency),
				},
			},
		},
	};
	return compact(body) ?? {};
}

export function transactionBody(
	{ method = 'Other', amount, date, note }: NewTransaction,
	dateKey: string,
	currency: string | null,
): Fields {
	return (
		compact({ method: constant(method), [dateKey]: date, note, amount: money(amount, currency) }) ??
		{}
	);
}

const SPELLINGS: Partial<Record<Status, string[]>> = {
	sent: ['SENT', 'UNPAID', 'SHARED'],
	canceled: ['CANCELLED', 'AUTO_CANCELLED'],
	markedAsPaid: ['MARKED_AS_PAID', 'PAID_EXTERNAL'],
	markedAsRefunded: ['MARKED_AS_REFUNDED', 'REFUNDED_EXTERNAL'],
};

const statusNames = (status: Status): Array<string | undefined> =>
	SPELLINGS[status] ?? [constant(status)];

function dayRange(
	{ from, to }: DayRange = {},
	daysAhead = DAYS_AHEAD.planned,
): { start: string; end: string } | undefined {
	if (!from && !to) return undefined;
	const start = from ?? FIRST_DAY;
	return { start, end: to ?? addDays([start, today('UTC')].sort()[1], daysAhead) };
}

function instantRange(range: DayRange | undefined, zone: string): Fields | undefined {
	const days = dayRange(range, DAYS_AHEAD.happened);
	const utc = (day: string, time: string): string =>
		new Date(instantOn(day, time, zone)).toISOString().replace('.000', '');
	return days && { start: utc(days.start, '00:00'), end: utc(days.end, '23:59:59') };
}

/** REST searches first and last names apart, and a lone word may be either. */
function nameCriteria(name?: string): Fields[] {
	if (!name) return [{}];
	const words = name.split(/\s+/);
	if (words.length === 1) return [{ recipient_first_name: name }, { recipient_last_name: name }];
	return words.slice(1, MAX_FIRST_NAMES + 1).map((_, index) => ({
		recipient_first_name: words.slice(0, index + 1).join(' '),
		recipient_last_name: words.slice(index + 1).join(' '),
	}));
}

/** One filter can take several searches, each within PayPal's limits. */
export function searchBodies(filter: InvoiceFilter, timezone: string): Fields[] {
	const { lowerAmount, upperAmount, currencyCode } = filter;
	const common = {
		recipient_email: filter.payerEmail,
		recipient_business_name: filter.businessName,
		invoice_number: filter.number?.slice(0, MAX_NUMBER_LENGTH),
		reference: filter.reference,
		currency_code: currencyCode,
		memo: filter.memo,
		total_amount_range: (lowerAmount ?? upperAmount) && {
			lower_amount: money(lowerAmount ?? '0', currencyCode),
			upper_amount: money(upperAmount ?? MAX_AMOUNT, currencyCode),
		},
		invoice_date_range: dayRange(filter.invoiceDate),
		due_date_range: dayRange(filter.dueDate),
		payment_date_range: instantRange(filter.paymentDate, PAYPAL_ZONE),
		creation_date_range: instantRange(filter.creationDate, timezone),
		archived: filter.archived,
	};
	const statuses = filter.status?.flatMap(statusNames);
	const groups = statuses
		? Array.from({ length: Math.ceil(statuses.length / MAX_STATUSES) }, (_, group) =>
				statuses.slice(group * MAX_STATUSES, (group + 1) * MAX_STATUSES),
			)
		: [undefined];
	return groups.flatMap((status) =>
		nameCriteria(filter.recipientName).map((name) => compact({ ...common, ...name, status }) ?? {}),
	);
}
