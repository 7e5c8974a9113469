import { accountOf, isOwing } from '../../invoice/account';
import { AWAITING_PAYMENT, balanceOf, isAt } from '../../invoice/balance';
import { sameFields } from '../../invoice/changes';
import { isInClosedMonth, PAYPAL_ZONE, todayIn } from '../../invoice/days';
import type { FullInvoice, Invoice, InvoiceFields, Receipt } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import { totalOf } from '../../invoice/totals';
import { refusedError } from '../../paypal/errors';
import type { Gateway, Notice } from '../../paypal/gateway';
import { today, type Day } from '../../reading/calendar';
import { formatMoney } from '../../reading/decimals';
import { writeOnce } from '../once';
import {
	asDoneBefore,
	changeOnce,
	nameOf,
	SAFE_TO_REPEAT,
	whenGone,
	whenInvoice,
	withReceipt,
	withWarning,
} from '../results';

/** PayPal emails a scheduled invoice on its day whatever it was told. */
export function requireQuietSendIsPossible(
	invoiceDate: Day | null | undefined,
	{ notifyPayer }: Notice,
): void {
	if (notifyPayer !== false || !invoiceDate || invoiceDate <= today(PAYPAL_ZONE)) return;
	throw refusedError(
		`The invoice date, ${invoiceDate}, is in the future at PayPal, which would email the invoice on that day although Notify Payer is off`,
		'Leave the Invoice Date out, or turn Notify Payer on.',
		{ field: 'invoiceDate' },
	);
}

export async function sendOnce(
	gateway: Gateway,
	invoice: Invoice,
	notice: Notice,
): Promise<Invoice> {
	if (invoice.status === 'canceled') {
		throw refusedError(
			`Invoice ${nameOf(invoice)} is canceled, so it cannot be sent`,
			'Create a new invoice.',
			{ correlationId: invoice.correlationId },
		);
	}
	if (invoice.status !== 'draft' && invoice.status !== null) {
		return asDoneBefore(
			invoice,
			`The invoice is no longer a draft (its status is ${invoice.status}), so no email went out. Use Remind to email the payer again.`,
		);
	}
	requireQuietSendIsPossible(invoice.invoiceDate, notice);
	const result = await writeOnce<Invoice>(gateway, {
		async perform() {
			const sent = await gateway.send(invoice.invoiceId, notice);
			const status = sent.isScheduled ? 'scheduled' : 'sent';
			return {
				...withReceipt(invoice, sent),
				status,
				payerViewUrl: invoice.payerViewUrl ?? sent.payerViewUrl ?? null,
			};
		},
		find: whenInvoice(
			gateway,
			invoice,
			({ status }) => status !== 'draft' && status !== 'canceled',
		),
		repeat: 'harmless',
		doubt: {
			message: `Invoice ${nameOf(invoice)} may have been sent`,
			fix: 'Sending it again emails nobody twice.',
		},
	});
	if (isInClosedMonth(result.invoiceDate, todayIn(PAYPAL_ZONE)))
		return withWarning(
			result,
			`The invoice is dated ${result.invoiceDate}, so it counts in that month's reports. If that month is closed, tell your bookkeeper.`,
		);
	if (result.status !== 'scheduled') return result;
	return withWarning(
		result,
		`The invoice date is in the future, so PayPal will send the invoice on ${result.invoiceDate}.`,
	);
}

/** PayPal takes neither a change nor a cancellation once a part payment has been refunded. */
export function howToCloseRefunded(invoice: FullInvoice): string | undefined {
	if (!isAt(invoice.status, 'refunded') || !isOwing(invoice)) return undefined;
	return invoice.refunds.some(({ viaPayPal }) => viaPayPal)
		? 'After a refund through PayPal, PayPal has no way to close what is still due. Use Stop Reminders, and write it off in your own books. Receivables goes on showing it.'
		: 'To close what is still due, use Delete Recorded Refund, then Adjust with Write Off, and then Mark as Refunded again, with the same amount and date.';
}

