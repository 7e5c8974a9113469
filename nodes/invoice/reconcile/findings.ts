import type { Day } from '../../reading/calendar';
import { type Decimal, formatMoney } from '../../reading/decimals';
import { Big } from '../../vendor';
import { daysOverdue, isBilled } from '../balance';
import type { Invoice, Status } from '../model';
import { numberKey } from '../numbers';
import { statusName } from '../status';
import type { LedgerRow, PaidState } from './ledger';

export const FINDINGS = [
	'matched',
	'missingInPayPal',
	'missingInLedger',
	'amountMismatch',
	'currencyMismatch',
	'paymentMismatch',
	'duplicateInLedger',
] as const;
export type FindingKind = (typeof FINDINGS)[number];

export interface Finding {
	finding: FindingKind;
	number: string | null;
	/** The ledger's figure minus PayPal's. */
	difference: Decimal | null;
	note: string | null;
	overdue: boolean;
	daysOverdue: number;
	ledgerItem: number | null;
	ledgerNumber: string | null;
	ledgerAmount: Decimal | null;
	ledgerCurrencyCode: string | null;
	ledgerPaidState: PaidState | null;
	ledgerAmountPaid: Decimal | null;
	invoiceId: string | null;
	payPalStatus: Status | null;
	payPalAmount: Decimal | null;
	payPalCurrencyCode: string | null;
	payPalAmountPaid: Decimal | null;
	payPalAmountRefunded: Decimal | null;
	payerEmail: string | null;
	invoiceDate: Day | null;
	dueDate: Day | null;
	merchantViewUrl: string | null;
}

/** A ledger row with every invoice that its number could mean. */
export interface Pairing {
	row: LedgerRow;
	candidates: Invoice[];
}

interface Difference {
	kind: FindingKind;
	difference?: Big;
	note?: string;
}

// A ledger that knows only paid and unpaid is right to call a part-paid invoice unpaid.
const AGREEING: Record<PaidState, Status[]> = {
	unpaid: ['sent', 'paymentPending', 'partiallyPaid'],
	partiallyPaid: ['partiallyPaid'],
	paid: ['paid', 'markedAsPaid', 'partiallyRefunded'],
	refunded: ['refunded', 'partiallyRefunded', 'markedAsRefunded'],
	canceled: ['canceled', 'draft', 'scheduled'],
};

function paymentDifference(row: LedgerRow, invoice: Invoice): Difference | undefined {
	const kind = 'paymentMismatch';
	const { status, amountPaid, amountRefunded } = invoice;
	if (row.amountPaid && amountPaid !== null) {
		const difference = row.amountPaid.minus(amountPaid);
		// Some books keep what was paid, and others what is left after refunds.
		if (!difference.eq(0) && !difference.plus(amountRefunded ?? 0).eq(0))
			return { kind, difference };
	}
	if (!isBilled(status) && row.paidState !== 'canceled') {
		return {
			kind,
			note: `The invoice's status at PayPal is ${status}, so nobody is being asked to pay it.`,
		};
	}
	if (row.paidState && !AGREEING[row.paidState].some((agreeing) => agreeing === status)) {
		const claimed =
			row.paidState === 'paid' ? row.amount : row.paidState === 'unpaid' ? new Big(0) : undefined;
		const difference =
			amountPaid === null ? undefined : claimed?.minus(amountPaid).plus(amountRefunded ?? 0);
		return {
			kind,
			difference,
			note: `The ledger says ${row.paidState}; PayPal says ${statusName(invoice)}.`,
		};
	}
	return undefined;
}

function differences(row: LedgerRow, invoice: Invoice): Difference[] {
	if (row.currencyCode && row.currencyCode !== invoice.currencyCode)
		return [{ kind: 'currencyMismatch' }];
	const difference = row.amount.minus(invoice.total ?? 0);
	const payment = paymentDifference(row, invoice);
	const found: Difference[] = [
		...(difference.eq(0) ? [] : [{ kind: 'amountMismatch' as const, difference }]),
		...(payment ? [payment] : []),
	];
	return found.length > 0 ? found : [{ kind: 'matched', difference }];
}

function toFinding(
	{ kind, difference, note }: Difference,
	row: LedgerRow | undefined,
	invoice: Invoice | undefined,
	today: Day,
): Finding {
	const money = (value?: Big): Decimal | null =>
		value ? formatMoney(value, row?.currencyCode ?? invoice?.currencyCode) : null;
	const days = invoice ? daysOverdue(invoice, today) : 0;
	const isLoose = row && invoice && numberKey(row.number) !== numberKey(invoice.number);
	const notes = [
		isLoose &&
			`The ledger's ${row.number} was matched to ${invoice.number}, the only invoice that differs just in leading zeros.`,
		note,
		invoice?.unknownStatus &&
			`The status ${invoice.unknownStatus} is not known to this version of the node.`,
	];
	return {
		finding: kind,
		number: invoice?.number ?? row?.number ?? null,
		difference: money(difference),
		note: notes.filter(Boolean).join(' ') || null,
		overdue: days > 0,
		daysOverdue: days,
		ledgerItem: row?.index ?? null,
		ledgerNumber: row?.number ?? null,
		ledgerAmount: money(row?.amount),
		ledgerCurrencyCode: row?.currencyCode ?? null,
		ledgerPaidState: row?.paidState ?? null,
		ledgerAmountPaid: money(row?.amountPaid),
		invoiceId: invoice?.invoiceId ?? null,
		payPalStatus: invoice?.status ?? null,
		payPalAmount: invoice?.total ?? null,
		payPalCurrencyCode: invoice?.currencyCode ?? null,
		payPalAmountPaid: invoice?.amountPaid ?? null,
		payPalAmountRefunded: invoice?.amountRefunded ?? null,
		payerEmail: invoice?.payerEmail ?? null,
		invoiceDate: invoice?.invoiceDate ?? null,
		dueDate: invoice?.dueDate ?? null,
		merchantViewUrl: invoice?.merchantViewUrl ?? null,
	};
}

/** Every row's findings in the ledger's order, then the `expected` invoices that no row claims. */
export function findingsOf(pairings: Pairing[], expected: Invoice[], today: Day): Finding[] {
	const findings: Finding[] = [];
	const firstRows = new Map<string, number>();
	for (const { row, candidates } of pairings) {
		const invoice = candidates.length === 1 ? candidates[0] : undefined;
		const identity = invoice?.invoiceId ?? `no invoice ${numberKey(row.number)}`;
		const first = firstRows.get(identity);
		let found: Difference[];
		if (first !== undefined) {
			found = [
				{
					kind: 'duplicateInLedger',
					difference: row.amount,
					note: `Item ${first} has this number too.`,
				},
			];
		} else if (invoice) {
			found = differences(row, invoice);
		} else {
			const numbers = candidates.map((candidate) => candidate.number).join(', ');
			found = [
				{
					kind: 'missingInPayPal',
					difference: row.amount,
					note: numbers && `It could be any of ${numbers}. Write the number in full.`,
				},
			];
		}
		firstRows.set(identity, first ?? row.index);
		for (const difference of found) findings.push(toFinding(difference, row, invoice, today));
	}
	for (const invoice of expected) {
		if (firstRows.has(invoice.invoiceId)) continue;
		findings.push(
			toFinding(
				{ kind: 'missingInLedger', difference: new Big(0).minus(invoice.total ?? 0) },
				undefined,
				invoice,
				today,
			),
		);
	}
	return findings;
}
