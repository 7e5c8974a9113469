// What a reconciliation found, in words for a bookkeeper.
import {
	ageingSection,
	countOf,
	grouped,
	listSection,
	moneyIn,
	type Report,
	type ReportRow,
	type ReportSection,
} from '../../../documents/report';
import { daysOverdue } from '../../../invoice/account';
import { labelOf } from '../../../invoice/input/problems';
import type { DayRange } from '../../../invoice/model';
import { sameAmount } from '../../../invoice/money';
import { mapPaced } from '../../../pace';
import { quote } from '../../../reading/reader';
import { words } from '../../../reading/texts';
import type { FindingKind } from '../model';
import type { Compared } from '../reconcile';
import type { SkipReason } from '../rows/skipping';
import { notComparedIn } from './coverage';
import type { Finding } from './findings';
import { columnsUsed, type CurrencySummary, skippedByReason, type Summary } from './summary';

const MAX_WORDS_LENGTH = 80;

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
	adjustmentMissing: [
		'Adjusted at PayPal, but not in the books',
		'Enter the charge, the credit or the write-off in your books.',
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
	net: 'After fees',
	outstanding: 'Outstanding',
} as const;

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

function detailOf(finding: Finding): string {
	const books = moneyIn(
		finding.ledgerAmount,
		finding.ledgerCurrencyCode ?? finding.payPalCurrencyCode,
	);
	const payPal = moneyIn(finding.payPalAmount, finding.payPalCurrencyCode);
	switch (finding.finding) {
		case 'paymentMismatch':
			return words(
				`${payPal}, dated ${finding.invoiceDate}${finding.payerEmail ? `, to ${finding.payerEmail}` : ''}.`,
				finding.ledgerAmountPaid !== null &&
					!sameAmount(finding.ledgerAmountPaid, finding.payPalAmountPaid) &&
					`The books have ${grouped(finding.ledgerAmountPaid)} as paid, and PayPal has ${moneyIn(finding.payPalAmountPaid, finding.payPalCurrencyCode)}.`,
			);
		case 'missingInLedger':
			return `${payPal}, dated ${finding.invoiceDate}${finding.payerEmail ? `, to ${finding.payerEmail}` : ''}.`;
		case 'adjustmentMissing':
		case 'amountMismatch':
		case 'currencyMismatch':
			return `${books} in the books, ${payPal} at PayPal.`;
		case 'chargedBack':
			return '';
		default:
			return books && `${books}.`;
	}
}

function findingRow(finding: Finding): ReportRow {
	const { number, ledgerLine, merchantViewUrl, note } = finding;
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

	return [
		{
			title: `Totals at PayPal, in ${code}`,
			isFigures: true,
			rows: names.map((name) => ({
				label: TOTALS[name],
				detail: grouped(totals[name] ?? 'unknown'),
			})),
		},
		ageingSection(`Outstanding in ${code}, by days overdue`, totals.ageing),
	];
}

function periodOf({ from, to }: DayRange): string {
	if (!from && !to) return 'Every invoice at PayPal was expected in the books.';
	return `The invoices at PayPal dated ${words(from && `from ${from}`, to && `up to ${to}`)} were expected in the books.`;
}

function footnotesOn({ ledger, range, earlier }: Compared, { findings }: Summary): string[] {
	const merged = ledger.entries.filter(({ rows }) => rows.length > 1);
	const blanks = ledger.entries.filter(({ isPaidBlank }) => isPaidBlank).length;
	const skipped = Object.entries(skippedByReason(ledger)).map(([reason, count]) =>
		countOf(count, SKIPPED_NOUNS[reason as SkipReason]),
	);
	const columns = Object.entries(columnsUsed(ledger)).map(
		([role, name]) => `${quote(name)} as the ${labelOf(role).toLowerCase()}`,
	);
	return [
		words(
			periodOf(range),
			earlier.length > 0 &&
				`What is outstanding also counts ${countOf(earlier.length, 'older invoice')}.`,
		),
		words(
			`${countOf(findings.matched, 'invoice')} matched.`,
			merged.length > 0 &&
				`${countOf(
					merged.reduce((count, { rows }) => count + rows.length, 0),
					'row',
				)} were merged into ${countOf(merged.length, 'invoice')}.`,
			blanks > 0 &&
				`The paid cell was blank for ${countOf(blanks, 'invoice')}, which ${ledger.how.emptyMeansUnpaid || ledger.how.isPaidByDate ? 'was read as unpaid' : 'was not compared'}.`,
			skipped.length > 0 && `These rows are no invoices, and were skipped: ${skipped.join(', ')}.`,
		),
		words(
			`The comparison used ${columns.join(', ')}${ledger.sheet ? `, in the sheet ${quote(ledger.sheet)}` : ''}.`,
			ledger.how.openItemsOnly && 'The books were read as a list of open items.',
		),
	];
}

export async function reportOf(
	compared: Compared,
	summary: Summary,
	skipped: Finding[],
): Promise<Report> {
	const {
		ledger,
		inRange,
		earlier,
		view: { today },
	} = compared;
	const { warnings } = ledger;
	const findings = [...compared.findings, ...skipped];
	const late = await mapPaced([...inRange, ...earlier], (invoice) => ({
		invoice,
		days: daysOverdue(invoice, today),
	}));
	const overdue = late.filter(({ days }) => days > 0).sort((a, b) => b.days - a.days);
	const left = notComparedIn(ledger);
	const leftOut = left
		.map(({ what }) => (what === 'payment' ? 'payments' : 'currencies'))
		.join(' and ');
	const kind = (name: string): Finding[] => findings.filter(({ finding }) => finding === name);
	const verdict = [
		summary.differences > 0
			? countOf(summary.differences, 'difference')
			: ledger.unclear.length > 0
				? `${countOf(ledger.unclear.length, 'invoice')} may be booked twice`
				: `no differences${leftOut && ' in amounts'}`,
		overdue.length > 0 && `${grouped(overdue.length)} overdue`,
		warnings.length > 0 && countOf(warnings.length, 'warning'),
	];
	return {
		subject: `PayPal and the books on ${today.here}: ${verdict.filter(Boolean).join(', ')}${leftOut && `; ${leftOut} were not ${left.some(({ isPartly }) => isPartly) ? 'all ' : ''}compared`}`,
		warnings,
		sections: [
			...Object.entries(KINDS).map(([name, heading]) =>
				listSection(heading, kind(name), findingRow),
			),
			{
				title: 'Not compared',
				rows: left.map(({ what, why }) => ({ label: labelOf(what), detail: why })),
			},
			listSection(['Overdue', OVERDUE_ADVICE], overdue, ({ invoice, days }) => ({
				label: invoice.number ?? invoice.invoiceId,
				detail: `${moneyIn(invoice.amountDue, invoice.currencyCode)} from ${invoice.payerName ?? invoice.payerEmail}, ${countOf(days, 'day')} late.`,
				link: invoice.merchantViewUrl,
			})),
			...Object.entries(summary.currencies).flatMap(figuresOfCurrency),
			listSection(['Skipped rows'], kind('skipped'), findingRow),
		],
		footnotes: footnotesOn(compared, summary),
	};
}
