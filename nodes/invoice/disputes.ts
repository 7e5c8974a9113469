// Money that a payer, or their bank, asks to have back.
import { DAY_MS } from '../reading/calendar';
import type { Decimal } from '../reading/decimals';
import type { Big } from '../vendor';
import { sum } from './money';

export interface Dispute {
	disputeId: string;
	status: 'open' | 'resolved';
	/** In PayPal's words, such as MERCHANDISE_OR_SERVICE_NOT_RECEIVED. */
	reason: string | null;
	amount: Decimal | null;
	currencyCode: string | null;
	/** Null while it is open, and where PayPal's outcome names no winner. */
	wonBy: 'merchant' | 'payer' | null;
	outcome: string | null;
	/** What went back to the payer. */
	amountReturned: Decimal | null;
	openedAt: string | null;
	updatedAt: string | null;
}

/** What a dispute or a reversal says of its payment. Other sales have invoice numbers too, so only the ID proves an invoice. */
export interface PaymentReference {
	paymentId: string;
	invoiceNumber?: string;
	amount?: Decimal;
	currencyCode?: string;
}

/** A listing names no payments and no outcome. */
export interface ReadDispute {
	dispute: Dispute;
	payments: PaymentReference[];
	raw: object;
}

export function chargedBack(disputes: Dispute[] = []): Big {
	return sum(disputes.flatMap(({ amountReturned }) => amountReturned ?? []));
}

/** A day less than PayPal's limit, as two clocks differ. */
export const DISPUTES_REACH_MS = 179 * DAY_MS;
