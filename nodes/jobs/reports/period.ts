// Reading what has happened in a period, with as few invoices read in full as that takes.
import { accountOf, type Calendar } from '../../invoice/account';
import { isAt, showsMoney } from '../../invoice/balance';
import { PAYPAL_ZONE } from '../../invoice/days';
import { type FullInvoice, type Invoice, isInFull, type KnownInvoice } from '../../invoice/model';
import { sameAmount, ZERO } from '../../invoice/money';
import type { Movement } from '../../invoice/movement';
import type { HistoryPage } from '../../invoice/payments';
import { filterPaced, mapPaced } from '../../pace';
import { attempt, PayPalError } from '../../paypal/errors';
import { type Gateway, isRest, type RestGateway } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';
import { addDays, type Day, daysBetween, instantOn, today } from '../../reading/calendar';
import { formatMoney } from '../../reading/decimals';
import { InvoiceReader } from '../invoiceReader';
import { readTransactionHistory } from '../payments/history';
import { readSettled, type Settled } from '../payments/moments';

export interface Period {
	from: Day;
	to: Day;
	timezone: string;
}

export interface PeriodActivity {
	invoices: KnownInvoice[];
	calendar: Calendar;
	/** By transaction ID. */
	settled: Map<string | null | undefined, Settled>;
	/** Undefined if PayPal's transaction search could not be read. */
	history?: Omit<HistoryPage, 'pages'>;
	warnings: string[];
}

export interface Needs {
	/** Whether it must be read in full, though no payment on it is that new. */
	inFull(invoice: Invoice): boolean;
	/** Whether the listing's sums of it are needed. */
	asListed?(invoice: Invoice): boolean;
	/** Is shown every invoice of the account. */
	onListed?(invoice: Invoice): void;
}

const MAX_NAMED = 10;

export const isIn = ({ from, to }: Period, day: Day | null | undefined): day is Day =>
	Boolean(day && day >= from && day <= to);
export const showsRefund = ({ amountRefunded }: Invoice): boolean =>
	amountRefunded === null || !sameAmount(amountRefunded, '0');

/** A warning that names the invoices that it is about, if there are any. */
export function warningOn(invoices: Invoice[], text: string): string[] {
	const names = invoices.slice(0, MAX_NAMED).map(({ number, invoiceId }) => number ?? invoiceId);
	const more = invoices.length > MAX_NAMED ? ` and ${invoices.length - MAX_NAMED} more` : '';
	return invoices.length > 0 ? [`${text}: ${names.join(', ')}${more}.`] : [];
}

/** PayPal's day may be the one before or after the workflow's, so all searches start a day early. */
async function readInvoices(gateway: Gateway, since: Day, needs: Needs): Promise<KnownInvoice[]> {
	const reader = new InvoiceReader(gateway, { timezone: PAYPAL_ZONE });
	const mustBeRead = (invoice: Invoice): boolean =>
		needs.inFull(invoice) || (showsMoney(invoice) && (invoice.invoiceDate ?? since) >= since);
	const keep = (invoice: Invoice): boolean => {
		needs.onListed?.(invoice);
		return (
			!isAt(invoice.status, 'unsent') && (mustBeRead(invoice) || Boolean(needs.asListed?.(invoice)))
		);
	};

	// To tomorrow, as the search may know only an invoice's last payment.
	const [paid, listed] = await Promise.all([
		reader.list([{ paymentDate: { from: since } }]),
		reader.list([{}], { keep }),
	]);
	const found = new Set(paid.map(({ invoiceId }) => invoiceId));
	const isNew = ({ invoiceId }: Invoice): boolean => !found.has(invoiceId);
	const read = await reader.inFull([
		...paid,
		...listed.filter((invoice) => mustBeRead(invoice) && isNew(invoice)),
	]);

	// A search that has missed one payment may have missed those on older invoices too.
	const hasMissed = read.some(
		(invoice) => isNew(invoice) && invoice.payments.some(({ date }) => date && date >= since),
	);
	for (const { invoiceId } of read) found.add(invoiceId);
	const older = hasMissed
		? await reader.inFull(
				await reader.list([{}], { keep: (invoice) => showsMoney(invoice) && isNew(invoice) }),
			)
		: [];
	for (const { invoiceId } of older) found.add(invoiceId);
	return [...read, ...older, ...listed.filter(isNew)];
}

/**
 * The payments and refunds through PayPal whose time matters: those near the period, and earlier
 * ones whose order could move a minor unit in it, as they lie within a day of another movement.
 */
function needingTimes(invoice: KnownInvoice, wide: Period): Movement[] {
	const later = accountOf(invoice).movements.filter(({ isOpening }) => !isOpening);
	const days = later.flatMap(({ day }) => day ?? []).sort();
	const crowded = new Set(
		days.filter((day, place) =>
			[days[place - 1], days[place + 1]].some(
				(other) => other && Math.abs(daysBetween(day, other)) <= 1,
			),
		),
	);
	const isTouched = days.some((day) => isIn(wide, day));
	return later.filter(
		({ viaPayPal, transactionId, day }) =>
			viaPayPal &&
			transactionId &&
			day &&
			(day < wide.from ? isTouched && crowded.has(day) : day <= wide.to),
	);
}

