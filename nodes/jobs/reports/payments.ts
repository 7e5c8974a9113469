// Each payment and refund of a period, with PayPal's fee.
import {
	barSection,
	countOf,
	figuresSection,
	grouped,
	listSection,
	moneyIn,
	type Report,
	type ReportSection,
} from '../../documents/report';
import type { Fees, Invoice, PaymentMethod } from '../../invoice/model';
import { sum, ZERO } from '../../invoice/money';
import type { MovementKind } from '../../invoice/movement';
import { type AccountTransaction, feeTotals } from '../../invoice/payments';
import { grossOf } from '../../invoice/sale/fromInvoice';
import { keyOf } from '../../invoice/stored/tag';
import { mapPaced } from '../../pace';
import type { Gateway } from '../../paypal/gateway';
import { type Day, dayAt } from '../../reading/calendar';
import { type Decimal, formatMoney } from '../../reading/decimals';
import type { Warned } from '../../reading/reader';
import { cautionsOn, type Entry, readEntries } from './journal';
import {
	byCurrency,
	isIn,
	type Period,
	type PeriodActivity,
	periodNote,
	showsRefund,
} from './period';

export interface PaymentRow
	extends
		Fees,
		Pick<Invoice, 'number' | 'invoiceId' | 'currencyCode' | 'payerName' | 'payerEmail'> {
	date: Day;
	kind: 'payment' | 'returnedPayment' | 'refund';
	amount: Decimal;
	/** Why the fee is null. */
	feeNote: string | null;
	method: PaymentMethod | null;
	viaPayPal: boolean;
	transactionId: string | null;
	deduplicationKey: string | null;
}

const NO_FEE = {
	classic: 'The Classic API gives no fees.',
	rest: "PayPal gave no fee in the invoice's currency. The payment may be pending, or converted.",
};

const MONEY_KINDS: MovementKind[] = ['payment', 'returnedPayment', 'refund'];

/** A prepayment is none of them, as that money came to the shop. */
export async function paymentRowsOf(gateway: Gateway, entries: Entry[]): Promise<PaymentRow[]> {
	return await mapPaced(
		entries.filter(({ kind }) => MONEY_KINDS.includes(kind)),
		(entry): PaymentRow => {
			const {
				day,
				kind,
				fee,
				invoice,
				paidRates,
				transactionId = null,
				viaPayPal = false,
				method = null,
			} = entry;
			const { number, invoiceId, currencyCode, payerName, payerEmail } = invoice;
			return {
				date: day,
				kind: kind as PaymentRow['kind'],
				number,
				amount: formatMoney(grossOf(paidRates), currencyCode),
				fee,
				net: fee && formatMoney(grossOf(paidRates).minus(fee), currencyCode),
				currencyCode,
				payerName,
				payerEmail,
				deduplicationKey: keyOf(invoice),
				method,
				viaPayPal,
				transactionId,
				invoiceId,
				feeNote: fee === null ? NO_FEE[gateway.api] : null,
			};
		},
	);
}

export const chargebacksIn = ({ history }: PeriodActivity, period: Period): AccountTransaction[] =>
	history?.entries.filter(
		({ kind, occurredAt }) =>
			kind === 'chargeback' &&
			occurredAt &&
			isIn(period, dayAt(Date.parse(occurredAt), period.timezone)),
	) ?? [];

export async function paymentsIn(gateway: Gateway, period: Period): Promise<Warned<PaymentRow[]>> {
	const activity = await readEntries(gateway, period, {
		inFull: (invoice) => showsRefund(invoice) || (invoice.memoMark ?? 'adjusted') !== 'adjusted',
	});
	const entries = activity.entries.filter(({ kind }) => MONEY_KINDS.includes(kind));
	const { length: chargebacks } = chargebacksIn(activity, period);
	return {
		value: await paymentRowsOf(gateway, entries),
		warnings: [
			...activity.warnings,
			...cautionsOn(entries),
			...(chargebacks > 0
				? [
						`The account also had ${countOf(chargebacks, 'chargeback')}, which no invoice shows. The Journal's report lists them.`,
					]
				: []),
		],
	};
}

const METHOD_NAMES: Partial<Record<PaymentMethod, string>> = {
	BankTransfer: 'Bank transfer',
	WireTransfer: 'Wire transfer',
	CreditCard: 'Credit card',
	DebitCard: 'Debit card',
};
export const wayOf = ({ viaPayPal, method }: PaymentRow): string =>
	viaPayPal ? 'PayPal' : (METHOD_NAMES[method ?? 'Other'] ?? method ?? 'Outside PayPal');

const total = (these: PaymentRow[], code: string): Decimal =>
	formatMoney(sum(these.map(({ amount }) => amount)), code);

/** Less what came back. */
const received = (these: PaymentRow[]): PaymentRow[] =>
	these.filter(({ kind }) => kind !== 'refund');

export function unknownFeesWarning(rows: PaymentRow[]): string[] {
	const unknown = rows.filter(({ feeNote }) => feeNote);
	return unknown.length > 0
		? [`The fee is not known for ${countOf(unknown.length, 'row')}. ${unknown[0].feeNote}`]
		: [];
}

export function paymentSections(code: string, own: PaymentRow[]): ReportSection[] {
	const { fee, net } = feeTotals(own, code);
	const ways = [...new Set(received(own).map(wayOf))].map((label) => ({
		label,
		amount: total(
			received(own).filter((row) => wayOf(row) === label),
			code,
		),
	}));
	return [
		figuresSection(`Payments in ${code}`, {
			Received: total(received(own), code),
			Refunded: total(
				own.filter(({ kind }) => kind === 'refund'),
				code,
			),
			"PayPal's fees": fee && formatMoney(ZERO.minus(fee), code),
			'After fees': net,
		}),
		barSection(`How ${code} was paid`, ways.length > 1 ? ways : []),
	];
}

export function paymentsReport(
	{ value: rows, warnings }: Warned<PaymentRow[]>,
	period: Period,
): Report {
	const currencies = byCurrency(rows);
	const sums = currencies.map(([code, own]) => moneyIn(total(received(own), code), code));
	return {
		subject: `Payments from ${period.from} to ${period.to}: ${rows.length > 0 ? `${sums.join(' and ')} received` : 'none'}`,
		warnings: [...warnings, ...unknownFeesWarning(rows)],
		sections: [
			...currencies.flatMap(([code, own]) => paymentSections(code, own)),
			listSection(['Payments and refunds'], rows, (row) => ({
				label: `${row.date}, ${row.number}`,
				detail: `${moneyIn(row.amount, row.currencyCode)} ${{ payment: 'from', returnedPayment: 'returned to', refund: 'to' }[row.kind]} ${row.payerName ?? row.payerEmail ?? 'the customer'} (${wayOf(row)}${row.viaPayPal && row.fee ? `, fee ${grouped(row.fee)}` : ''})`,
			})),
		],
		footnotes: [periodNote(period)],
	};
}
