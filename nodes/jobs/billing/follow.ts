// Keeping an invoice true to its order. Money is recorded only beyond what the invoice's account
// already shows, since the shop has often learnt of it from us. Nothing is ever refunded.
import { accountOf, heldOn, owedOn, sumOf } from '../../invoice/account';
import { isBilled, OPEN_STATUSES } from '../../invoice/balance';
import type { FullInvoice, Invoice } from '../../invoice/model';
import { ZERO } from '../../invoice/money';
import { saleOf } from '../../invoice/sale/fromInvoice';
import type { Settlement } from '../../invoice/sale/model';
import { paidLine } from '../../invoice/sale/show';
import { fingerprintOf } from '../../invoice/stored/fingerprint';
import { shortHash } from '../../invoice/stored/hash';
import { priced } from '../../invoice/totals';
import type { Gateway, Notice } from '../../paypal/gateway';
import { formatMoney } from '../../reading/decimals';
import { sameEmail } from '../../reading/texts';
import { inTurn } from '../invoiceMemory';
import { recordKeyed } from '../payments/keyedTransactions';
import { withWarning } from '../results';
import type { Bill, FollowedOrder, Outcome } from './bill';
import { cancelOnce, deleteOnce } from './lifecycle';

interface Followed {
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
	const first = priced({ ...fields, tag: { ...tag, fingerprint: fingerprintOf(fields) } });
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

async function recordDifference(
	gateway: Gateway,
	invoice: FullInvoice,
	order: FollowedOrder,
): Promise<Followed> {
	const [account, sale] = [accountOf(invoice), saleOf(invoice.fields)];
	const known = sumOf(account, 'paid').plus(
		isPrepayment(sale.settledBy) ? sale.total.minus(sale.owed) : 0,
	);
	// A late fee that the order lacks is no sign of a payment.
	const surplus = owedOn(account)
		.minus(sumOf(account, 'charged'))
		.minus(order.owed ?? 0);
	const unknown = order.received?.minus(known) ?? surplus;
	const amount = unknown.lt(surplus) ? unknown : surplus;
	if (invoice.status === 'paymentPending')
		return {
			invoice: withWarning(
				invoice,
				'A payment through PayPal is still pending, so none was recorded. Check that the customer is not paying twice.',
			),
		};
	if (amount.lte(0) || (order.currencyCode ?? invoice.currencyCode) !== invoice.currencyCode)
		return { invoice: withAnyGap(invoice, order) };
	// Runs that have seen the same payments use one key, so only one of them records.
	const seen = shortHash(
		JSON.stringify(
			invoice.payments
				.map(({ transactionId, note, amount: each }) => `${transactionId} ${note} ${each}`)
				.sort(),
		),
		8,
	);
	const payment = {
		amount: formatMoney(amount, invoice.currencyCode),
		note: "Paid in the order's own system",
	};
	return {
		invoice: withAnyGap(
			await recordKeyed(gateway, invoice, 'payments', payment, `order ${seen}`),
			order,
		),
		outcome: 'paymentRecorded',
	};
}

async function withdraw(
	gateway: Gateway,
	invoice: FullInvoice,
	{ reason }: FollowedOrder,
	notice: Notice = {},
): Promise<Followed> {
	const account = accountOf(invoice);
	if (invoice.status === 'canceled' || (heldOn(account).eq(0) && owedOn(account).eq(0)))
		return { invoice };
	if (invoice.status === 'paymentPending' || sumOf(account, 'paid').gt(0))
		return {
			invoice: withWarning(
				invoice,
				`${reason} Its invoice has money on it, so it was not canceled. Decide whether to refund that, and write off what is left with Adjust.`,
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
	{ status, amountDue }: Invoice,
	{ withInvoice, owed }: FollowedOrder,
): boolean {
	if (withInvoice === 'cancel') return status !== 'canceled';
	return (
		withInvoice === 'record' &&
		owed !== undefined &&
		status !== 'canceled' &&
		(amountDue === null || owed.lt(amountDue))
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
