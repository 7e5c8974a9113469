import type { FullInvoice } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import type { Refund, RefundRequest } from '../../invoice/payments';
import { refundMark } from '../../invoice/stored/marks';
import { ifFound, refusal } from '../../paypal/errors';
import type { RestGateway } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';
import { quote } from '../../reading/reader';
import { isMadeSince } from '../billing/numbered';
import { writeOnce } from '../once';
import { nameOf, withWarning } from '../results';

const WORST_CLOCK_MS = 600_000;

export interface AskedRefund extends Pick<RefundRequest, 'amount' | 'note'> {
	key: string;
	paymentId?: string;
}

export interface Refunded {
	refund: Refund;
	alreadyExisted: boolean;
}

function paymentToRefund(invoice: FullInvoice, named: string | undefined): string {
	const payments = invoice.payments.filter(
		({ viaPayPal, transactionId }) => viaPayPal && transactionId,
	);
	if (payments.length === 0)
		throw refusal(
			`Invoice ${nameOf(invoice)} has no payment made through PayPal, so PayPal has no money to send back`,
			'If you have returned money some other way, use Mark as Refunded.',
		);
	const meant = payments.filter(({ transactionId }) => transactionId === (named ?? transactionId));
	if (meant.length === 1) return meant[0].transactionId ?? '';
	throw refusal(
		`Invoice ${nameOf(invoice)} has ${named ? `no payment ${quote(named)}` : 'several payments'}, and no money moved`,
		`Set Payment ID to one of: ${payments.map(({ transactionId, amount, date }) => `${transactionId} (${amount} on ${date})`).join(', ')}.`,
		{ field: 'paymentId' },
	);
}

/** PayPal forgets a request's ID after 45 days, but the refund keeps its mark. */
async function earlierRefund(
	gateway: RestGateway,
	{ refunds }: FullInvoice,
	mark: string,
): Promise<Refund | undefined> {
	const ids = refunds.flatMap(({ viaPayPal, transactionId }) => (viaPayPal && transactionId) || []);
	const all = await readEach(
		ids,
		async (id) => await ifFound(async () => await gateway.payments.getRefund(id)),
	);
	return all.find((refund) => refund?.mark === mark);
}

async function requestRefund(
	gateway: RestGateway,
	invoice: FullInvoice,
	request: RefundRequest,
): Promise<Refunded> {
	const startedAt = Date.now();
	let tries = 0;
	const refund = await writeOnce(gateway, {
		async perform() {
			tries++;
			return await gateway.payments.refund(request);
		},
		// Asking again is how PayPal is asked what became of it.
		find: async () => undefined,
		repeat: 'harmless',
		doubt: {
			message: `The refund on invoice ${nameOf(invoice)} may have been made`,
			fix: 'Run this again with the same Deduplication Key: it will not refund twice.',
		},
	});
	// A first answer says itself whether it is a replay, so there a clock that runs fast must not make it one.
	const madeAfter = tries === 1 ? startedAt - WORST_CLOCK_MS : startedAt;
	const alreadyExisted =
		(tries === 1 && refund.isReplay) ||
		(refund.createdAt !== null && !isMadeSince(refund, madeAfter));
	return {
		refund: { ...refund, paymentId: refund.paymentId ?? request.paymentId },
		alreadyExisted,
	};
}

function asReported(
	refund: Refund,
	{ key, amount, paymentId }: AskedRefund,
	alreadyExisted: boolean,
): Refund {
	const { refundId, status, correlationId } = refund;
	if (status === 'failed' || status === 'canceled')
		throw refusal(
			`The refund ${refundId} has the status ${status}, so no money went back`,
			'Find the cause in PayPal. To try again, use a new Deduplication Key.',
			{ correlationId },
		);
	const isAnother =
		(amount && refund.amount && !sameAmount(amount, refund.amount)) ||
		(paymentId && refund.paymentId && paymentId !== refund.paymentId);
	if (isAnother && alreadyExisted)
		throw refusal(
			`The Deduplication Key ${quote(key)} belongs to the refund ${refundId}, of ${refund.amount} on payment ${refund.paymentId}, so no more money moved`,
			'Give each refund its own key.',
			{ field: 'deduplicationKey', correlationId },
		);
	if (isAnother)
		return withWarning(
			refund,
			`PayPal refunded ${refund.amount}, not the ${amount} asked for. Check the payment.`,
		);
	return status === 'pending'
		? withWarning(refund, 'The refund is pending: the money has not reached the customer yet.')
		: refund;
}

/** Sends money back, once for each invoice and key. What is left is PayPal's to judge, as a repeat must get past it. */
export async function refundOnce(
	gateway: RestGateway,
	invoice: FullInvoice,
	asked: AskedRefund,
): Promise<Refunded> {
	const { amount, note } = asked;
	const mark = refundMark(invoice.invoiceId, asked.key);
	const earlier = await earlierRefund(gateway, invoice, mark);
	const { refund, alreadyExisted } = earlier
		? { refund: earlier, alreadyExisted: true }
		: await requestRefund(gateway, invoice, {
				paymentId: paymentToRefund(invoice, asked.paymentId),
				mark,
				amount,
				note,
				currencyCode: invoice.currencyCode,
			});
	return { refund: asReported(refund, asked, alreadyExisted), alreadyExisted };
}
