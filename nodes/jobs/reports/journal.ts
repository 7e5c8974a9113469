import { accountOf } from '../../invoice/account';
import { Allocation, type Split } from '../../invoice/allocation';
import { type FullInvoice, type Invoice, isInFull, type PaymentMethod } from '../../invoice/model';
import { sameAmount, sum, ZERO } from '../../invoice/money';
import type { MovementKind } from '../../invoice/movement';
import { type Note, notesOf } from '../../invoice/notes';
import { grossOf } from '../../invoice/sale/fromInvoice';
import {
	byRate,
	type DebtKind,
	isSales,
	type Share,
	sharesOn,
	taxKeyOf,
	untaxed,
} from '../../invoice/shares';
import { shortHash } from '../../invoice/stored/hash';
import { keyOf } from '../../invoice/stored/tag';
import { totalOf } from '../../invoice/totals';
import { mapPaced } from '../../pace';
import { type Gateway, isRest } from '../../paypal/gateway';
import { byDay, type Day } from '../../reading/calendar';
import { type Decimal, formatMoney } from '../../reading/decimals';
import type { Big } from '../../vendor';
import { KeyLookup } from '../find';
import {
	isIn,
	type Needs,
	type Period,
	type PeriodActivity,
	readPeriod,
	showsRefund,
	warningOn,
} from './period';

// A period's movements, one row for each movement and rate. The other reports are sums over these.

/** One movement, with what the period's readers know of it. */
export interface Entry extends Split {
	day: Day;
	invoice: FullInvoice;
	notes: Note[];
	/** Null where PayPal did not say. */
	fee: Decimal | null;
	/** The same in every run, and short enough for an accounting package. */
	id: string;
}

export type Figure = 'net' | 'tax' | 'other' | 'owedChange' | 'cashChange' | 'paidNet' | 'paidTax';

/** In every row, net + tax + other = owedChange + cashChange. */
export interface JournalRow
	extends
		Record<Figure, Decimal>,
		Pick<Invoice, 'number' | 'invoiceId' | 'currencyCode' | 'payerName' | 'payerEmail'>,
		Record<
			| 'documentNumber'
			| 'taxName'
			| 'taxRate'
			| 'taxNote'
			| 'fee'
			| 'businessName'
			| 'deduplicationKey'
			| 'transactionId',
			string | null
		> {
	date: Day;
	kind: MovementKind | 'tip';
	/** Which of the invoice's debts the row is about. */
	debt: DebtKind;
	/** An adjustment's own name. */
	lineName: string | null;
	method: PaymentMethod | null;
	viaPayPal: boolean;
	entry: string;
}

/** Whether an invoice may have a movement in the period that no search for payments finds. */
export const mayHaveMoved = (invoice: Invoice, period: Period): boolean =>
	isIn(period, invoice.invoiceDate) ||
	((invoice.invoiceDate ?? period.to) <= period.to &&
		(showsRefund(invoice) || invoice.memoMark !== undefined || invoice.status === 'canceled'));

function entriesOf(
	invoice: FullInvoice,
	{ calendar, settled }: PeriodActivity,
	period: Period,
): Entry[] {
	const account = accountOf(invoice, calendar);
	// Splitting by rate is most of the work, and most invoices that are read have nothing in the period.
	if (!account.movements.some(({ day }) => isIn(period, day))) return [];
	const { splits } = new Allocation(invoice.fields, account);
	const notes = notesOf(invoice, splits).filter(({ isWithheld }) => !isWithheld);
	const counts = new Map<string, number>();
	return splits.flatMap((split) => {
		const { day, kind, viaPayPal, transactionId, adjustment } = split;
		if (!isIn(period, day)) return [];
		const name = `${invoice.invoiceId} ${day} ${kind} ${adjustment?.mark ?? transactionId}`;
		counts.set(name, (counts.get(name) ?? 0) + 1);
		return {
			...split,
			day,
			invoice,
			notes: notes.filter((note) => note.split === split),
			fee: viaPayPal
				? (settled.get(transactionId)?.fee ?? null)
				: formatMoney(ZERO, invoice.currencyCode),
			id: `${day.replaceAll('-', '')}-${shortHash(`${name} ${counts.get(name)}`, 10)}`,
		};
	});
}

/** By day and invoice, and within those in the order in which they happened. */
export async function entriesIn(activity: PeriodActivity, period: Period): Promise<Entry[]> {
	const invoices = activity.invoices
		.filter(isInFull)
		.sort((a, b) => ((a.number ?? a.invoiceId) < (b.number ?? b.invoiceId) ? -1 : 1));
	const entries = await mapPaced(invoices, (invoice) => entriesOf(invoice, activity, period));
	return entries.flat().sort(byDay);
}

