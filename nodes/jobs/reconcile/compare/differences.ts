// How one entry of the books differs from its invoice.
import { grouped } from '../../../documents/report';
import { accountOf } from '../../../invoice/account';
import { type Adjustment, describeAdjustment } from '../../../invoice/adjustments';
import { isBilled } from '../../../invoice/balance';
import { chargedBack, type Dispute } from '../../../invoice/disputes';
import type { Invoice, Status } from '../../../invoice/model';
import { sameAmount, sum, ZERO } from '../../../invoice/money';
import { type PaidState, plainStatus, statusName } from '../../../invoice/status';
import { type Decimal, formatMoney } from '../../../reading/decimals';
import { quote } from '../../../reading/reader';
import { Big } from '../../../vendor';
import type { FindingKind, LedgerEntry } from '../model';

export interface Difference {
	kind: FindingKind;
	difference?: Big;
	note?: string;
	/** The note with its figures grouped, for a page. */
	shownNote?: string;
}

/** A note that has figures. `write` is given what turns each into text. */
const noting = (
	write: (figure: (amount: Decimal | null) => string) => string,
): Pick<Difference, 'note' | 'shownNote'> => ({
	note: write(String),
	shownNote: write((amount) => grouped(String(amount))),
});

// A ledger that knows only paid and unpaid is right to call a part-paid invoice unpaid.
const AGREEING: Record<PaidState, Status[]> = {
	unpaid: ['sent', 'paymentPending', 'partiallyPaid'],
	partiallyPaid: ['partiallyPaid'],
	paid: ['paid', 'markedAsPaid', 'partiallyRefunded'],
	refunded: ['refunded', 'partiallyRefunded', 'markedAsRefunded'],
	canceled: ['canceled', 'draft', 'scheduled'],
};

/** Some books keep what was paid, and others what is left after refunds. */
function paidDifference(paid: Big | undefined, invoice: Invoice): Big | undefined {
	if (!paid || invoice.amountPaid === null) return undefined;
	const account = accountOf(invoice);
	return paid.eq(account.paid) || paid.eq(account.held()) ? undefined : paid.minus(account.paid);
}

function balanceDifference(
	{ amount, amountDue }: LedgerEntry,
	invoice: Invoice,
): Difference | undefined {
	if (
		!amountDue ||
		!isBilled(invoice.status) ||
		(invoice.amountDue !== null && amountDue.eq(invoice.amountDue))
	)
		return undefined;
	const difference = paidDifference(amount.minus(amountDue), invoice);
	const notes = noting(
		(figure) =>
			`The books have ${figure(formatMoney(amountDue, invoice.currencyCode))} still open; PayPal has ${figure(invoice.amountDue)}.`,
	);
	return difference && { kind: 'paymentMismatch', difference, ...notes };
}

function paymentDifference(entry: LedgerEntry, invoice: Invoice): Difference | undefined {
	const kind = 'paymentMismatch';
	const { status, amountPaid } = invoice;
	const { paidState } = entry;
	const paid = paidDifference(entry.amountPaid, invoice);
	if (paid) return { kind, difference: paid };
	if (!isBilled(status) && paidState !== 'canceled')
		return {
			kind,
			note: `The invoice's status at PayPal is ${status}, so nobody is being asked to pay it.`,
		};
	if (!paidState || AGREEING[paidState].some((agreeing) => agreeing === status))
		return balanceDifference(entry, invoice);

	const claimed = paidState === 'paid' ? entry.amount : paidState === 'unpaid' ? ZERO : undefined;
	const difference = amountPaid === null ? undefined : claimed?.minus(accountOf(invoice).held());
	return {
		kind,
		difference,
		note: `The books say ${entry.stateWord ? quote(entry.stateWord) : 'unpaid'}; PayPal says ${plainStatus(invoice)}.`,
	};
}

/** An open item gives only what is still owed. With nothing paid at PayPal, it is the totals that differ. */
function openItemDifference({ amount }: LedgerEntry, invoice: Invoice): Difference {
	const { status, amountDue, amountPaid, currencyCode } = invoice;
	const difference = amount.minus(isBilled(status) ? (amountDue ?? 0) : 0);
	if (difference.eq(0)) return { kind: 'matched', difference };
	return {
		kind: isBilled(status) && sameAmount(amountPaid, '0') ? 'amountMismatch' : 'paymentMismatch',
		difference,
		...noting(
			(figure) =>
				`The books have ${figure(formatMoney(amount, currencyCode))} still open; PayPal has ${isBilled(status) ? figure(amountDue) : `it as ${statusName(invoice)}`}.`,
		),
	};
}

