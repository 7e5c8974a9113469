// REST's invoices and templates as the model.
import { balanceOf } from '../../invoice/balance';
import { wireDay, wireInstant } from '../../invoice/days';
import {
	type Contact,
	type Discount,
	type FullInvoice,
	fullName,
	type Invoice,
	type InvoiceFields,
	type LineItem,
	PAYMENT_METHODS,
	PAYMENT_TERMS,
	type Receipt,
	type Template,
	type Transaction,
	UNITS,
} from '../../invoice/model';
import { sum, wireDecimal, wireDiscount, wireMoney } from '../../invoice/money';
import { wireStatus } from '../../invoice/status';
import { readMemo } from '../../invoice/stored/tag';
import { joinPhone } from '../../reading/contacts';
import { type Decimal, formatMoney } from '../../reading/decimals';
import { at, compact, flagAt, listAt, nameFinder, textAt } from '../../reading/json';

const termsNamed = nameFinder(PAYMENT_TERMS);
const methodNamed = nameFinder(PAYMENT_METHODS);
const unitNamed = nameFinder(UNITS);

export function money(node: unknown, ...path: string[]): Decimal | undefined {
	return wireMoney(textAt(node, ...path, 'value'), textAt(node, ...path, 'currency_code'));
}

/** PayPal reports discounts and refunds as negative amounts, but takes them as positive ones. */
const unsigned = (amount?: Decimal): Decimal | undefined => amount?.replace(/^-/, '');

function phone(contact: unknown, isFax: boolean): string | undefined {
	const node = listAt(contact, 'phones').find(
		(entry) => (textAt(entry, 'phone_type') === 'FAX') === isFax,
	);
	const nationalNumber = textAt(node, 'national_number');
	const callingCode = textAt(node, 'country_code')?.replace(/^0+/, '') ?? '';
	return (
		nationalNumber &&
		joinPhone({ callingCode, nationalNumber, extension: textAt(node, 'extension_number') })
	);
}

function contact(node: unknown): Contact {
	const address = at(node, 'address');
	return {
		firstName: textAt(node, 'name', 'given_name'),
		lastName: textAt(node, 'name', 'surname'),
		businessName: textAt(node, 'business_name'),
		phone: phone(node, false),
		fax: phone(node, true),
		website: textAt(node, 'website'),
		language: textAt(node, 'language')?.replace('-', '_'),
		taxId: textAt(node, 'tax_id'),
		customValue: textAt(node, 'additional_notes') ?? textAt(node, 'additional_info'),
		address: {
			line1: textAt(address, 'address_line_1'),
			line2: textAt(address, 'address_line_2'),
			city: textAt(address, 'admin_area_2'),
			state: textAt(address, 'admin_area_1'),
			postalCode: textAt(address, 'postal_code'),
			countryCode: textAt(address, 'country_code'),
		},
	};
}

function discount(node: unknown): Discount {
	return wireDiscount(wireDecimal(textAt(node, 'percent')), unsigned(money(node, 'amount')));
}

function lineItem(node: unknown): LineItem {
	const unit = unitNamed(textAt(node, 'unit_of_measure'));
	return {
		name: textAt(node, 'name') ?? '',
		description: textAt(node, 'description'),
		date: wireDay(textAt(node, 'item_date')),
		quantity: wireDecimal(textAt(node, 'quantity')) ?? '0',
		unitPrice: money(node, 'unit_amount') ?? '0',
		...discount(at(node, 'discount')),
		taxName: textAt(node, 'tax', 'name'),
		taxRate: wireDecimal(textAt(node, 'tax', 'percent')),
		taxNote: textAt(node, 'tax', 'tax_note'),
		// What is merely the default is left out, so that the same invoice reads alike on Classic.
		unitOfMeasure: unit === 'quantity' ? undefined : unit,
	};
}

export function invoiceFields(node: unknown): InvoiceFields {
	const [detail, configuration, breakdown] = [
		at(node, 'detail'),
		at(node, 'configuration'),
		at(node, 'amount', 'breakdown'),
	];
	const [recipient] = listAt(node, 'primary_recipients');
	const fields = compact<Partial<InvoiceFields>>({
		merchantEmail: textAt(node, 'invoicer', 'email_address'),
		payerEmail: textAt(recipient, 'billing_info', 'email_address'),
		number: textAt(detail, 'invoice_number'),
		items: listAt(node, 'items').map(lineItem),
		invoiceDate: wireDay(textAt(detail, 'invoice_date')),
		dueDate: wireDay(textAt(detail, 'payment_term', 'due_date')),
		paymentTerms: termsNamed(textAt(detail, 'payment_term', 'term_type')),
		...discount(at(breakdown, 'discount', 'invoice_discount')),
		taxCalculatedAfterDiscount: flagAt(configuration, 'tax_calculated_after_discount') ?? true,
		taxInclusive: flagAt(configuration, 'tax_inclusive') ?? false,
		shippingAmount: money(breakdown, 'shipping', 'amount'),
		shippingTaxName: textAt(breakdown, 'shipping', 'tax', 'name'),
		shippingTaxRate: wireDecimal(textAt(breakdown, 'shipping', 'tax', 'percent')),
		customAmountLabel: textAt(breakdown, 'custom', 'label'),
		customAmountValue: money(breakdown, 'custom', 'amount'),
		allowPartialPayments:
			flagAt(configuration, 'partial_payment', 'allow_partial_payment') ?? false,
		minimumAmountDue: money(configuration, 'partial_payment', 'minimum_amount_due'),
		allowTip: flagAt(configuration, 'allow_tip') || undefined,
		payByBank:
			listAt(configuration, 'payment_method_overrides').some(
				(method) =>
					textAt(method, 'payment_method_type') === 'PAY_BY_BANK' && flagAt(method, 'enabled'),
			) || undefined,
		note: textAt(detail, 'note'),
		terms: textAt(detail, 'terms_and_conditions'),
		...readMemo(textAt(detail, 'memo')),
		reference: textAt(detail, 'reference'),
		logoUrl: textAt(node, 'invoicer', 'logo_url'),
		ccEmails: listAt(node, 'additional_recipients').flatMap(
			(entry) => textAt(entry) ?? textAt(entry, 'email_address') ?? [],
		),
		templateId: textAt(configuration, 'template_id'),
		merchantInfo: contact(at(node, 'invoicer')),
		billingInfo: contact(at(recipient, 'billing_info')),
		shippingInfo: contact(at(recipient, 'shipping_info')),
	});
	return { items: [], ...fields, currencyCode: textAt(detail, 'currency_code') ?? '' };
}

