import { accountOf } from '../../invoice/account';
import { withoutAdjustments } from '../../invoice/adjustments';
import { isAt } from '../../invoice/balance';
import type { FullInvoice, Invoice, InvoiceFields } from '../../invoice/model';
import { MAX_NUMBER_LENGTH } from '../../invoice/numbers';
import { deductDeposit, partOf } from '../../invoice/sale/parts';
import { statusName } from '../../invoice/status';
import { numberFromKeyStart } from '../../invoice/stored/derivedNumber';
import { withFingerprint } from '../../invoice/stored/fingerprint';
import { DEDUCTION_LINE, DEPOSIT_LINE } from '../../invoice/stored/lineMarks';
import { dealKeyOf, depositKey } from '../../invoice/stored/orderKey';
import { keyOf } from '../../invoice/stored/tag';
import { priced } from '../../invoice/totals';
import { attempt, PayPalError, refusedError } from '../../paypal/errors';
import type { Gateway } from '../../paypal/gateway';
import { formatMoney } from '../../reading/decimals';
import { quote, Refusal, type Warned } from '../../reading/reader';
import type { Big } from '../../vendor';
import { KeyLookup } from '../find';
import { findById, inFull } from '../invoiceReader';
import { nameOf, withWarning } from '../results';
import { type Bill, hasOwnNumber } from './bill';

// A sale is billed either whole, or as a deposit and a final invoice.

/** A deposit that was canceled or given back has left the whole sale to be billed. */
export const isVoid = ({ status }: Invoice): boolean =>
	status === 'canceled' || status === 'refunded' || status === 'markedAsRefunded';

/** A sale's deposits, oldest first, up to the one that stands or else all of them. The first must have been looked up. */
export async function depositsOf(
	lookup: KeyLookup,
	key: string,
	wantsAll = false,
): Promise<Invoice[]> {
	const deposits: Invoice[] = [];
	for (let next = lookup.index.invoiceOf(depositKey(key)); next;) {
		const nextKey = depositKey(key, deposits.push(next) + 1);
		if (!isVoid(next) && !wantsAll) break;
		await lookup.prefetchKeys([{ key: nextKey, payerEmail: next.payerEmail }]);
		next = lookup.index.invoiceOf(nextKey);
	}
	return deposits;
}

/** The number of an order's deposit, such as 713-D, and 713-D-2 for the next: 713-D2 is a debit note's. */
export function depositNumber(orderNumber: string | undefined, count = 1): string | undefined {
	const number = orderNumber && `${orderNumber}-D${count > 1 ? `-${count}` : ''}`;
	return number && number.length <= MAX_NUMBER_LENGTH ? number : undefined;
}

/** The same deposit again is a repeat, whatever became of it. Another one takes the next key once the earlier are void. */
export async function asOwnDeposit(lookup: KeyLookup, bill: Bill): Promise<Bill> {
	const { fields, preferredNumber } = bill;
	const dealKey = dealKeyOf(bill.key ?? '');
	const deposits = await depositsOf(lookup, dealKey);
	const own = deposits.findIndex(
		(each) =>
			!bill.rules.tiesDeposits ||
			!isVoid(each) ||
			!each.tag ||
			each.tag.fingerprint === fields.tag?.fingerprint,
	);
	const count = (own < 0 ? deposits.length : own) + 1;
	const key = depositKey(dealKey, count);
	const final = lookup.index.invoiceOf(dealKey);
	return {
		...bill,
		key,
		finalInvoice: final?.status === 'canceled' ? undefined : final,
		...(count > 1 && {
			preferredNumber: depositNumber(preferredNumber?.slice(0, -2), count),
			fields: {
				...fields,
				tag: fields.tag && { ...fields.tag, key },
				number: fields.number && !hasOwnNumber(bill) ? numberFromKeyStart(key) : fields.number,
			},
		}),
	};
}

/** Asked before a new invoice is made. The payer's invoices are in the index by then. */
export async function requireNoOtherPart(
	gateway: Gateway,
	lookup: KeyLookup,
	{ key, part, finalInvoice, rules }: Bill,
): Promise<void> {
	if (finalInvoice)
		throw refusedError(
			`The whole sale is already billed, on invoice ${nameOf(finalInvoice)}, so no deposit was`,
			'To ask for a part of it, allow partial payments on that invoice with Update.',
		);
	const listed = key && !part ? (await depositsOf(lookup, key)).at(-1) : undefined;
	const isGone = (each: Invoice): boolean =>
		rules.tiesDeposits ? isVoid(each) : each.status === 'canceled';
	const deposit = listed && !isGone(listed) ? await findById(gateway, listed.invoiceId) : undefined;
	if (deposit && !isGone(deposit) && deposit.fields.items[0]?.name.startsWith(DEPOSIT_LINE))
		throw refusedError(
			`A deposit for this sale is billed on invoice ${nameOf(deposit)}, so the whole sale was not`,
			isVoid(deposit)
				? 'That deposit was refunded, so a node at version 1.4 bills the whole sale. Add the node anew.'
				: 'Turn on Deduct Deposit in Options, or cancel the deposit first. If it is paid, refund it.',
		);
}

