import {
	type Labels,
	type Language,
	translatedName,
	type Wording,
	wordingIn,
} from '../../documents/languages';
import { addressLinesOf, type DocumentParty, partyOf } from '../../documents/parties';
import type { Report, ReportSection } from '../../documents/report';
import { inOrder } from '../../invoice/chronology';
import { sum, ZERO } from '../../invoice/money';
import type { MovementKind } from '../../invoice/movement';
import type { Day } from '../../reading/calendar';
import { decimalsOf } from '../../reading/decimals';
import { words } from '../../reading/texts';
import type { Big } from '../../vendor';
import { customerName } from './journal';
import { byCurrency } from './period';
import { namesOf, type OpenItem } from './receivables';

// A statement of account for one customer, with nothing in it but what their own invoices show them.

export interface StatementSettings {
	asOf: Day;
	language: Language;
	/** The seller's own words, such as a bank account. */
	howToPay?: string;
}

const LABELS: Partial<Record<MovementKind, keyof Labels>> = {
	invoice: 'invoice',
	credit: 'credit',
	payment: 'payment',
	prepayment: 'prepaid',
	writeOff: 'writtenOff',
	cancellation: 'canceled',
};

const isPending = ({ invoice }: OpenItem): boolean => invoice.status === 'paymentPending';

/** A payment that is on its way is not asked for again. */
export const toPayOn = (items: OpenItem[]): Big =>
	sum(items.filter((item) => !isPending(item)).map(({ debt }) => debt.owed));

function sectionsIn(
	code: string,
	items: OpenItem[],
	wording: Wording,
	dayOf: (day: Day | null) => string,
): ReportSection[] {
	const { labels } = wording;
	const money = (amount: Big): string => wording.number(amount, decimalsOf(code));
	const open = items.map((item) => {
		const { account, debt } = item;
		const paid = account.paid.plus(account.sumOf('prepayment'));
		const due = isPending(item) ? labels.pending : money(account.owed);
		const cells = [
			dayOf(debt.dueDate),
			String(debt.daysOverdue || ''),
			money(account.owed.plus(paid)),
			money(paid),
			due,
		];
		return { label: debt.number ?? '', link: debt.payerViewUrl, cells };
	});
	let balance = ZERO;
	const history = items
		.flatMap(({ account, debt }) =>
			inOrder(account.movements).map((movement) => ({ ...movement, number: debt.number })),
		)
		.filter(({ owedChange }) => !owedChange.eq(0))
		.sort((a, b) => (a.day ?? '').localeCompare(b.day ?? ''))
		.map(({ kind, day, number, adjustment, owedChange }) => ({
			label: words(
				adjustment ? translatedName(adjustment.name, labels) : labels[LABELS[kind] ?? 'other'],
				number,
			),
			cells: [dayOf(day), money(owedChange), money((balance = balance.plus(owedChange)))],
		}));
	return [
		{
			title: `${labels.openInvoices} ${code}`,
			header: [
				labels.invoice,
				labels.dueDate,
				labels.daysOverdue,
				labels.total,
				labels.paid,
				labels.due,
			],
			rows: open,
		},
		{
			title: `${labels.history} ${code}`,
			header: [labels.description, labels.date, labels.amount, labels.balance],
			rows: history,
		},
	];
}

export function buildStatement(
	own: OpenItem[],
	{ asOf, language, howToPay }: StatementSettings,
): Report {
	const wording = wordingIn(language);
	const { labels } = wording;
	// English is read on both sides of the Atlantic, where 03/04 is two different days.
	const dayOf = (day: Day | null): string =>
		day && language !== 'en' ? wording.day(day) : (day ?? '');
	const items = own.toSorted((a, b) =>
		(a.debt.invoiceDate ?? '').localeCompare(b.debt.invoiceDate ?? ''),
	);
	const currencies = byCurrency(
		items.map((item) => ({ ...item, currencyCode: item.invoice.currencyCode })),
	);
	const sums = currencies.map(
		([code, alike]) => `${wording.number(toPayOn(alike), decimalsOf(code))} ${code}`,
	);
	const { merchantInfo, merchantEmail, billingInfo } = items.at(-1)?.invoice.fields ?? {};
	const party = (title: string, details: DocumentParty): ReportSection => {
		const [label, ...rest] = [details.name ?? [], addressLinesOf(details, wording)].flat();
		return { title, rows: label ? [{ label, detail: rest.join(', ') }] : [] };
	};
	return {
		language,
		subject: `${labels.statement} ${dayOf(asOf)}: ${sums.join(language === 'en' ? ' and ' : ' + ')} ${labels.toPay}`,
		warnings: [],
		sections: [
			party(labels.from, partyOf(merchantInfo, merchantEmail)),
			party(labels.billTo, { ...partyOf(billingInfo), name: customerName(namesOf(own)) }),
			...currencies.flatMap(([code, alike]) => sectionsIn(code, alike, wording, dayOf)),
			{
				title: labels.howToPay,
				rows: [labels.followLink, ...(howToPay?.split(/\s*\n\s*/) ?? [])].map((detail) => ({
					label: '',
					detail,
				})),
			},
		],
		footnotes: [`${labels.leavesOut} ${dayOf(asOf)}.`],
	};
}