export async function cancelOnce(
	gateway: Gateway,
	invoice: FullInvoice,
	notice: Notice,
): Promise<Invoice> {
	if (invoice.status === 'canceled')
		return asDoneBefore(invoice, 'The invoice was already canceled, so no email went out.');
	const otherWay = howToCloseRefunded(invoice);
	if (otherWay)
		throw refusedError(
			`Invoice ${nameOf(invoice)} has a payment and a refund, so it was not canceled`,
			otherWay,
		);
	const canceled: Invoice = { ...invoice, status: 'canceled' };
	return await writeOnce<Invoice>(gateway, {
		perform: async () =>
			withReceipt(
				{ ...canceled, ...balanceOf(canceled) },
				await gateway.cancel(invoice.invoiceId, notice),
			),
		find: whenInvoice(gateway, invoice, ({ status }) => status === 'canceled'),
		repeat: 'harmless',
		doubt: { message: `Invoice ${nameOf(invoice)} may have been canceled`, fix: SAFE_TO_REPEAT },
	});
}

export async function remindOnce(
	gateway: Gateway,
	invoice: FullInvoice,
	notice: Notice,
): Promise<Invoice> {
	if (invoice.status && !AWAITING_PAYMENT.includes(invoice.status))
		throw refusedError(
			`Invoice ${nameOf(invoice)} has the status ${invoice.status}, so no reminder was sent`,
			invoice.status === 'draft'
				? 'Use Send to email it for the first time.'
				: 'Only an invoice that is waiting for a payment takes a reminder.',
		);
	return await writeOnce<Invoice>(gateway, {
		perform: async () => withReceipt(invoice, await gateway.remind(invoice.invoiceId, notice)),
		// Nothing on an invoice shows a reminder.
		repeat: 'doubles',
		doubt: {
			message: `The reminder for invoice ${nameOf(invoice)} may have been emailed`,
			fix: "It was not tried again. Check the invoice's history in PayPal before you send another.",
		},
	});
}

export async function deleteOnce(gateway: Gateway, invoice: FullInvoice): Promise<Receipt> {
	return await writeOnce(gateway, {
		perform: async () => await gateway.delete(invoice.invoiceId),
		find: whenGone(async () => await gateway.get(invoice.invoiceId)),
		repeat: 'harmless',
		doubt: { message: `Invoice ${nameOf(invoice)} may have been deleted`, fix: SAFE_TO_REPEAT },
	});
}

export async function updateOnce(
	gateway: Gateway,
	invoice: FullInvoice,
	fields: InvoiceFields,
	notice: Notice,
): Promise<Invoice> {
	const isApplied = (now: FullInvoice): boolean => sameFields(now.fields, gateway.asStored(fields));
	if (isApplied(invoice))
		return asDoneBefore(
			invoice,
			'The invoice already had these values, so nothing was changed and no email went out.',
		);
	const paid = accountOf(invoice).paid;
	if (paid.gt(totalOf(fields)) && !sameAmount(totalOf(fields), totalOf(invoice.fields)))
		throw refusedError(
			`The new total, ${totalOf(fields)}, is below the ${formatMoney(paid, invoice.currencyCode)} that has been paid on invoice ${nameOf(invoice)}, so nothing was changed`,
			'Credit what is due with Adjust, and give the rest back with Refund or Mark as Refunded.',
		);
	// Classic has no way to keep an update quiet.
	const emails =
		invoice.status !== 'draft' &&
		(gateway.api === 'classic' || notice.notifyPayer || notice.copyMerchant);
	const updated = await changeOnce(gateway, invoice, {
		perform: async () => await gateway.update(invoice, fields, notice),
		find: whenInvoice(gateway, invoice, isApplied),
		repeat: emails ? 'doubles' : 'harmless',
		doubt: {
			message: `Invoice ${nameOf(invoice)} may have been updated`,
			fix: 'Check the invoice in PayPal before you run this again.',
		},
	});
	if (!fields.invoiceDate || !updated.invoiceDate || updated.invoiceDate === fields.invoiceDate)
		return updated;
	return withWarning(
		updated,
		`PayPal moved the invoice date from ${fields.invoiceDate} to ${updated.invoiceDate}, as it takes no date in the past. The due date is ${updated.dueDate ?? 'not set'}.`,
	);
}
