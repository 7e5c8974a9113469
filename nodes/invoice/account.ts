import { addDays, type Day, dayAt } from '../reading/calendar';
import type { Decimal } from '../reading/decimals';
import { Big } from '../vendor';
import { type Adjustment, adjustmentsOf } from './adjustments';
import { AWAITING_PAYMENT, isBilled } from './balance';
import { byTime } from './chronology';
import { daysPastDue, PAYPAL_ZONE, type Today, wireDay } from './days';
import type { Invoice, KnownInvoice, Transaction } from './model';
import { atLeastZero, least, sum, ZERO } from './money';
import type { Movement, MovementKind } from './movement';
import type { Refund } from './payments';
import { settlementIn } from './sale/fromInvoice';
import type { AdjustmentKind } from './stored/lineMarks';

// What has happened to one invoice's money. Every figure of money is a sum over its movements.
// allocation.ts splits them by tax rate, which takes the invoice's lines.

/** What turns a moment into a day. */
export interface Calendar {
	zone: string;
	/** By transaction ID. An invoice gives a payment or a refund only its day in California. */
	instants?: ReadonlyMap<string | null | undefined, { occurredAt?: string | null }>;
}

export class Account {
	constructor(readonly movements: Movement[]) {}

	ofKind(...kinds: MovementKind[]): Movement[] {
		return this.movements.filter(({ kind }) => kinds.includes(kind));
	}

	sumOf(kind: MovementKind): Big {
		return sum(this.ofKind(kind).map(({ amount }) => amount));
	}

	get owed(): Big {
		return sum(this.movements.map(({ owedChange }) => owedChange));
	}

	/** As PayPal counts it: without a prepayment, and without what came back. */
	get paid(): Big {
		return this.sumOf('payment').minus(this.sumOf('returnedPayment'));
	}

	get refunded(): Big {
		return this.sumOf('refund');
	}

	/** What can still be refunded: of one payment, no more than is left of it, and no more than the whole invoice holds. */
	held(paymentId?: string): Big {
		const own = this.movements.filter(
			(each) => paymentId && (each.paymentId ?? each.transactionId) === paymentId,
		);
		const all = this.paid.minus(this.refunded);
		return own.length > 0 ? least(new Account(own).held(), all) : all;
	}

	/** What was written off, if that is how the invoice ended. */
	get writtenOff(): Big | undefined {
		const amount = this.sumOf('writeOff');
		return amount.gt(0) && this.owed.lte(0) ? amount : undefined;
	}

	/** Whether it was given up, and not just a small rest forgiven. */
	get isBadDebt(): boolean {
		return (
			this.owed.lte(0) &&
			this.ofKind('writeOff').some(({ adjustment }) => adjustment?.kind !== 'forgiven')
		);
	}

	/** Whether a line took off all that the payments had left: 100.00 is paid on 119.00, and then 19.00 is credited. */
	get isSettledByAdjustment(): boolean {
		const paidBefore = this.movements.findLast(({ adjustment }) => adjustment)?.adjustment
			?.paidBefore;
		return (
			this.owed.eq(0) &&
			!this.isBadDebt &&
			paidBefore !== undefined &&
			this.sumOf('payment').eq(paidBefore)
		);
	}

	/** The account at the end of a day. What has no day is older than any that is asked for. */
	until(day: Day): Account {
		return new Account(this.movements.filter((each) => (each.day ?? day) <= day));
	}
}

const KINDS: Record<AdjustmentKind, MovementKind> = {
	charged: 'charge',
	changed: 'change',
	credited: 'credit',
	waived: 'waiver',
	writtenOff: 'writeOff',
	forgiven: 'writeOff',
	returned: 'returnedPayment',
};

type Details = Partial<Movement>;

const moving = (
	kind: MovementKind,
	day: Day | null,
	owedChange: Big,
	details?: Details,
): Movement => ({
	kind,
	day,
	owedChange,
	amount: owedChange.abs(),
	...details,
});

const moneyMoving = (
	kind: 'payment' | 'refund',
	day: Day | null,
	amount: Big,
	details?: Details,
): Movement => moving(kind, day, kind === 'payment' ? amount.neg() : ZERO, { amount, ...details });

/** The invoice itself, and what the order's own system had taken off it beforehand. */
function billing(
	{ fields, total, invoiceDate }: KnownInvoice,
	adjustments: Adjustment[],
): Movement[] {
	const asked = new Big(total ?? 0).minus(sum(adjustments.map(({ change }) => change)));
	const { settledBy, amount } = settlementIn(fields);
	const details = { isOpening: true } as const;
	if (amount.lte(0)) return [moving('invoice', invoiceDate, asked, details)];
	return [
		moving('invoice', invoiceDate, asked.plus(amount), details),
		moving(settledBy === 'refunded' ? 'credit' : 'prepayment', invoiceDate, amount.neg(), details),
	];
}

function adjusting(adjustment: Adjustment, { payments = [], createdAt }: KnownInvoice): Movement[] {
	const { kind, day, change, returned } = adjustment;
	if (!returned) return [moving(KINDS[kind], day, change, { adjustment })];
	// A copy has its original's lines, but never had its payment. The workflow's day may be one behind PayPal's.
	if (day && addDays(day, 1) < (wireDay(createdAt ?? undefined) ?? day)) return [];
	const { transactionId = null, method } = returned;
	// Its line may be written first. Until the payment is removed too, PayPal counts it, and so do we.
	if (transactionId && payments.some((payment) => payment.transactionId === transactionId))
		return [];
	const [amount, details] = [new Big(returned.amount), { transactionId, method, viaPayPal: false }];
	return [
		moneyMoving('payment', returned.day, amount, details),
		moving(KINDS[kind], day, amount, { ...details, adjustment }),
	];
}

