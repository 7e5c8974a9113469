import { accountOf } from '../../invoice/account';
import { adjustmentsOf } from '../../invoice/adjustments';
import { isAt } from '../../invoice/balance';
import type { FullInvoice, Invoice, InvoiceFields } from '../../invoice/model';
import { sameAmount, ZERO } from '../../invoice/money';
import { hashOfKey, type ReturnedPayment } from '../../invoice/stored/lineMarks';
import { keyInNote } from '../../invoice/stored/marks';
import { attempt, PayPalError, refusedError } from '../../paypal/errors';
import { isRest, type Gateway } from '../../paypal/gateway';
import type { Day } from '../../reading/calendar';
import { formatMoney, type Decimal } from '../../reading/decimals';
import { quote, type Warned } from '../../reading/reader';
import { Big } from '../../vendor';
import { amendOnce, requireWithinLimits, withLines } from '../billing/amend';
import { asDoneBefore, nameOf } from '../results';
import { deleteTransactionOnce } from './transactions';

// A recorded payment that came back, such as a bounced cheque. It is removed at PayPal, so that the
// debt is asked for again, and a line for nothing keeps it in its month.

/** What the user says of it. With nothing, the invoice's one recorded payment is meant. */
export interface NamedPayment {
	transactionId?: string;
	key?: string;
	day?: Day;
	amount?: Decimal;
}

const HOW_TO_NAME = 'Under Returned Payment, give its Transaction ID';

const fits = (
	payment: ReturnedPayment,
	{ transactionId, key, day, amount }: NamedPayment,
): boolean =>
	(transactionId ?? payment.transactionId) === payment.transactionId &&
	(!key || hashOfKey(key) === payment.keyHash) &&
	(day ?? payment.day) === payment.day &&
	sameAmount(amount ?? payment.amount, payment.amount);

function recordedOn({ payments, invoiceDate }: FullInvoice): ReturnedPayment[] {
	return payments.flatMap(({ viaPayPal, transactionId, amount, date, method, note }) => {
		const key = keyInNote(note);
		return viaPayPal || !transactionId || !amount
			? []
			: {
					transactionId,
					amount,
					day: date ?? invoiceDate ?? '',
					method: method ?? 'Other',
					keyHash: key && hashOfKey(key),
				};
	});
}

const notedOn = ({ fields }: FullInvoice): ReturnedPayment[] =>
	adjustmentsOf(fields).flatMap(({ returned }) => returned ?? []);

/** The payment that is meant; undefined if its return is complete. */
function paymentMeant(invoice: FullInvoice, named: NamedPayment): ReturnedPayment | undefined {
	const [recorded, noted] = [recordedOn(invoice), notedOn(invoice)].map((all) =>
		all.filter((each) => fits(each, named)),
	);
	const begun = recorded.find(({ transactionId }) =>
		noted.some((each) => each.transactionId === transactionId),
	);
	if (begun ?? (recorded.length === 1 && noted.length === 0)) return begun ?? recorded[0];
	if (recorded.length > 0)
		throw refusedError(
			`Invoice ${nameOf(invoice)} has ${noted.length > 0 ? 'had a returned payment before' : 'several recorded payments'}, so nothing was changed`,
			`${HOW_TO_NAME}: ${recorded.map(({ transactionId, amount, day }) => `${transactionId} (${amount} on ${day})`).join(' or ')}.`,
		);
	if (noted.length > 0) return undefined;
	const { transactionId, key, day, amount } = named;
	// An earlier run may have removed it, and then failed to write its line.
	if (
		day &&
		amount &&
		isAt(invoice.status, 'awaiting') &&
		!recordedOn(invoice).some((each) => each.transactionId === transactionId)
	)
		return {
			transactionId,
			keyHash: key && hashOfKey(key),
			day,
			amount: formatMoney(new Big(amount), invoice.currencyCode),
			method: 'Other',
		};
	throw refusedError(
		`Invoice ${nameOf(invoice)} has no such recorded payment, and no line for its return, so nothing was changed`,
		'Use Get to see its payments. If an earlier run removed the payment and then failed, give its Date and its Amount under Returned Payment.',
	);
}

export async function returnOnce(
	gateway: Gateway,
	first: FullInvoice,
	named: NamedPayment,
	day: Day,
): Promise<Invoice> {
	if (!isRest(gateway))
		throw refusedError(
			"PayPal's Classic API cannot keep a returned payment in its month",
			'Use a credential for the REST API, or choose the Reason Mistake.',
		);
	const returned = paymentMeant(first, named);
	if (!returned)
		return asDoneBefore(
			first,
			'This payment was already noted as returned, so nothing was changed.',
		);
	const isRecorded = (invoice: FullInvoice): boolean =>
		invoice.payments.some((each) => each.transactionId === returned.transactionId);
	const { paid, refunded } = accountOf(first);
	// PayPal keeps no refund without its payment, and takes no line once all that was paid is refunded.
	if (refunded.gt(0) && refunded.gte(paid.minus(isRecorded(first) ? returned.amount : 0)))
		throw refusedError(
			`Invoice ${nameOf(first)} has a refund that rests on this payment, so nothing was changed`,
			'If that refund was only recorded, remove it with Delete Recorded Refund, and run this again.',
		);
	if (first.status === 'paymentPending')
		throw refusedError(
			`A payment on invoice ${nameOf(first)} is pending, so nothing was changed`,
			'Run this again once it has arrived.',
		);

	const keyHash = hashOfKey(returned.transactionId ?? `${returned.day} ${returned.amount}`);
	const isKeptOn = ({ fields }: FullInvoice): boolean =>
		adjustmentsOf(fields).some((each) => each.keyHash === keyHash);
	const fieldsFor = (invoice: FullInvoice): Warned<InvoiceFields> =>
		withLines(
			invoice,
			{
				kind: 'returned',
				keyHash,
				returned,
				name: 'Returned payment',
				day: day > returned.day ? day : returned.day,
				shares: [],
			},
			isRecorded(invoice) ? ZERO : new Big(returned.amount),
		);
	const writeLine = async (invoice: FullInvoice): Promise<FullInvoice> =>
		isKeptOn(invoice)
			? invoice
			: await amendOnce(gateway, invoice, {
					noun: 'returned payment',
					notice: { notifyPayer: false },
					refusesRedating: true,
					isKeptOn,
					fieldsFor,
				});
	const remove = async (invoice: FullInvoice): Promise<Invoice> =>
		isRecorded(invoice)
			? await deleteTransactionOnce(gateway, invoice, 'payments', returned.transactionId ?? '')
			: invoice;

	if (isAt(first.status, 'awaiting')) return await remove(await writeLine(first));
	// A paid invoice takes no line, so there the removal comes first.
	requireWithinLimits(gateway, first, fieldsFor(first).value);
	const done = await attempt(
		async () => await writeLine(await gateway.get((await remove(first)).invoiceId)),
	);
	if (!(done instanceof PayPalError)) return done;
	const key = keyInNote(
		first.payments.find((each) => each.transactionId === returned.transactionId)?.note ?? null,
	);
	throw done.retold(
		`The payment on invoice ${nameOf(first)} may have been removed without a line for its return`,
		{
			fix: `Run this again, and give under Returned Payment the Date ${returned.day} and the Amount ${returned.amount}${key ? `, with the Payment Key ${quote(key)}` : ''}.`,
		},
	);
}
