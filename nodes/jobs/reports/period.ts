// Reading what has happened in a period, with as few invoices read in full as that takes.
import { accountOf } from '../../invoice/account';
import { showsMoney } from '../../invoice/balance';
import { PAYPAL_ZONE } from '../../invoice/days';
import type { Fees, FullInvoice, Invoice, InvoiceFilter, Transaction } from '../../invoice/model';
import { sameAmount, ZERO } from '../../invoice/money';
import { type AccountTransaction, UNKNOWN_FEES } from '../../invoice/payments';
import { mapPaced } from '../../pace';
import { attempt, PayPalError } from '../../paypal/errors';
import { type Gateway, isRest, type RestGateway } from '../../paypal/gateway';
import { listInvoices, readEach } from '../../paypal/listing';
import { addDays, type Day, dayAt, instantOn } from '../../reading/calendar';
import { formatMoney } from '../../reading/decimals';
import { readTransactionHistory } from '../payments/history';

export interface Period {
	from: Day;
	to: Day;
	timezone: string;
}

export type Known = Invoice & Partial<FullInvoice>;

/** What PayPal says of a payment or refund that went through it. */
export interface Settled extends Fees {
	occurredAt?: string | null;
}

export interface PeriodActivity {
	/** Each with its days in the workflow's time zone. */
	invoices: Known[];
	/** By transaction ID. */
	settled: Map<string | null | undefined, Settled>;
	entries: AccountTransaction[];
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

/** With PayPal's own reply left out, which is most of its size. */
export const readAll = async (
	gateway: Gateway,
	invoices: Array<Pick<Invoice, 'invoiceId'>>,
): Promise<FullInvoice[]> =>
	await readEach(invoices, async ({ invoiceId }) => ({
		...(await gateway.get(invoiceId)),
		raw: undefined,
	}));

/** PayPal's day may be the one before or after the workflow's, so all searches start a day early. */
async function readInvoices(gateway: Gateway, since: Day, needs: Needs): Promise<Known[]> {
	const list = async (
		filter: InvoiceFilter,
		keep?: (invoice: Invoice) => boolean,
	): Promise<Invoice[]> => await listInvoices(gateway.searches(filter, PAYPAL_ZONE), { keep });
	const mustBeRead = (invoice: Invoice): boolean =>
		needs.inFull(invoice) || (showsMoney(invoice) && (invoice.invoiceDate ?? since) >= since);
	// To tomorrow, as the search may know only an invoice's last payment.
	const [paid, listed] = await Promise.all([
		list({ paymentDate: { from: since } }),
		list({}, (invoice) => {
			needs.onListed?.(invoice);
			const isIssued = invoice.status !== 'draft' && invoice.status !== 'scheduled';
			return isIssued && (mustBeRead(invoice) || Boolean(needs.asListed?.(invoice)));
		}),
	]);
	const found = new Set(paid.map(({ invoiceId }) => invoiceId));
	const read = await readAll(gateway, [
		...paid,
		...listed.filter((invoice) => mustBeRead(invoice) && !found.has(invoice.invoiceId)),
	]);
	// A search that has missed one payment may have missed those on older invoices too.
	const hasMissed = read.some(
		({ invoiceId, payments }) =>
			!found.has(invoiceId) && payments.some(({ date }) => date && date >= since),
	);
	for (const { invoiceId } of read) found.add(invoiceId);
	const older = hasMissed
		? await readAll(
				gateway,
				await list({}, (invoice) => showsMoney(invoice) && !found.has(invoice.invoiceId)),
			)
		: [];
	for (const { invoiceId } of older) found.add(invoiceId);
	return [...read, ...older, ...listed.filter(({ invoiceId }) => !found.has(invoiceId))];
}

/** From the transaction search, 500 to a call, or else from each payment. */
async function readSettled(
	gateway: RestGateway,
	invoices: Known[],
	wide: Period,
): Promise<Pick<PeriodActivity, 'settled' | 'entries'>> {
	const wanted = invoices.flatMap(({ payments = [], refunds = [], currencyCode }) =>
		[...payments, ...refunds].flatMap((each, index) =>
			each.viaPayPal && each.transactionId && isIn(wide, each.date)
				? { id: each.transactionId, currencyCode, isRefund: index >= payments.length }
				: [],
		),
	);
	const [start, end] = [
		instantOn(wide.from, '00:00', PAYPAL_ZONE),
		instantOn(wide.to, '23:59:59', PAYPAL_ZONE),
	].map(Date.parse);
	const history = await attempt(
		async () => await readTransactionHistory(gateway, start, Math.min(end, Date.now())),
	);
	const entries =
		history instanceof PayPalError
			? []
			: history.entries.map((entry) => ({ ...entry, raw: undefined }));
	const listed = new Map(
		entries
			.filter(({ kind }) => kind === 'payment' || kind === 'refund')
			.map((entry) => [entry.transactionId, entry]),
	);
	const settled = await readEach(
		wanted,
		async ({ id, currencyCode, isRefund }): Promise<[string, Settled]> => {
			const entry = listed.get(id);
			if (entry?.currencyCode === currencyCode)
				return [
					id,
					entry.net === null
						? entry
						: { ...entry, fee: entry.fee ?? formatMoney(ZERO, currencyCode) },
				];
			const own = await attempt(async () =>
				isRefund
					? { ...UNKNOWN_FEES, occurredAt: (await gateway.payments.getRefund(id)).createdAt }
					: await gateway.payments.feesOf(id, currencyCode),
			);
			if (own instanceof PayPalError && own.facts.outcome !== 'refused') throw own;
			return [id, own instanceof PayPalError ? UNKNOWN_FEES : own];
		},
	);
	return { settled: new Map(settled), entries };
}

export async function readPeriod(
	gateway: Gateway,
	period: Period,
	needs: Needs,
): Promise<PeriodActivity> {
	const { timezone } = period;
	const wide = { from: addDays(period.from, -1), to: addDays(period.to, 1), timezone };
	const read = await readInvoices(gateway, wide.from, needs);
	const { settled, entries } = isRest(gateway)
		? await readSettled(gateway, read, wide)
		: { settled: new Map() as PeriodActivity['settled'], entries: [] };
	const dayOf = (instant?: string | null): Day | undefined =>
		instant ? dayAt(Date.parse(instant), timezone) : undefined;
	const dated = (each: Transaction): Transaction => ({
		...each,
		date: dayOf(settled.get(each.transactionId)?.occurredAt) ?? each.date,
	});
	const invoices = await mapPaced(read, (invoice) =>
		invoice.fields
			? {
					...invoice,
					payments: invoice.payments?.map(dated),
					refunds: invoice.refunds?.map(dated),
					canceledAt: dayOf(invoice.canceledAt ?? invoice.updatedAt),
				}
			: invoice,
	);
	const isUndated = ({ payments = [], refunds = [] }: Known): boolean =>
		[...payments, ...refunds].some(
			({ viaPayPal, transactionId, date }) =>
				viaPayPal && isIn(wide, date) && !settled.get(transactionId)?.occurredAt,
		);
	return {
		invoices,
		settled,
		entries,
		warnings: [
			...(isRest(gateway)
				? warningOn(
						read.filter(isUndated),
						'PayPal gave no time for a payment or a refund on these invoices, so its day is the one in California',
					)
				: [
						'The Classic API gives no fees and no list of adjusted invoices, and it dates payments by the day in California. The REST API gives the whole report.',
					]),
			...warningOn(
				read.filter(
					({ status, fields, canceledAt }) => status === 'canceled' && fields && !canceledAt,
				),
				'PayPal gave no day for the cancellation of these invoices, so the day of their last change is used',
			),
			...warningOn(
				read.filter(
					(invoice) =>
						invoice.fields &&
						accountOf(invoice).some(
							({ day, amount }) => !day && amount.gt(0) && invoice.status !== 'canceled',
						),
				),
				'Some money on these invoices has no day, and counts as older than this report',
			),
			...warningOn(
				read.filter(({ status }) => status === null),
				'These invoices have a status that this version does not know',
			),
		],
	};
}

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
