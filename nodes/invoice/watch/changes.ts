// From what was last reported of an invoice, and the invoice now, to its events.
import { daysBetween, type Day } from '../../reading/calendar';
import { formatMoney, type Decimal } from '../../reading/decimals';
import { Big } from '../../vendor';
import { AWAITING_PAYMENT, daysOverdue } from '../balance';
import { eventOn, type EventName, type InvoiceEvent } from '../event';
import type { FullInvoice, Invoice, Status, Transaction } from '../model';
import { sameAmount, sum, ZERO } from '../money';
import { shortHash } from '../numbers';
import type { Watched } from './state';

export const NOT_DUE = -1;
export const DUE_SOON = 0;

export interface DueSteps {
	/** In the workflow's time zone. */
	today: Day;
	overdueDays: number[];
	dueSoonDays: number;
}

export interface PollEvent extends InvoiceEvent {
	dueDate?: Day | null;
	daysOverdue?: number;
	payerViewUrl?: string | null;
}

/** The furthest step that the invoice has reached today. */
export function stepOf(invoice: Invoice, { today, overdueDays, dueSoonDays }: DueSteps): number {
	const { status, dueDate, invoiceDate } = invoice;
	if (!dueDate || !status || !AWAITING_PAYMENT.includes(status)) return NOT_DUE;
	const days = daysBetween(dueDate, today);
	if (days > 0) return Math.max(NOT_DUE, ...overdueDays.filter((step) => step <= days));
	// One that is due on receipt has only just been sent.
	return -days <= dueSoonDays && dueDate !== invoiceDate ? DUE_SOON : NOT_DUE;
}

/** A new due date starts the steps afresh. */
export function stepReported(before: Watched, { dueDate }: Invoice): number {
	return before.dueDate === dueDate ? before.step : NOT_DUE;
}

export const eventAtStep = (step: number): EventName => (step === DUE_SOON ? 'dueSoon' : 'overdue');

/** The invoice as it now stands, with nothing left to report. */
export function watched(
	invoice: Invoice,
	steps: DueSteps,
	changedOn: Day,
	before?: Watched,
): Watched {
	const { status, amountPaid, amountRefunded, dueDate } = invoice;
	// A pending payment counts once it has arrived, though PayPal may count it in before.
	const mayCountPending =
		status === 'paymentPending' &&
		(before ?? sameAmount(amountPaid ?? invoice.total, invoice.total));
	const paid = mayCountPending ? (before?.paid ?? '0') : amountPaid;
	const step = Math.max(stepOf(invoice, steps), before ? stepReported(before, invoice) : NOT_DUE);
	return {
		status,
		paid: paid ?? before?.paid ?? null,
		refunded: amountRefunded ?? before?.refunded ?? null,
		dueDate,
		step,
		changedOn,
	};
}

/** What an invoice that was not being watched is compared with. An old one was settled when last seen. */
export function unwatched(
	{ amountPaid, status }: Invoice,
	isNew: boolean,
	changedOn: Day,
): Watched {
	return {
		status: isNew ? 'draft' : status,
		paid: isNew ? '0' : amountPaid,
		refunded: '0',
		dueDate: null,
		step: NOT_DUE,
		changedOn,
	};
}

/** Where stock was taken without an invoice's amounts, its transactions up to that day stand in. */
export function withAmounts(before: Watched, { payments, refunds }: FullInvoice): Watched {
	const upToThen = (all: Transaction[]): Decimal =>
		sum(
			all.flatMap(({ amount, date }) => (amount && (date ?? '') <= before.changedOn ? amount : [])),
		).toFixed();
	return {
		...before,
		paid: before.paid ?? upToThen(payments),
		refunded: before.refunded ?? upToThen(refunds),
	};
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
		// Made from where the invoice has got to, so the same whichever poll reports it.
		const eventId = `${invoiceId}:${event}:${shortHash(JSON.stringify(mark), 10)}`;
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

	const paid = amountPaid === null ? ZERO : new Big(amountPaid).minus(before.paid ?? 0);
	// An invoice is also settled by lowering its total to what has been paid.
	const isSettledAsItIs =
		paid.eq(0) && becomes('paid', 'markedAsPaid') && sameAmount(before.refunded, '0');
	if (becomes('paymentPending')) add('paymentPending', [idsOf(payments)], null);
	if (status !== 'paymentPending' && (paid.gt(0) || isSettledAsItIs)) {
		const isInFull =
			status !== 'partiallyPaid' && (total === null || new Big(amountPaid ?? 0).gte(total));
		add(
			isInFull ? 'paid' : 'partiallyPaid',
			[amountPaid, idsOf(payments)],
			formatMoney(paid, currencyCode),
			causeOf(payments, paid),
		);
	}

	const refunded =
		amountRefunded === null ? ZERO : new Big(amountRefunded).minus(before.refunded ?? 0);
	if (refunded.gt(0))
		add(
			'refunded',
			[amountRefunded, idsOf(refunds)],
			formatMoney(refunded.neg(), currencyCode),
			causeOf(refunds, refunded),
		);
	if (becomes('canceled')) add('canceled', [], total);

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
