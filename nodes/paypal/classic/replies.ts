// Classic's reply types as the model.
import { balanceOf } from '../../invoice/balance';
import { dueDateOf, wireDay, wireInstant } from '../../invoice/days';
import { draftOf } from '../../invoice/draft';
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
	type Transaction,
} from '../../invoice/model';
import { sum, wireDecimal, wireDiscount, wireMoney } from '../../invoice/money';
import { wireStatus } from '../../invoice/status';
import { readMemo } from '../../invoice/stored/tag';
import { type Decimal, formatMoney } from '../../reading/decimals';
import { at, compact, flagAt, listAt, nameFinder, textAt } from '../../reading/json';

const termsNamed = nameFinder(PAYMENT_TERMS);
const methodNamed = nameFinder(PAYMENT_METHODS);

function texts<K extends string>(node: unknown, keys: K[]): Partial<Record<K, string>> {
	return Object.fromEntries(keys.map((key) => [key, textAt(node, key)])) as Partial<
		Record<K, string>
	>;
}

function contact(node: unknown): Contact {
	return {
		...texts(node, [
			'firstName',
			'lastName',
			'businessName',
			'phone',
			'fax',
			'website',
			'language',
			'taxId',
			'customValue',
		]),
		address: texts(at(node, 'address'), [
			'line1',
			'line2',
			'city',
			'state',
			'postalCode',
			'countryCode',
			'type',
		]),
	};
}

function discount(node: unknown, currencyCode: string): Discount {
	return wireDiscount(
		wireDecimal(textAt(node, 'discountPercent')),
		wireMoney(textAt(node, 'discountAmount'), currencyCode),
	);
}

function lineItem(node: unknown, currencyCode: string): Partial<LineItem> {
	return {
		...texts(node, ['name', 'description', 'taxName', 'imageUrl']),
		date: wireDay(textAt(node, 'date')),
		quantity: wireDecimal(textAt(node, 'quantity')) ?? '0',
		unitPrice: wireMoney(textAt(node, 'unitPrice'), currencyCode) ?? '0',
		...discount(node, currencyCode),
		taxRate: wireDecimal(textAt(node, 'taxRate')),
	};
}

function invoiceFields(node: unknown): InvoiceFields {
	const currencyCode = textAt(node, 'currencyCode') ?? '';
	const fields = compact({
		...texts(node, [
			'merchantEmail',
			'payerEmail',
			'number',
			'note',
			'terms',

			'receiptDetails',
			'referrerCode',
			'logoUrl',
			'shippingTaxName',
			'customAmountLabel',
		]),
		...readMemo(textAt(node, 'merchantMemo')),
		invoiceDate: wireDay(textAt(node, 'invoiceDate')),
		dueDate: wireDay(textAt(node, 'dueDate')),
		paymentTerms: termsNamed(textAt(node, 'paymentTerms')),
		...discount(node, currencyCode),
		taxCalculatedAfterDiscount: flagAt(node, 'taxCalculatedAfterDiscount') ?? false,
		taxInclusive: flagAt(node, 'taxInclusive') ?? false,
		allowPartialPayments: flagAt(node, 'allowPartialPayments') ?? false,
		shippingAmount: wireMoney(textAt(node, 'shippingAmount'), currencyCode),
		shippingTaxRate: wireDecimal(textAt(node, 'shippingTaxRate')),
		customAmountValue: wireMoney(textAt(node, 'customAmountValue'), currencyCode),
		merchantInfo: contact(at(node, 'merchantInfo')),
		billingInfo: contact(at(node, 'billingInfo')),
		shippingInfo: contact(at(node, 'shippingInfo')),
	});
	const items = listAt(node, 'itemList', 'item').map(
		(item) => compact(lineItem(item, currencyCode)) as LineItem,
	);
	return { ...fields, currencyCode, items };
}

