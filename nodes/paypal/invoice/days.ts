import { DateTime } from 'luxon';
import type { Day, InvoiceFields, PaymentTerms } from './model';

/** The time zone in which PayPal keeps its calendar. */
export const PAYPAL_ZONE = 'America/Los_Angeles';

const DAY_MS = 86_400_000;

export function dayAt(epochMs: number, zone: string): Day {
	return DateTime.fromMillis(epochMs, { zone }).toISODate() ?? '';
}

export function today(zone: string): Day {
	return dayAt(Date.now(), zone);
}

export function addDays(day: Day, days: number): Day {
	return new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);
}

export function daysBetween(from: Day, to: Day): number {
	return (Date.parse(to) - Date.parse(from)) / DAY_MS;
}

/** A clock time on a day in a zone, as ISO 8601 with that zone's offset. */
export function instantOn(day: Day, time: string, zone: string): string {
	return DateTime.fromISO(`${day}T${time}`, { zone }).toISO({ suppressMilliseconds: true }) ?? '';
}

/** An instant from one of PayPal's messages as ISO 8601 in UTC, or null if it holds none. */
export function wireInstant(text: string | undefined): string | null {
	const epochMs = Date.parse(text ?? '');
	return Number.isNaN(epochMs) ? null : new Date(epochMs).toISOString();
}

/** PayPal's calendar day of a date or instant in one of its messages. */
export function wireDay(text: string | undefined): Day | undefined {
	if (!text || !/^\d{4}-\d{2}-\d{2}/.test(text)) return undefined;
	// A date alone, or a time in Pacific's offset, names its day outright.
	const isForeignInstant = /T.*(Z|\+\d\d:?\d\d|-(?!0[78]:?00)\d\d:?\d\d)$/.test(text);
	return isForeignInstant ? dayAt(Date.parse(text), PAYPAL_ZONE) : text.slice(0, 10);
}

/** How many days after the invoice date these terms fall due, if they count days. */
export function daysToPay(terms: PaymentTerms | undefined): number | undefined {
	if (terms === 'DueOnReceipt') return 0;
	return terms?.startsWith('Net') ? Number(terms.slice(3)) : undefined;
}

/** The due date as far as the fields fix it; without an invoice date PayPal picks the day. */
export function dueDateOf(fields: InvoiceFields): Day | null {
	const days = daysToPay(fields.paymentTerms);
	if (days === undefined) return fields.dueDate ?? null;
	return fields.invoiceDate ? addDays(fields.invoiceDate, days) : null;
}
