// A recurring invoice: one bill, which PayPal sends again and again.
import type { Day } from '../reading/calendar';
import type { Decimal } from '../reading/decimals';
import type { InvoiceFields, Receipt } from './model';

export const INTERVAL_UNITS = ['day', 'week', 'month', 'year'] as const;
export const SERIES_STATUSES = ['draft', 'active', 'canceled', 'expired'] as const;
export type SeriesStatus = (typeof SERIES_STATUSES)[number];

export interface Plan {
	intervalUnit?: (typeof INTERVAL_UNITS)[number];
	intervalCount?: number;
	startDate?: Day;
	/** Unset for a series without an end. */
	totalCycles?: number;
}

export interface SeriesDraft {
	plan: Plan;
	fields: InvoiceFields;
}

export interface Series extends Receipt, SeriesDraft {
	seriesId: string;
	status: SeriesStatus | null;
	/** Of each invoice. */
	total: Decimal | null;
	nextDate: Day | null;
	completedCycles: number | null;
	createdAt: string | null;
}

/** What makes two plans bill alike. It is hashed into stored tags, so its words must not change. */
export function rhythmOf({ intervalUnit, intervalCount, totalCycles }: Plan): string {
	const interval = intervalCount === 1 ? intervalUnit : `${intervalCount} ${intervalUnit}s`;
	return `every ${interval}, ${totalCycles ? `${totalCycles} in all` : 'without end'}`;
}
