import { formatMoney, type Decimal } from '../reading/decimals';
import { Big } from '../vendor';
import type { Invoice, Status } from './model';
import { atLeastZero, ZERO } from './money';

export type Balance = Pick<Invoice, 'amountPaid' | 'amountRefunded' | 'amountDue'>;

const STAGES = {
	draft: 'unsent',
	scheduled: 'unsent',
	sent: 'awaiting',
	partiallyPaid: 'awaiting',
	paymentPending: 'pending',
	paid: 'paid',
	markedAsPaid: 'paid',
	refunded: 'refunded',
	partiallyRefunded: 'refunded',
	markedAsRefunded: 'refunded',
	canceled: 'canceled',
} as const satisfies Record<Status, string>;
type Stage = (typeof STAGES)[Status];

export const isAt = (status: Status | null, ...stages: Stage[]): boolean =>
	status !== null && stages.includes(STAGES[status]);

export const statusesAt = (...stages: Stage[]): Status[] =>
	stages.flatMap((stage) =>
		(Object.keys(STAGES) as Status[]).filter((status) => STAGES[status] === stage),
	);

/** The statuses in which the payer still has to act, and so can be late. */
export const AWAITING_PAYMENT = statusesAt('awaiting');
/** A refund changes the status, and leaves owed what was never paid. */
export const MAYBE_OWING = statusesAt('awaiting', 'pending', 'refunded');
/** Neither settled nor withdrawn. */
export const OPEN_STATUSES = statusesAt('unsent', 'awaiting', 'pending');

export const isBilled = (status: Status | null): boolean => !isAt(status, 'unsent', 'canceled');

type StatusAndTotal = Pick<Invoice, 'status' | 'total' | 'currencyCode'>;

function paidByStatus(
	{ status, total, currencyCode }: StatusAndTotal,
	due?: Decimal,
): Decimal | null {
	if (status === 'sent' || !isBilled(status)) return formatMoney(ZERO, currencyCode);
	if (isAt(status, 'paid')) return total;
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
	const amountRefunded =
		given.refunded ?? (status === null || isAt(status, 'refunded') ? null : zero);
	const unpaid =
		total !== null && amountPaid !== null ? new Big(total).minus(amountPaid) : undefined;
	// A tip takes the paid amount past the total.
	const rest = unpaid ? formatMoney(atLeastZero(unpaid), currencyCode) : null;
	return {
		amountPaid,
		amountRefunded,
		amountDue: status === 'canceled' ? zero : (given.due ?? rest),
	};
}

/** A listing may not say what was paid, which is no proof that nothing was. */
export const showsMoney = ({ amountPaid }: Balance): boolean =>
	amountPaid === null || !ZERO.eq(amountPaid);
