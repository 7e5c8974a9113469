import type { Decimal } from '../reading/decimals';
import type { Invoice } from './model';
import { keyOf } from './stored/tag';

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
	| 'scheduled'
	| 'overdue'
	| 'dueSoon';

/** The one shape of an event, from IPN, a webhook or a poll. Money going back is negative. */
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

/** What an event takes from its invoice. */
export function eventOn(
	invoice: Invoice,
	facts: Pick<
		InvoiceEvent,
		'event' | 'eventId' | 'amount' | 'transactionId' | 'occurredAt' | 'raw'
	>,
): InvoiceEvent {
	const { invoiceId, number, currencyCode, payerEmail, payerName, warnings } = invoice;
	const { event, eventId, amount, transactionId, occurredAt, raw } = facts;
	return {
		event,
		eventId,
		invoiceId,
		number,
		deduplicationKey: keyOf(invoice),
		amount,
		fee: null,
		currencyCode,
		payerEmail,
		payerName,
		transactionId,
		occurredAt,
		warnings,
		raw,
	};
}

/** What became of a delivery. A reason holds no personal data, so it can be logged. */
export type Verdict =
	| { kind: 'event'; event: InvoiceEvent }
	| { kind: 'ignored' | 'forged' | 'undecided' | 'tooLarge'; reason: string };
