import { daysToPay } from './days';
import type { InvoiceFields, LineItem } from './model';
import { sameAmount } from './money';
import {
	INVOICE_AMOUNTS,
	INVOICE_WORDS,
	LINE_AMOUNTS,
	LINE_WORDS,
	plainWords,
	SWITCHES,
} from './stored/fingerprint';
import { totalOf } from './totals';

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
		...LINE_WORDS.filter((key) => asked[key] && plainWords(asked[key]) !== plainWords(found[key])),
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
		...INVOICE_WORDS.filter(
			(key) => asked[key] && plainWords(asked[key]) !== plainWords(found[key]),
		),
		...INVOICE_AMOUNTS.filter((key) => !sameAmount(asked[key], found[key])),
		...switches.filter((key) => Boolean(asked[key]) !== Boolean(found[key])),
	];
	const lines =
		asked.items.length === found.items.length
			? asked.items.flatMap((item, index) => lineDifferences(item, found.items[index], index))
			: [describe('the number of line items', asked.items.length, found.items.length)];
	return [...differing(asked, found, keys), ...lines];
}
