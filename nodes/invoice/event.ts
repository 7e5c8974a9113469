import type { Decimal } from '../reading/decimals';

export type EventName =
	| 'paid'
	| 'partiallyPaid'
	| 'paymentPending'
	| 'paymentFailed'
	| 'refunded'
	| 'reversed'
	| 'reversalCanceled'
	| 'canceled'
	| 'created'
	| 'updated'
	| 'scheduled';

/** The one shape of an event, from IPN and from a webhook. Money going back is negative. */
export interface InvoiceEvent {
	event: EventName;
	eventId: string;
	invoiceId: string;
	number: string | null;
	deduplicationKey: string | null;
	amount: Decimal | null;
	fee: Decimal | null;
	currencyCode: string | null;
	payerEmail: string | null;
	payerName: string | null;
	transactionId: string | null;
	occurredAt: string | null;
	warnings: string[];
	raw: object;
}

/** What became of a delivery. A reason holds no personal data, so it can be logged. */
export type Verdict =
	| { kind: 'event'; event: InvoiceEvent }
	| { kind: 'ignored' | 'forged' | 'undecided' | 'tooLarge'; reason: string };