/** From the transaction search, 500 to a call, or else from each payment. */
async function readAllSettled(
	gateway: RestGateway,
	invoices: KnownInvoice[],
	wide: Period,
): Promise<Pick<PeriodActivity, 'settled' | 'history'>> {
	const wanted = await mapPaced(invoices.filter(isInFull), (invoice) =>
		needingTimes(invoice, wide).map((each) => ({ ...each, currencyCode: invoice.currencyCode })),
	);
	const [start, end] = [
		instantOn(wide.from, '00:00', PAYPAL_ZONE),
		instantOn(wide.to, '23:59:59', PAYPAL_ZONE),
	].map(Date.parse);
	const read = await attempt(
		async () => await readTransactionHistory(gateway, start, Math.min(end, Date.now())),
	);
	const history =
		read instanceof PayPalError
			? undefined
			: { ...read, entries: read.entries.map((entry) => ({ ...entry, raw: undefined })) };
	const listed = new Map(
		history?.entries
			.filter(({ kind }) => kind === 'payment' || kind === 'refund')
			.map((entry) => [entry.transactionId, entry]),
	);
	const settled = await readEach(
		wanted.flat(),
		async ({ transactionId, kind, currencyCode }): Promise<[string, Settled]> => {
			const id = transactionId ?? '';
			const entry = listed.get(id);
			if (entry?.currencyCode !== currencyCode)
				return [id, await readSettled(gateway, id, kind === 'refund', currencyCode)];
			return [
				id,
				entry.net === null
					? entry
					: { ...entry, fee: entry.fee ?? formatMoney(ZERO, currencyCode) },
			];
		},
	);
	return { settled: new Map(settled), history };
}

export async function readPeriod(
	gateway: Gateway,
	period: Period,
	needs: Needs,
): Promise<PeriodActivity> {
	const { timezone } = period;
	const wide = { from: addDays(period.from, -1), to: addDays(period.to, 1), timezone };
	const invoices = await readInvoices(gateway, wide.from, needs);
	const { settled, history } = isRest(gateway)
		? await readAllSettled(gateway, invoices, wide)
		: { settled: new Map() as PeriodActivity['settled'], history: undefined };

	const read = invoices.filter(isInFull);
	const isUndated = ({ payments, refunds }: FullInvoice): boolean =>
		[...payments, ...refunds].some(
			({ viaPayPal, transactionId, date }) =>
				viaPayPal && isIn(wide, date) && !settled.get(transactionId)?.occurredAt,
		);
	const dayless = await filterPaced(
		read,
		(invoice) =>
			invoice.status !== 'canceled' &&
			accountOf(invoice).movements.some(({ day, amount }) => !day && amount.gt(0)),
	);
	return {
		invoices,
		calendar: { zone: timezone, instants: settled },
		settled,
		history,
		warnings: [
			...(isRest(gateway)
				? warningOn(
						read.filter(isUndated),
						'PayPal gave no time for a payment or a refund on these invoices, so its day is the one in California',
					)
				: [
						'The Classic API gives no fees and no list of adjusted invoices, and it dates payments by the day in California. So the fees are missing, and so may be a charge, a credit or a write-off on an invoice of an earlier period. The REST API gives the whole report.',
					]),
			...warningOn(
				read.filter(({ status, canceledAt }) => status === 'canceled' && !canceledAt),
				'PayPal gave no day for the cancellation of these invoices, so the day of their last change is used',
			),
			...warningOn(
				dayless,
				'Some money on these invoices has no day, and counts as older than this report',
			),
			...warningOn(
				invoices.filter(({ status }) => status === null),
				'These invoices have a status that this version does not know',
			),
		],
	};
}

/** PayPal dates a new invoice by the day in California. */
export const openPeriodWarning = (to: Day): string[] =>
	to >= today(PAYPAL_ZONE)
		? [
				`${to} is not over yet in California, so a new invoice can still get a date in this period. Run the report again once it is.`,
			]
		: [];

export const periodNote = ({ from, to, timezone }: Period): string =>
	`This covers all invoices in the account, from ${from} to ${to}. Days are those of the time zone ${timezone}.`;

/** The entries for each currency, which are never added together. */
export function byCurrency<T extends { currencyCode: string | null }>(
	entries: T[],
): Array<[string, T[]]> {
	const codes = [...new Set(entries.map(({ currencyCode }) => currencyCode ?? ''))].sort();
	return codes.map((code) => [
		code,
		entries.filter(({ currencyCode }) => (currencyCode ?? '') === code),
	]);
}
