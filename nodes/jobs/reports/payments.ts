// Each payment and refund of a period, with PayPal's fee.
import {
	barSection,
	countOf,
	grouped,
	listSection,
	moneyIn,
	type Report,
} from '../../documents/report';
import { accountOf, type Movement } from '../../invoice/account';
import type { Fees, Invoice, PaymentMethod } from '../../invoice/model';
import { sum, ZERO } from '../../invoice/money';
import { feeTotals, UNKNOWN_FEES } from '../../invoice/payments';
import { keyOf } from '../../invoice/stored/tag';
import { mapPaced } from '../../pace';
import { isRest, type Gateway } from '../../paypal/gateway';
import { dayAt, type Day } from '../../reading/calendar';
import { formatMoney, type Decimal } from '../../reading/decimals';
import type { Warned } from '../../reading/reader';
import { words } from '../../reading/texts';
import { KeyLookup } from '../find';
import {
	byCurrency,
	isIn,
	periodNote,
	readPeriod,
	showsRefund,
	warningOn,
	type Known,
	type Period,
} from './period';

export interface PaymentRow
	extends
		Fees,
		Pick<Invoice, 'number' | 'invoiceId' | 'currencyCode' | 'payerName' | 'payerEmail'> {
	date: Day;
	kind: 'payment' | 'refund';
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
	payment:
		"PayPal gave no fee in the invoice's currency. The payment may be pending, or converted.",
	refund:
		"Only PayPal's transaction search gives a refund's fee. It runs some hours behind, and your app needs the Transaction Search feature.",
};

export async function paymentsIn(gateway: Gateway, period: Period): Promise<Warned<PaymentRow[]>> {
	const tagged: Invoice[] = [];
	const { invoices, settled, entries, warnings } = await readPeriod(gateway, period, {
		inFull: showsRefund,
		// It is all that tells a copy from its original.
		onListed: ({ invoiceId, number, tag, createdAt }) =>
			tag && tagged.push({ invoiceId, number, tag, createdAt } as Invoice),
	});
	const moneyOn = (invoice: Known): Movement[] =>
		accountOf(invoice).filter(
			({ kind, day }) => (kind === 'paid' || kind === 'refunded') && isIn(period, day),
		);
	const touched = (
		await mapPaced(invoices, (invoice) => (moneyOn(invoice).length > 0 ? [invoice] : []))
	).flat();

	const lookup = new KeyLookup(gateway);
	if (isRest(gateway)) lookup.takeAccount(tagged);
	await lookup.markCopies(touched);
	const rows = await mapPaced(touched, (invoice) =>
		moneyOn(invoice).map(
			({
				kind: movement,
				day,
				amount: size,
				transactionId = null,
				viaPayPal = false,
				method = null,
			}): PaymentRow => {
				const { number, invoiceId, currencyCode, payerName, payerEmail } = invoice;
				const kind = movement === 'paid' ? 'payment' : 'refund';
				const amount = formatMoney(kind === 'payment' ? size : size.neg(), currencyCode);
				const { fee, net } = viaPayPal
					? (settled.get(transactionId) ?? UNKNOWN_FEES)
					: { fee: formatMoney(ZERO, currencyCode), net: amount };
				const feeNote = fee === null ? NO_FEE[isRest(gateway) ? kind : 'classic'] : null;
				return {
					date: day ?? '',
					kind,
					number,
					amount,
					fee,
					net,
					currencyCode,
					payerName,
					payerEmail,
					deduplicationKey: keyOf(invoice),
					method,
					viaPayPal,
					transactionId,
					invoiceId,
					feeNote,
				};
			},
		),
	);
	const chargebacks = entries.filter(
		({ kind, occurredAt }) =>
			kind === 'chargeback' &&
			occurredAt &&
			isIn(period, dayAt(Date.parse(occurredAt), period.timezone)),
	);
	return {
		value: rows.flat().sort((a, b) => a.date.localeCompare(b.date)),
		warnings: [
			...warnings,
			...warningOn(
				touched.filter(({ status }) => status === 'paymentPending'),
				'A payment on these invoices is still pending',
			),
			...(chargebacks.length > 0
				? [
						`The account also had ${countOf(chargebacks.length, 'chargeback')}, which no invoice shows. Use Get Many under Transaction to see more.`,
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
const wayOf = ({ viaPayPal, method }: PaymentRow): string =>
	viaPayPal ? 'PayPal' : (METHOD_NAMES[method ?? 'Other'] ?? method ?? 'Outside PayPal');

export function paymentsReport(
	{ value: rows, warnings }: Warned<PaymentRow[]>,
	period: Period,
): Report {
	const total = (these: PaymentRow[], code: string): Decimal =>
		formatMoney(sum(these.map(({ amount }) => amount)), code);
	const ofKind = (these: PaymentRow[], wanted: PaymentRow['kind']): PaymentRow[] =>
		these.filter(({ kind }) => kind === wanted);
	const currencies = byCurrency(rows);
	const received = currencies.map(([code, own]) =>
		moneyIn(total(ofKind(own, 'payment'), code), code),
	);
	const unknown = rows.filter(({ feeNote }) => feeNote);
	return {
		subject: `Payments from ${period.from} to ${period.to}: ${rows.length > 0 ? `${received.join(' and ')} received` : 'none'}`,
		warnings: [
			...warnings,
			...(unknown.length > 0
				? [
						words(
							`The fee is not known for ${countOf(unknown.length, 'row')}.`,
							...new Set(unknown.map(({ feeNote }) => feeNote)),
						),
					]
				: []),
		],
		sections: [
			...currencies.flatMap(([code, own]) => {
				const [payments, { fee, net }] = [ofKind(own, 'payment'), feeTotals(own, code)];
				const figures = {
					Received: total(payments, code),
					Refunded: total(ofKind(own, 'refund'), code),
					"PayPal's fees": fee && formatMoney(ZERO.minus(fee), code),
					Net: net,
				};
				const ways = [...new Set(payments.map(wayOf))].map((label) => ({
					label,
					amount: total(
						payments.filter((row) => wayOf(row) === label),
						code,
					),
				}));
				return [
					{
						title: `Totals in ${code}`,
						isFigures: true,
						rows: Object.entries(figures).map(([label, figure]) => ({
							label,
							detail: figure ? grouped(figure) : 'not known',
						})),
					},
					barSection(`How ${code} was paid`, ways.length > 1 ? ways : []),
				];
			}),
			listSection(['Payments and refunds'], rows, (row) => ({
				label: `${row.date}, ${row.number}`,
				detail: `${moneyIn(row.amount, row.currencyCode)} ${row.kind === 'payment' ? 'from' : 'to'} ${row.payerName ?? row.payerEmail ?? 'the customer'} (${wayOf(row)}${row.viaPayPal && row.fee ? `, fee ${grouped(row.fee)}` : ''})`,
			})),
		],
		footnotes: [periodNote(period)],
	};
}
