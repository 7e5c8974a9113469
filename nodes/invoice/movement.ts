import type { Day } from '../reading/calendar';
import type { Big } from '../vendor';
import type { Adjustment } from './adjustments';
import type { Transaction } from './model';

// One thing that has happened to an invoice's money.

export type MovementKind =
	| 'invoice'
	| 'charge'
	| 'change'
	| 'credit'
	| 'waiver'
	| 'writeOff'
	| 'cancellation'
	| 'payment'
	| 'prepayment'
	| 'returnedPayment'
	| 'refund'
	| 'reallocation';

export interface Movement extends Partial<
	Pick<Transaction, 'transactionId' | 'viaPayPal' | 'method'>
> {
	kind: MovementKind;
	/** Null where only a sum is known, as in a listing. */
	day: Day | null;
	/** Never negative. */
	amount: Big;
	/** What it adds to the debt. A refund adds nothing, because PayPal's amount due does not rise either. */
	owedChange: Big;
	/** When it happened, where PayPal says. */
	instant?: string;
	/** Of a refund: the payment that it returns, if that is known. */
	paymentId?: string;
	/** Set if it stood on the invoice from the start. */
	isOpening?: true;
	/** Set if lines that were added to the invoice show it. */
	adjustment?: Adjustment;
}