/** The one that the final invoice has taken off, if that is out, and otherwise the one that stands. */
async function depositToDeduct(
	gateway: Gateway,
	key: string,
): Promise<{ deposit?: FullInvoice; isDeducted: boolean }> {
	const lookup = new KeyLookup(gateway);
	const first = await lookup.getByKey(depositKey(key));
	const deposits = await depositsOf(lookup, key, true);
	if (!first || (deposits.length === 1 && !isVoid(first)))
		return { deposit: first, isDeducted: false };
	const final = await lookup.getByKey(key);
	const deducted = deposits.find(({ number }) =>
		final?.fields.items.some(({ name }) => name === DEDUCTION_LINE + number),
	);
	// A deposit that was replaced stands again if its recorded refund is removed.
	const standing = deposits.filter((each) => !isVoid(each));
	if (!deducted && standing.length > 1)
		throw refusedError(
			`The final invoice was not made, as it can take off only one of the deposits ${standing.map(nameOf).join(' and ')}`,
			'Cancel or refund the deposit that should not stand, and run this again.',
		);
	return {
		deposit: await inFull(gateway, deducted ?? standing[0] ?? deposits.at(-1) ?? first),
		isDeducted: deducted !== undefined,
	};
}

function cautionOn(deposit: FullInvoice): string[] {
	const { owed, refunded, writtenOff } = accountOf(deposit);
	const money = (amount: Big): string => `${formatMoney(amount, deposit.currencyCode)} of it`;
	const facts = [
		deposit.status === 'canceled' && !writtenOff && 'it is canceled',
		writtenOff && `${money(writtenOff)} was written off`,
		refunded.gt(0) && `${money(refunded)} was refunded`,
		owed.gt(0) && `${money(owed)} is not paid yet`,
	].filter(Boolean);
	return facts.length > 0
		? [
				`The whole deposit on invoice ${deposit.number} is taken off, although ${facts.join(', and ')}.`,
			]
		: [];
}

/** The bill for the whole sale, less its deposit as PayPal has it. */
export async function asFinal(gateway: Gateway, bill: Bill): Promise<Warned<Bill>> {
	const { deposit, isDeducted } = await depositToDeduct(gateway, bill.key ?? '');
	const isWrittenOff = bill.rules.tiesDeposits && deposit?.memoMark === 'written off';
	if (
		!deposit ||
		isAt(deposit.status, 'unsent') ||
		(isVoid(deposit) && !isDeducted && !isWrittenOff)
	)
		throw refusedError(
			`The final invoice was not made, as ${deposit ? `its deposit, ${nameOf(deposit)}, has the status ${statusName(deposit)}` : `no deposit has the key ${quote(depositKey(bill.key ?? ''))}`}`,
			'Send the deposit first, with the same Deduplication Key. If there is to be none, cancel any that stands, and turn off Deduct Deposit.',
		);
	const deduct = (sale: InvoiceFields): Warned<InvoiceFields> => {
		const final = deductDeposit(sale, withoutAdjustments(deposit.fields, 'changed'));
		if (final instanceof Refusal)
			throw refusedError(
				`The final invoice was not made, as ${final.reason}`,
				'Then run this again.',
			);
		return { ...final, value: withFingerprint(final.value) };
	};
	const { value, warnings } = deduct(bill.fields);
	const sums = priced(value);
	return {
		value: {
			...bill,
			...sums,
			otherForm: undefined,
			expectedTotal: bill.expectedTotal && sums.total,
		},
		warnings: [...warnings, ...cautionOn(deposit)],
	};
}

/** For a deposit that has just been canceled. */
export async function withFinalInMind(gateway: Gateway, deposit: Invoice): Promise<Invoice> {
	const key = keyOf(deposit);
	if (!key || partOf(key) !== 'deposit' || deposit.isRepeat) return deposit;
	const lookup = new KeyLookup(gateway);
	const failure = await attempt(
		async () =>
			await lookup.prefetchKeys([{ key: dealKeyOf(key), payerEmail: deposit.payerEmail }]),
	);
	const final = lookup.index.invoiceOf(dealKeyOf(key));
	if (failure instanceof PayPalError)
		return withWarning(
			deposit,
			"PayPal's search failed, so check yourself whether a final invoice takes this deposit off.",
		);
	return final && final.status !== 'canceled'
		? withWarning(
				deposit,
				`The final invoice ${nameOf(final)} still takes this deposit off, so that part of the sale is now billed nowhere. Cancel it too, or add a charge to it with Adjust.`,
			)
		: deposit;
}
