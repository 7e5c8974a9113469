import { accountOf } from '../../invoice/account';
import { isAt, isBilled, MAYBE_OWING, showsMoney } from '../../invoice/balance';
import { PAYPAL_ZONE } from '../../invoice/days';
import type { Invoice, Status } from '../../invoice/model';
import { ZERO } from '../../invoice/money';
import { filterPaced, forEachPaced, mapPaced } from '../../pace';
import type { Gateway } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';
import type { BankEntry } from '../../reading/bank/entry';
import { addDays, byDay, type Day } from '../../reading/calendar';
import type { Big } from '../../vendor';
import { InvoiceReader } from '../invoiceReader';
import { decideCredit } from './decide';
import type { Debts } from './doubts';
import { InvoiceNames } from './mentions';
import { type Customer, PayerIndex } from './payers';
import { RecordedPayments } from './recorded';
import { Returns } from './returns';
import {
	type BankDecision,
	isFromCustomerOf,
	type MatchingRules,
	type PaidPart,
	type Transfer,
} from './transfer';

// Matches a statement's transfers with the account's invoices. Nothing here writes.

/** Settled invoices up to this old are known too, so that a second payment is told from an unknown one. */
const SETTLED_DAYS = 366;
/** How long before a statement's first day a payment may have been entered for one of its transfers. */
const RECENT_DAYS = 15;

export interface KeyedPart extends PaidPart {
	/** With it, Mark as Paid records the part just as a later upload looks for it. */
	key: string;
}

export interface Matched extends BankDecision {
	entry: BankEntry;
	allocations: KeyedPart[];
	warnings: string[];
}

const byBookingDay = (a: { entry: BankEntry }, b: { entry: BankEntry }): number =>
	byDay(a.entry, b.entry);

/** All invoices that a transfer could mean, oldest first, and the IDs of those that were paid lately. */
async function listCandidates(
	reader: InvoiceReader,
	firstDay: Day,
): Promise<{ invoices: Invoice[]; recent: Set<string> }> {
	const status: Status[] = ['paid', 'markedAsPaid', 'canceled'];
	const [older, lately] = await Promise.all([
		reader.list([
			{ status: MAYBE_OWING },
			{ status, invoiceDate: { from: addDays(firstDay, -SETTLED_DAYS) } },
		]),
		reader.list([{ status, paymentDate: { from: addDays(firstDay, -RECENT_DAYS) } }]),
	]);
	const invoices = [
		...new Map([...older, ...lately].map((each) => [each.invoiceId, each])).values(),
	];
	return {
		invoices: invoices.sort(
			(a, b) =>
				(a.invoiceDate ?? '').localeCompare(b.invoiceDate ?? '') ||
				(a.number ?? '').localeCompare(b.number ?? ''),
		),
		recent: new Set(lately.map(({ invoiceId }) => invoiceId)),
	};
}

function transferOf(entry: BankEntry, names: InvoiceNames, customers: PayerIndex): Transfer {
	const { amount, text, otherText, isPending, isReversal } = entry;
	const mentions = isPending ? [] : names.mentionsIn(otherText ? `${text}; ${otherText}` : text);
	return {
		entry,
		// What we pay ourselves is full of other people's numbers.
		mentions: mentions.filter(
			(each) => amount.gt(0) || isReversal || each.isDistinctive || each.isIntroduced,
		),
		payers: amount.gt(0) || isReversal ? customers.payersOf(entry) : [],
		recorded: [],
	};
}

/** The invoices on which one of these transfers may already be a payment. */
async function invoicesToRead(
	transfers: Transfer[],
	customers: PayerIndex,
	recent: Set<string>,
): Promise<Invoice[]> {
	const [wanted, concerned] = [new Set<Invoice>(), new Set<Customer>()];
	await forEachPaced(transfers, ({ mentions, payers }) => {
		for (const { invoice } of mentions) {
			wanted.add(invoice);
			concerned.add(customers.customerOf(invoice));
		}
		for (const payer of payers) concerned.add(payer);
	});
	for (const invoice of [...concerned].flatMap(({ invoices }) => invoices))
		if (recent.has(invoice.invoiceId) || isAt(invoice.status, 'awaiting') || invoice.memoMark)
			wanted.add(invoice);
	return [...wanted].filter(
		(invoice) => showsMoney(invoice) || invoice.memoMark === 'payment history',
	);
}