/** Money that a dispute has taken back, unless the books already say that it went back. */
export function chargebackOn(
	disputes: Dispute[] | undefined,
	invoice: Invoice,
	entry?: LedgerEntry,
): Difference[] {
	const lost = chargedBack(disputes);
	if (lost.eq(0) || entry?.paidState === 'refunded') return [];
	const notes = noting(
		(figure) =>
			`${figure(formatMoney(lost, invoice.currencyCode))} ${invoice.currencyCode} went back to the customer after a dispute; PayPal says ${plainStatus(invoice)}.`,
	);
	return [{ kind: 'chargedBack', difference: lost, ...notes }];
}

export function compareEntry(
	entry: LedgerEntry,
	invoice: Invoice,
	amountIsBalance: boolean,
	prepaid = ZERO,
): Difference[] {
	// The books may have the whole sale, of which the invoice asks only for the rest.
	if (!prepaid.eq(0) && !amountIsBalance && !entry.amount.eq(invoice.total ?? 0)) {
		const { amount, amountPaid, paidState } = entry;
		const rest = {
			...entry,
			amount: amount.minus(prepaid),
			amountPaid: amountPaid?.minus(prepaid),
			paidState: paidState === 'partiallyPaid' && invoice.status === 'sent' ? 'unpaid' : paidState,
		} as const;
		return compareEntry(rest, invoice, false);
	}
	if (entry.currencyCode && entry.currencyCode !== invoice.currencyCode)
		return [{ kind: 'currencyMismatch' }];
	if (amountIsBalance) return [openItemDifference(entry, invoice)];
	// Books that may delete nothing undo a bill with a credit note for all of it.
	if (
		invoice.status === 'canceled' &&
		entry.credited &&
		entry.amount.eq(0) &&
		!entry.amountPaid?.gt(0)
	)
		return [{ kind: 'matched', difference: ZERO }];
	// Voiding an invoice sets its amount to nothing in most packages.
	const isVoidInBoth =
		entry.paidState === 'canceled' && entry.amount.eq(0) && !isBilled(invoice.status);
	// A credit note on a paid invoice agrees with a refund of as much.
	const isRefunded =
		entry.credited && entry.amount.plus(accountOf(invoice).refunded).eq(invoice.total ?? 0);
	const difference = isVoidInBoth || isRefunded ? ZERO : entry.amount.minus(invoice.total ?? 0);
	const payment = paymentDifference(entry, invoice);
	const found: Difference[] = [
		...(difference.eq(0) ? [] : [{ kind: 'amountMismatch' as const, difference }]),
		...(payment ? [payment] : []),
	];
	return found.length > 0 ? found : [{ kind: 'matched', difference }];
}

/** The setting to name when the entries that share an invoice look like its line items. */
export function lineItemAdvice(
	entries: LedgerEntry[],
	invoice: Invoice | undefined,
): string | undefined {
	const [
		{
			amount,
			rows: [{ text }],
		},
	] = entries;
	const addsUp = invoice?.total
		? sum(entries.map((entry) => entry.amount)).eq(invoice.total)
		: false;
	if (!addsUp && entries.every(({ rows }) => rows[0].text === text)) return undefined;
	const setting =
		!addsUp && entries.every((entry) => entry.amount.eq(amount))
			? 'Lines Under One Total'
			: 'Lines to Add Up';
	return `If these rows are its line items, set Repeated Rows to ${setting}.`;
}

/** The difference under its own name, if it is one of the invoice's adjustments, or all of them since some day. */
export function asAdjustment(
	found: Difference,
	invoice: Invoice,
	adjustments: Adjustment[] = [],
): Difference {
	const kind = 'adjustmentMissing';
	if (
		found.kind === 'paymentMismatch' &&
		invoice.status === 'canceled' &&
		invoice.memoMark === 'written off'
	)
		return { kind, difference: new Big(invoice.total ?? 0), note: 'It was written off at PayPal.' };
	const lacking = adjustments
		.flatMap((one, index) => [[one], adjustments.slice(index)])
		.find((some) => found.difference?.neg().eq(sum(some.map(({ change }) => change))));
	if (found.kind !== 'amountMismatch' || !lacking) return found;
	const named = lacking.map((each) => describeAdjustment(each, invoice.currencyCode));
	return { ...found, kind, note: `The books lack ${named.join(' and ')}.` };
}
