import type { Decimal } from '../reading/decimals';
import type { Dispute } from './disputes';
import type { FullInvoice, Invoice, InvoiceFields, Transaction } from './model';
import { ZERO } from './money';
import { partOf } from './sale/parts';
import { paymentSourceOf, type PaymentSource } from './stored/marks';
import { dealKeyOf, orderInKey, type OrderName } from './stored/orderKey';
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
	| 'writtenOff'
	| 'created'
	| 'updated'
	| 'scheduled'
	| 'overdue'
	| 'dueSoon'
	| 'viewed'
	| 'disputeOpened'
	| 'disputeResolved';

/** On REST these need PayPal's Disputes feature. */
export const DISPUTE_EVENTS: EventName[] = ['disputeOpened', 'disputeResolved', 'reversed'];

/** Whether a trigger on a credential wants this event. With none chosen it wants all but those that cost more. */
export function isChosen(event: EventName, chosen: EventName[]): boolean {
	return chosen.length > 0
		? chosen.includes(event)
		: event !== 'viewed' && !DISPUTE_EVENTS.includes(event);
}

/** The one shape of an event, from IPN, a webhook or a poll. Money going back is negative. */
export interface InvoiceEvent {
	event: EventName;
	eventId: string;
	invoiceId: string;
	number: string | null;
	deduplicationKey: string | null;
	/** The key of the whole deal, which a deposit and its final invoice share. */
	dealKey: string | null;
	part: ReturnType<typeof partOf>;
	order: OrderName | null;
	seriesId: string | null;
	amount: Decimal | null;
	fee: Decimal | null;
	/** The invoice's total, and what is still due on it. IPN gives neither. */
	total: Decimal | null;
	amountDue: Decimal | null;
	currencyCode: string | null;
	payerEmail: string | null;
	payerName: string | null;
	transactionId: string | null;
	/** Of a payment: where it came from. Null where that is not known, or no money came. */
	paymentSource: PaymentSource | null;
	occurredAt: string | null;
	warnings: string[];
	raw: object;
	dispute?: Dispute;
}

export const namesIn = (
	key: string | null,
	fields?: InvoiceFields,
): Pick<InvoiceEvent, 'deduplicationKey' | 'dealKey' | 'part' | 'order'> => ({
	deduplicationKey: key,
	dealKey: key && dealKeyOf(key),
	part: partOf(key, fields),
	order: orderInKey(key),
});

/** An event does not always name its payment. Then only what all of them have in common is sure. */
export function paymentSourceIn(
	payments: Transaction[],
	{ event, amount, transactionId }: Pick<InvoiceEvent, 'event' | 'amount' | 'transactionId'>,
): PaymentSource | null {
	if ((event !== 'paid' && event !== 'partiallyPaid') || (amount !== null && ZERO.eq(amount)))
		return null;
	const [source = null, ...others] = new Set(
		payments
			.filter((each) => each.transactionId === (transactionId ?? each.transactionId))
			.map(paymentSourceOf),
	);
	return others.length === 0 ? source : null;
}

/** What an event takes from its invoice. */
export function eventOn(
	invoice: Invoice & Partial<FullInvoice>,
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
		...namesIn(keyOf(invoice), invoice.fields),
		seriesId: invoice.seriesId ?? null,
		amount,
		fee: null,
		total: invoice.total,
		amountDue: invoice.amountDue,
		currencyCode,
		payerEmail,
		payerName,
		transactionId,
		paymentSource: paymentSourceIn(invoice.payments ?? [], facts),
		occurredAt,
		warnings,
		raw,
	};
}

/** The event without the key, for an invoice that is a copy or may be one. */
export const withoutKey = <T extends InvoiceEvent>(event: T): T => ({
	...event,
	...namesIn(null),
});

/** What else a delivery means, for a trigger that has not chosen its first meaning. */
export type OtherEvent = Pick<InvoiceEvent, 'event' | 'eventId' | 'amount'>;

/** What became of a delivery. A reason holds no personal data, so it can be logged. */
export type Verdict =
	| { kind: 'event'; event: InvoiceEvent; otherwise?: OtherEvent[] }
	| { kind: 'ignored' | 'forged' | 'undecided' | 'tooLarge'; reason: string };

/** What can be said of an event that one of these payments or refunds has caused. */
export function causedBy(
	event: EventName,
	[first, ...others]: Transaction[],
): Pick<InvoiceEvent, 'amount' | 'transactionId'> {
	const amount =
		first && others.every((other) => other.amount === first.amount) ? first.amount : null;
	return {
		amount: amount && event === 'refunded' ? `-${amount}` : amount,
		transactionId: first && others.length === 0 ? first.transactionId : null,
	};
}
