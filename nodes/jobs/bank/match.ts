// Matches a statement's transfers with the account's invoices, and records those that are certain.
import { accountOf } from '../../invoice/account';
import { isBilled, MAYBE_OWING, showsMoney } from '../../invoice/balance';
import { PAYPAL_ZONE } from '../../invoice/days';
import type { FullInvoice, Invoice, InvoiceFilter, Status, Transaction } from '../../invoice/model';
import { ZERO } from '../../invoice/money';
import { noteMark, transferKey } from '../../invoice/stored/marks';
import { forEachPaced, groupPaced, mapPaced } from '../../pace';
import { attempt, PayPalError } from '../../paypal/errors';
import { isRest, type Gateway } from '../../paypal/gateway';
import { listInvoices, readEach } from '../../paypal/listing';
import type { BankEntry } from '../../reading/bank/entry';
import { addDays, type Day } from '../../reading/calendar';
import { formatMoney } from '../../reading/decimals';
import { Big } from '../../vendor';
import { adjustOnce } from '../billing/adjust';
import { inTurn } from '../invoiceMemory';
import { inFull } from '../invoiceReader';
import { recordKeyed } from '../payments/keyedTransactions';
import { SAFE_TO_REPEAT } from '../results';
import {
	decideTransfer,
	type PaidPart,
	type BankDecision,
	type Debts,
	type Transfer,
} from './decide';
import { InvoiceNames } from './mentions';
import { payerKey } from './payers';

/** Settled invoices up to this old are known too, so that a second payment is told from an unknown one. */
const SETTLED_DAYS = 366;
const MOST_CONFIRMED = 3;

export interface Matched extends BankDecision {
	entry: BankEntry;
	/** With it, Mark as Paid records an allocation just as a later run of this would look for it. */
	keyOn: (invoice: Invoice) => string;
	warnings: string[];
}

async function listCandidates(gateway: Gateway, firstDay: Day): Promise<Invoice[]> {
	const status: Status[] = ['paid', 'markedAsPaid', 'canceled'];
	const filters: InvoiceFilter[] = [
		{ status: MAYBE_OWING },
		{ status, invoiceDate: { from: addDays(firstDay, -SETTLED_DAYS) } },
		{ status, paymentDate: { from: addDays(firstDay, -1) } },
	];
	const listed = await listInvoices(
		filters.flatMap((filter) => gateway.searches(filter, PAYPAL_ZONE)),
	);
	return listed.sort((a, b) => (a.invoiceDate ?? '').localeCompare(b.invoiceDate ?? ''));
}

/** Decides every transfer, and changes nothing. `readInFull` completes the named invoices that have payments. */
export async function decideAll(
	files: BankEntry[][],
	invoices: Invoice[],
	takesParts: boolean,
	readInFull: (named: Invoice[]) => Promise<unknown>,
): Promise<Matched[]> {
	const names = new InvoiceNames();
	await forEachPaced(invoices, (invoice) => names.add(invoice));
	const nameOfTransfer = ({ invoiceId }: Invoice, day: Day, amount: Big): string =>
		`${invoiceId} ${amount.toFixed()} ${amount.gt(0) ? day : ''}`;
	const lastDays = new Map<string, Day>();
	const named = new Set<Invoice>();
	const paidByPayer = await groupPaced(
		invoices.filter(({ status, payerName }) => status === 'markedAsPaid' && payerName),
		({ payerName, total }) => `${payerKey(payerName)} ${new Big(total ?? 0).toFixed()}`,
	);
	const transfers: Transfer[] = [];
	for (const entries of files) {
		const counts = new Map<string, number>();
		await forEachPaced(entries, (entry) => {
			const { day, amount, text, isPending, isReversal } = entry;
			const mentions = isPending
				? []
				: names
						.mentionsIn(text)
						.filter(
							(each) => amount.gt(0) || isReversal || each.isDistinctive || each.isIntroduced,
						);
			const places = new Map<Invoice, number>();
			// A person may have confirmed it by its payer's name, on an invoice that its text does not name.
			const confirmed =
				mentions.length > 0 || !entry.name
					? []
					: (paidByPayer.get(`${payerKey(entry.name)} ${amount.toFixed()}`) ?? []).slice(
							-MOST_CONFIRMED,
						);
			for (const invoice of [...mentions.map((each) => each.invoice), ...confirmed]) {
				const name = nameOfTransfer(invoice, day, amount);
				places.set(invoice, counts.get(name) ?? 0);
				counts.set(name, (counts.get(name) ?? 0) + 1);
				if (day > (lastDays.get(name) ?? '')) lastDays.set(name, day);
				named.add(invoice);
			}
			transfers.push({ entry, mentions, places });
		});
	}
	await readInFull([...named].filter(showsMoney));

	const planned = new Map<Invoice, Transaction[]>();
	const dues = new Map<Invoice, Big>();
	const open = await mapPaced(invoices, (invoice) => {
		// A payment that is on its way through PayPal leaves nothing to pay by bank.
		const due =
			isBilled(invoice.status) && invoice.status !== 'paymentPending'
				? accountOf(invoice).owed
				: ZERO;
		dues.set(invoice, due);
		return due.gt(0) ? invoice : undefined;
	});
	const byPayer = await groupPaced(open, ({ payerName, businessName }) =>
		payerKey(businessName ?? payerName),
	);
	byPayer.delete('');
	const debts: Debts = {
		names,
		byPayer,
		takesParts,
		isOneCurrency: new Set(invoices.map(({ currencyCode }) => currencyCode)).size === 1,
		dueOn: (invoice) => dues.get(invoice) ?? ZERO,
		recordedOn: (invoice: Invoice & Partial<FullInvoice>) => [
			...(invoice.payments ?? []).filter(({ viaPayPal }) => !viaPayPal),
			...(planned.get(invoice) ?? []),
		],
		hasTransfer: (invoice, day, amount) =>
			(lastDays.get(nameOfTransfer(invoice, day, amount)) ?? '') >= day,
	};
	// The oldest first, as a later transfer may pay what an earlier one left.
	transfers.sort((a, b) => a.entry.day.localeCompare(b.entry.day));
	return await mapPaced(transfers, (transfer) => {
		const { entry, places } = transfer;
		const decided = decideTransfer(transfer, debts);
		const keyOn = (invoice: Invoice): string =>
			transferKey(entry.day, entry.amount, places.get(invoice) ?? 0);
		for (const { invoice, amount } of decided?.result === 'paymentRecorded'
			? decided.allocations
			: []) {
			dues.set(invoice, debts.dueOn(invoice).minus(amount));
			planned.set(invoice, [
				...(planned.get(invoice) ?? []),
				{
					transactionId: null,
					viaPayPal: false,
					method: null,
					amount: amount.toFixed(),
					date: entry.day,
					note: noteMark(keyOn(invoice)),
				},
			]);
		}
		return decided && { ...decided, entry, keyOn, warnings: [] };
	});
}

