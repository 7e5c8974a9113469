import {
	figuresSection,
	listSection,
	moneyIn,
	type Report,
	type ReportSection,
} from '../../documents/report';
import { isOwing } from '../../invoice/account';
import { sum } from '../../invoice/money';
import type { MovementKind } from '../../invoice/movement';
import { type AccountTransaction, payPalIdsIn } from '../../invoice/payments';
import { type Gateway, isRest } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';
import { addDays, type Day, dayAt } from '../../reading/calendar';
import { type Decimal, formatMoney } from '../../reading/decimals';
import type { Warned } from '../../reading/reader';
import { invoiceOfPayment } from '../payments/disputes';
import {
	cautionsOn,
	type Entry,
	type JournalRow,
	journalRowsOf,
	mayHaveMoved,
	readEntries,
} from './journal';
import {
	chargebacksIn,
	type PaymentRow,
	paymentRowsOf,
	paymentSections,
	unknownFeesWarning,
} from './payments';
import { byCurrency, type Period, type PeriodActivity, periodNote } from './period';
import { type Debtor, debtorSections, debtorsOf, type OpenItem, openItemsAt } from './receivables';
import { TAX_NOTES, type TaxRow, taxRowsOf, taxSections } from './tax';

// The whole close of a period, from one read of the account.

export interface Chargeback extends Pick<
	AccountTransaction,
	'amount' | 'currencyCode' | 'transactionId' | 'invoiceId'
> {
	date: Day;
	/** Null for a payment that is no invoice's, or whose invoice was not found. */
	number: string | null;
}

const BALANCE_NAMES = {
	owedAtStart: 'Owed at the start',
	billed: 'Billed',
	charged: 'Charged',
	credited: 'Credited or canceled',
	writtenOff: 'Written off',
	received: 'Received',
	owedAtEnd: 'Owed at the end',
};

/** Signed, so that the first six add up to the last. */
export type RollForward = { currencyCode: string } & Record<keyof typeof BALANCE_NAMES, Decimal>;

export interface Close {
	period: Period;
	rows: JournalRow[];
	balances: RollForward[];
	payments: PaymentRow[];
	tax: TaxRow[];
	taxByPayment: TaxRow[];
	debtors: Debtor[];
	chargebacks: Chargeback[];
	warnings: string[];
}

const LINE_OF: Record<MovementKind, keyof typeof BALANCE_NAMES> = {
	invoice: 'billed',
	change: 'billed',
	charge: 'charged',
	credit: 'credited',
	waiver: 'credited',
	cancellation: 'credited',
	writeOff: 'writtenOff',
	payment: 'received',
	prepayment: 'received',
	returnedPayment: 'received',
	refund: 'received',
	reallocation: 'received',
};

/** Both ends are read from the accounts, and not worked out from the movements, so that they check them. */
function rollForward(atStart: OpenItem[], entries: Entry[], atEnd: OpenItem[]): RollForward[] {
	const owed = (line: keyof typeof BALANCE_NAMES, items: OpenItem[]): typeof moves =>
		items.map(({ invoice, account }) => ({
			line,
			currencyCode: invoice.currencyCode,
			amount: account.owed,
		}));
	const moves = entries.map(({ kind, invoice, owedChange }) => ({
		line: kind === 'change' && owedChange.lt(0) ? 'credited' : LINE_OF[kind],
		currencyCode: invoice.currencyCode,
		amount: owedChange,
	}));
	return byCurrency([...owed('owedAtStart', atStart), ...moves, ...owed('owedAtEnd', atEnd)]).map(
		([currencyCode, own]) => {
			const lines = Object.keys(BALANCE_NAMES).map((name) => [
				name,
				formatMoney(
					sum(own.filter(({ line }) => line === name).map(({ amount }) => amount)),
					currencyCode,
				),
			]);
			return { currencyCode, ...Object.fromEntries(lines) } as RollForward;
		},
	);
}

async function findChargebacks(
	gateway: Gateway,
	activity: PeriodActivity,
	period: Period,
): Promise<Chargeback[]> {
	const byPayment = new Map(
		activity.invoices.flatMap((invoice) =>
			payPalIdsIn(invoice.payments ?? []).map((id) => [id, invoice] as const),
		),
	);
	return await readEach(
		chargebacksIn(activity, period),
		async ({ occurredAt, amount, currencyCode, transactionId, invoiceId, parentTransactionId }) => {
			const paymentId = parentTransactionId ?? '';
			const payment = {
				paymentId,
				invoiceNumber: invoiceId ?? undefined,
				amount: amount?.replace(/^-/, ''),
				currencyCode: currencyCode ?? undefined,
			};
			const invoice =
				byPayment.get(paymentId) ??
				(isRest(gateway) ? await invoiceOfPayment(gateway, payment) : undefined);
			const date = dayAt(Date.parse(occurredAt ?? ''), period.timezone);
			return {
				date,
				number: invoice?.number ?? null,
				amount,
				currencyCode,
				transactionId,
				invoiceId: invoice?.invoiceId ?? invoiceId,
			};
		},
	);
}

