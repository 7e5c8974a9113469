import { addDays, today } from '../../reading/calendar';
import type { Settings } from '../../reading/reader';
import { daysToPay, PAYPAL_ZONE } from '../days';
import type { Discount, InvoiceFields } from '../model';
import { sameAmount } from '../money';
import { PARTIES } from './invoiceShape';
import { labelOf, type Problems } from './problems';

type Draft = Partial<InvoiceFields>;

/** Rules run on what could be read; a field that was refused has had its message already. */

export function requireField(
	value: unknown,
	path: string,
	problems: Problems,
	reason: string,
): void {
	if (value === undefined && !problems.has(path)) problems.add(path, reason);
}

function checkPair<T>(
	fields: T,
	prefix: string,
	name: keyof T & string,
	value: keyof T & string,
	problems: Problems,
): void {
	for (const [given, needed] of [
		[name, value],
		[value, name],
	]) {
		if (fields[given] === undefined) continue;
		requireField(
			fields[needed],
			prefix + needed,
			problems,
			`is needed with ${labelOf(given)}. Enter both or neither.`,
		);
	}
}

function checkDiscount(
	{ discountPercent, discountAmount }: Discount,
	prefix: string,
	problems: Problems,
): void {
	if (discountPercent && discountAmount) {
		problems.add(
			`${prefix}discountAmount`,
			'cannot be used together with Discount Percent. Keep one of them.',
		);
	}
}

function checkDates({ invoiceDate, dueDate, paymentTerms }: Draft, problems: Problems): void {
	if (paymentTerms === 'DueOnDateSpecified') {
		requireField(
			dueDate,
			'dueDate',
			problems,
			'is needed with these Payment Terms. Enter the date.',
		);
	}
	if (!dueDate || problems.has('invoiceDate')) return;
	const days = daysToPay(paymentTerms);
	if (invoiceDate && dueDate < invoiceDate) {
		problems.add(
			'dueDate',
			`${dueDate} is before the invoice date, ${invoiceDate}. Correct one of them.`,
		);
	} else if (
		paymentTerms === 'NoDueDate' ||
		(days !== undefined && dueDate !== addDays(invoiceDate ?? today(PAYPAL_ZONE), days))
	) {
		problems.add(
			'dueDate',
			`${dueDate} contradicts the Payment Terms, ${paymentTerms}. Keep one of them.`,
		);
	}
}

/** The rules between fields that hold on both APIs, for invoices and templates alike. */
export function checkConsistency(invoice: Draft, problems: Problems): void {
	invoice.items?.forEach((item, index) => {
		checkPair(item, `items[${index}].`, 'taxName', 'taxRate', problems);
		checkDiscount(item, `items[${index}].`, problems);
	});
	checkPair(invoice, '', 'shippingTaxName', 'shippingTaxRate', problems);
	checkPair(invoice, '', 'customAmountLabel', 'customAmountValue', problems);
	checkDiscount(invoice, '', problems);
	checkDates(invoice, problems);
	if (invoice.shippingTaxRate && !sameAmount(invoice.shippingTaxRate, '0')) {
		requireField(
			invoice.shippingAmount,
			'shippingAmount',
			problems,
			'is needed with a shipping tax. Enter it, even if 0.',
		);
	}
	if (invoice.minimumAmountDue && !invoice.allowPartialPayments) {
		problems.add(
			'minimumAmountDue',
			'works only with Allow Partial Payments. Turn that on, or remove this.',
		);
	}
	if (
		invoice.payerEmail &&
		invoice.payerEmail.toLowerCase() === invoice.merchantEmail?.toLowerCase()
	) {
		problems.add('payerEmail', "is the merchant's own address. Enter the customer's.");
	}
	for (const party of PARTIES) {
		const address = invoice[party]?.address;
		if (address)
			requireField(
				address.countryCode,
				`${party}.address.countryCode`,
				problems,
				'is needed in an address. Enter it.',
			);
	}
}

/** What is allowed but seldom meant. */
export function cautions(
	{ items, discountPercent, shippingTaxRate }: InvoiceFields,
	{ refusesUnclearRates, rateFormat }: Settings,
): string[] {
	if (refusesUnclearRates || rateFormat) return [];
	const rates = new Set([
		discountPercent,
		shippingTaxRate,
		...items.flatMap((item) => [item.taxRate, item.discountPercent]),
	]);
	return [...rates]
		.filter((rate) => rate?.startsWith('0.'))
		.map(
			(rate) =>
				`The rate ${rate} was read as ${rate}%. Spreadsheets often pass percentages as fractions: if this is one, multiply it by 100.`,
		);
}
