// What an invoice is compared with at the next poll.
import { accountOf } from '../../invoice/account';
import type { FullInvoice, Invoice, Transaction } from '../../invoice/model';
import { sameAmount, sum, ZERO } from '../../invoice/money';
import type { Movement, MovementKind } from '../../invoice/movement';
import { recordedAmong, type Watched } from '../../invoice/stored/watchState';
import { addDays, type Day } from '../../reading/calendar';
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
		recorded: 'payments' in invoice ? recordedAmong(invoice.payments) : before?.recorded,
		recordedRefunds:
			'refunds' in invoice ? recordedAmong(invoice.refunds) : before?.recordedRefunds,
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

/** Past so many movements, their sums are not tried. */
const MOST_COMBINED = 12;

/** How much of what the invoice now shows as paid, or as refunded, has been reported. A person can remove what was recorded. */
function reportedOf(
	movements: Movement[],
	total: Decimal | null,
	removed: Decimal[] | undefined,
	untilDay: Day,
): Big {
	const upToThen = sum(
		movements.filter(({ day }) => (day ?? '') <= untilDay).map(({ amount }) => amount),
	);
	if (total === null) return upToThen;
	if (removed) return new Big(total).minus(sum(removed));
	// Only the sum was kept. If no choice of today's movements comes to it, some have been removed since.
	const isExplained =
		movements.length > MOST_COMBINED ||
		movements.some(({ day }) => !day) ||
		movements
			.reduce((sums, { amount }) => [...sums, ...sums.map((each) => each.plus(amount))], [ZERO])
			.some((each) => each.eq(total));
	return isExplained || upToThen.gt(total) ? new Big(total) : upToThen;
}

/** What was last reported, without the movements that are gone. `sinceDay` is PayPal's day of the last poll. */
export function withAmounts(before: Watched, invoice: FullInvoice, sinceDay: Day): Watched {
	const account = accountOf(invoice);
	const gone = new Set(account.ofKind('returnedPayment').map(({ transactionId }) => transactionId));
	const reported = (
		kind: MovementKind,
		total: Decimal | null,
		marks: Watched['recorded'],
		now: Transaction[],
	): Decimal => {
		const still = recordedAmong(now);
		const removed =
			marks && Object.entries(marks).flatMap(([mark, amount]) => (mark in still ? [] : amount));
		return reportedOf(
			account.ofKind(kind).filter(({ transactionId }) => !gone.has(transactionId)),
			total,
			removed,
			total === null ? before.changedOn : addDays(sinceDay, -1),
		).toFixed();
	};
	// An invoice that was only marked as paid had no payment through PayPal.
	const isPaidAnew =
		!before.recorded &&
		before.status === 'markedAsPaid' &&
		invoice.payments.every(({ viaPayPal }) => viaPayPal);
	return {
		...before,
		paid:
			isPaidAnew && invoice.payments.length > 0
				? '0'
				: reported('payment', before.paid, before.recorded, invoice.payments),
		refunded: reported('refund', before.refunded, before.recordedRefunds, invoice.refunds),
	};
}
