// Which listed invoices must be read in full. Events come only from reading an invoice, as a listing can be out of date.
import { statusesAt } from '../../invoice/balance';
import type { EventName } from '../../invoice/event';
import type { Invoice, Status } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import type { Watched } from '../../invoice/stored/watchState';
import { Big } from '../../vendor';
import { eventAtStep, NOT_DUE, stepOf, stepReported, type DueSteps } from './dueSteps';

/** The statuses that are listed in every poll, as only their own amounts show a change. */
export const WATCHED_STATUSES = statusesAt('unsent', 'awaiting', 'pending', 'refunded');

const UNTOUCHED: Array<Status | null> = ['draft', 'scheduled', 'sent'];

export const isSettled = (status: Status | null): boolean =>
	status !== null && !WATCHED_STATUSES.includes(status);

function hasSameAmounts(
	{ status, paid, refunded }: Watched,
	{ amountPaid, amountRefunded, total }: Invoice,
): boolean {
	if (paid === null || refunded === null) return false;
	// Paid in full and refunded in full, it has nowhere left to go.
	if (
		(status === 'refunded' || status === 'markedAsRefunded') &&
		total !== null &&
		new Big(refunded).gte(total)
	)
		return true;
	if (amountRefunded === null || !sameAmount(refunded, amountRefunded)) return false;
	return status === 'paymentPending' || (amountPaid !== null && sameAmount(paid, amountPaid));
}

/** Whether the listing shows or may hide something to report. `wants` spares the read for a step that nobody asked for. */
export function needsReading(
	before: Watched | undefined,
	listed: Invoice,
	steps: DueSteps,
	wants: (event: EventName) => boolean,
	isNew: boolean,
): boolean {
	const step = stepOf(listed, steps);
	if (step > (before ? stepReported(before, listed) : NOT_DUE) && wants(eventAtStep(step)))
		return true;
	if (listed.isViewed && (before ? before.isViewed === false : isNew) && wants('viewed'))
		return true;
	if (UNTOUCHED.includes(listed.status) && (!before || UNTOUCHED.includes(before.status)))
		return false;
	if (!before || before.status !== listed.status) return true;

	return !isSettled(listed.status) && !hasSameAmounts(before, listed);
}
