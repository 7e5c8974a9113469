import type { FullInvoice, Transaction } from '../../invoice/model';
import { sameAmount, sum, ZERO } from '../../invoice/money';
import type { Refund, RefundRequest } from '../../invoice/payments';
import { refundMark } from '../../invoice/stored/marks';
import { attempt, ifFound, PayPalError, refusal } from '../../paypal/errors';
import type { RestGateway } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';
import { formatMoney } from '../../reading/decimals';
import { quote } from '../../reading/reader';
import { Big } from '../../vendor';
import { isMadeSince, writeOnce } from '../once';
import { nameOf, withWarning } from '../results';

const WORST_CLOCK_MS = 600_000;
/** So many times a payment's amount. */
const BEYOND_ANY_REFUND = 100;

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

/** The refunds through PayPal that the invoice shows. PayPal forgets a request's ID after 45 days, but these keep their mark. */
async function refundsOn(gateway: RestGateway, { refunds }: FullInvoice): Promise<Refund[]> {
	const ids = refunds.flatMap(({ viaPayPal, transactionId }) => (viaPayPal && transactionId) || []);
	const all = await readEach(
		ids,
		async (id) => await ifFound(async () => await gateway.payments.getRefund(id)),
	);
	return all.filter((refund) => refund !== undefined);
}

/**
 * A pending refund does not show on its invoice, and a request's ID may hold for one payment only.
 * So each of these payments is asked, under that ID, for far more than it holds: PayPal answers
 * with the earlier refund if there is one, and otherwise refuses.
 */
async function unlistedRefund(
	gateway: RestGateway,
	{ currencyCode }: FullInvoice,
	payments: Transaction[],
	mark: string,
): Promise<Refund | undefined> {
	for (const { transactionId, amount: paid } of payments) {
		if (!transactionId || !paid) continue;
		const amount = formatMoney(new Big(paid).times(BEYOND_ANY_REFUND), currencyCode);
		const answer = await attempt(
			async () =>
				await gateway.payments.refund({ paymentId: transactionId, mark, amount, currencyCode }),
		);
		if (!(answer instanceof PayPalError))
			return { ...answer, paymentId: answer.paymentId ?? transactionId };
		if (
			answer.facts.outcome !== 'refused' ||
			/DUPLICATE|PREVIOUS_REQUEST/.test(answer.facts.errorId ?? '')
		)
			throw answer.retold(
				'An earlier refund with this Deduplication Key may have been made, so no money moved now',
				{
					fix: "Run this again. If it fails the same way, check the invoice's refunds in PayPal.",
				},
			);
	}
	return undefined;
}

/** What a payment can still give back: what is left of it, and no more than the invoice still holds. */
function stillHeld(invoice: FullInvoice, paymentId: string | undefined, refunds: Refund[]): Big {
	const { status, payments, amountPaid, amountRefunded } = invoice;
	const isListed = ({ refundId }: Refund): boolean =>
		invoice.refunds.some(({ transactionId }) => transactionId === refundId);
	const total = (these: Refund[]): Big => sum(these.map(({ amount }) => amount ?? ZERO));
	const refunded =
		amountRefunded ?? (status === 'markedAsRefunded' || status === 'refunded' ? amountPaid : '0');
	const ofInvoice = new Big(amountPaid ?? 0)
		.minus(refunded ?? 0)
		.minus(total(refunds.filter((refund) => !isListed(refund))));
	const paid = payments.find(({ transactionId }) => transactionId === paymentId)?.amount;
	const ofPayment = paid
		? new Big(paid).minus(total(refunds.filter((refund) => refund.paymentId === paymentId)))
		: ofInvoice;
	return ofPayment.lt(ofInvoice) ? ofPayment : ofInvoice;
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

async function newRefund(
	gateway: RestGateway,
	invoice: FullInvoice,
	asked: AskedRefund,
	mark: string,
	listed: Refund[],
): Promise<Refunded> {
	const { currencyCode, status } = invoice;
	const paymentId = paymentToRefund(invoice, asked.paymentId);
	// PayPal's own limit knows nothing of refunds that were only recorded.
	const hasRecorded =
		status === 'markedAsRefunded' || invoice.refunds.some(({ viaPayPal }) => !viaPayPal);
	const held = hasRecorded ? stillHeld(invoice, paymentId, listed) : undefined;
	const isTooMuch = held && (held.lte(0) || held.lt(asked.amount ?? 0));

	const others = invoice.payments.filter(
		({ viaPayPal, transactionId }) => viaPayPal && transactionId !== paymentId,
	);
	const earlier = await unlistedRefund(gateway, invoice, others, mark);
	if (earlier) return { refund: earlier, alreadyExisted: true };
	if (isTooMuch)
		throw refusal(
			`Invoice ${nameOf(invoice)} was paid ${invoice.amountPaid} ${currencyCode} and is already refunded or marked as refunded by ${invoice.amountRefunded ?? 'all of that'}, so no money moved`,
			`${held.gt(0) ? `Refund at most ${formatMoney(held, currencyCode)}` : 'Nothing is left to refund'}. If it was marked as refunded by mistake, use Delete Recorded Refund first.`,
		);
	const amount = asked.amount ?? (held && formatMoney(held, currencyCode));
	return await requestRefund(gateway, invoice, {
		paymentId,
		mark,
		amount,
		note: asked.note,
		currencyCode,
	});
}

/** Sends money back, once for each invoice and key. */
export async function refundOnce(
	gateway: RestGateway,
	invoice: FullInvoice,
	asked: AskedRefund,
): Promise<Refunded> {
	const mark = refundMark(invoice.invoiceId, asked.key);
	const listed = await refundsOn(gateway, invoice);
	const earlier = listed.find((refund) => refund.mark === mark);
	const { refund, alreadyExisted } = earlier
		? { refund: earlier, alreadyExisted: true }
		: await newRefund(gateway, invoice, asked, mark, listed);
	const reported = asReported(refund, asked, alreadyExisted);
	const left = stillHeld(invoice, refund.paymentId, earlier ? listed : [...listed, refund]);
	if (alreadyExisted && !asked.amount && left.gt(0))
		throw refusal(
			`The Deduplication Key ${quote(asked.key)} belongs to the refund ${refund.refundId}, of ${refund.amount}, which was not everything. No more money moved`,
			`To refund the ${formatMoney(left, invoice.currencyCode)} that is left, use a new key.`,
		);
	return { refund: reported, alreadyExisted };
}
