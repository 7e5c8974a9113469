// Recording a payment or refund once for each Deduplication Key, across runs.
import type { FullInvoice, Invoice, NewTransaction, Transaction } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import { noteMark } from '../../invoice/stored/marks';
import { Cache } from '../../paypal/cache';
import { refusal } from '../../paypal/errors';
import { type Gateway, isRest } from '../../paypal/gateway';
import { nameOf, withWarning } from '../results';
import { isLike, type List, NOUNS, recordOnce, remainder } from './transactions';

const MOST_INVOICES_CACHED = 10_000;
/** By invoice, the keys of the refunds that this process has recorded on REST. It only spares a refusal. */
const refundKeys = new Cache<Map<string | null, string>>(MOST_INVOICES_CACHED);

function asRecorded(
	invoice: FullInvoice,
	list: List,
	earlier: Transaction,
	{ amount }: NewTransaction,
): Invoice {
	if (amount && !sameAmount(amount, earlier.amount)) {
		throw refusal(
			`Invoice ${nameOf(invoice)} already has a ${NOUNS[list]} of ${earlier.amount} with this Deduplication Key, and this one is ${amount}`,
			`Give each ${NOUNS[list]} its own key.`,
			{ field: 'deduplicationKey' },
		);
	}
	return withWarning(
		invoice,
		`A ${NOUNS[list]} with this Deduplication Key was already recorded, so none was added.`,
	);
}

/** REST has no place for a key on a refund. One that may be this one is never taken for it, nor for another. */
async function recordRestRefund(
	gateway: Gateway,
	invoice: FullInvoice,
	refund: NewTransaction,
	key: string,
): Promise<Invoice> {
	const keys = refundKeys.obtain(invoice.invoiceId, () => new Map());
	const own = invoice.refunds.find(({ transactionId }) => keys.get(transactionId) === key);
	if (own) return asRecorded(invoice, 'refunds', own, refund);

	const isAllRefunded =
		invoice.refunds.length > 0 && sameAmount(remainder(invoice, 'refunds') ?? '1', '0');
	const unknown = invoice.refunds.filter(
		(earlier) => !keys.has(earlier.transactionId) && isLike(earlier, refund),
	);
	// Whosever it is, the invoice is as this refund would leave it, and could take no other.
	if (
		isAllRefunded &&
		unknown.length > 0 &&
		(!refund.amount || sameAmount(refund.amount, invoice.amountPaid))
	)
		return withWarning(
			invoice,
			'The invoice is already marked as refunded in full, so no refund was added.',
		);
	if (refund.amount && unknown.length > 0)
		throw refusal(
			`Invoice ${nameOf(invoice)} has a refund of ${refund.amount} from ${unknown[0].date}, and PayPal keeps no key that would tell whether it is this one. Nothing was recorded`,
			`If it is this one, there is nothing to do. If this is another refund, ${refund.date ? '' : 'add its Date or '}record it without a key.`,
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

/** With a key, that goes into the note, where a later run finds it. */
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
	const mark = noteMark(key);
	const earlier = invoice[list].find(({ note }) => note?.includes(mark));
	if (earlier) return asRecorded(invoice, list, earlier, transaction);
	return await recordOnce(gateway, invoice, list, {
		...transaction,
		note: `${transaction.note ?? ''} ${mark}`.trim(),
	});
}
