// What each customer owed at the end of a day.
import { ageingSection, countOf, listSection, moneyIn, type Report } from '../../documents/report';
import { accountOf, isOwing, owedOn, until } from '../../invoice/account';
import { ageingOf, type Ageing } from '../../invoice/ageing';
import { MAYBE_OWING } from '../../invoice/balance';
import { daysPastDue, todayIn } from '../../invoice/days';
import type { Invoice } from '../../invoice/model';
import { sum } from '../../invoice/money';
import { groupPaced, mapPaced } from '../../pace';
import type { Gateway } from '../../paypal/gateway';
import { listInvoices } from '../../paypal/listing';
import { addDays, today, type Day } from '../../reading/calendar';
import { formatMoney, type Decimal } from '../../reading/decimals';
import type { Warned } from '../../reading/reader';
import { words } from '../../reading/texts';
import { byCurrency, readAll, readPeriod, warningOn, type PeriodActivity } from './period';

export interface Debt extends Pick<
	Invoice,
	'invoiceId' | 'number' | 'invoiceDate' | 'dueDate' | 'payerViewUrl'
> {
	owed: Decimal;
	daysOverdue: number;
}

export interface Debtor extends Pick<Invoice, 'payerEmail' | 'payerName'> {
	currencyCode: string;
	owed: Decimal;
	ageing: Ageing;
	asOf: Day;
	invoices: Debt[];
}

/** A customer is sent every invoice that they owe. */
const ALL = Infinity;

async function invoicesAt(
	gateway: Gateway,
	asOf: Day,
	timezone: string,
	needsLinks: boolean,
): Promise<Pick<PeriodActivity, 'invoices' | 'warnings'>> {
	const isUnclear = (invoice: Invoice): boolean =>
		invoice.amountDue === null || (needsLinks && !invoice.payerViewUrl && isOwing(invoice));
	if (asOf >= today(timezone)) {
		const listed = await listInvoices(gateway.searches({ status: MAYBE_OWING }, timezone));
		return {
			invoices: [
				...listed.filter((invoice) => !isUnclear(invoice)),
				...(await readAll(gateway, listed.filter(isUnclear))),
			],
			warnings: [],
		};
	}
	const isOldEnough = ({ invoiceDate }: Invoice): boolean => (invoiceDate ?? asOf) <= asOf;
	// Only the first moment after that day needs a payment's exact time.
	const period = { from: addDays(asOf, 1), to: asOf, timezone };
	return await readPeriod(gateway, period, {
		inFull: (invoice) =>
			isOldEnough(invoice) &&
			(invoice.status === 'canceled' || invoice.memoMark !== undefined || isUnclear(invoice)),
		asListed: (invoice) => isOldEnough(invoice) && isOwing(invoice),
	});
}

const customerOf = ({ payerEmail, payerName }: Pick<Invoice, 'payerEmail' | 'payerName'>): string =>
	(payerEmail ?? payerName ?? '').toLowerCase();

export async function receivablesAt(
	gateway: Gateway,
	asOf: Day,
	timezone: string,
	needsLinks: boolean,
): Promise<Warned<Debtor[]>> {
	const { invoices, warnings } = await invoicesAt(gateway, asOf, timezone, needsLinks);
	const isToday = asOf >= today(timezone);
	const debts = await mapPaced(invoices, (invoice) => {
		const { invoiceId, number, invoiceDate, dueDate, payerViewUrl, currencyCode } = invoice;
		const owed = owedOn(isToday ? accountOf(invoice) : until(accountOf(invoice), asOf));
		const days = dueDate
			? Math.max(
					0,
					daysPastDue(
						invoice,
						dueDate,
						isToday ? todayIn(timezone) : { here: asOf, atPayPal: asOf },
					),
				)
			: 0;
		return owed.gt(0)
			? {
					invoice,
					debt: {
						number,
						invoiceDate,
						dueDate,
						owed: formatMoney(owed, currencyCode),
						daysOverdue: days,
						payerViewUrl,
						invoiceId,
					},
				}
			: [];
	});
	const groups = await groupPaced(
		debts.flat(),
		({ invoice }) => `${invoice.currencyCode} ${customerOf(invoice)}`,
	);
	const debtors = await mapPaced([...groups.values()], (group): Debtor => {
		const { payerEmail, currencyCode } = group[0].invoice;
		const own = group.map(({ debt }) => debt).sort((a, b) => b.daysOverdue - a.daysOverdue);
		const payerName = group.find(({ invoice }) => invoice.payerName)?.invoice.payerName ?? null;
		return {
			payerEmail,
			payerName,
			currencyCode: currencyCode ?? '',
			...figuresOfDebts(own, currencyCode ?? ''),
			asOf,
			invoices: own,
		};
	});
	return {
		value: debtors.sort(
			(a, b) => a.currencyCode.localeCompare(b.currencyCode) || Number(b.owed) - Number(a.owed),
		),
		warnings: [
			...warnings,
			...warningOn(
				debts
					.flat()
					.map(({ invoice }) => invoice)
					.filter(({ status }) => status === 'paymentPending'),
				'These invoices count as owed, although a payment is on its way',
			),
		],
	};
}