interface Payment extends PaidPart {
	match: Matched;
	isNew: boolean;
}

async function recordOn(
	gateway: Gateway,
	first: FullInvoice,
	payments: Payment[],
	shortfall: Big,
	day: Day,
): Promise<void> {
	let now = first;
	for (const { match, invoice, amount } of payments.filter(({ isNew }) => isNew)) {
		const payment = {
			method: 'BankTransfer',
			amount: formatMoney(amount, now.currencyCode),
			date: match.entry.day,
		} as const;
		const after = await attempt(
			async () => await recordKeyed(gateway, now, 'payments', payment, match.keyOn(invoice)),
		);
		if (after instanceof PayPalError) {
			if (after.facts.outcome !== 'refused' || after.facts.kind === 'denied')
				throw after.retold('Not every transfer was recorded', {
					fix: SAFE_TO_REPEAT,
					mustNotRepeat: false,
				});
			Object.assign(match, {
				result: 'suggested',
				reason: `It was not recorded on invoice ${now.number}: ${after.message}.`,
			});
			continue;
		}
		if (!after.isRepeat) match.warnings.push(...after.warnings);
		else if (match.allocations.length === 1) match.result = 'alreadyRecorded';
		now = { ...(await inFull(gateway, after)), warnings: [], isRepeat: undefined };
	}
	const left = accountOf(now).owed;
	if (left.lte(0) || left.gt(shortfall) || now.status !== 'partiallyPaid') return;
	// An update must send back what only PayPal's own reply holds.
	await adjustOnce(
		gateway,
		await gateway.get(now.invoiceId),
		{ kind: 'forgiven', name: 'Written off', day, refusesRedating: false },
		{ notifyPayer: false },
	);
	payments[payments.length - 1].match.warnings.push(
		`The ${formatMoney(left, now.currencyCode)} that was left on invoice ${now.number} was written off.`,
	);
}

export async function matchTransfers(
	gateway: Gateway,
	files: BankEntry[][],
	shortfall: Big,
	day: Day,
): Promise<Matched[]> {
	const firstDay = files
		.flat()
		.reduce((first, entry) => (entry.day < first ? entry.day : first), day);
	const readInFull = async (named: Invoice[]): Promise<unknown> =>
		await readEach(named, async (invoice) =>
			Object.assign(
				invoice,
				await gateway.get(invoice.invoiceId),
				isRest(gateway) && { raw: undefined },
			),
		);
	const matches = await decideAll(
		files,
		await listCandidates(gateway, firstDay),
		isRest(gateway),
		readInFull,
	);
	const payments = await mapPaced(matches, (match) =>
		match.result === 'paymentRecorded' || match.result === 'alreadyRecorded'
			? match.allocations.map((each) => ({
					...each,
					match,
					isNew: match.result === 'paymentRecorded',
				}))
			: undefined,
	);
	await readEach(
		[...(await groupPaced(payments.flat(), ({ invoice }) => invoice))],
		async ([invoice, own]) =>
			await inTurn(
				gateway,
				async () => await inFull(gateway, invoice),
				async (now) => await recordOn(gateway, now, own, shortfall, day),
			),
	);
	return matches;
}