/** The oldest first, as a later transfer may pay what an earlier one left. */
async function decideFile(
	transfers: Transfer[],
	debts: Debts,
	dues: Map<Invoice, Big>,
): Promise<Matched[]> {
	const { payments, customers, dueOn } = debts;
	const credits = (await filterPaced(transfers, ({ entry }) => entry.amount.gt(0))).sort(
		byBookingDay,
	);
	await payments.explainBy(
		credits.filter(({ entry }) => !entry.isPending && !entry.isReversal),
		(transfer) =>
			transfer.mentions.some(
				({ invoice }) => dueOn(invoice).gt(0) && isFromCustomerOf(invoice, transfer, customers),
			),
	);
	const suggested = new Set<Invoice>();
	return await mapPaced(credits, (transfer) => {
		const { entry } = transfer;
		const decided = decideCredit(transfer, debts, suggested);
		const allocations = decided.allocations.map(
			({ invoice, amount, key }: Partial<KeyedPart> & PaidPart) => ({
				invoice,
				amount,
				key: key ?? payments.newKey(entry, invoice),
			}),
		);
		for (const part of allocations) {
			if (decided.result === 'suggested') suggested.add(part.invoice);
			if (decided.result !== 'paymentRecorded') continue;
			dues.set(part.invoice, dueOn(part.invoice).minus(part.amount));
			payments.add({ ...part, day: entry.day });
		}
		return { ...decided, entry, allocations, warnings: [] };
	});
}

/** Decides every transfer of these files. Each part's invoice is as it was when that was decided. */
export async function matchTransfers(
	gateway: Gateway,
	files: BankEntry[][],
	rules: MatchingRules,
	today: Day,
): Promise<Matched[]> {
	const firstDayOf = (entries: BankEntry[]): Day =>
		entries.reduce((first, { day }) => (day < first ? day : first), today);
	const reader = new InvoiceReader(gateway, { timezone: PAYPAL_ZONE });
	const { invoices, recent } = await listCandidates(reader, firstDayOf(files.flat()));
	const [names, customers] = [new InvoiceNames(), new PayerIndex()];
	await forEachPaced(invoices, (invoice) => {
		names.add(invoice);
		customers.add(invoice);
	});
	const transfers: Transfer[][] = [];
	for (const { entries } of files
		.map((each) => ({ entries: each, first: firstDayOf(each) }))
		.sort((a, b) => a.first.localeCompare(b.first)))
		transfers.push(await mapPaced(entries, (entry) => transferOf(entry, names, customers)));

	// The indexes know each invoice as the object that was listed, so that object takes what is read.
	const payments = new RecordedPayments(customers);
	await readEach(await invoicesToRead(transfers.flat(), customers, recent), async (invoice) =>
		payments.addInvoice(Object.assign(invoice, await reader.read(invoice.invoiceId))),
	);
	const dues = new Map<Invoice, Big>();
	await forEachPaced(invoices, (invoice) => {
		// A payment that is on its way through PayPal leaves nothing to pay by bank.
		if (isBilled(invoice.status) && invoice.status !== 'paymentPending')
			dues.set(invoice, accountOf(invoice).owed);
	});
	const returns = new Returns(
		invoices.filter(({ status }) => status === 'markedAsPaid' || status === 'partiallyPaid'),
	);
	const debits = await filterPaced(
		transfers.flat(),
		({ entry }) => entry.amount.lt(0) && !entry.isPending,
	);
	await forEachPaced(debits, (debit) => returns.add(debit));
	const debts: Debts = {
		names,
		customers,
		payments,
		returns,
		rules,
		dueOn: (invoice) => dues.get(invoice) ?? ZERO,
		isOneCurrency: new Set(invoices.map(({ currencyCode }) => currencyCode)).size === 1,
	};

	const matches: Matched[][] = [];
	for (const file of transfers) matches.push(await decideFile(file, debts, dues));
	const returned = await mapPaced(debits, (debit): Matched | undefined => {
		const decided = returns.decide(debit, customers, payments);
		return decided && { ...decided, entry: debit.entry, allocations: [], warnings: [] };
	});
	return [...returned, ...matches.flat()].sort(byBookingDay);
}