const figuresOfDebts = (debts: Debt[], currencyCode: string): Pick<Debtor, 'owed' | 'ageing'> => ({
	owed: formatMoney(sum(debts.map(({ owed }) => owed)), currencyCode),
	ageing: ageingOf(
		debts.map(({ owed, daysOverdue }) => ({ amount: owed, daysOverdue })),
		currencyCode,
	),
});

const lateness = ({ daysOverdue, dueDate }: Debt): string =>
	daysOverdue > 0
		? `${countOf(daysOverdue, 'day')} overdue`
		: dueDate
			? `due on ${dueDate}`
			: 'no due date';

export function receivablesReport(
	{ value: debtors, warnings }: Warned<Debtor[]>,
	asOf: Day,
	timezone: string,
): Report {
	const currencies = byCurrency(debtors).map(([code, own]) => ({
		code,
		own,
		...figuresOfDebts(
			own.flatMap(({ invoices }) => invoices),
			code,
		),
	}));
	return {
		subject: `Owed at the end of ${asOf}: ${currencies.map(({ owed, code }) => moneyIn(owed, code)).join(' and ') || 'nothing'}`,
		warnings,
		sections: currencies.flatMap(({ code, own, ageing }) => [
			ageingSection(`Owed in ${code}, by days overdue`, ageing),
			listSection(
				[`Customers who owe ${code}`],
				own,
				({ payerName, payerEmail, owed, invoices: [oldest, ...others] }) => ({
					label: payerName ?? payerEmail ?? 'No name',
					detail: `${moneyIn(owed, code)} on ${others.length > 0 ? `${countOf(others.length + 1, 'invoice')}, among them` : 'invoice'} ${oldest.number} (${lateness(oldest)}).`,
				}),
			),
		]),
		footnotes: [
			`This covers all invoices in the account, however old. Days are those of the time zone ${timezone}.`,
		],
	};
}

/** One for each customer, with nothing in it but what their own invoices show them. */
export async function buildStatements(
	debtors: Debtor[],
): Promise<Array<{ own: Debtor[]; report: Report }>> {
	return await mapPaced([...(await groupPaced(debtors, customerOf)).values()], (own) => ({
		own,
		report: {
			subject: `Your statement of ${own[0].asOf}: ${own.map(({ owed, currencyCode }) => moneyIn(owed, currencyCode)).join(' and ')} to pay`,
			warnings: [],
			sections: own.map(({ invoices, currencyCode }) =>
				listSection(
					[
						`Open invoices in ${currencyCode}`,
						'Follow the link of an invoice to see it and pay it.',
					],
					invoices,
					(debt) => ({
						label: `Invoice ${debt.number}`,
						detail: `${moneyIn(debt.owed, currencyCode)}, dated ${debt.invoiceDate}, ${lateness(debt)}.`,
						link: debt.payerViewUrl,
					}),
					ALL,
				),
			),
			footnotes: [
				words(
					own[0].payerName && `This statement is for ${own[0].payerName}.`,
					`It leaves out any payment that arrived after ${own[0].asOf}.`,
				),
			],
		},
	}));
}
