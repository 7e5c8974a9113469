// What a reconciliation found, in words for a bookkeeper.
import { daysOverdue } from '../../invoice/account';
import type { Today } from '../../invoice/days';
import { labelOf } from '../../invoice/input/problems';
import type { Invoice } from '../../invoice/model';
import { ZERO } from '../../invoice/money';
import type { Decimal } from '../../reading/decimals';
import { quote } from '../../reading/reader';
import { Big } from '../../vendor';
import type { Finding } from './findings';
import type { Ledger } from './ledger';
import type { FindingKind } from './model';
import type { SkipReason } from './skipping';
import { columnsUsed, type CurrencySummary, skippedByReason, type Summary } from './summary';

/** A chat message has room for about this many; the rest are counted. */
const MAX_LISTED = 20;
const MAX_WORDS_LENGTH = 80;

export interface ReportRow {
	label: string;
	detail?: string;
	/** Leads to the invoice at PayPal. */
	link?: string | null;
	/** For a bar: how long it is, from 0 to 100. */
	percent?: number;
}

export interface ReportSection {
	title: string;
	/** What usually mends this kind of finding. */
	advice?: string;
	/** Whether its rows are figures, to be lined up. */
	isFigures?: boolean;
	rows: ReportRow[];
}

export interface Report {
	subject: string;
	warnings: string[];
	sections: ReportSection[];
	footnotes: string[];
}

/** Each kind's title and what usually mends it, the most pressing first. */
const KINDS: Record<Exclude<FindingKind, 'matched'>, [string, string]> = {
	chargedBack: [
		'Charged back',
		'The money has left your PayPal account. Book the chargeback, and decide whether to bill the customer again.',
	],
	paymentMismatch: [
		'Payment differs',
		'If PayPal has the payment, enter it in your books. If the customer paid you directly, mark the invoice as paid at PayPal.',
	],
	amountMismatch: [
		'Amount differs',
		'Look for a discount, a tax or a correction that only one side has, and correct the side that is wrong.',
	],
	currencyMismatch: [
		'Currency differs',
		'Correct the currency in your books. If the invoice is the wrong one, cancel it and send a new one.',
	],
	missingInPayPal: [
		'In the books, but not at PayPal',
		'Check the number for a typing error. If the invoice was meant to go through PayPal, it has not been sent.',
	],
	missingInLedger: [
		'At PayPal, but not in the books',
		'Enter the invoice in your books, or cancel it at PayPal if it should not have gone out.',
	],
	duplicateInLedger: [
		'More than once in the books',
		'Remove the extra row, or give it its own number if it is another invoice.',
	],
};
const OVERDUE_ADVICE =
	'Send a reminder, or mark the invoice as paid if the money has come another way.';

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
const SKIPPED_NOUNS: Record<SkipReason, string> = {
	total: 'total',
	header: 'repeated header',
	text: 'heading',
	noNumber: 'unnumbered row',
	payment: 'payment',
	credit: 'credit note',
	estimate: 'estimate',
	other: 'other transaction',
	notIssued: 'draft or voided row',
};

const grouped = (figure: Decimal | number): string =>
	String(figure).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