function transactions(invoice: unknown, kind: 'payment' | 'refund'): Transaction[] {
	return listAt(invoice, `${kind}s`, 'transactions').map((node) => {
		const method = methodNamed(textAt(node, 'method')) ?? null;
		const type = textAt(node, 'type');
		return {
			transactionId: textAt(node, `${kind}_id`) ?? textAt(node, 'recipient_transaction_id') ?? null,
			viaPayPal: type ? type === 'PAYPAL' : method === 'PayPal',
			// Classic's refunds have no method, and "Other" is what stands for none here.
			method: kind === 'refund' && method === 'Other' ? null : method,
			amount: unsigned(money(node, 'amount')) ?? null,
			date: wireDay(textAt(node, `${kind}_date`)) ?? null,
			note: textAt(node, 'note') ?? null,
		};
	});
}

function amountOf(
	invoice: unknown,
	list: string,
	totalKey: string,
	currencyCode: string | null,
): Decimal | undefined {
	const stated = money(invoice, list, totalKey);
	const amounts = stated
		? [stated]
		: listAt(invoice, list, 'transactions').flatMap((node) => money(node, 'amount') ?? []);
	return amounts.length > 0 ? formatMoney(sum(amounts).abs(), currencyCode) : undefined;
}

export function listedInvoice({ correlationId, warnings }: Receipt, node: unknown): Invoice {
	const detail = at(node, 'detail');
	const payer = at(listAt(node, 'primary_recipients')[0], 'billing_info');
	const currencyCode =
		textAt(detail, 'currency_code') ?? textAt(node, 'amount', 'currency_code') ?? null;
	const core = {
		...wireStatus(textAt(node, 'status'), warnings),
		currencyCode,
		total: wireMoney(textAt(node, 'amount', 'value'), currencyCode) ?? null,
	};
	const paid = amountOf(node, 'payments', 'paid_amount', currencyCode);
	const refunded = amountOf(node, 'refunds', 'refund_amount', currencyCode);
	return {
		...core,
		...balanceOf(core, {
			paid,
			refunded,
			due: money(node, 'effective_due_amount') ?? money(node, 'due_amount'),
		}),
		tax: money(node, 'amount', 'breakdown', 'tax_total'),
		isViewed: flagAt(detail, 'viewed_by_recipient'),
		correlationId,
		raw: node,
		invoiceId: textAt(node, 'id') ?? '',
		number: textAt(detail, 'invoice_number') ?? null,
		payerEmail: textAt(payer, 'email_address') ?? null,
		payerName: fullName(
			textAt(payer, 'name', 'given_name'),
			textAt(payer, 'name', 'surname'),
			textAt(payer, 'name', 'full_name') ?? textAt(payer, 'business_name'),
		),
		invoiceDate: wireDay(textAt(detail, 'invoice_date')) ?? null,
		dueDate: wireDay(textAt(detail, 'payment_term', 'due_date')) ?? null,
		...readMemo(textAt(detail, 'memo')),
		createdAt: wireInstant(textAt(detail, 'metadata', 'create_time')),
		businessName: textAt(payer, 'business_name'),
		reference: textAt(detail, 'reference'),
		seriesId: textAt(node, 'recurring_Id') ?? textAt(node, 'recurring_id'),
		payerViewUrl: textAt(detail, 'metadata', 'recipient_view_url') ?? null,
		merchantViewUrl: textAt(detail, 'metadata', 'invoicer_view_url') ?? null,
	};
}

export function fullInvoice(receipt: Receipt): FullInvoice {
	const { raw } = receipt;
	return {
		...listedInvoice(receipt, raw),
		fields: invoiceFields(raw),
		payments: transactions(raw, 'payment'),
		refunds: transactions(raw, 'refund'),
		createdAt: wireInstant(textAt(raw, 'detail', 'metadata', 'create_time')),
		canceledAt: textAt(raw, 'detail', 'metadata', 'cancel_time'),
		updatedAt: wireInstant(textAt(raw, 'detail', 'metadata', 'last_update_time')),
	};
}

export function template({ correlationId, warnings }: Receipt, node: unknown): Template {
	return {
		correlationId,
		warnings,
		raw: node,
		templateId: textAt(node, 'id') ?? '',
		name: textAt(node, 'name') ?? null,
		isDefault: flagAt(node, 'default_template') ?? false,
		isStandard: flagAt(node, 'standard_template') ?? false,
		fields: compact(invoiceFields(at(node, 'template_info'))) ?? {},
	};
}
