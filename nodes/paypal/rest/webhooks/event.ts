import { accountOf } from '../../../invoice/account';
import { wireDay, wireInstant } from '../../../invoice/days';
import { causedBy, type EventName, eventOn, type OtherEvent } from '../../../invoice/event';
import type { FullInvoice, Invoice, Transaction } from '../../../invoice/model';
import { sameAmount, ZERO } from '../../../invoice/money';
import { addDays } from '../../../reading/calendar';
import { formatMoney } from '../../../reading/decimals';
import { at, textAt } from '../../../reading/json';
import type { Big } from '../../../vendor';
import type { Delivered } from '../../gateway';
import { readDispute } from '../disputes';
import { paymentLinkedBy } from '../links';
import { fullInvoice, money } from '../replies';
import { PAYPAL_EVENTS } from './registration';

const PLAIN_EVENTS = new Map<string, EventName>([
	['CREATED', 'created'],
	['UPDATED', 'updated'],
	['SCHEDULED', 'scheduled'],
	['REFUNDED', 'refunded'],
	['CANCELLED', 'canceled'],
]);

/** PayPal says PAID for any payment. Only a status that proves it makes ours `paid`. */
function paymentEvent(invoice: Invoice): EventName {
	const { status, amountDue } = invoice;
	if (accountOf(invoice).isBadDebt) return 'partiallyPaid';
	if (status === 'paid' || status === 'markedAsPaid')
		return sameAmount(amountDue, '0') ? 'paid' : 'partiallyPaid';
	return status === 'partiallyPaid' ? 'partiallyPaid' : 'paymentPending';
}

/** The event does not name its transaction, and PayPal orders them by day alone. These are the ones that it could mean. */
function possibleCauses(transactions: Transaction[], occurredAt: string | null): Transaction[] {
	const day = occurredAt && wireDay(occurredAt);
	const recent = transactions.filter(({ date }) => !day || !date || date >= day);
	// A recorded one can have any date.
	return day && recent.length > 0 && recent.every(({ date }) => date && date <= addDays(day, 1))
		? recent
		: transactions;
}

/** Its resource is the reversal, which links to its payment, or else the payment itself. */
function reversalIn(delivery: object, eventId: string): Delivered {
	const resource = at(delivery, 'resource');
	const paymentId = paymentLinkedBy(resource) ?? textAt(resource, 'id') ?? '';
	const amount = money(resource, 'amount')?.replace(/^-/, '');
	return {
		facts: {
			event: 'reversed',
			eventId,
			amount: amount ? `-${amount}` : null,
			transactionId: paymentId,
			occurredAt: wireInstant(textAt(delivery, 'create_time')),
			raw: delivery,
		},
		payment: {
			paymentId,
			invoiceNumber: textAt(resource, 'invoice_id'),
			amount,
			currencyCode: textAt(resource, 'amount', 'currency_code'),
		},
	};
}

export function deliveredIn(delivery: object): Delivered | undefined {
	const [type, eventId] = [textAt(delivery, 'event_type'), textAt(delivery, 'id')];
	if (!eventId) return undefined;
	if (type === PAYPAL_EVENTS.reversed) return reversalIn(delivery, eventId);
	const event = (['disputeOpened', 'disputeResolved'] as const).find(
		(name) => PAYPAL_EVENTS[name] === type,
	);
	return event
		? { facts: { event, eventId, raw: delivery }, read: readDispute(at(delivery, 'resource')) }
		: invoiceEventIn(delivery, eventId);
}

/** How an adjustment has ended the invoice. PayPal may tell that twice, as an update and as paid, so these IDs are the invoice's own. */
function endingsOf(invoice: FullInvoice, type: string, occurredAt: string | null): OtherEvent[] {
	if (!['UPDATED', 'CANCELLED', 'PAID'].includes(type)) return [];
	const { isSettledByAdjustment, writtenOff } = accountOf(invoice);
	const ending = (event: EventName, amount: Big): OtherEvent => ({
		event,
		eventId: `${invoice.invoiceId}:${event}:${invoice.total}`,
		amount: formatMoney(amount, invoice.currencyCode),
	});
	// PayPal may call it paid when the total comes down. That is a payment only if one is as new as the event.
	const isPayment =
		type === 'PAID' &&
		invoice.payments.some(
			({ date }) => !date || date >= addDays(wireDay(occurredAt ?? undefined) ?? date, -1),
		);
	return [
		...(isSettledByAdjustment ? [ending('paid', ZERO)] : []),
		...(writtenOff && !isPayment ? [ending('writtenOff', writtenOff)] : []),
	];
}

function invoiceEventIn(delivery: object, eventId: string): Delivered | undefined {
	const type = /^INVOICING\.INVOICE\.(\w+)$/.exec(textAt(delivery, 'event_type') ?? '')?.[1] ?? '';
	const invoice = fullInvoice({
		raw: at(delivery, 'resource', 'invoice') ?? at(delivery, 'resource'),
		correlationId: null,
		warnings: [],
	});
	const event = type === 'PAID' ? paymentEvent(invoice) : PLAIN_EVENTS.get(type);
	if (!event || !invoice.invoiceId) return undefined;

	const transactions =
		type === 'PAID' ? invoice.payments : type === 'REFUNDED' ? invoice.refunds : undefined;
	const occurredAt = wireInstant(textAt(delivery, 'create_time'));
	const [ending, ...otherwise] = endingsOf(invoice, type, occurredAt);
	if (ending)
		return {
			invoice,
			facts: eventOn(invoice, { ...ending, transactionId: null, occurredAt, raw: delivery }),
			otherwise:
				ending.event === 'paid' && type === 'UPDATED'
					? [...otherwise, { event, eventId, amount: invoice.total }]
					: otherwise,
		};
	const causes = transactions && possibleCauses(transactions, occurredAt);
	const facts = eventOn(invoice, {
		event,
		eventId,
		occurredAt,
		raw: delivery,
		...(causes ? causedBy(event, causes) : { amount: invoice.total, transactionId: null }),
	});
	return { facts, invoice, causes };
}