function transactions(details: unknown, currencyCode: string): Transaction[] {
	return (['paypal', 'other'] as const).flatMap((kind) => {
		// The single element predates the list, and repeats one of its entries where both are given.
		const all = listAt(details, `${kind}Payments`, 'payment');
		return (all.length > 0 ? all : listAt(details, `${kind}Payment`)).map((node) => ({
			transactionId: textAt(node, 'transactionID') ?? null,
			viaPayPal: kind === 'paypal',
			method: kind === 'paypal' ? 'PayPal' : (methodNamed(textAt(node, 'method')) ?? null),
			amount: wireMoney(textAt(node, 'amount')?.replace(/^-/, ''), currencyCode) ?? null,
			date: wireDay(textAt(node, 'date')) ?? null,
			note: textAt(node, 'note') ?? null,
		}));
	});
}

/** When each payment in an invoice's details was made. */
export function paymentInstants(raw: unknown): string[] {
	return ['paypal', 'other']
		.flatMap((kind) => [
			...listAt(raw, 'paymentDetails', `${kind}Payments`, 'payment'),
			at(raw, 'paymentDetails', `${kind}Payment`),
		])
		.flatMap((node) => wireInstant(textAt(node, 'date')) ?? []);
}

function amountOf(list: Transaction[], currencyCode: string): Decimal | undefined {
	const amounts = list.flatMap(({ amount }) => amount ?? []);
	return list.length > 0 && amounts.length === list.length
		? formatMoney(sum(amounts), currencyCode)
		: undefined;
}

function links(reply: unknown): Pick<Invoice, 'payerViewUrl' | 'merchantViewUrl'> {
	return {
		payerViewUrl: textAt(reply, 'payerViewURL') ?? null,
		merchantViewUrl: textAt(reply, 'invoiceURL') ?? null,
	};
}

/** A create's reply names little and has no cents, so the rest is what was asked for and accepted. */
export function createdInvoice(
	receipt: Receipt,
	asked: Omit<Invoice, 'invoiceId'>,
	status: 'draft' | 'sent',
): Invoice {
	const { raw } = receipt;
	return {
		...asked,
		...receipt,
		...links(raw),
		status,
		invoiceId: textAt(raw, 'invoiceID') ?? '',
		number: textAt(raw, 'invoiceNumber') ?? null,
	};
}

export function detailedInvoice(receipt: Receipt, invoiceId: string): FullInvoice {
	const { raw } = receipt;
	const details = at(raw, 'invoiceDetails');
	const fields = invoiceFields(at(raw, 'invoice'));
	const { currencyCode } = fields;
	const payments = transactions(at(raw, 'paymentDetails'), currencyCode);
	const refunds = transactions(at(raw, 'refundDetails'), currencyCode);
	const core = {
		...wireStatus(textAt(details, 'status'), receipt.warnings),
		currencyCode,
		total: wireMoney(textAt(details, 'totalAmount'), currencyCode) ?? null,
	};
	return {
		...draftOf(fields),
		...receipt,
		...core,
		...links(raw),
		...balanceOf(core, {
			paid: amountOf(payments, currencyCode),
			refunded: amountOf(refunds, currencyCode),
		}),
		memoMark: fields.memoMark,
		invoiceId,
		fields,
		payments,
		refunds,
		dueDate: fields.dueDate ?? dueDateOf(fields),
		createdAt: wireInstant(textAt(details, 'createdDate')),
		canceledAt: textAt(details, 'canceledDate'),
		updatedAt: wireInstant(textAt(details, 'lastUpdatedDate')),
	};
}

export function summarizedInvoice(receipt: Receipt, node: unknown): Invoice {
	const currencyCode = textAt(node, 'currencyCode') ?? null;
	const core = {
		...wireStatus(textAt(node, 'status'), receipt.warnings),
		currencyCode,
		total: wireMoney(textAt(node, 'totalAmount'), currencyCode) ?? null,
	};
	return {
		...receipt,
		...core,
		...balanceOf(core),
		...links(node),
		raw: node,
		invoiceId: textAt(node, 'invoiceID') ?? '',
		number: textAt(node, 'number') ?? null,
		payerEmail: textAt(node, 'payerEmail') ?? null,
		payerName: fullName(
			textAt(node, 'billingFirstName'),
			textAt(node, 'billingLastName'),
			textAt(node, 'billingBusinessName'),
		),
		businessName: textAt(node, 'billingBusinessName'),
		invoiceDate: wireDay(textAt(node, 'invoiceDate')) ?? null,
		dueDate: wireDay(textAt(node, 'dueDate')) ?? null,
	};
}
