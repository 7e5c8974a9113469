import { wireDay, wireInstant } from '../../../invoice/days';
import { type EventName, eventOn, type InvoiceEvent } from '../../../invoice/event';
import type { Invoice, Transaction } from '../../../invoice/model';
import { sameAmount } from '../../../invoice/money';
import { addDays } from '../../../reading/calendar';
import { at, textAt } from '../../../reading/json';
import { fullInvoice } from '../replies';

const PLAIN_EVENTS = new Map<string, EventName>([
	['CREATED', 'created'],
	['UPDATED', 'updated'],
	['SCHEDULED', 'scheduled'],
	['REFUNDED', 'refunded'],
	['CANCELLED', 'canceled'],
]);

/** PayPal says PAID for any payment. Only a status that proves it makes ours `paid`. */
function paymentEvent({ status, amountDue }: Invoice): EventName {
	if (status === 'paid' || status === 'markedAsPaid')
		return sameAmount(amountDue, '0') ? 'paid' : 'partiallyPaid';
	return status === 'partiallyPaid' ? 'partiallyPaid' : 'paymentPending';
}

/**
 * The event does not name its transaction, and PayPal orders them by day alone. A recorded one can
 * have any date, so of several only the sole one around the event's own day can be told apart.
 */
function causeOf(transactions: Transaction[], occurredAt: string | null): Transaction | undefined {
	if (transactions.length === 1) return transactions[0];
	const day = occurredAt && wireDay(occurredAt);
	const recent = transactions.filter(({ date }) => !day || !date || date >= day);
	return day && recent.length === 1 && recent[0].date && recent[0].date <= addDays(day, 1)
		? recent[0]
		: undefined;
}

/** The invoice event in a delivery, if it holds one. */
export function webhookEvent(delivery: object): InvoiceEvent | undefined {
	const type = /^INVOICING\.INVOICE\.(\w+)$/.exec(textAt(delivery, 'event_type') ?? '')?.[1] ?? '';
	const invoice = fullInvoice({
		raw: at(delivery, 'resource', 'invoice') ?? at(delivery, 'resource'),
		correlationId: null,
		warnings: [],
	});
	const event = type === 'PAID' ? paymentEvent(invoice) : PLAIN_EVENTS.get(type);
	const eventId = textAt(delivery, 'id');
	if (!event || !eventId || !invoice.invoiceId) return undefined;

	const transactions =
		type === 'PAID' ? invoice.payments : type === 'REFUNDED' ? invoice.refunds : undefined;
	const occurredAt = wireInstant(textAt(delivery, 'create_time'));
	const transaction = causeOf(transactions ?? [], occurredAt);
	const amount = transactions ? (transaction?.amount ?? null) : invoice.total;
	return eventOn(invoice, {
		event,
		eventId,
		amount: amount && event === 'refunded' ? `-${amount}` : amount,
		transactionId: transaction?.transactionId ?? null,
		occurredAt,
		raw: delivery,
	});
}
