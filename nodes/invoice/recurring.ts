// A recurring invoice: one bill, which PayPal sends again and again.
import type { Day } from '../reading/calendar';
import type { Decimal } from '../reading/decimals';
import type { InvoiceFields, Receipt } from './model';

export const INTERVAL_UNITS = ['day', 'week', 'month', 'year'] as const;
export const RECURRING_STATUSES = ['draft', 'active', 'canceled', 'expired'] as const;
export type RecurringStatus = (typeof RECURRING_STATUSES)[number];

export interface Plan {
	intervalUnit?: (typeof INTERVAL_UNITS)[number];
	intervalCount?: number;
	startDate?: Day;
	/** Unset if it never ends. */
	totalCycles?: number;
}

export interface RecurringDraft {
	plan: Plan;
	fields: InvoiceFields;
}

export interface RecurringInvoice extends Receipt, RecurringDraft {
	seriesId: string;
	status: RecurringStatus | null;
	/** Of each invoice. */
	total: Decimal | null;
	nextDate: Day | null;
	completedCycles: number | null;
	createdAt: string | null;
}
