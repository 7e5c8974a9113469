import { type Day, daysBetween } from '../reading/calendar';
import { decodeEntities } from '../reading/entities';
import { daysToPay, dueDateOf, wireDay } from './days';
import { placeOfField } from './input/problems';
import type { FullInvoice, InvoiceFields, LineItem } from './model';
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
	return `${placeOfField(path)} is ${show(found)} at PayPal and ${show(asked)} here`;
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
		...LINE_WORDS.filter(
			(key) =>
				asked[key] &&
				plainWords(decodeEntities(asked[key])) !== plainWords(decodeEntities(found[key] ?? '')),
		),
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
			: [
					`the number of line items is ${found.items.length} at PayPal and ${asked.items.length} here`,
				];
	return [...differing(asked, found, keys), ...lines];
}

/** The dates of a draft that neither are the item's, nor have only moved with the calendar since it was made. */
export function editedDates(asked: InvoiceFields, draft: FullInvoice, today: Day): string[] {
	const age = daysBetween(wireDay(draft.createdAt ?? undefined) ?? today, today);
	const hasMoved = (then: Day | null, now: Day | null): boolean => {
		if (!then || !now) return then !== now;
		const shift = daysBetween(then, now);
		// The workflow's day may begin before PayPal's, or after it.
		return shift < 0 || (shift > 0 && Math.abs(shift - age) > 1);
	};
	const invoiceDate = asked.invoiceDate ?? draft.invoiceDate;
	const dueDate = dueDateOf({ ...asked, invoiceDate: invoiceDate ?? undefined });
	return [
		...(hasMoved(draft.invoiceDate, invoiceDate)
			? [describe('invoiceDate', invoiceDate, draft.invoiceDate)]
			: []),
		...(hasMoved(draft.dueDate, dueDate) ? [describe('dueDate', dueDate, draft.dueDate)] : []),
	];
}
