import { AWAITING_PAYMENT } from '../../invoice/balance';
import { daysPastDue, type Today } from '../../invoice/days';
import type { EventName } from '../../invoice/event';
import type { Invoice } from '../../invoice/model';
import type { Watched } from '../../invoice/stored/watchState';

export const NOT_DUE = -1;
export const DUE_SOON = 0;

export interface DueSteps {
	today: Today;
	overdueDays: number[];
	dueSoonDays: number;
}

/** The furthest step that the invoice has reached today. */
export function stepOf(invoice: Invoice, { today, overdueDays, dueSoonDays }: DueSteps): number {
	const { status, dueDate, invoiceDate } = invoice;
	if (!dueDate || !status || !AWAITING_PAYMENT.includes(status)) return NOT_DUE;
	const days = daysPastDue(invoice, dueDate, today);
	if (days > 0) return Math.max(NOT_DUE, ...overdueDays.filter((step) => step <= days));
	// One that is due on receipt has only just been sent.
	return -days <= dueSoonDays && dueDate !== invoiceDate ? DUE_SOON : NOT_DUE;
}

/** A new due date starts the steps afresh. */
export function stepReported(before: Watched, { dueDate }: Invoice): number {
	return before.dueDate === dueDate ? before.step : NOT_DUE;
}

export const eventAtStep = (step: number): EventName => (step === DUE_SOON ? 'dueSoon' : 'overdue');
