// Keeping an invoice true to its order. Money is recorded only beyond what the invoice's account
// already shows, since the shop has often learnt of it from us. Nothing is ever refunded.
import { accountOf } from '../../invoice/account';
import { allocationOf } from '../../invoice/allocation';
import { isBilled, OPEN_STATUSES } from '../../invoice/balance';
import type { FullInvoice, Invoice } from '../../invoice/model';
import { least, ZERO } from '../../invoice/money';
import { grossOf, saleOf, settlementIn } from '../../invoice/sale/fromInvoice';
import type { Settlement } from '../../invoice/sale/model';
import { partOf } from '../../invoice/sale/parts';
import { paidLine } from '../../invoice/sale/show';
import { withFingerprint } from '../../invoice/stored/fingerprint';
import { DEDUCTION_LINE } from '../../invoice/stored/lineMarks';
import { orderPaymentKey } from '../../invoice/stored/marks';
import { keyOf } from '../../invoice/stored/tag';
import { priced } from '../../invoice/totals';
import type { Gateway, Notice } from '../../paypal/gateway';
import { formatMoney } from '../../reading/decimals';
import { sameEmail } from '../../reading/texts';
import type { Big } from '../../vendor';
import { inTurn } from '../invoiceMemory';
import { recordKeyed } from '../payments/keyedTransactions';
import { withWarning } from '../results';
import type { Bill, FollowedOrder, Outcome } from './bill';
import { cancelOnce, deleteOnce } from './lifecycle';

export interface Followed {
	invoice: Invoice;
	/** Unset if the invoice was left as it is. */
	outcome?: Extract<Outcome, 'canceled' | 'paymentRecorded'>;
}

const isPrepayment = (kind?: Settlement): boolean =>
	!kind || kind === 'paid' || kind === 'paidOrCredited';

/** The bill with the prepayment that its invoice shows. What has been paid since is a payment, and no change of the sale. */
export function asFirstBilled(bill: Bill, invoice: FullInvoice): Bill {
	const [now, then] = [bill.fields, invoice.fields].map(saleOf);
	const { tag, items } = bill.fields;
	if (
		!tag ||
		!isPrepayment(now.settledBy) ||
		now.total.minus(now.owed).lt(then.total.minus(then.owed))
	)
		return bill;
	const prepaid = then.settledBy
		? [paidLine(then.total.minus(then.owed), then.currencyCode, then.settledBy)]
		: [];
	const fields = {
		...bill.fields,
		items: [...(now.settledBy ? items.slice(0, -1) : items), ...prepaid],
	};
	const first = priced(withFingerprint(fields));
	return { ...bill, ...first, expectedTotal: first.total };
}

function withAnyGap(invoice: Invoice, { owed, currencyCode }: FollowedOrder): Invoice {
	// The order's own system need not know of a late fee or a write-off.
	const isSame =
		!owed ||
		invoice.memoMark !== undefined ||
		invoice.amountDue === null ||
		(owed.eq(invoice.amountDue) && (currencyCode ?? invoice.currencyCode) === invoice.currencyCode);
	return isSame
		? invoice
		: withWarning(
				invoice,
				`The order has ${formatMoney(owed, currencyCode)} ${currencyCode ?? invoice.currencyCode} left to pay, and its invoice ${invoice.amountDue} ${invoice.currencyCode}. Check which side lacks a payment, a credit or a change.`,
			);
}

/** All the money that the order's own system may be counting, a payment that came back included. */
function knownToBePaid(invoice: FullInvoice): Big {
	const { settledBy, amount } = settlementIn(invoice.fields);
	const deposit = grossOf(
		saleOf(invoice.fields).lines.filter(({ name }) => name.startsWith(DEDUCTION_LINE)),
	);
	return accountOf(invoice)
		.sumOf('payment')
		.plus(isPrepayment(settledBy) ? amount : 0)
		.minus(deposit);
}

