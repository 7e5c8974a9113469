import {
	ageingSection,
	countOf,
	listSection,
	moneyIn,
	type Report,
	type ReportSection,
} from '../../documents/report';
import { type Account, accountOf, isOwing } from '../../invoice/account';
import { type Ageing, ageingOf } from '../../invoice/ageing';
import { isAt, MAYBE_OWING } from '../../invoice/balance';
import { daysPastDue, todayIn } from '../../invoice/days';
import type { Invoice, KnownInvoice } from '../../invoice/model';
import { sum } from '../../invoice/money';
import { groupPaced, mapPaced } from '../../pace';
import type { Gateway } from '../../paypal/gateway';
import { addDays, type Day, today } from '../../reading/calendar';
import { type Decimal, formatMoney } from '../../reading/decimals';
import type { Warned } from '../../reading/reader';
import { squash } from '../../reading/texts';
import { Big } from '../../vendor';
import { InvoiceReader } from '../invoiceReader';
import { customerName } from './journal';
import {
	byCurrency,
	openPeriodWarning,
	type PeriodActivity,
	readPeriod,
	warningOn,
} from './period';

// What each customer owed at the end of a day.

export interface Debt extends Pick<
	Invoice,
	'invoiceId' | 'number' | 'invoiceDate' | 'dueDate' | 'payerViewUrl'
> {
	/** Negative where money is dated before the invoice or the charge that it pays. */
	owed: Decimal;
	daysOverdue: number;
}

export interface Debtor extends Pick<Invoice, 'payerEmail' | 'payerName'> {
	businessName: string | null;
	currencyCode: string;
	owed: Decimal;
	ageing: Ageing;
	asOf: Day;
	invoices: Debt[];
}

/** An invoice that was not settled on that day, with its account until then. */
export interface OpenItem {
	invoice: KnownInvoice;
	account: Account;
	debt: Debt;
}

type Read = Pick<PeriodActivity, 'invoices' | 'calendar' | 'warnings'>;

/** `inFull` reads every invoice that is owed, as a statement needs its payments and its link. */
export async function invoicesAt(
	gateway: Gateway,
	asOf: Day,
	timezone: string,
	inFull: boolean,
): Promise<Read> {
	const isUnclear = (invoice: Invoice): boolean =>
		invoice.amountDue === null || (inFull && isOwing(invoice));
	if (asOf >= today(timezone)) {
		const reader = new InvoiceReader(gateway, { timezone });
		return {
			invoices: await reader.complete(await reader.list([{ status: MAYBE_OWING }]), isUnclear),
			calendar: { zone: timezone },
			warnings: [],
		};
	}
	const isOldEnough = ({ invoiceDate }: Invoice): boolean => (invoiceDate ?? asOf) <= asOf;
	// Only the first moment after that day needs a payment's exact time.
	const read = await readPeriod(
		gateway,
		{ from: addDays(asOf, 1), to: asOf, timezone },
		{
			inFull: (invoice) =>
				isOldEnough(invoice) &&
				(invoice.status === 'canceled' || invoice.memoMark !== undefined || isUnclear(invoice)),
			asListed: (invoice) => isOldEnough(invoice) && isOwing(invoice),
		},
	);
	return { ...read, warnings: [...read.warnings, ...openPeriodWarning(asOf)] };
}

/** With `isNow`, whatever its date: a new invoice may have California's tomorrow. */
export async function openItemsAt(
	{ invoices, calendar }: Read,
	asOf: Day,
	isNow = false,
): Promise<OpenItem[]> {
	const days = isNow ? todayIn(calendar.zone) : { here: asOf, atPayPal: asOf };
	return await mapPaced(invoices, (invoice) => {
		const { invoiceId, number, invoiceDate, dueDate, payerViewUrl, currencyCode, status } = invoice;
		const account = isNow ? accountOf(invoice, calendar) : accountOf(invoice, calendar).until(asOf);
		const { owed } = account;
		if (owed.eq(0) || isAt(status, 'unsent')) return undefined;
		const isLate = dueDate && owed.gt(0) && !(isNow && status === 'paymentPending');
		const daysOverdue = isLate ? Math.max(0, daysPastDue(invoice, dueDate, days)) : 0;
		return {
			invoice,
			account,
			debt: {
				number,
				invoiceDate,
				dueDate,
				owed: formatMoney(owed, currencyCode),
				daysOverdue,
				payerViewUrl,
				invoiceId,
			},
		};
	});
}

