import type { Decimal } from '../reading/decimals';
import { Big } from '../vendor';
import { daysToPay } from './days';
import type { InvoiceFields, LineItem } from './model';
import { sameAmount } from './money';
import { shortHash } from './numbers';
import { totalOf } from './totals';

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
const INVOICE_WORDS = ['payerEmail', 'currencyCode', 'note', 'terms', 'reference'] as const;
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

/** How an invoice's dates and terms at PayPal differ from the ones asked for. */
export function dateDifferences(asked: InvoiceFields, found: InvoiceFields): string[] {
	const due =
		daysToPay(asked.paymentTerms) === undefined && asked.dueDate ? 'dueDate' : 'paymentTerms';
	return differing(
		asked,
		found,
		(['invoiceDate', due] as const).filter((key) => asked[key] && asked[key] !== found[key]),
	);
}

/** How an invoice at PayPal differs from the one asked for in what the payer is told to pay. */
export function billingDifferences(asked: InvoiceFields, found: InvoiceFields): string[] {
	// Versions differ in a switch's default, which is no matter where it changes no amount.
	const switches = sameAmount(totalOf(asked), totalOf(found)) ? [] : SWITCHES;
	const keys = [
		...INVOICE_WORDS.filter((key) => asked[key] && plain(asked[key]) !== plain(found[key])),
		...INVOICE_AMOUNTS.filter((key) => !sameAmount(asked[key], found[key])),
		...switches.filter((key) => Boolean(asked[key]) !== Boolean(found[key])),
	];
	const lines =
		asked.items.length === found.items.length
			? asked.items.flatMap((item, index) => lineDifferences(item, found.items[index], index))
			: [describe('the number of line items', asked.items.length, found.items.length)];
	return [...differing(asked, found, keys), ...lines];
}

/** A short hash of what `billingDifferences` compares, and of whatever else defines the bill. */
export function fingerprintOf(fields: InvoiceFields, ...more: unknown[]): string {
	const amount = (value?: Decimal): string => new Big(value ?? 0).toFixed();
	const lines = fields.items.map((item) => [
		...LINE_WORDS.map((key) => plain(item[key])),
		...LINE_AMOUNTS.map((key) => amount(item[key])),
	]);
	const rest = [
		...INVOICE_WORDS.map((key) => plain(fields[key])),
		...INVOICE_AMOUNTS.map((key) => amount(fields[key])),
		...SWITCHES.map((key) => Boolean(fields[key])),
	];
	return shortHash(JSON.stringify([lines, rest, more]), 8);
}
