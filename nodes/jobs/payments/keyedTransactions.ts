// Recording a payment or refund once for each key, across runs.
import { accountOf } from '../../invoice/account';
import type { FullInvoice, Invoice, NewTransaction, Transaction } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import { hashOfKey } from '../../invoice/stored/lineMarks';
import { noteMark } from '../../invoice/stored/marks';
import { attempt, PayPalError, refusedError } from '../../paypal/errors';
import { isRest, type Gateway } from '../../paypal/gateway';
import { formatMoney } from '../../reading/decimals';
import { memoryOf } from '../invoiceMemory';
import { asDoneBefore, nameOf, withWarning } from '../results';
import { deleteTransactionOnce, NOUNS, recordOnce, restOn, type List } from './transactions';

function asRecorded(
	invoice: Invoice,
	list: List,
	earlier: Transaction,
	{ amount }: NewTransaction,
): Invoice {
	const rest = restOn(invoice, list);
	if (!amount && rest.gt(0))
		throw refusedError(
			`This key belongs to a ${NOUNS[list]} of ${earlier.amount} on invoice ${nameOf(invoice)}, which was not everything. Nothing more was recorded`,
			`To record the ${formatMoney(rest, invoice.currencyCode)} that is left, use a new key.`,
			{ field: 'deduplicationKey' },
		);
	if (amount && !sameAmount(amount, earlier.amount)) {
		throw refusedError(
			`Invoice ${nameOf(invoice)} already has a ${NOUNS[list]} of ${earlier.amount} with this key, and this one is ${amount}`,
			`Give each ${NOUNS[list]} its own key.`,
			{ field: 'deduplicationKey' },
		);
	}
	return asDoneBefore(
		invoice,
		`A ${NOUNS[list]} with this key was already recorded, so none was added.`,
	);
}

/** REST has no place for a key on a refund. If an earlier refund could be this one, the user is asked. */
async function recordRestRefund(
	gateway: Gateway,
	invoice: FullInvoice,
	refund: NewTransaction,
	key: string,
): Promise<Invoice> {
	const keys = memoryOf(gateway, invoice).refundKeys;
	const own = invoice.refunds.find(({ transactionId }) => keys.get(transactionId) === key);
	if (own) return asRecorded(invoice, 'refunds', own, refund);

	// The date and the method prove nothing, as a repeat may have today's.
	const unknown = invoice.refunds.filter(
		({ viaPayPal, transactionId, amount }) =>
			!viaPayPal && !keys.has(transactionId) && sameAmount(amount, refund.amount ?? amount),
	);
	// With everything refunded, it does not matter which key the earlier refund had.
	if (
		unknown.length > 0 &&
		accountOf(invoice).held().eq(0) &&
		sameAmount(refund.amount ?? invoice.amountPaid, invoice.amountPaid)
	)
		return asDoneBefore(
			invoice,
			'The invoice is already marked as refunded in full, so no refund was added.',
		);
	if (refund.amount && unknown.length > 0)
		throw refusedError(
			`Invoice ${nameOf(invoice)} has a refund of ${refund.amount} from ${unknown[0].date}, and PayPal keeps no key that would tell whether it is this one. Nothing was recorded`,
			`If it is this one, there is nothing to do. If this is another refund, record it without a key.`,
		);
	const after: Invoice & Partial<FullInvoice> = await recordOnce(
		gateway,
		invoice,
		'refunds',
		refund,
	);
	const added = after.refunds?.filter(
		({ transactionId }) =>
			!invoice.refunds.some((earlier) => earlier.transactionId === transactionId),
	);

	if (added?.length === 1 && added[0].transactionId) keys.set(added[0].transactionId, key);
	return after;
}

/** PayPal does not say which of two came later. Every run keeps the one with the lowest ID, so that one always stays. */
async function removeDuplicates(
	gateway: Gateway,
	invoice: FullInvoice,
	list: List,
	twins: Transaction[],
): Promise<Invoice> {
	if (!isRest(gateway))
		return withWarning(
			invoice,
			`Two runs recorded this ${NOUNS[list]} at the same moment, and the Classic API cannot remove just one. Remove the second in PayPal.`,
		);
	let left: Invoice = invoice;
	for (const id of twins
		.map(({ transactionId }) => transactionId ?? '')
		.sort()
		.slice(1))
		left = await deleteTransactionOnce(gateway, invoice, list, id);
	return left;
}

/** The key goes into the note, where a later run finds it. */
export async function recordKeyed(
	gateway: Gateway,
	invoice: FullInvoice,
	list: List,
	transaction: NewTransaction,
	key: string | undefined,
): Promise<Invoice> {
	if (!key) return await recordOnce(gateway, invoice, list, transaction);
	if (list === 'refunds' && isRest(gateway))
		return await recordRestRefund(gateway, invoice, transaction, key);
	if (
		list === 'payments' &&
		accountOf(invoice)
			.ofKind('returnedPayment')
			.some(({ adjustment }) => adjustment?.returned?.keyHash === hashOfKey(key))
	)
		return asDoneBefore(
			invoice,
			'The payment with this key came back, so it was not recorded again. Give a new payment a key of its own.',
		);
	const mark = noteMark(key);
	const markedOn = (state: Invoice & Partial<FullInvoice>): Transaction[] =>
		state[list]?.filter(({ note }) => note?.includes(mark)) ?? [];
	const [earlier] = markedOn(invoice);
	const after = earlier
		? invoice
		: await attempt(
				async () =>
					await recordOnce(gateway, invoice, list, {
						...transaction,
						note: `${transaction.note ?? ''} ${mark}`.trim(),
					}),
			);
	// Another process may have recorded it at the same moment, which PayPal refuses only if too little is left.
	if (after instanceof PayPalError && after.facts.outcome !== 'refused') throw after;
	const now =
		after instanceof PayPalError
			? { ...invoice, ...(await gateway.get(invoice.invoiceId)) }
			: after;
	const marked = markedOn(now);
	if (marked.length === 0 && after instanceof PayPalError) throw after;
	const single =
		marked.length > 1 ? await removeDuplicates(gateway, now as FullInvoice, list, marked) : now;
	return earlier || after instanceof PayPalError
		? asRecorded(single, list, marked[0], transaction)
		: single;
}