const countOf = (count: number, noun: string): string =>
	`${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
const words = (...parts: unknown[]): string => parts.filter(Boolean).join(' ');
const moneyIn = (amount: Decimal | null, currencyCode: string | null): string =>
	words(amount && grouped(amount), currencyCode);

function detailOf(finding: Finding): string {
	const books = moneyIn(
		finding.ledgerAmount,
		finding.ledgerCurrencyCode ?? finding.payPalCurrencyCode,
	);
	const payPal = moneyIn(finding.payPalAmount, finding.payPalCurrencyCode);
	switch (finding.finding) {
		case 'paymentMismatch':
			return finding.ledgerAmountPaid === null || finding.note?.includes('PayPal says')
				? ''
				: `The books have ${grouped(finding.ledgerAmountPaid)} as paid, and PayPal has ${moneyIn(finding.payPalAmountPaid, finding.payPalCurrencyCode)}.`;
		case 'missingInLedger':
			return `${payPal}, dated ${finding.invoiceDate}${finding.payerEmail ? `, to ${finding.payerEmail}` : ''}.`;
		case 'amountMismatch':
		case 'currencyMismatch':
			return `${books} in the books, ${payPal} at PayPal.`;
		case 'chargedBack':
			return '';
		default:
			return books && `${books}.`;
	}
}

function listed<T>(
	[title, advice]: string[],
	entries: T[],
	rowOf: (entry: T) => ReportRow,
): ReportSection {
	const rest = entries.length - MAX_LISTED;
	return {
		title: `${title} (${grouped(entries.length)})`,
		advice,
		rows: [
			...entries.slice(0, MAX_LISTED).map(rowOf),
			...(rest > 0 ? [{ label: `and ${grouped(rest)} more` }] : []),
		],
	};
}

function findingRow(finding: Finding): ReportRow {
	const { number, ledgerLine, merchantViewUrl } = finding;
	const note = finding.note
		?.replace(/(?<=says )[a-z]+([A-Z][a-z]+)+/g, (status) => labelOf(status).toLowerCase())
		.replace(/(?<=^|has )\d{4,}(?=(\.\d+)?( [A-Z]{3}| still|\.( |$)))/g, grouped);
	return {
		label: number?.slice(0, MAX_WORDS_LENGTH) ?? 'Row',
		detail: words(detailOf(finding), note, ledgerLine && `(line ${ledgerLine})`),
		link: merchantViewUrl,
	};
}

function figuresOfCurrency([code, totals]: [string, CurrencySummary]): ReportSection[] {
	const names = (Object.keys(TOTALS) as Array<keyof typeof TOTALS>).filter(
		(name) => totals[name] !== undefined,
	);
	const ages = Object.values(totals.ageing).map((amount) => new Big(amount));
	const largest = ages.reduce((most, amount) => (amount.gt(most) ? amount : most), ZERO);
	const bars = largest.eq(0) ? [] : Object.values(totals.ageing);
	return [
		{
			title: `Totals at PayPal, in ${code}`,
			isFigures: true,
			rows: names.map((name) => ({
				label: TOTALS[name],
				detail: grouped(totals[name] ?? 'unknown'),
			})),
		},
		{
			title: `Outstanding in ${code}, by days overdue`,
			isFigures: true,
			rows: bars.map((amount, band) => ({
				label: AGES[band],
				detail: grouped(amount),
				percent: ages[band].times(100).div(largest).round(0, Big.roundUp).toNumber(),
			})),
		},
	];
}

function footnotesOn(ledger: Ledger, { findings }: Summary): string[] {
	const skipped = Object.entries(skippedByReason(ledger)).map(([reason, count]) =>
		countOf(count, SKIPPED_NOUNS[reason as SkipReason]),
	);
	const columns = Object.entries(columnsUsed(ledger)).map(
		([role, name]) => `${quote(name)} as the ${labelOf(role).toLowerCase()}`,
	);
	return [
		words(
			`${countOf(findings.matched, 'invoice')} matched.`,
			skipped.length > 0 && `These rows are no invoices, and were skipped: ${skipped.join(', ')}.`,
		),
		words(
			`The comparison used ${columns.join(', ')}${ledger.sheet ? `, in the sheet ${quote(ledger.sheet)}` : ''}.`,
			ledger.how.openItemsOnly && 'The ledger was read as a list of open items.',
		),
	];
}

/** `findings` may end with the skipped rows, if those are to be listed. */
export function reportOf(
	findings: Finding[],
	inRange: Invoice[],
	summary: Summary,
	ledger: Ledger,
	today: Today,
): Report {
	const { warnings } = ledger;
	const overdue = inRange
		.filter((invoice) => daysOverdue(invoice, today) > 0)
		.sort((a, b) => daysOverdue(b, today) - daysOverdue(a, today));
	const kind = (name: string): Finding[] => findings.filter(({ finding }) => finding === name);
	const verdict = [
		summary.differences > 0 ? countOf(summary.differences, 'difference') : 'no differences',
		overdue.length > 0 && `${grouped(overdue.length)} overdue`,
		warnings.length > 0 && countOf(warnings.length, 'warning'),
	];
	return {
		subject: `PayPal and the books on ${today.here}: ${verdict.filter(Boolean).join(', ')}`,
		warnings,
		sections: [
			...Object.entries(KINDS).map(([name, heading]) => listed(heading, kind(name), findingRow)),
			listed(['Overdue', OVERDUE_ADVICE], overdue, (invoice) => ({
				label: invoice.number ?? invoice.invoiceId,
				detail: `${moneyIn(invoice.amountDue, invoice.currencyCode)} from ${invoice.payerName ?? invoice.payerEmail}, ${countOf(daysOverdue(invoice, today), 'day')} late.`,
				link: invoice.merchantViewUrl,
			})),
			...Object.entries(summary.currencies).flatMap(figuresOfCurrency),
			listed(['Skipped rows'], kind('skipped'), findingRow),
		].filter(({ rows }) => rows.length > 0),
		footnotes: footnotesOn(ledger, summary),
	};
}
