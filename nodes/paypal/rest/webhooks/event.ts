import { wireInstant } from '../../../invoice/days';
import type { EventName, InvoiceEvent } from '../../../invoice/event';
import type { Invoice, Transaction } from '../../../invoice/model';
import { sameAmount } from '../../../invoice/money';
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

function latest(transactions: Transaction[]): Transaction | undefined {
	return transactions.reduce<Transaction | undefined>(
		(last, next) => ((last?.date ?? '') > (next.date ?? '') ? last : next),
		undefined,
	);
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
	const transaction = latest(transactions ?? []);
	const amount = transactions ? (transaction?.amount ?? null) : invoice.total;
	return {
		event,
		eventId,
		invoiceId: invoice.invoiceId,
		number: invoice.number,
		amount: amount && event === 'refunded' ? `-${amount}` : amount,
		fee: null,
		currencyCode: invoice.currencyCode,
		payerEmail: invoice.payerEmail,
		payerName: invoice.payerName,
		transactionId: transaction?.transactionId ?? null,
		occurredAt: wireInstant(textAt(delivery, 'create_time')),
		raw: delivery,
	};
}