/** Reads the period, and tells each invoice that is a copy from the one whose key it carries. */
export async function readEntries(
	gateway: Gateway,
	period: Period,
	needs: Needs,
): Promise<PeriodActivity & { entries: Entry[] }> {
	const tagged: Invoice[] = [];
	const activity = await readPeriod(gateway, period, {
		...needs,
		onListed(invoice) {
			const { invoiceId, number, tag, createdAt } = invoice;
			if (tag) tagged.push({ invoiceId, number, tag, createdAt } as Invoice);
			needs.onListed?.(invoice);
		},
	});
	const entries = await entriesIn(activity, period);
	const lookup = new KeyLookup(gateway);
	if (isRest(gateway)) lookup.takeAccount(tagged);
	await lookup.markCopies([...new Set(entries.map(({ invoice }) => invoice))]);
	return { ...activity, entries };
}

export function rowsOf({
	day,
	kind,
	rates,
	paidRates,
	invoice,
	notes,
	fee,
	id,
	adjustment,
	...movement
}: Entry): JournalRow[] {
	const { number, invoiceId, currencyCode, payerName, payerEmail, businessName = null } = invoice;
	const money = (amount: Big): Decimal => formatMoney(amount, currencyCode);
	// A late fee that is in no note must not share a row with the rounding of a charge that is.
	const keyOfShare = (share: Share): string =>
		`${share.debt} ${notes.length > 0 && share.keyHash} ${taxKeyOf(share)}`;
	const [billed, paid] = [rates, paidRates].map(
		(shares) =>
			new Map(
				(notes.length > 0 ? shares : byRate(shares)).map((share) => [keyOfShare(share), share]),
			),
	);
	return [...new Map([...paid, ...billed])].map(([key, share], index) => {
		const [sold, received] = [billed, paid].map(
			(shares) => shares.get(key) ?? untaxed(share.debt, ZERO),
		);
		const ofSales = (amount: Big): Decimal => money(isSales(share) ? amount : ZERO);
		// Moving a payment from one rate to another changes neither the debt nor the cash.
		const cash = kind === 'reallocation' ? ZERO : grossOf([received]);
		const note = notes.find(({ shares }) => shares.some((each) => keyOfShare(each) === key));
		return {
			date: day,
			kind: share.debt === 'tip' && kind === 'payment' ? 'tip' : kind,
			number,
			documentNumber: movement.isOpening ? number : (note?.number ?? null),
			currencyCode,
			taxName: share.tax?.name ?? null,
			taxRate: share.tax?.rate.toFixed() ?? null,
			net: ofSales(sold.net),
			tax: ofSales(sold.charged),
			other: money(isSales(share) ? ZERO : sold.net),
			owedChange: money(grossOf([sold]).minus(cash)),
			cashChange: money(cash),
			paidNet: ofSales(received.net),
			paidTax: ofSales(received.charged),
			fee: index === 0 ? fee : money(ZERO),
			payerName,
			businessName,
			payerEmail,
			deduplicationKey: keyOf(invoice),
			taxNote: share.tax?.note ?? null,
			debt: share.debt,
			lineName: adjustment?.name ?? null,
			method: movement.method ?? null,
			viaPayPal: movement.viaPayPal ?? false,
			transactionId: movement.transactionId ?? null,
			invoiceId,
			entry: id,
		};
	});
}

export const journalRowsOf = async (entries: Entry[]): Promise<JournalRow[]> =>
	(await mapPaced(entries, rowsOf)).flat();

export const totalIn = (rows: JournalRow[], figure: Figure): Big =>
	sum(rows.map((row) => row[figure]));

/** What a reader should know of the invoices behind these entries. */
export function cautionsOn(entries: Entry[]): string[] {
	const invoices = [...new Set(entries.map(({ invoice }) => invoice))];
	return [
		...warningOn(
			invoices.filter(({ status }) => status === 'paymentPending'),
			'A payment on these invoices is still pending',
		),
		...warningOn(
			entries
				.filter(
					({ kind, rates, invoice }) =>
						kind === 'invoice' &&
						sharesOn('balance', rates).length > 0 &&
						!sameAmount(invoice.total, totalOf(invoice.fields)),
				)
				.map(({ invoice }) => invoice),
			"PayPal's total is not what the lines of these invoices add up to, so check their tax",
		),
	];
}

export const KIND_NAMES: Record<JournalRow['kind'], string> = {
	invoice: 'Invoice',
	charge: 'Charge',
	change: 'Order changed',
	credit: 'Credit',
	waiver: 'Waiver',
	writeOff: 'Write-off',
	cancellation: 'Cancellation',
	payment: 'Payment',
	prepayment: 'Prepayment',
	returnedPayment: 'Returned payment',
	refund: 'Refund',
	tip: 'Tip or overpayment',
	reallocation: 'Payment moved to another rate',
};

/** A firm goes before its contact. */
export const customerName = ({
	businessName,
	payerName,
	payerEmail,
}: { businessName?: string | null } & Pick<Invoice, 'payerName' | 'payerEmail'>): string =>
	businessName ?? payerName ?? payerEmail ?? 'No name';
