// Step 3 of Reconcile: compare each entry with its invoice's sale and account.
import { daysOverdue } from '../../../invoice/account';
import type { Adjustment } from '../../../invoice/adjustments';
import type { Today } from '../../../invoice/days';
import type { Dispute } from '../../../invoice/disputes';
import type { Fees, Invoice, Status } from '../../../invoice/model';
import { ZERO } from '../../../invoice/money';
import { numberKey } from '../../../invoice/numbers';
import type { PaidState } from '../../../invoice/status';
import { keyOf } from '../../../invoice/stored/tag';
import { forEachPaced, groupPaced } from '../../../pace';
import type { Day } from '../../../reading/calendar';
import { type Decimal, formatMoney } from '../../../reading/decimals';
import { quote } from '../../../reading/reader';
import { placeOf } from '../../../reading/tables/table';
import { words } from '../../../reading/texts';
import type { Big } from '../../../vendor';
import type { FindingKind, LedgerEntry, LedgerSettings } from '../model';
import { SKIP_REASONS, type SkippedRow } from '../rows/skipping';
import {
	asAdjustment,
	chargebackOn,
	compareEntry,
	type Difference,
	lineItemAdvice,
} from './differences';
import { withoutLeadingZeros } from './matching';
import type { Standing } from './standings';

const MAX_ROW_LENGTH = 300;
const MAX_CANDIDATES_NAMED = 10;

export interface Finding extends Partial<Fees> {
	/** `skipped` is a row that is no invoice, listed on request. */
	finding: FindingKind | 'skipped';
	number: string | null;
	deduplicationKey: string | null;
	/** The ledger's figure minus PayPal's. */
	difference: Decimal | null;
	note: string | null;
	overdue: boolean;
	daysOverdue: number;
	ledgerItem: number | null;
	ledgerLine: number | null;
	ledgerDate: Day | null;
	ledgerNumber: string | null;
	ledgerAmount: Decimal | null;
	ledgerCurrencyCode: string | null;
	ledgerPaidState: PaidState | null;
	ledgerAmountPaid: Decimal | null;
	ledgerAmountDue: Decimal | null;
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
	disputes?: Dispute[];
}

/** An entry of the books with every invoice that it could mean. */
export interface Pairing {
	entry: LedgerEntry;
	candidates: Invoice[];
}

export interface ComparisonContext {
	today: Today;
	amountIsBalance: boolean;
	/** What was paid before each invoice, where its lines have been read. */
	prepaid: Map<Invoice, Big>;
	adjustments: Map<Invoice, Adjustment[]>;
	standings: Map<Invoice, Standing[]>;
	/** Whether the notes are for a page, on which figures are grouped. */
	isForPage: boolean;
	/** By invoice ID, if the user has asked for them. */
	disputes?: Map<string, Dispute[]>;
	matchBy: LedgerSettings['matchBy'];
}

function notesOn(
	{ matchBy }: ComparisonContext,
	entry?: LedgerEntry,
	invoice?: Invoice,
	{ kind, note }: Partial<Difference> = {},
): string | null {
	const isLoose =
		matchBy === 'number' &&
		entry &&
		invoice &&
		numberKey(entry.number) !== numberKey(invoice.number);
	const notes = [
		isLoose &&
			`The books' ${entry.number} was matched to ${invoice.number}, the only invoice that differs just in ${withoutLeadingZeros(entry.number) === withoutLeadingZeros(invoice.number) ? 'leading zeros' : 'how the number is written'}.`,
		note,
		entry?.date &&
			invoice &&
			entry.date !== invoice.invoiceDate &&
			`The books date it ${entry.date}, and PayPal ${invoice.invoiceDate}.`,
		invoice?.isCopy && `It is a copy of the invoice that has the key ${quote(invoice.tag?.key)}.`,
		entry?.addsUp &&
			entry.rows.length > 1 &&
			note === undefined &&
			kind === 'amountMismatch' &&
			`The books' amount is the sum of ${entry.rows.length} rows.`,
		invoice?.unknownStatus &&
			`The status ${invoice.unknownStatus} is not known to this version of the node.`,
	];
	return notes.filter(Boolean).join(' ') || null;
}

function toFinding(
	{ kind, difference, note, shownNote = note }: Difference,
	view: ComparisonContext,
	entry?: LedgerEntry,
	invoice?: Invoice,
): Finding {
	const money = (value?: Big): Decimal | null =>
		value ? formatMoney(value, entry?.currencyCode ?? invoice?.currencyCode) : null;
	const days = invoice ? daysOverdue(invoice, view.today) : 0;
	return {
		finding: kind,
		number: invoice?.number ?? entry?.number ?? null,
		deduplicationKey:
			(view.matchBy === 'key' ? entry?.number : undefined) ?? (invoice ? keyOf(invoice) : null),
		difference: money(difference),
		note: notesOn(view, entry, invoice, { kind, note: view.isForPage ? shownNote : note }),
		overdue: days > 0,
		daysOverdue: days,
		ledgerItem: entry?.rows[0].item ?? null,
		ledgerLine: entry?.rows[0].line ?? null,
		ledgerNumber: entry?.number ?? null,
		ledgerDate: entry?.date ?? null,
		ledgerAmount: money(entry?.amount),
		ledgerCurrencyCode: entry?.currencyCode ?? null,
		ledgerPaidState: entry?.paidState ?? null,
		ledgerAmountPaid: money(entry?.amountPaid),
		ledgerAmountDue: money(entry?.amountDue),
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
		...(view.disputes && { disputes: view.disputes.get(invoice?.invoiceId ?? '') ?? [] }),
	};
}

