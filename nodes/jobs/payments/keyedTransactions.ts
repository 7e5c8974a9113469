// Recording a payment or refund once for each Deduplication Key, across runs.
import { PAYPAL_ZONE } from '../../invoice/days';
import type { FullInvoice, Invoice, NewTransaction, Transaction } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import { refusal } from '../../paypal/errors';
import { type Gateway, isRest } from '../../paypal/gateway';
import { today } from '../../reading/calendar';
import { nameOf, withWarning } from '../results';
import { isLike, type List, NOUNS, recordOnce } from './transactions';

const MAX_REMEMBERED = 10_000;

/** The keys of the refunds that this process has recorded on REST, by their IDs. */
const refundKeys = new Map<string | null, string>();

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

/** REST keeps no note with a refund. One whose key is not remembered is known by its amount and day. */
async function recordRestRefund(
	gateway: Gateway,
	invoice: FullInvoice,
	refund: NewTransaction,
	key: string,
): Promise<Invoice> {
	const own = invoice.refunds.find(({ transactionId }) => refundKeys.get(transactionId) === key);
	if (own) return asRecorded(invoice, 'refunds', own, refund);

	const mayBeEarlier = refund.amount ?? sameAmount(invoice.amountPaid, invoice.amountRefunded);
	const alike = invoice.refunds.filter(
		(earlier) => mayBeEarlier && !refundKeys.has(earlier.transactionId) && isLike(earlier, refund),
	);
	const twin = alike.find(
		({ date }) => !refund.amount || date === (refund.date ?? today(PAYPAL_ZONE)),
	);
	if (twin)
		return withWarning(
			invoice,
			`The refund of ${twin.amount} on ${twin.date} was taken for this one, so none was added. If this is another, record it without a key.`,
		);
	if (alike.length > 0) {
		throw refusal(
			`Invoice ${nameOf(invoice)} has a refund of ${refund.amount} from ${alike[0].date}, and PayPal keeps no key that would tell whether it is this one`,
			"Add the refund's Date.",
			{ field: 'date' },
		);
	}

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
	if (refundKeys.size >= MAX_REMEMBERED) refundKeys.clear();
	if (added?.length === 1 && added[0].transactionId) refundKeys.set(added[0].transactionId, key);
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
	const mark = `[ref: ${key}]`;
	const earlier = invoice[list].find(({ note }) => note?.endsWith(mark));
	if (earlier) return asRecorded(invoice, list, earlier, transaction);
	return await recordOnce(gateway, invoice, list, {
		...transaction,
		note: `${transaction.note ?? ''} ${mark}`.trim(),
	});
}
