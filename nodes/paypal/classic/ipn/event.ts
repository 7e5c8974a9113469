import { type EventName, type InvoiceEvent, namesIn } from '../../../invoice/event';
import { fullName } from '../../../invoice/model';
import { wireMoney } from '../../../invoice/money';
import { keyInNumber } from '../../../invoice/stored/derivedNumber';
import { ipnInstant } from './instant';

type Message = Partial<Record<string, string>>;

const PAYMENTS = new Map<string, EventName>([
	['completed', 'paid'],
	['pending', 'paymentPending'],
	['denied', 'paymentFailed'],
	['failed', 'paymentFailed'],
]);
// These come without the invoice's txn_type.
const AFTERMATHS = new Map<string, EventName>([
	['refunded', 'refunded'],
	['reversed', 'reversed'],
	['canceled_reversal', 'reversalCanceled'],
]);

function eventNameOf({
	txn_type: type,
	payment_status: paymentStatus = '',
}: Message): EventName | undefined {
	const status = paymentStatus.toLowerCase();
	if (type === 'invoice_payer_cancel') return 'canceled';
	return AFTERMATHS.get(status) ?? (type === 'invoice_payment' ? PAYMENTS.get(status) : undefined);
}

export function isForMerchant(message: Message, merchantEmails: string[]): boolean {
	const receivers =
		message.txn_type === 'invoice_payer_cancel'
			? [message.merchant_email]
			: [message.receiver_email, message.business];
	return merchantEmails.some((email) =>
		receivers.some((receiver) => receiver?.trim().toLowerCase() === email.toLowerCase()),
	);
}

/** The invoice event in a message, if it holds one. */
export function ipnEvent(message: Message): InvoiceEvent | undefined {
	const event = eventNameOf(message);
	// On the account's other sales, `invoice` is a shop's own number.
	const invoiceId = message.invoice_id || /^INV2(-\w{4}){4}$/.exec(message.invoice ?? '')?.[0];
	if (!event || !invoiceId) return undefined;
	const currencyCode = message.mc_currency || null;
	return {
		event,
		// One transaction arrives as Pending and again as Completed, so its status is part of it.
		eventId: `${message.txn_id || invoiceId}:${event === 'canceled' ? 'Canceled' : message.payment_status}`,
		invoiceId,
		number: message.invoice_number || null,
		...namesIn(keyInNumber(message.invoice_number)),
		seriesId: null,
		amount: wireMoney(message.mc_gross, currencyCode) ?? null,
		fee: wireMoney(message.mc_fee, currencyCode) ?? null,
		total: null,
		amountDue: null,
		currencyCode,
		payerEmail: message.payer_email || null,
		payerName: fullName(
			message.first_name ?? message.payer_first_name,
			message.last_name ?? message.payer_last_name,
			message.payer_business_name,
		),
		transactionId: message.txn_id || null,
		paymentSource: event === 'paid' ? 'payPal' : null,
		occurredAt: ipnInstant(message.payment_date),
		warnings: [],
		raw: message,
	};
}
