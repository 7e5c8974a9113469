import { addDays, type Day, dayAt, daysBetween, today } from '../reading/calendar';
import type { Invoice, InvoiceFields, PaymentTerms } from './model';

/** The time zone in which PayPal keeps its calendar. */
export const PAYPAL_ZONE = 'America/Los_Angeles';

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

/** The day in the workflow's time zone, and at PayPal. */
export interface Today {
	here: Day;
	atPayPal: Day;
}

export const todayIn = (zone: string): Today => ({
	here: today(zone),
	atPayPal: today(PAYPAL_ZONE),
});

/** Negative before the due date. An invoice due on receipt was sent on its due day, so that day must be over in both places. */
export function daysPastDue(
	{ invoiceDate }: Pick<Invoice, 'invoiceDate'>,
	dueDate: Day,
	{ here, atPayPal }: Today,
): number {
	return daysBetween(dueDate, dueDate === invoiceDate && atPayPal < here ? atPayPal : here);
}

/** A month is closed once it is over both in the workflow's time zone and in California. */
export const isInClosedMonth = (day: Day | null, { here, atPayPal }: Today): boolean =>
	day !== null && [here, atPayPal].every((now) => day.slice(0, 7) < now.slice(0, 7));
