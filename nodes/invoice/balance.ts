import { type Decimal, formatMoney } from '../reading/decimals';
import { Big } from '../vendor';
import type { Invoice, Status } from './model';
import { ZERO } from './money';

export type Balance = Pick<Invoice, 'amountPaid' | 'amountRefunded' | 'amountDue'>;

/** The statuses in which the payer still has to act, and so can be late. */
export const AWAITING_PAYMENT: Status[] = ['sent', 'partiallyPaid'];

const NOTHING_PAID = new Set<Status | null>(['draft', 'scheduled', 'sent', 'canceled']);
const FULLY_PAID = new Set<Status | null>(['paid', 'markedAsPaid']);
const NOT_BILLED = new Set<Status | null>(['draft', 'scheduled', 'canceled']);
const REFUNDED = new Set<Status | null>(['refunded', 'partiallyRefunded', 'markedAsRefunded']);

export function isBilled(status: Status | null): boolean {
	return !NOT_BILLED.has(status);
}

type StatusAndTotal = Pick<Invoice, 'status' | 'total' | 'currencyCode'>;

function paidByStatus(
	{ status, total, currencyCode }: StatusAndTotal,
	due?: Decimal,
): Decimal | null {
	if (NOTHING_PAID.has(status)) return formatMoney(ZERO, currencyCode);
	if (FULLY_PAID.has(status)) return total;
	return status === 'partiallyPaid' && total && due
		? formatMoney(new Big(total).minus(due), currencyCode)
		: null;
}

/** Completes the figures that a reply gives with those that its status settles beyond doubt. */
export function balanceOf(
	{ status, total, currencyCode }: StatusAndTotal,
	given: { paid?: Decimal; refunded?: Decimal; due?: Decimal } = {},
): Balance {
	const zero = formatMoney(ZERO, currencyCode);
	const amountPaid = given.paid ?? paidByStatus({ status, total, currencyCode }, given.due);
	const amountRefunded = given.refunded ?? (status === null || REFUNDED.has(status) ? null : zero);
	const unpaid =
		total !== null && amountPaid !== null ? new Big(total).minus(amountPaid) : undefined;
	// A tip takes the paid amount past the total.
	const rest = unpaid ? formatMoney(unpaid.lt(0) ? ZERO : unpaid, currencyCode) : null;
	return {
		amountPaid,
		amountRefunded,
		amountDue: status === 'canceled' ? zero : (given.due ?? rest),
	};
}

/** A refund changes the status, and leaves owed what was never paid. */
export const MAYBE_OWING: Status[] = [
	...AWAITING_PAYMENT,
	'paymentPending',
	'refunded',
	'partiallyRefunded',
	'markedAsRefunded',
];

/** Neither settled nor withdrawn. */
export const OPEN_STATUSES: Status[] = [
	'draft',
	'scheduled',
	...AWAITING_PAYMENT,
	'paymentPending',
];

/** A listing may not say what was paid, which is no proof that nothing was. */
export const showsMoney = ({ amountPaid }: Balance): boolean =>
	amountPaid === null || !ZERO.eq(amountPaid);
