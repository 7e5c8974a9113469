// From what was last reported of an invoice, and the invoice now, to its events.
import { accountOf, daysOverdue, owedOn, sumOf, writtenOffOn } from '../../invoice/account';
import { OPEN_STATUSES } from '../../invoice/balance';
import { type EventName, eventOn, type InvoiceEvent } from '../../invoice/event';
import type { FullInvoice, Status, Transaction } from '../../invoice/model';
import { sameAmount, ZERO } from '../../invoice/money';
import { pollEventId, recordedAmong, type Watched } from '../../invoice/stored/watchState';
import type { Day } from '../../reading/calendar';
import { type Decimal, formatMoney } from '../../reading/decimals';
import type { Big } from '../../vendor';
import { type DueSteps, eventAtStep, stepOf, stepReported } from './dueSteps';

export interface PollEvent extends InvoiceEvent {
	dueDate?: Day | null;
	daysOverdue?: number;
	payerViewUrl?: string | null;
}

/** The transaction behind a change, if only one can be. */
function causeOf(transactions: Transaction[], change: Big): string | null {
	const lastDay = transactions
		.map(({ date }) => date ?? '')
		.sort()
		.at(-1);
	const alike = transactions.filter(({ amount }) => amount && change.eq(amount));
	const latest = alike.length > 1 ? alike.filter(({ date }) => date === lastDay) : alike;
	return latest.length === 1 && latest[0].date === lastDay ? latest[0].transactionId : null;
}

export function eventsSince(before: Watched, invoice: FullInvoice, steps: DueSteps): PollEvent[] {
	const {
		invoiceId,
		status,
		total,
		amountPaid,
		amountRefunded,
		amountDue,
		currencyCode,
		dueDate,
		payments,
		refunds,
	} = invoice;
	const events: PollEvent[] = [];
	const add = (
		event: EventName,
		mark: unknown[],
		amount: Decimal | null,
		transactionId: string | null = null,
		occurredAt = invoice.updatedAt,
	): PollEvent => {
		const eventId = pollEventId(invoiceId, event, mark);
		events.push(
			eventOn(invoice, {
				event,
				eventId,
				amount,
				transactionId,
				occurredAt,
				raw: invoice.raw as object,
			}),
		);
		return events[events.length - 1];
	};
	const idsOf = (all: Transaction[]): string[] =>
		all.map(({ transactionId }) => transactionId ?? '').sort();
	const becomes = (...statuses: Array<Status | null>): boolean =>
		statuses.includes(status) && !statuses.includes(before.status);

	const account = accountOf(invoice);
	const paid = sumOf(account, 'paid').minus(before.paid ?? 0);
	const writtenOff = writtenOffOn(invoice);
	// An invoice is also settled by lowering its total to what has been paid.
	const isSettledAsItIs =
		!writtenOff &&
		paid.eq(0) &&
		becomes('paid', 'markedAsPaid') &&
		sameAmount(before.refunded, '0');
	if (invoice.isViewed && before.isViewed === false) add('viewed', [], total, null, null);
	if (becomes('paymentPending')) add('paymentPending', [idsOf(payments)], null);
	if (status !== 'paymentPending' && (paid.gt(0) || isSettledAsItIs)) {
		const isInFull = !writtenOff && status !== 'partiallyPaid' && owedOn(account).eq(0);
		const unnamed = payments.some(({ transactionId }) => !transactionId)
			? Object.keys(recordedAmong(payments)).sort()
			: [];
		add(
			isInFull ? 'paid' : 'partiallyPaid',
			[amountPaid, idsOf(payments), ...unnamed],
			formatMoney(paid, currencyCode),
			causeOf(payments, paid),
		);
	}

	const refunded =
		amountRefunded === null ? ZERO : sumOf(account, 'refunded').minus(before.refunded ?? 0);
	if (refunded.gt(0))
		add(
			'refunded',
			[amountRefunded, idsOf(refunds)],
			formatMoney(refunded.neg(), currencyCode),
			causeOf(refunds, refunded),
		);
	const wasOpen = before.status === null || OPEN_STATUSES.includes(before.status);
	if (writtenOff && wasOpen && before.status !== status)
		add('writtenOff', [total], formatMoney(writtenOff, currencyCode));
	else if (becomes('canceled')) add('canceled', [], total);

	const step = stepOf(invoice, steps);
	if (step > stepReported(before, invoice)) {
		const event = add(eventAtStep(step), [dueDate, step], amountDue, null, null);
		Object.assign(event, {
			dueDate,
			daysOverdue: daysOverdue(invoice, steps.today),
			payerViewUrl: invoice.payerViewUrl,
		});
	}
	return events;
}
