// What a reconciliation found, in words for a bookkeeper.
import { daysOverdue } from '../../invoice/balance';
import { labelOf } from '../../invoice/input/problems';
import type { Invoice } from '../../invoice/model';
import type { Day } from '../../reading/calendar';
import type { Finding } from './findings';
import type { Ledger } from './ledger';
import type { FindingKind } from './model';
import type { Summary } from './summary';

/** A chat message has room for about this many; the rest are counted. */
const MAX_LISTED = 20;
const MAX_WORDS_LENGTH = 80;

/** A row of a table, whose first cell may lead to PayPal. */
export interface ReportRow {
	cells: string[];
	link?: string | null;
}

export interface ReportSection {
	title: string;
	/** Given for a table of figures. */
	columns?: string[];
	rows: ReportRow[];
}

export interface Report {
	subject: string;
	warnings: string[];
	sections: ReportSection[];
	footnote: string;
}

/** The most pressing first. */
const TITLES: Record<Exclude<FindingKind, 'matched'>, string> = {
	paymentMismatch: 'Payment differs',
	amountMismatch: 'Amount differs',
	currencyMismatch: 'Currency differs',
	missingInPayPal: 'In the books, but not at PayPal',
	missingInLedger: 'At PayPal, but not in the books',
	duplicateInLedger: 'More than once in the books',
};

const TOTALS = {
	invoices: 'Invoices',
	billed: 'Billed',
	paid: 'Paid',
	refunded: 'Refunded',
	fee: 'Fees',
	net: 'Net',
	outstanding: 'Outstanding',
} as const;
const AGES = ['Not yet due', '1–30 days', '31–60 days', '61–90 days', 'Over 90 days'];

export const counted = (count: number, noun: string): string =>
	`${count} ${noun}${count === 1 ? '' : 's'}`;
const words = (...parts: unknown[]): string => parts.filter(Boolean).join(' ');

function detailOf(finding: Finding): string {
	const books = words(
		finding.ledgerAmount,
		finding.ledgerCurrencyCode ?? finding.payPalCurrencyCode,
	);
	const payPal = words(finding.payPalAmount, finding.payPalCurrencyCode);
	switch (finding.finding) {
		case 'paymentMismatch':
			return finding.note
				? ''
				: `Paid: ${finding.ledgerAmountPaid} in the books, ${words(finding.payPalAmountPaid, finding.payPalCurrencyCode)} at PayPal.`;
		case 'missingInLedger':
			return `${payPal}, dated ${finding.invoiceDate}${finding.payerEmail ? `, to ${finding.payerEmail}` : ''}.`;
		case 'amountMismatch':
		case 'currencyMismatch':
			return `${books} in the books, ${payPal} at PayPal.`;
		default:
			return `${books}.`;
	}
}

function listed<T>(title: string, entries: T[], rowOf: (entry: T) => ReportRow): ReportSection {
	const rest = entries.length - MAX_LISTED;
	return {
		title: `${title} (${entries.length})`,
		rows: [
			...entries.slice(0, MAX_LISTED).map(rowOf),
			...(rest > 0 ? [{ cells: [`and ${rest} more`] }] : []),
		],
	};
}

function findingRow(finding: Finding): ReportRow {
	const { number, ledgerLine, merchantViewUrl } = finding;
	const note = finding.note?.replace(/(?<=says )[a-z]+([A-Z][a-z]+)+/g, (status) =>
		labelOf(status).toLowerCase(),
	);
	return {
		cells: [
			number?.slice(0, MAX_WORDS_LENGTH) ?? 'Row',
			words(detailOf(finding).replace(/^\.$/, ''), note, ledgerLine && `(line ${ledgerLine})`),
		],
		link: merchantViewUrl,
	};
}

function figures({ currencies }: Summary): ReportSection[] {
	const all = Object.entries(currencies);
	const shown = (Object.keys(TOTALS) as Array<keyof typeof TOTALS>).filter(
		(key) => all[0]?.[1][key] !== undefined,
	);
	return [
		{
			title: 'Totals at PayPal',
			columns: ['Currency', ...shown.map((key) => TOTALS[key])],
			rows: all.map(([code, totals]) => ({
				cells: [code, ...shown.map((key) => String(totals[key] ?? 'unknown'))],
			})),
		},
		{
			title: 'Outstanding, by days overdue',
			columns: ['Currency', ...AGES],
			rows: all.map(([code, { ageing }]) => ({ cells: [code, ...Object.values(ageing)] })),
		},
	];
}

/** `findings` may end with the skipped rows, if those are to be listed. */
export function reportOf(
	findings: Finding[],
	inRange: Invoice[],
	summary: Summary,
	{ skipped, warnings }: Ledger,
	today: Day,
): Report {
	const overdue = inRange
		.filter((invoice) => daysOverdue(invoice, today) > 0)
		.sort((a, b) => daysOverdue(b, today) - daysOverdue(a, today));
	const kind = (name: string): Finding[] => findings.filter(({ finding }) => finding === name);
	const verdict = [
		summary.differences > 0 ? counted(summary.differences, 'difference') : 'no differences',
		overdue.length > 0 && `${overdue.length} overdue`,
		warnings.length > 0 && counted(warnings.length, 'warning'),
	];
	return {
		subject: `PayPal and the books on ${today}: ${verdict.filter(Boolean).join(', ')}`,
		warnings,
		sections: [
			...Object.entries(TITLES).map(([name, title]) => listed(title, kind(name), findingRow)),
			listed('Overdue', overdue, (invoice) => ({
				cells: [
					invoice.number ?? invoice.invoiceId,
					`${words(invoice.amountDue, invoice.currencyCode)} from ${invoice.payerName ?? invoice.payerEmail}, ${counted(daysOverdue(invoice, today), 'day')} late.`,
				],
				link: invoice.merchantViewUrl,
			})),
			...figures(summary),
			listed('Skipped rows', kind('skipped'), findingRow),
		].filter(({ rows }) => rows.length > 0),
		footnote: `${counted(summary.findings.matched, 'invoice')} matched. Rows skipped as no invoice: ${skipped.length}.`,
	};
}