/** One movement for each transaction, and one for whatever of PayPal's sum they leave unexplained. */
function transacting(
	kind: 'payment' | 'refund',
	transactions: Transaction[],
	stated: Decimal | null,
	{ zone, instants }: Calendar,
): Movement[] {
	const movementOf = (
		amount: Big,
		{ date = null, transactionId, viaPayPal, method }: Partial<Transaction> = {},
	): Movement => {
		const instant = instants?.get(transactionId)?.occurredAt ?? undefined;
		return moneyMoving(kind, instant ? dayAt(Date.parse(instant), zone) : date, amount, {
			transactionId,
			viaPayPal,
			method,
			instant,
		});
	};
	const known = transactions.flatMap((each) =>
		each.amount ? movementOf(new Big(each.amount), each) : [],
	);
	const rest = new Big(stated ?? 0).minus(sum(known.map(({ amount }) => amount)));
	return rest.gt(0)
		? [
				...known,
				movementOf(
					rest,
					transactions.find(({ amount }) => !amount),
				),
			]
		: known;
}

/** A cancellation, a tip, or a discount for paying early shows only in PayPal's amount due. This makes the movements come to that. */
function closing(invoice: KnownInvoice, movements: Movement[], { zone }: Calendar): Movement[] {
	const { owed } = new Account(movements);
	if (invoice.status === 'canceled') {
		const moment = invoice.canceledAt ?? invoice.updatedAt ?? null;
		const day = moment?.includes('T')
			? dayAt(Date.parse(moment), zone)
			: (wireDay(moment ?? undefined) ?? null);
		return [
			moving(invoice.memoMark === 'written off' ? 'writeOff' : 'cancellation', day, owed.neg()),
		];
	}
	let gap = atLeastZero(new Big(invoice.amountDue ?? owed)).minus(owed);
	if (gap.eq(0)) return [];
	const latestFirst = movements
		.filter(({ kind }) => kind === 'payment')
		.sort(byTime)
		.reverse();
	// What was paid beyond the total lowers no debt: of 125.00 on 119.00, 6.00 is a tip.
	let surplus = atLeastZero(owed.neg());
	for (const payment of latestFirst) {
		const tip = least(surplus, payment.amount);
		[payment.owedChange, surplus, gap] = [
			payment.owedChange.plus(tip),
			surplus.minus(tip),
			gap.minus(tip),
		];
	}
	return gap.eq(0)
		? []
		: [moving(gap.lt(0) ? 'credit' : 'charge', latestFirst[0]?.day ?? invoice.invoiceDate, gap)];
}

/** `refunds` are the ones read from PayPal's payments, which name their payment and may be missing from the invoice. */
export function accountOf(
	invoice: KnownInvoice,
	calendar: Calendar = { zone: PAYPAL_ZONE },
	refunds: Refund[] = [],
): Account {
	const { status, amountPaid, amountRefunded, invoiceDate, payments = [] } = invoice;
	const isAllRefunded = status === 'refunded' || status === 'markedAsRefunded';
	const adjustments = adjustmentsOf(invoice.fields);
	const movements = [
		...billing(invoice, adjustments),
		...adjustments.flatMap((each) => adjusting(each, invoice)),
		...transacting('payment', payments, amountPaid, calendar),
		...transacting(
			'refund',
			invoice.refunds ?? [],
			amountRefunded ?? (isAllRefunded ? amountPaid : null),
			calendar,
		),
	];
	for (const { refundId: transactionId, amount, paymentId, status: state, createdAt } of refunds) {
		const listed = movements.find((each) => each.transactionId === transactionId);
		const day = createdAt && dayAt(Date.parse(createdAt), calendar.zone);
		if (listed) listed.paymentId = paymentId;
		else if (state !== 'failed' && state !== 'canceled')
			movements.push(
				moneyMoving('refund', day, new Big(amount ?? 0), {
					transactionId,
					viaPayPal: true,
					paymentId,
				}),
			);
	}
	movements.push(...closing(invoice, movements, calendar));

	// No correction is older than its invoice. Late in the evening in Honolulu, a new invoice has
	// California's tomorrow, and a copy that is made in March still has January's late fee as a line.
	for (const each of movements)
		if (
			invoiceDate &&
			each.day &&
			each.day < invoiceDate &&
			!['payment', 'returnedPayment'].includes(each.kind) &&
			(each.adjustment ?? addDays(each.day, 1) === invoiceDate)
		)
			each.day = invoiceDate;
	return new Account(movements);
}

/** Whether its payer still owes something. */
export const isOwing = (invoice: Invoice): boolean =>
	isBilled(invoice.status) && accountOf(invoice).owed.gt(0);

/** Whole days past the due date; 0 when nothing is late. */
export function daysOverdue(invoice: Invoice, today: Today): number {
	const { status, dueDate, amountDue } = invoice;
	if (status === null || status === 'paymentPending' || dueDate === null || dueDate >= today.here)
		return 0;
	// Classic lists a refunded invoice without saying whether anything is still due.
	const isLate = amountDue === null ? AWAITING_PAYMENT.includes(status) : isOwing(invoice);
	return isLate ? Math.max(0, daysPastDue(invoice, dueDate, today)) : 0;
}
