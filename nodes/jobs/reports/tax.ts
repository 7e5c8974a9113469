import {
	barSection,
	figuresSection,
	moneyIn,
	type Report,
	type ReportSection,
} from '../../documents/report';
import { sum, ZERO } from '../../invoice/money';
import { groupPaced } from '../../pace';
import type { Gateway } from '../../paypal/gateway';
import { type Decimal, formatMoney } from '../../reading/decimals';
import type { Warned } from '../../reading/reader';
import type { Big } from '../../vendor';
import {
	cautionsOn,
	entriesIn,
	type JournalRow,
	journalRowsOf,
	mayHaveMoved,
	totalIn,
} from './journal';
import { byCurrency, type Period, periodNote, readPeriod } from './period';

// The net and the tax of a period, for each rate.

export type Basis = 'invoiceDate' | 'paymentDate';

export interface TaxRow
	extends Pick<Period, 'from' | 'to'>, Partial<Pick<JournalRow, 'taxName' | 'taxNote'>> {
	currencyCode: string;
	/** Null for what has no tax at all. */
	taxRate: Decimal | null;
	kind?: 'sale' | 'charge';
	net: Decimal;
	tax: Decimal;
	gross: Decimal;
	/** What write-offs have taken off the tax. Not every country gives that back at once. */
	writtenOffTax?: Decimal;
	basis: Basis;
}

const FIGURES = { invoiceDate: ['net', 'tax'], paymentDate: ['paidNet', 'paidTax'] } as const;

/** Unless they are `split`, all that has one rate is one row. */
export async function taxRowsOf(
	journal: JournalRow[],
	{ from, to }: Period,
	basis: Basis,
	isSplit: boolean,
): Promise<TaxRow[]> {
	const groups = await groupPaced(
		journal.filter(({ debt }) => debt === 'sale' || debt === 'charge'),
		({ currencyCode, taxRate, taxName, taxNote, debt }) =>
			JSON.stringify([currencyCode, taxRate, isSplit && [debt === 'charge', taxName, taxNote]]),
	);
	const rows = [...groups.keys()].sort().flatMap((key): TaxRow[] => {
		const own = groups.get(key) ?? [];
		const [{ currencyCode, taxRate, taxName, taxNote, debt }] = own;
		const [net, tax] = FIGURES[basis].map((figure) => totalIn(own, figure));
		const writtenOff =
			basis === 'invoiceDate'
				? totalIn(
						own.filter(({ kind }) => kind === 'writeOff'),
						'tax',
					)
				: ZERO;
		const money = (amount: Big): Decimal => formatMoney(amount, currencyCode);
		if (net.eq(0) && tax.eq(0) && (!isSplit || writtenOff.eq(0))) return [];
		return [
			{
				currencyCode: currencyCode ?? '',
				taxRate,
				...(isSplit && { taxName, taxNote, kind: debt === 'charge' ? debt : 'sale' }),
				net: money(net),
				tax: money(tax),
				gross: money(net.plus(tax)),
				...(isSplit && { writtenOffTax: money(writtenOff) }),
				basis,
				from,
				to,
			},
		];
	});
	return rows.sort(
		(a, b) =>
			a.currencyCode.localeCompare(b.currencyCode) ||
			Number(b.taxRate ?? -1) - Number(a.taxRate ?? -1),
	);
}

export async function taxIn(
	gateway: Gateway,
	period: Period,
	basis: Basis,
	isSplit: boolean,
): Promise<Warned<TaxRow[]>> {
	// A cancellation moves no money, so by payment date it counts only where the invoice's own day does.
	const activity = await readPeriod(gateway, period, {
		inFull: (invoice) =>
			mayHaveMoved(basis === 'paymentDate' ? { ...invoice, status: null } : invoice, period),
	});
	const entries = await entriesIn(activity, period);
	return {
		value: await taxRowsOf(await journalRowsOf(entries), period, basis, isSplit),
		warnings: [
			...activity.warnings,
			...cautionsOn(entries.filter(({ kind }) => kind === 'invoice')),
		],
	};
}

export const labelOfRate = ({ taxRate, taxName, taxNote, kind }: TaxRow): string =>
	[
		taxRate === null ? 'No tax' : `${taxName ? `${taxName} at` : 'At'} ${taxRate}%`,
		taxNote,
		kind === 'charge' && 'on charges',
	]
		.filter(Boolean)
		.join(', ');

const totalTax = (code: string, own: TaxRow[]): Decimal =>
	formatMoney(sum(own.map(({ tax }) => tax)), code);

export function taxSections(code: string, own: TaxRow[]): ReportSection[] {
	const writtenOff = sum(own.flatMap(({ writtenOffTax }) => writtenOffTax ?? []));
	return [
		barSection(
			`Sales before tax in ${code}`,
			own.map((row) => ({ label: labelOfRate(row), amount: row.net })),
		),
		figuresSection(`Tax in ${code}`, {
			...Object.fromEntries(
				own.filter(({ taxRate }) => taxRate !== null).map((row) => [labelOfRate(row), row.tax]),
			),
			'In all': totalTax(code, own),
			...(!writtenOff.eq(0) && { 'Of which on write-offs': formatMoney(writtenOff, code) }),
		}),
	];
}

export const TAX_NOTES: Record<Basis, string> = {
	invoiceDate:
		'A sale counts on its invoice date. A charge, a credit, a write-off, a refund or a cancellation counts on the day on which it happened.',
	paymentDate:
		'A sale counts as far as it was paid in this period, and a refund on the day on which it was made.',
};

export function taxReport(
	{ value: rows, warnings }: Warned<TaxRow[]>,
	period: Period,
	basis: Basis,
): Report {
	const currencies = byCurrency(rows);
	return {
		subject: `Tax from ${period.from} to ${period.to}: ${currencies.map(([code, own]) => moneyIn(totalTax(code, own), code)).join(' and ') || 'none'}`,
		warnings,
		sections: currencies.flatMap(([code, own]) => taxSections(code, own)),
		footnotes: [
			periodNote(period),
			TAX_NOTES[basis],
			'This is a summary for your bookkeeper, and not a tax return.',
		],
	};
}
