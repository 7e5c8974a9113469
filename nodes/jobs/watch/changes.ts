// From what was last reported of an invoice, and the invoice now, to its events.
import { type Account, accountOf, daysOverdue } from '../../invoice/account';
import { isAt, OPEN_STATUSES } from '../../invoice/balance';
import { type EventName, eventOn, type InvoiceEvent } from '../../invoice/event';
import type { FullInvoice, Transaction } from '../../invoice/model';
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

/** An event, with what makes its ID its own. */
interface Change {
	event: EventName;
	mark: unknown[];
	amount: Decimal | null;
	transactionId?: string | null;
}

const idsOf = (all: Transaction[]): string[] =>
	all.map(({ transactionId }) => transactionId ?? '').sort();

function paymentChanges(before: Watched, invoice: FullInvoice, account: Account): Change[] {
	const { status, amountPaid, currencyCode, payments } = invoice;
	if (status === 'paymentPending')
		return before.status === status
			? []
			: [{ event: status, mark: [idsOf(payments)], amount: null }];
	const paid = account.paid.minus(before.paid ?? 0);
	// An invoice is also settled by lowering its total to what has been paid.
	const isSettledAsItIs =
		!account.isBadDebt &&
		paid.eq(0) &&
		isAt(status, 'paid') &&
		!isAt(before.status, 'paid') &&
		sameAmount(before.refunded, '0');
	if (paid.lte(0) && !isSettledAsItIs) return [];
	const isSettled = !account.isBadDebt && status !== 'partiallyPaid' && account.owed.eq(0);
	const unnamed = payments.some(({ transactionId }) => !transactionId)
		? Object.keys(recordedAmong(payments)).sort()
		: [];
	return [
		{
			event: isSettled ? 'paid' : 'partiallyPaid',
			mark: [amountPaid, idsOf(payments), ...unnamed],
			amount: formatMoney(paid, currencyCode),
			transactionId: causeOf(payments, paid),
		},
	];
}

function refundChanges(
	before: Watched,
	{ amountRefunded, refunds, currencyCode }: FullInvoice,
	account: Account,
): Change[] {
	const refunded = amountRefunded === null ? ZERO : account.refunded.minus(before.refunded ?? 0);
	const amount = formatMoney(refunded.neg(), currencyCode);
	return refunded.gt(0)
		? [
				{
					event: 'refunded',
					mark: [amountRefunded, idsOf(refunds)],
					amount,
					transactionId: causeOf(refunds, refunded),
				},
			]
		: [];
}

function endChanges(
	before: Watched,
	{ status, total, currencyCode }: FullInvoice,
	{ writtenOff }: Account,
): Change[] {
	if (before.status === status) return [];
	if (writtenOff && (before.status === null || OPEN_STATUSES.includes(before.status)))
		return [{ event: 'writtenOff', mark: [total], amount: formatMoney(writtenOff, currencyCode) }];
	return status === 'canceled' ? [{ event: 'canceled', mark: [], amount: total }] : [];
}

export function eventsSince(before: Watched, invoice: FullInvoice, steps: DueSteps): PollEvent[] {
	const { invoiceId, total, amountDue, dueDate, payerViewUrl } = invoice;
	const eventOf = (
		{ event, mark, amount, transactionId = null }: Change,
		occurredAt: string | null,
	): PollEvent =>
		eventOn(invoice, {
			event,
			eventId: pollEventId(invoiceId, event, mark),
			amount,
			transactionId,
			occurredAt,
			raw: invoice.raw as object,
		});

	const account = accountOf(invoice);
	const events = [paymentChanges, refundChanges, endChanges]
		.flatMap((changes) => changes(before, invoice, account))
		.map((change) => eventOf(change, invoice.updatedAt));
	if (invoice.isViewed && before.isViewed === false)
		events.unshift(eventOf({ event: 'viewed', mark: [], amount: total }, null));
	const step = stepOf(invoice, steps);
	if (step > stepReported(before, invoice))
		events.push({
			...eventOf({ event: eventAtStep(step), mark: [dueDate, step], amount: amountDue }, null),
			dueDate,
			daysOverdue: daysOverdue(invoice, steps.today),
			payerViewUrl,
		});
	return events;
}