/** By address, and by firm where several share one, as the clients of one bookkeeper may. */
export async function byCustomer(items: OpenItem[]): Promise<OpenItem[][]> {
	const firmOf = ({ invoice }: OpenItem): string => squash(invoice.businessName ?? '');
	const atAddress = await groupPaced(items, ({ invoice }) =>
		(invoice.payerEmail ?? customerName(invoice)).toLowerCase(),
	);
	const customers: OpenItem[][] = [];
	for (const own of atAddress.values())
		customers.push(
			...(new Set(own.map(firmOf).filter(Boolean)).size > 1
				? (await groupPaced(own, firmOf)).values()
				: [own]),
		);
	return customers;
}

export function namesOf(
	own: OpenItem[],
): Pick<Debtor, 'payerEmail' | 'payerName' | 'businessName'> {
	const first = (name: 'payerName' | 'businessName'): string | null =>
		own.find(({ invoice }) => invoice[name])?.invoice[name] ?? null;
	return {
		payerEmail: own[0].invoice.payerEmail,
		payerName: first('payerName'),
		businessName: first('businessName'),
	};
}

const figuresOfDebts = (debts: Debt[], currencyCode: string): Pick<Debtor, 'owed' | 'ageing'> => ({
	owed: formatMoney(sum(debts.map(({ owed }) => owed)), currencyCode),
	ageing: ageingOf(
		debts.map(({ owed, daysOverdue }) => ({ amount: owed, daysOverdue })),
		currencyCode,
	),
});

export async function debtorsOf(items: OpenItem[], asOf: Day): Promise<Warned<Debtor[]>> {
	const debtors = await mapPaced(await byCustomer(items), (own) =>
		byCurrency(own.map(({ invoice, debt }) => ({ debt, currencyCode: invoice.currencyCode }))).map(
			([currencyCode, alike]): Debtor => {
				const invoices = alike
					.map(({ debt }) => debt)
					.sort(
						(a, b) =>
							b.daysOverdue - a.daysOverdue || (a.number ?? '').localeCompare(b.number ?? ''),
					);
				return {
					...namesOf(own),
					currencyCode,
					...figuresOfDebts(invoices, currencyCode),
					asOf,
					invoices,
				};
			},
		),
	);
	const invoicesWhere = (test: (item: OpenItem) => boolean): Invoice[] =>
		items.filter(test).map(({ invoice }) => invoice);
	return {
		value: debtors
			.flat()
			.sort(
				(a, b) =>
					a.currencyCode.localeCompare(b.currencyCode) ||
					new Big(b.owed).cmp(a.owed) ||
					customerName(a).localeCompare(customerName(b)),
			),
		warnings: [
			...warningOn(
				invoicesWhere(({ invoice }) => invoice.status === 'paymentPending'),
				'These invoices count as owed, although a payment is on its way',
			),
			...warningOn(
				invoicesWhere(({ debt }) => debt.owed.startsWith('-')),
				'These invoices had been paid ahead on that day, so their balance is negative',
			),
		],
	};
}

const lateness = ({ daysOverdue, dueDate }: Debt): string =>
	daysOverdue > 0
		? `${countOf(daysOverdue, 'day')} overdue`
		: dueDate
			? `due on ${dueDate}`
			: 'no due date';

export const debtorSections = (code: string, own: Debtor[]): ReportSection[] => [
	ageingSection(
		`Owed in ${code}, by days overdue`,
		figuresOfDebts(
			own.flatMap(({ invoices }) => invoices),
			code,
		).ageing,
	),
	listSection(
		[`Customers who owe ${code}`],
		own,
		({ owed, invoices: [oldest, ...others], ...names }) => ({
			label: customerName(names),
			detail: `${moneyIn(owed, code)} on ${others.length > 0 ? `${countOf(others.length + 1, 'invoice')}, among them` : 'invoice'} ${oldest.number} (${lateness(oldest)}).`,
		}),
		Infinity,
	),
];

export function receivablesReport(
	{ value: debtors, warnings }: Warned<Debtor[]>,
	asOf: Day,
	timezone: string,
): Report {
	const currencies = byCurrency(debtors);
	const sums = currencies.map(([code, own]) =>
		moneyIn(formatMoney(sum(own.map(({ owed }) => owed)), code), code),
	);
	return {
		subject: `Owed at the end of ${asOf}: ${sums.join(' and ') || 'nothing'}`,
		warnings,
		sections: currencies.flatMap(([code, own]) => debtorSections(code, own)),
		footnotes: [
			`This covers all invoices in the account, however old. Days are those of the time zone ${timezone}.`,
		],
	};
}
