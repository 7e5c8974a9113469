import { daysToPay } from './days';
import type { InvoiceFields, LineItem } from './model';
import { sameAmount } from './money';

const INVOICE_AMOUNTS = [
	'discountPercent',
	'discountAmount',
	'shippingAmount',
	'shippingTaxRate',
	'customAmountValue',
] as const;
const LINE_AMOUNTS = [
	'quantity',
	'unitPrice',
	'discountPercent',
	'discountAmount',
	'taxRate',
] as const;
const SWITCHES = ['taxInclusive', 'taxCalculatedAfterDiscount'] as const;
// Compared only when asked for, because PayPal fills in its own where the user gave none.
const INVOICE_WORDS = [
	'payerEmail',
	'currencyCode',
	'invoiceDate',
	'note',
	'terms',
	'reference',
] as const;
const LINE_WORDS = ['name', 'description', 'date'] as const;

const plain = (text = ''): string => text.replace(/\s+/g, ' ').trim().toLowerCase();

function describe(path: string, asked: unknown, found: unknown): string {
	const show = (value: unknown): string => JSON.stringify(value)?.slice(0, 80) ?? 'not set';
	return `${path} is ${show(found)} there and ${show(asked)} here`;
}

function differing<T>(
	asked: T,
	found: T,
	keys: ReadonlyArray<keyof T & string>,
	prefix = '',
): string[] {
	return keys.map((key) => describe(prefix + key, asked[key], found[key]));
}

function lineDifferences(asked: LineItem, found: LineItem, index: number): string[] {
	const keys = [
		...LINE_WORDS.filter((key) => asked[key] && plain(asked[key]) !== plain(found[key])),
		...LINE_AMOUNTS.filter((key) => !sameAmount(asked[key], found[key])),
	];
	return differing(asked, found, keys, `items[${index}].`);
}

/** How an invoice at PayPal differs from the one asked for in what the payer is told to pay. */
export function billingDifferences(asked: InvoiceFields, found: InvoiceFields): string[] {
	const due =
		daysToPay(asked.paymentTerms) === undefined && asked.dueDate ? 'dueDate' : 'paymentTerms';
	const words = [...INVOICE_WORDS, due] as const;
	const keys = [
		...words.filter((key) => asked[key] && plain(asked[key]) !== plain(found[key])),
		...INVOICE_AMOUNTS.filter((key) => !sameAmount(asked[key], found[key])),
		...SWITCHES.filter((key) => Boolean(asked[key]) !== Boolean(found[key])),
	];
	const lines =
		asked.items.length === found.items.length
			? asked.items.flatMap((item, index) => lineDifferences(item, found.items[index], index))
			: [describe('the number of line items', asked.items.length, found.items.length)];
	return [...differing(asked, found, keys), ...lines];
}
