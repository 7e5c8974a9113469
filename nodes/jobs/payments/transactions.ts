import { accountOf } from '../../invoice/account';
import { isAt } from '../../invoice/balance';
import type { FullInvoice, Invoice, NewTransaction, Transaction } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import { type PayPalError, refusedError } from '../../paypal/errors';
import { type Gateway, isRest, type RestGateway } from '../../paypal/gateway';
import { addDays, type Day } from '../../reading/calendar';
import { formatMoney } from '../../reading/decimals';
import { words } from '../../reading/texts';
import { Big } from '../../vendor';
import { updateOnce } from '../billing/lifecycle';
import { changeOnce, nameOf, SAFE_TO_REPEAT, whenInvoice, withWarning } from '../results';

export type List = 'payments' | 'refunds';

export const NOUNS = { payments: 'payment', refunds: 'refund' };

function isLike(recorded: Transaction, asked: NewTransaction): boolean {
	return (
		!recorded.viaPayPal &&
		(!asked.amount || sameAmount(recorded.amount, asked.amount)) &&
		(['method', 'date', 'note'] as const).every(
			(key) => !asked[key] || !recorded[key] || asked[key] === recorded[key],
		)
	);
}

/** The most that can still be recorded. */
export const restOn = (invoice: Invoice, list: List): Big =>
	list === 'payments' ? accountOf(invoice).owed : accountOf(invoice).held();

const SEND_BACK =
	'Record no refund for money that could not be recorded, as that would lower the tax.';

export const AFTER_WRITE_OFF =
	'To book money that comes after all, create an invoice for it at the same tax rates, with Notify Payer off, and mark that one as paid.';

function nothingLeft(invoice: FullInvoice, list: List): PayPalError {
	const [state, fix] =
		list === 'refunds'
			? ['holds no money that could be refunded', 'Use Get to see its payments and refunds.']
			: accountOf(invoice).writtenOff
				? ['was written off', AFTER_WRITE_OFF]
				: [
						invoice.status === 'canceled' ? 'is canceled' : 'is already paid',
						`Check that this is the right invoice. If the customer has paid twice, or for nothing, send the money back. ${SEND_BACK}`,
					];
	return refusedError(
		`Invoice ${nameOf(invoice)} ${state}, so no ${NOUNS[list]} was recorded`,
		fix,
	);
}

/** PayPal's search may know only the payment that was entered last. If that is not the latest, a report finds the others by this mark. */
async function markPaymentHistory(
	gateway: Gateway,
	{ invoiceId, payments, memoMark }: FullInvoice,
	day?: Day,
): Promise<void> {
	if (
		!isRest(gateway) ||
		!day ||
		memoMark === 'payment history' ||
		!payments.some(({ date, viaPayPal }) => date && date > addDays(day, Number(viaPayPal)))
	)
		return;
	const invoice = await gateway.get(invoiceId);
	// An invoice whose payments were all refunded takes no update, and every report reads it anyway.
	if (isAt(invoice.status, 'awaiting'))
		await updateOnce(
			gateway,
			invoice,
			{ ...invoice.fields, memoMark: 'payment history' },
			{ notifyPayer: false },
		);
}

/** Records a payment or refund that was made outside PayPal. */
export async function recordOnce(
	gateway: Gateway,
	invoice: FullInvoice,
	list: List,
	transaction: NewTransaction,
): Promise<Invoice> {
	const { amount } = transaction;
	const rest = formatMoney(restOn(invoice, list), invoice.currencyCode);
	if (sameAmount(rest, '0') && !sameAmount(invoice.total, '0')) throw nothingLeft(invoice, list);
	if (amount && new Big(amount).gt(rest)) {
		throw refusedError(
			`The ${NOUNS[list]} of ${amount} is more than the ${rest} ${invoice.currencyCode} left on invoice ${nameOf(invoice)}`,
			words(
				'Lower the amount, or remove the Amount field to record all that is left.',
				list === 'payments' &&
					`If the customer has paid too much, send the rest back. ${SEND_BACK}`,
			),
			{ field: 'amount' },
		);
	}
	if (list === 'payments') await markPaymentHistory(gateway, invoice, transaction.date);
	const count = (state: FullInvoice): number =>
		state[list].filter((recorded) => isLike(recorded, transaction)).length;
	const after = await changeOnce(gateway, invoice, {
		perform: async () =>
			await (list === 'payments'
				? gateway.recordPayment(invoice, transaction)
				: gateway.recordRefund(invoice, transaction)),
		find: whenInvoice(gateway, invoice, (now) => count(now) > count(invoice)),
		repeat: !amount || sameAmount(amount, rest) ? 'refused' : 'doubles',
		doubt: {
			message: `The ${NOUNS[list]} on invoice ${nameOf(invoice)} may have been recorded`,
			fix: `Check the invoice's ${list} in PayPal, or with Get, before you run this again.`,
		},
	});
	if (list === 'payments' || !amount || !after.amountRefunded || !invoice.amountRefunded)
		return after;
	// Classic is documented to take full refunds only.
	const added = formatMoney(
		new Big(after.amountRefunded).minus(invoice.amountRefunded),
		invoice.currencyCode,
	);
	return sameAmount(added, amount)
		? after
		: withWarning(
				after,
				`PayPal recorded a refund of ${added}, not the ${amount} asked for. Check the invoice.`,
			);
}

export async function markUnpaidOnce(gateway: Gateway, invoice: FullInvoice): Promise<Invoice> {
	const hasRecorded = (state: FullInvoice): boolean =>
		state.payments.some((payment) => !payment.viaPayPal);
	let latest = invoice;
	const find = whenInvoice(
		gateway,
		invoice,
		(now) => hasRecorded(invoice) && !hasRecorded((latest = now)),
	);
	return await changeOnce(gateway, invoice, {
		perform: async () => await gateway.removeRecordedPayments(latest),
		find,
		repeat: 'harmless',
		doubt: {
			message: `Invoice ${nameOf(invoice)} may have been marked as unpaid`,
			fix: SAFE_TO_REPEAT,
		},
	});
}

export async function deleteTransactionOnce(
	gateway: RestGateway,
	invoice: FullInvoice,
	list: List,
	transactionId: string,
): Promise<Invoice> {
	const isThere = (state: FullInvoice): boolean =>
		state[list].some((entry) => entry.transactionId === transactionId && !entry.viaPayPal);
	if (!isThere(invoice)) {
		throw refusedError(
			`Invoice ${nameOf(invoice)} has no recorded ${NOUNS[list]} ${transactionId}`,
			`Take the ID from "${list}" in the output of Get. One made through PayPal cannot be deleted.`,
			{ field: 'transactionId' },
		);
	}
	return await changeOnce(gateway, invoice, {
		perform: async () => await gateway.deleteTransaction(invoice.invoiceId, list, transactionId),
		find: whenInvoice(gateway, invoice, (now) => !isThere(now)),
		repeat: 'harmless',
		doubt: {
			message: `The ${NOUNS[list]} ${transactionId} may have been deleted`,
			fix: SAFE_TO_REPEAT,
		},
	});
}
