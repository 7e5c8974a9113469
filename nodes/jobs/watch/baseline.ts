// What an invoice is compared with at the next poll.
import type { FullInvoice, Invoice, Transaction } from '../../invoice/model';
import { sameAmount, sum } from '../../invoice/money';
import { recordedOn, type Watched } from '../../invoice/stored/watchState';
import type { Day } from '../../reading/calendar';
import type { Decimal } from '../../reading/decimals';
import { Big } from '../../vendor';
import { type DueSteps, NOT_DUE, stepOf, stepReported } from './dueSteps';

/** The invoice as it now stands, with nothing left to report. */
export function watched(
	invoice: Invoice | FullInvoice,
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
		recorded: 'payments' in invoice ? recordedOn(invoice) : before?.recorded,
		isViewed: before?.isViewed || (invoice.isViewed ?? before?.isViewed),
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
		isViewed: isNew ? false : undefined,
	};
}

/** What was paid before, without the recorded payments that have been removed since, as a cheque that bounced is. */
function stillPaid({ paid, recorded, status }: Watched, invoice: FullInvoice): Decimal | null {
	const now = recordedOn(invoice);
	// All of it was recorded, so at most what is recorded now is left of it.
	if (
		!recorded &&
		status === 'markedAsPaid' &&
		invoice.payments.some(({ viaPayPal }) => viaPayPal) &&
		Object.keys(now).length === 0
	)
		return '0';
	const removed = Object.entries(recorded ?? {}).flatMap(([mark, amount]) =>
		mark in now ? [] : amount,
	);
	return paid && new Big(paid).minus(sum(removed)).toFixed();
}

/** Where stock was taken without an invoice's amounts, its transactions up to that day stand in. */
export function withAmounts(before: Watched, invoice: FullInvoice): Watched {
	const { payments, refunds } = invoice;
	const upToThen = (all: Transaction[]): Decimal =>
		sum(
			all.flatMap(({ amount, date }) => (amount && (date ?? '') <= before.changedOn ? amount : [])),
		).toFixed();
	return {
		...before,
		paid: stillPaid(before, invoice) ?? upToThen(payments),
		refunded: before.refunded ?? upToThen(refunds),
	};
}
