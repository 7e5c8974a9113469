import { accountOf } from '../../invoice/account';
import { chargedBack } from '../../invoice/disputes';
import type { FullInvoice } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import { payPalIdsIn, type Refund, type RefundRequest } from '../../invoice/payments';
import { refundMark } from '../../invoice/stored/marks';
import { attempt, ifFound, PayPalError, refusedError } from '../../paypal/errors';
import type { RestGateway } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';
import { DAY_MS } from '../../reading/calendar';
import { formatMoney } from '../../reading/decimals';
import { quote } from '../../reading/reader';
import type { Big } from '../../vendor';
import { memoryOf } from '../invoiceMemory';
import { isMadeSince, writeOnce } from '../once';
import { nameOf, withWarning } from '../results';
import { readTransactionHistory } from './history';

const WORST_CLOCK_MS = 600_000;
/** A refund stays pending for some days at most. */
const PENDING_WITHIN_MS = 29 * DAY_MS;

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
		throw refusedError(
			`Invoice ${nameOf(invoice)} has no payment made through PayPal, so PayPal has no money to send back`,
			'If you have returned money some other way, use Mark as Refunded.',
		);
	const meant = payments.filter(({ transactionId }) => transactionId === (named ?? transactionId));
	if (meant.length === 1) return meant[0].transactionId ?? '';
	throw refusedError(
		`Invoice ${nameOf(invoice)} has ${named ? `no payment ${quote(named)}` : 'several payments'}, and no money moved`,
		`Set Payment ID to one of: ${payments.map(({ transactionId, amount, date }) => `${transactionId} (${amount} on ${date})`).join(', ')}.`,
		{ field: 'paymentId' },
	);
}

/** PayPal's own limit on a payment does not count recorded refunds. */
const hasRecordedRefund = ({ status, refunds }: FullInvoice): boolean =>
	status === 'markedAsRefunded' || refunds.some(({ viaPayPal }) => !viaPayPal);

/** The account's transaction history lists a pending refund, some hours late, if the app may read it. */
async function pendingRefundIds(gateway: RestGateway, invoice: FullInvoice): Promise<string[]> {
	const paymentIds = payPalIdsIn(invoice.payments);
	// With one payment and nothing recorded, PayPal itself holds the limit and knows a repeat.
	if (paymentIds.length < (hasRecordedRefund(invoice) ? 1 : 2)) return [];
	const history = await attempt(
		async () => await readTransactionHistory(gateway, Date.now() - PENDING_WITHIN_MS, Date.now()),
	);
	if (history instanceof PayPalError && history.facts.kind === 'denied') return [];
	if (history instanceof PayPalError) throw history;
	return history.entries
		.filter(
			({ kind, parentTransactionId }) =>
				kind === 'refund' && paymentIds.includes(parentTransactionId ?? ''),
		)
		.map(({ transactionId }) => transactionId);
}

/** The invoice's refunds through PayPal. PayPal forgets a request's ID after 45 days, but these keep their mark. */
async function refundsOn(gateway: RestGateway, invoice: FullInvoice): Promise<Refund[]> {
	const ids = new Set([
		...payPalIdsIn(invoice.refunds),
		...memoryOf(gateway, invoice).refundIds,
		...(await pendingRefundIds(gateway, invoice)),
	]);
	const all = await readEach(
		[...ids],
		async (id) => await ifFound(async () => await gateway.payments.getRefund(id)),
	);
	return all.filter((refund) => refund !== undefined);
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
			fix: 'Run this again with the same Refund Key: it will not refund twice.',
		},
	});
	memoryOf(gateway, invoice).refundIds.add(refund.refundId);
	// PayPal's first answer says whether the refund is an old one, so our clock need not be trusted there.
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
		throw refusedError(
			`The refund ${refundId} has the status ${status}, so no money went back`,
			'Find the cause in PayPal. To try again, use a new Refund Key.',
			{ correlationId },
		);
	const isAnother =
		(amount && refund.amount && !sameAmount(amount, refund.amount)) ||
		(paymentId && refund.paymentId && paymentId !== refund.paymentId);
	if (isAnother && alreadyExisted)
		throw refusedError(
			`The Refund Key ${quote(key)} belongs to the refund ${refundId}, of ${refund.amount} on payment ${refund.paymentId}, so no more money moved`,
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

/** An invoice shows no chargeback, so it looks as if it still held that money. `left` is what the refund would leave of the payment. */
async function checkChargebacks(
	gateway: RestGateway,
	invoice: FullInvoice,
	paymentId: string,
	left: Big,
): Promise<string[]> {
	const disputes = await attempt(
		async () =>
			await readEach(
				await gateway.disputes.ofPayment(paymentId),
				async ({ disputeId }) => (await gateway.disputes.get(disputeId)).dispute,
			),
	);
	if (disputes instanceof PayPalError && disputes.facts.kind === 'denied')
		return [
			'It was not checked whether a chargeback had already taken this money, as your PayPal app lacks the Disputes feature.',
		];
	if (disputes instanceof PayPalError) throw disputes;
	const lost = chargedBack(disputes);
	if (lost.lte(left)) return [];
	throw refusedError(
		`A chargeback has already taken ${formatMoney(lost, invoice.currencyCode)} ${invoice.currencyCode} of this payment on invoice ${nameOf(invoice)}, so no money moved`,
		'Refund only what the customer has not had back. To lower the sale by the chargeback, use Mark as Refunded, which moves no money.',
	);
}

async function newRefund(
	gateway: RestGateway,
	invoice: FullInvoice,
	asked: AskedRefund,
	mark: string,
	listed: Refund[],
): Promise<Refunded> {
	const { currencyCode } = invoice;
	const paymentId = paymentToRefund(invoice, asked.paymentId);
	const account = accountOf(invoice, undefined, listed);
	const held = account.held(paymentId);
	const isPartlyRecorded = hasRecordedRefund(invoice);
	if (held.lte(0) || held.lt(asked.amount ?? 0))
		throw refusedError(
			`Invoice ${nameOf(invoice)} was paid ${invoice.amountPaid} ${currencyCode}, of which ${formatMoney(account.refunded, currencyCode)} is refunded or marked as refunded. That leaves too little, so no money moved`,
			`${held.gt(0) ? `Refund at most ${formatMoney(held, currencyCode)}` : 'Nothing is left to refund'}.${isPartlyRecorded ? ' If it was marked as refunded by mistake, use Delete Recorded Refund first.' : ''}`,
		);
	const warnings = await checkChargebacks(
		gateway,
		invoice,
		paymentId,
		held.minus(asked.amount ?? held),
	);
	const amount = asked.amount ?? (isPartlyRecorded ? formatMoney(held, currencyCode) : undefined);
	const made = await requestRefund(gateway, invoice, {
		paymentId,
		mark,
		amount,
		note: asked.note,
		currencyCode,
	});
	return { ...made, refund: { ...made.refund, warnings: [...made.refund.warnings, ...warnings] } };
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
	const left = accountOf(invoice, undefined, [...listed, refund]).held(refund.paymentId);
	if (alreadyExisted && !asked.amount && left.gt(0))
		throw refusedError(
			`The Refund Key ${quote(asked.key)} belongs to the refund ${refund.refundId}, of ${refund.amount}, which was not everything. No more money moved`,
			`To refund the ${formatMoney(left, invoice.currencyCode)} that is left, use a new key.`,
		);
	return { refund: reported, alreadyExisted };
}