function unlistedChargebacks({ history }: PeriodActivity, { to, timezone }: Period): string[] {
	if (!history)
		return [
			"Chargebacks were not checked, as that takes PayPal's transaction search, on the REST API.",
		];
	const isBehind =
		history.isBehind ||
		(history.completeUntil !== null && dayAt(Date.parse(history.completeUntil), timezone) <= to);
	return isBehind
		? [
				"PayPal's transaction search has not reached the end of this period yet, so the latest chargebacks may be missing.",
			]
		: [];
}

export async function readJournal(
	gateway: Gateway,
	period: Period,
): Promise<Warned<Entry[]> & { activity: PeriodActivity }> {
	const { entries, ...activity } = await readEntries(gateway, period, {
		inFull: (invoice) => mayHaveMoved(invoice, period),
		asListed: isOwing,
	});
	const unknownFees = unknownFeesWarning(
		await paymentRowsOf(
			gateway,
			entries.filter(({ fee }) => fee === null),
		),
	);
	return {
		value: entries,
		activity,
		warnings: [...activity.warnings, ...cautionsOn(entries), ...unknownFees],
	};
}

export async function closeOf(gateway: Gateway, period: Period): Promise<Close> {
	const { value: entries, activity, warnings } = await readJournal(gateway, period);
	const rows = await journalRowsOf(entries);
	const atEnd = await openItemsAt(activity, period.to);
	const debtors = await debtorsOf(atEnd, period.to);
	return {
		period,
		rows,
		balances: rollForward(await openItemsAt(activity, addDays(period.from, -1)), entries, atEnd),
		payments: await paymentRowsOf(gateway, entries),
		tax: await taxRowsOf(rows, period, 'invoiceDate', true),
		taxByPayment: await taxRowsOf(rows, period, 'paymentDate', true),
		debtors: debtors.value,
		chargebacks: await findChargebacks(gateway, activity, period),
		warnings: [...warnings, ...debtors.warnings, ...unlistedChargebacks(activity, period)],
	};
}

export const balanceLines = (balance: RollForward): Record<string, Decimal> =>
	Object.fromEntries(
		Object.entries(BALANCE_NAMES).map(([line, name]) => [name, balance[line as keyof RollForward]]),
	);

export function closeReport({
	period,
	balances,
	payments,
	tax,
	debtors,
	chargebacks,
	warnings,
}: Close): Report {
	const sections = balances.flatMap((balance) => {
		const code = balance.currencyCode;
		const inCode = <T extends { currencyCode: string | null }>(
			rows: T[],
			sectionsOf: (code: string, own: T[]) => ReportSection[],
		): ReportSection[] => {
			const own = rows.filter(({ currencyCode }) => currencyCode === code);
			return own.length > 0 ? sectionsOf(code, own) : [];
		};
		return [
			figuresSection(`What was owed in ${code}`, balanceLines(balance)),
			...inCode(payments, paymentSections),
			...inCode(tax, taxSections),
			...inCode(debtors, debtorSections),
		];
	});
	return {
		subject: `The books from ${period.from} to ${period.to}: ${balances.map(({ owedAtEnd, currencyCode }) => moneyIn(owedAtEnd, currencyCode)).join(' and ') || 'nothing'} owed at the end`,
		warnings,
		sections: [
			...sections,
			listSection(
				['Chargebacks', 'These are in none of the sums above, as a dispute can still be won.'],
				chargebacks,
				({ date, number, amount, currencyCode, transactionId }) => ({
					label: `${date}, ${number ?? 'no invoice found'}`,
					detail: `${moneyIn(amount, currencyCode)} (${transactionId})`,
				}),
				Infinity,
			),
		],
		footnotes: [
			periodNote(period),
			'What was owed falls by what a shop took beforehand too, and by neither a tip nor a refund. So its "Received" can differ from that under Payments.',
			TAX_NOTES.invoiceDate,
			'This is a summary for your bookkeeper, and not a tax return.',
		],
	};
}
