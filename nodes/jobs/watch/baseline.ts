// What an invoice is compared with at the next poll.
import type { FullInvoice, Invoice, Transaction } from '../../invoice/model';
import { sameAmount, sum } from '../../invoice/money';
import type { Watched } from '../../invoice/stored/watchState';
import type { Day } from '../../reading/calendar';
import type { Decimal } from '../../reading/decimals';
import { type DueSteps, NOT_DUE, stepOf, stepReported } from './dueSteps';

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
