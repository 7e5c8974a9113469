// What has happened to one invoice's money. Every figure of money is a sum over this list.
import type { Day } from '../reading/calendar';
import type { Decimal } from '../reading/decimals';
import { Big } from '../vendor';
import { adjustmentsOf } from './adjustments';
import { AWAITING_PAYMENT, isBilled } from './balance';
import { daysPastDue, type Today, wireDay } from './days';
import type { FullInvoice, Invoice, Transaction } from './model';
import { sum, ZERO } from './money';
import type { Refund } from './payments';

export type MovementKind =
	'billed' | 'charged' | 'credited' | 'writtenOff' | 'paid' | 'refunded' | 'canceled';

export interface Movement extends Partial<
	Pick<Transaction, 'transactionId' | 'viaPayPal' | 'method'>
> {
	kind: MovementKind;
	/** Null where only a sum is known, as in a listing. */
	day: Day | null;
	/** Never negative: the kind says which way it goes. */
	amount: Big;
	/** A bill that has not gone out, or money that has not arrived. */
	isPending?: boolean;
	/** Of a refund: the payment that it returns, if that is known. */
	paymentId?: string;
	/** Of an adjustment: what its lines are marked with. */
	mark?: string;
}

/** A refund does not reopen a debt, because PayPal's amount due does not rise either. */
const EFFECT_ON_DEBT: Record<MovementKind, number> = {
	billed: 1,
	charged: 1,
	credited: -1,
	writtenOff: -1,
	paid: -1,
	canceled: -1,
	refunded: 0,
};

/** One movement for each transaction, and one for whatever of PayPal's sum they leave unexplained. */
function movementsOf(
	kind: MovementKind,
	transactions: Transaction[] = [],
	stated: Decimal | null,
): Movement[] {
	const known = transactions.flatMap(
		({ transactionId, viaPayPal, method, amount, date }): Movement[] =>
			amount
				? [{ kind, day: date, amount: new Big(amount), transactionId, viaPayPal, method }]
				: [],
	);
	const rest = new Big(stated ?? 0).minus(sumOf(known, kind));
	const {
		date = null,
		transactionId,
		viaPayPal,
		method,
	} = transactions.find(({ amount }) => !amount) ?? {};
	return rest.gt(0)
		? [...known, { kind, day: date, amount: rest, transactionId, viaPayPal, method }]
		: known;
}

/** `refunds` are the ones read from PayPal's payments, which name their payment and may be missing from the invoice. */
export function accountOf(
	invoice: Invoice & Partial<FullInvoice>,
	refunds: Refund[] = [],
): Movement[] {
	const { status, total, amountPaid, amountRefunded, amountDue, invoiceDate } = invoice;
	const isAllRefunded = status === 'refunded' || status === 'markedAsRefunded';
	const adjustments = adjustmentsOf(invoice.fields);
	const account: Movement[] = [
		{
			kind: 'billed',
			day: invoiceDate,
			amount: new Big(total ?? 0).minus(sum(adjustments.map(({ change }) => change))),
			isPending: status === 'draft' || status === 'scheduled',
		},
		...adjustments.map(({ kind, day, change, mark }) => ({
			kind,
			day,
			mark,
			amount: change.abs(),
		})),
		...movementsOf('paid', invoice.payments, amountPaid),
		...movementsOf(
			'refunded',
			invoice.refunds,
			amountRefunded ?? (isAllRefunded ? amountPaid : null),
		),
	];
	for (const { refundId, amount, paymentId, status: state, createdAt } of refunds) {
		const listed = account.find(({ transactionId }) => transactionId === refundId);
		if (listed) listed.paymentId = paymentId;
		else if (state !== 'failed' && state !== 'canceled')
			account.push({
				kind: 'refunded',
				day: wireDay(createdAt ?? undefined) ?? null,
				amount: new Big(amount ?? 0),
				transactionId: refundId,
				viaPayPal: true,
				isPending: state === 'pending',
				paymentId,
			});
	}
	// A tip, or a discount for paying early, shows only in PayPal's amount due.
	const gap = amountDue === null ? ZERO : owedOn(account).minus(amountDue);
	const day = account.findLast(({ kind }) => kind === 'paid')?.day ?? invoiceDate;
	if (status === 'canceled')
		account.push({
			kind: invoice.memoMark === 'written off' ? 'writtenOff' : 'canceled',
			day: wireDay(invoice.canceledAt) ?? null,
			amount: gap,
		});
	else if (!gap.eq(0))
		account.push({ kind: gap.gt(0) ? 'credited' : 'charged', day, amount: gap.abs() });
	return account;
}

export const sumOf = (account: Movement[], kind: MovementKind): Big =>
	sum(account.filter((movement) => movement.kind === kind).map(({ amount }) => amount));

/** The account at the end of a day. What has no day is older than any that is asked for. */
export const until = (account: Movement[], day: Day): Movement[] =>
	account.filter((each) => (each.day ?? day) <= day);

export const owedOn = (account: Movement[]): Big =>
	sum(account.map(({ kind, amount }) => amount.times(EFFECT_ON_DEBT[kind])));

/** What can still be refunded: of one payment, no more than is left of it, and no more than the whole invoice holds. */
export function heldOn(account: Movement[], paymentId?: string): Big {
	const held = (these: Movement[]): Big => sumOf(these, 'paid').minus(sumOf(these, 'refunded'));
	const own = account.filter(
		(each) => paymentId && (each.paymentId ?? each.transactionId) === paymentId,
	);
	return own.length > 0 && held(own).lt(held(account)) ? held(own) : held(account);
}

/** What was written off, if that is how the invoice ended. */
export function writtenOffOn(invoice: Invoice): Big | undefined {
	const account = accountOf(invoice);
	const amount = sumOf(account, 'writtenOff');
	return amount.gt(0) && owedOn(account).lte(0) ? amount : undefined;
}

/** Whether its payer still owes something. */
export const isOwing = (invoice: Invoice): boolean =>
	isBilled(invoice.status) && owedOn(accountOf(invoice)).gt(0);

/** Whole days past the due date; 0 when nothing is late. */
export function daysOverdue(invoice: Invoice, today: Today): number {
	const { status, dueDate, amountDue } = invoice;
	if (status === null || status === 'paymentPending' || dueDate === null || dueDate >= today.here)
		return 0;
	// Classic lists a refunded invoice without saying whether anything is still due.
	const isLate = amountDue === null ? AWAITING_PAYMENT.includes(status) : isOwing(invoice);
	return isLate ? Math.max(0, daysPastDue(invoice, dueDate, today)) : 0;
}