export function skippedFinding({ row, reason }: SkippedRow, view: ComparisonContext): Finding {
	const note = `${SKIP_REASONS[reason]} It reads: ${row.text.replaceAll('\t', ' | ').slice(0, MAX_ROW_LENGTH)}`;
	return {
		...toFinding({ kind: 'matched', note }, view),
		finding: 'skipped',
		ledgerItem: row.item,
		ledgerLine: row.line ?? null,
	};
}

/** The invoice as it is, unless the books have it as it stood earlier, or as one with its deposit. */
function differencesOf(
	entry: LedgerEntry,
	invoice: Invoice,
	view: ComparisonContext,
	claims: Map<string, Pairing[]>,
): Difference[] {
	const against = (one: Invoice): Difference[] =>
		compareEntry(entry, one, view.amountIsBalance, view.prepaid.get(invoice));
	const agrees = (found: Difference[]): boolean => found.every(({ kind }) => kind === 'matched');
	const now = against(invoice);
	const standings = agrees(now)
		? []
		: (view.standings.get(invoice) ?? []).filter(
				({ deposit }) => !deposit || !claims.has(deposit.invoiceId),
			);
	const meant =
		standings.find((each) => agrees(against(each.invoice))) ??
		standings.findLast((each) => each.deposit && entry.amount.eq(each.invoice.total ?? 0));
	if (!meant) return now.map((each) => asAdjustment(each, invoice, view.adjustments.get(invoice)));
	if (meant.deposit) claims.set(meant.deposit.invoiceId, []);
	return against(meant.invoice).map(({ kind, difference, note }) => ({
		kind,
		difference,
		note: words(note, meant.note),
	}));
}

/** Every entry's findings in the ledger's order, then the `expected` invoices that no entry claims. */
export async function compareBooks(
	pairings: Pairing[],
	expected: Invoice[],
	inRange: Invoice[],
	view: ComparisonContext,
): Promise<Finding[]> {
	const invoiceOf = ({ candidates }: Pairing): Invoice | undefined =>
		candidates.length === 1 ? candidates[0] : undefined;
	const identityOf = (pairing: Pairing): string =>
		invoiceOf(pairing)?.invoiceId ?? `no invoice ${numberKey(pairing.entry.number)}`;
	const claims = await groupPaced(pairings, identityOf);

	const repeatNotes = new Map<Pairing[], string>();
	const found = (pairing: Pairing): Difference[] => {
		const { entry, candidates } = pairing;
		const invoice = invoiceOf(pairing);
		const alike = claims.get(identityOf(pairing)) ?? [];
		if (alike[0] !== pairing) {
			const note =
				repeatNotes.get(alike) ??
				`${placeOf(alike[0].entry.rows[0])} has this number too. ${
					lineItemAdvice(
						alike.map((each) => each.entry),
						invoice,
					) ?? ''
				}`.trim();
			repeatNotes.set(alike, note);
			return [{ kind: 'duplicateInLedger', difference: entry.amount, note }];
		}
		if (invoice) {
			const differences = differencesOf(entry, invoice, view, claims);
			const lost = chargebackOn(view.disputes?.get(invoice.invoiceId), invoice, entry);
			return lost.length > 0
				? [...differences.filter(({ kind }) => kind !== 'matched'), ...lost]
				: differences;
		}
		const numbers = candidates
			.slice(0, MAX_CANDIDATES_NAMED)
			.map(({ number }) => number)
			.join(', ');
		return [
			{
				kind: 'missingInPayPal',
				difference: entry.amount,
				note: numbers && `It could be any of ${numbers}. Write the number in full.`,
			},
		];
	};

	const findings: Finding[] = [];
	await forEachPaced(pairings, (pairing) => {
		for (const difference of found(pairing))
			findings.push(toFinding(difference, view, pairing.entry, invoiceOf(pairing)));
	});
	await forEachPaced(expected, (invoice) => {
		if (!claims.has(invoice.invoiceId))
			findings.push(
				toFinding(
					{ kind: 'missingInLedger', difference: ZERO.minus(invoice.total ?? 0) },
					view,
					undefined,
					invoice,
				),
			);
	});
	await forEachPaced(view.disputes ? inRange : [], (invoice) => {
		for (const lost of claims.has(invoice.invoiceId)
			? []
			: chargebackOn(view.disputes?.get(invoice.invoiceId), invoice))
			findings.push(toFinding(lost, view, undefined, invoice));
	});
	return findings;
}