async function recordDifference(
	gateway: Gateway,
	invoice: FullInvoice,
	order: FollowedOrder,
): Promise<Followed> {
	const { currencyCode } = invoice;
	const warned = (warning: string): Followed => ({ invoice: withWarning(invoice, warning) });
	if (invoice.status === 'paymentPending')
		return warned(
			'A payment through PayPal is still pending, so none was recorded. Check that the customer is not paying twice.',
		);
	const account = accountOf(invoice);
	const returns = account.ofKind('returnedPayment');
	const unknown = (order.received ?? ZERO).minus(knownToBePaid(invoice));
	// The order knows neither of a late fee nor of a payment that came back, so its money settles neither.
	const open = grossOf(allocationOf(invoice).open.filter(({ debt }) => debt !== 'charge'));
	const amount = least(unknown, open.minus(account.sumOf('returnedPayment')));
	if (amount.lte(0) && returns.length > 0 && account.owed.gt(order.owed ?? 0))
		return warned(
			'A payment on this invoice came back, so it is still owed, although the order counts it as paid. When the money comes, use Mark as Paid.',
		);
	if (amount.lte(0) || (order.currencyCode ?? currencyCode) !== currencyCode)
		return { invoice: withAnyGap(invoice, order) };
	if (order.withInvoice === 'ask')
		return warned(
			`The order's balance has fallen by ${formatMoney(amount, currencyCode)}, and it does not say whether by a payment or by a credit memo. Nothing was recorded: use Mark as Paid, or credit it with Adjust.`,
		);

	// Runs that have seen the same payments use one key, so only one of them records.
	const seen = JSON.stringify(
		[
			...invoice.payments.map(
				({ transactionId, note, amount: each }) => `${transactionId} ${note} ${each}`,
			),
			...returns.map(({ adjustment }) => adjustment?.keyHash),
		].sort(),
	);
	const payment = {
		...order.payment,
		amount: formatMoney(amount, currencyCode),
		note: "Paid in the order's own system",
	};
	const recorded = await recordKeyed(gateway, invoice, 'payments', payment, orderPaymentKey(seen));
	return {
		outcome: 'paymentRecorded',
		invoice: unknown.gt(amount)
			? withWarning(
					recorded,
					`The order shows ${formatMoney(unknown.minus(amount), currencyCode)} more as paid than its invoice asked for, which was not recorded. If the order has grown, bill that on an invoice of its own.`,
				)
			: withAnyGap(recorded, order),
	};
}

async function withdraw(
	gateway: Gateway,
	invoice: FullInvoice,
	{ reason }: FollowedOrder,
	notice: Notice = {},
): Promise<Followed> {
	const noun = partOf(keyOf(invoice)) === 'deposit' ? `deposit, ${invoice.number},` : 'invoice';
	const account = accountOf(invoice);
	if (invoice.status === 'canceled' || (account.held().eq(0) && account.owed.eq(0)))
		return { invoice };
	if (invoice.status === 'paymentPending' || account.paid.gt(0))
		return {
			invoice: withWarning(
				invoice,
				`${reason} Its ${noun} has money on it, so it was not canceled. Decide whether to refund that, and write off what is left with Adjust.`,
			),
		};
	if (isBilled(invoice.status))
		return {
			invoice: await cancelOnce(gateway, invoice, {
				notifyPayer: notice.notifyPayer,
				copyMerchant: notice.copyMerchant,
			}),
			outcome: 'canceled',
		};
	await deleteOnce(gateway, invoice);
	const gone = {
		...invoice,
		status: 'canceled',
		amountDue: formatMoney(ZERO, invoice.currencyCode),
	} as const;
	return {
		invoice: withWarning(gone, 'The invoice had not gone out, so it was deleted.'),
		outcome: 'canceled',
	};
}

/** Whether the invoice, as a listing shows it, may have to change. */
export function mayBeBehind(
	{ status, amountDue, memoMark }: Invoice,
	{ withInvoice, owed, received }: FollowedOrder,
): boolean {
	if (status === 'canceled') return false;
	if (withInvoice === 'cancel') return true;
	if ((withInvoice !== 'record' && withInvoice !== 'ask') || !owed) return false;
	// After a credit of ours, the invoice may ask for less than the order does and still lack a payment.
	return (
		amountDue === null ||
		owed.lt(amountDue) ||
		(memoMark !== undefined && ZERO.lt(amountDue) && ZERO.lt(received ?? 0))
	);
}

export async function followOrder(
	gateway: Gateway,
	known: Invoice,
	order: FollowedOrder,
	notice?: Notice,
): Promise<Followed> {
	const isOpen = OPEN_STATUSES.some((status) => status === known.status);
	if (order.withInvoice === 'warn' && isOpen)
		return {
			invoice: withWarning(
				known,
				`${order.reason} Its invoice is still open, so check that the customer does not pay twice.`,
			),
		};
	if (!mayBeBehind(known, order))
		return {
			invoice:
				order.withInvoice === 'record' && known.status !== 'canceled'
					? withAnyGap(known, order)
					: known,
		};
	// Another shop may use the same IDs.
	if (!sameEmail(known.payerEmail, order.payerEmail ?? known.payerEmail))
		return {
			invoice: withWarning(
				known,
				`${order.reason} The invoice with its key is for another payer, ${known.payerEmail}, so it was left as it is. If the order comes from a second shop, set Shop Name in Options.`,
			),
		};
	const read = async (): Promise<FullInvoice> => ({
		...(await gateway.get(known.invoiceId)),
		warnings: known.warnings,
	});
	return await inTurn(gateway, read, async (invoice) =>
		order.withInvoice === 'cancel'
			? await withdraw(gateway, invoice, order, notice)
			: await recordDifference(gateway, invoice, order),
	);
}
