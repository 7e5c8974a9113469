import { listAt, textAt } from '../../reading/json';
import { type Facts, PayPalError } from '../errors';
import type { HttpReply } from '../transport/http';
import { statusFacts, unreadable } from '../transport/replies';
import { type Feature, featureFor } from './features';

const REFUND_INSTEAD = 'A paid invoice cannot be canceled. Refund it instead.';

const ACCOUNT_BLOCKED =
	"Your PayPal account is restricted or locked. Settle that in PayPal's Resolution Center. No money moved.";

const FIXES: Record<string, string> = {
	PERMISSION_DENIED: 'Use the credential of the account that created it.',
	USER_NOT_FOUND:
		"Set Merchant Email to an address of the merchant's PayPal account, or leave it empty.",
	CANNOT_REMIND_INVOICE: 'Send the invoice first. A paid or canceled one needs no reminder.',
	CANNOT_CANCEL_DRAFT_INVOICE: 'A draft cannot be canceled. Use Delete.',
	CANNOT_CANCEL_SCHEDULED_INVOICE: 'A scheduled invoice has not gone out. Use Delete.',
	CANNOT_CANCEL_PAID_INVOICE: REFUND_INSTEAD,
	CANNOT_CANCEL_REFUNDED_INVOICE: 'A refunded invoice cannot be canceled. Leave it as it is.',
	PAYMENT_AMOUNT_GREATER_THAN_AMOUNT_DUE:
		'Lower the amount, or leave it out to record all that is left.',
	CANNOT_PROCESS_PAYMENTS: "Check the invoice's status: a paid or canceled one takes no payment.",
	CANNOT_DELETE_EXTERNAL_PAYMENT: 'Delete the recorded refunds first.',
	INVALID_REFUND_AMOUNT: 'Refund no more than has been paid.',
	CANNOT_PROCESS_REFUNDS: 'Only a paid invoice can be refunded.',
	CANNOT_SEND_INVOICE: 'Only a draft can be sent. Use Remind to email the payer again.',
	EXCEED_MAX_TEMPLATES: 'Delete a template that is not needed.',
	TEMPLATE_NAME_ALREADY_EXISTS: 'Choose another name, or use Update.',
	CAPTURE_FULLY_REFUNDED: 'Nothing is left to refund. No money moved.',
	REFUND_AMOUNT_EXCEEDED: 'Lower the amount, or choose to refund everything. No money moved.',
	REFUND_TIME_LIMIT_EXCEEDED:
		'The payment is too old for PayPal to refund. Send the money another way, then use Mark as Refunded.',
	REFUND_FAILED_INSUFFICIENT_FUNDS:
		'Add money to the PayPal account, then run this again with a new Refund Key.',
	REFUND_NOT_ALLOWED:
		'PayPal does not allow a refund of this payment. Send the money another way, then use Mark as Refunded.',
	PARTIAL_REFUND_NOT_ALLOWED:
		'This payment can only be refunded in full. Choose to refund everything. No money moved.',
	REFUND_AMOUNT_TOO_LOW: 'Raise the amount. No money moved.',
	MAX_NUMBER_OF_REFUNDS_EXCEEDED:
		'This payment has had all the refunds that PayPal allows. Send the money another way, then use Mark as Refunded.',
	REFUND_NOT_PERMITTED_DUE_TO_CHARGEBACK:
		"The customer's bank has already taken this money back, so do not refund it as well. No money moved.",
	REFUND_CAPTURE_CURRENCY_MISMATCH:
		"The payment was made in another currency than the invoice's. Refund it in PayPal. No money moved.",
	REFUND_IS_RESTRICTED: 'Only the platform that took this payment can refund it. No money moved.',
	PAYEE_ACCOUNT_RESTRICTED: ACCOUNT_BLOCKED,
	PAYEE_ACCOUNT_LOCKED_OR_CLOSED: ACCOUNT_BLOCKED,
	PAYER_ACCOUNT_LOCKED_OR_CLOSED:
		"The customer's PayPal account is locked or closed. Send the money another way, then use Mark as Refunded.",
	PENDING_CAPTURE: 'Wait until the payment has arrived.',
	TRANSACTION_DISPUTED: "Settle the dispute in PayPal's Resolution Center.",
	CANNOT_DELETE_GLOBAL_TEMPLATE: "PayPal's own templates cannot be deleted.",
};

function adviceFor(
	status: number,
	issue: string | undefined,
	field: string | undefined,
	feature: Feature | undefined,
): Partial<Facts> {
	const fix = issue && Object.hasOwn(FIXES, issue) ? FIXES[issue] : undefined;
	if (fix) return { fix };
	if (issue === 'RESULTSET_TOO_LARGE') return { kind: 'tooMany', fix: 'Shorten the date range.' };
	if (status === 401)
		return {
			kind: 'denied',
			fix: "Check the credential's Client ID, Client Secret and Environment.",
		};
	if (status === 403 && feature) {
		return {
			kind: 'denied',
			fix: `The app lacks the ${feature.label} permission. In PayPal's developer dashboard, open the app, tick ${feature.label} under Features, and save.`,
		};
	}
	if (status === 404)
		return {
			kind: 'notFound',
			fix: 'Check the ID, and that the credential is for the same account and environment.',
		};
	if (
		issue === 'DUPLICATE_INVOICE_NUMBER' ||
		(status === 422 && field?.includes('invoice_number'))
	) {
		return { kind: 'numberTaken', fix: 'Use another Invoice Number.' };
	}
	return status < 429 && status !== 406
		? { fix: "Correct what PayPal names, or give PayPal's support the correlation ID." }
		: {};
}

/** `hide` takes secrets out of PayPal's words. */
export function restError(
	reply: HttpReply,
	body: unknown,
	path: string,
	hide: (text: string) => string,
): PayPalError {
	const name = textAt(body, 'name') ?? textAt(body, 'error');
	if (!name || reply.status < 400) return unreadable(reply);
	const details = listAt(body, 'details');
	const issue = textAt(details[0], 'issue');
	const field = textAt(details[0], 'field');
	const described = details.map((detail) => {
		const place = textAt(detail, 'field');
		return `${textAt(detail, 'description') ?? textAt(detail, 'issue')}${place ? ` [${place}]` : ''}`;
	});
	const words =
		described.join('; ') || (textAt(body, 'message') ?? textAt(body, 'error_description') ?? name);
	return new PayPalError(hide(`PayPal says: ${words}`), {
		...statusFacts(reply),
		...adviceFor(reply.status, issue ?? name, field, featureFor(path)),
		field: field && hide(field),
		errorId: hide(issue ?? name),
		correlationId: textAt(body, 'debug_id') ?? textAt(reply.headers, 'paypal-debug-id'),
	});
}
