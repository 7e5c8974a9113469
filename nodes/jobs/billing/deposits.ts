// A sale is billed either whole, or as a deposit and a final invoice.
import { withoutAdjustments } from '../../invoice/adjustments';
import { isBilled } from '../../invoice/balance';
import type { Invoice } from '../../invoice/model';
import { deductDeposit } from '../../invoice/sale/parts';
import { statusName } from '../../invoice/status';
import { fingerprintOf } from '../../invoice/stored/fingerprint';
import { DEPOSIT_LINE } from '../../invoice/stored/lineMarks';
import { dealKeyOf, depositKey } from '../../invoice/stored/orderKey';
import { priced } from '../../invoice/totals';
import { ifFound, refusedError } from '../../paypal/errors';
import type { Gateway } from '../../paypal/gateway';
import { quote, Refusal, type Warned } from '../../reading/reader';
import { KeyLookup } from '../find';
import { inFull } from '../invoiceReader';
import type { KeyIndex } from '../keyIndex';
import { nameOf } from '../results';
import type { Bill } from './bill';

const stands = (invoice?: Invoice): invoice is Invoice =>
	invoice !== undefined && invoice.status !== 'canceled';

/** Asked before a new invoice is made. The payer's invoices are in the index by then. */
export async function requireNoOtherPart(
	gateway: Gateway,
	index: KeyIndex,
	{ key, part }: Bill,
): Promise<void> {
	if (!key || part === 'final') return;
	const other = index.invoiceOf(part ? dealKeyOf(key) : depositKey(key));
	if (!stands(other)) return;
	if (part)
		throw refusedError(
			`The whole sale is already billed, on invoice ${nameOf(other)}, so no deposit was`,
			'To ask for a part of it, allow partial payments on that invoice with Update.',
		);
	const deposit = await ifFound(async () => await gateway.get(other.invoiceId));
	if (stands(deposit) && deposit.fields.items[0]?.name.startsWith(DEPOSIT_LINE))
		throw refusedError(
			`A deposit for this sale is billed on invoice ${nameOf(other)}, so the whole sale was not`,
			'Turn on Deduct Deposit in Options, or cancel the deposit first.',
		);
}

/** The bill for the whole sale, less its deposit as PayPal has it. */
export async function asFinal(gateway: Gateway, bill: Bill): Promise<Warned<Bill>> {
	const key = depositKey(bill.key ?? '');
	const found = await new KeyLookup(gateway).getByKey(key);
	const deposit = found && (await inFull(gateway, found));
	if (
		!deposit ||
		!isBilled(deposit.status) ||
		deposit.status === 'refunded' ||
		deposit.status === 'markedAsRefunded'
	)
		throw refusedError(
			`The final invoice was not made, as ${deposit ? `its deposit, ${nameOf(deposit)}, has the status ${statusName(deposit)}` : `no deposit has the key ${quote(key)}`}`,
			'Send the deposit first, with the same Deduplication Key. If there is to be none, cancel any that stands, and turn off Deduct Deposit.',
		);
	const final = deductDeposit(bill.fields, withoutAdjustments(deposit.fields));
	if (final instanceof Refusal)
		throw refusedError(
			`The final invoice was not made, as ${final.reason}`,
			'Then run this again.',
		);
	const { tag } = bill.fields;
	const fields = {
		...final.value,
		tag: tag && { ...tag, fingerprint: fingerprintOf(final.value) },
	};
	const sums = priced(fields);
	return { ...final, value: { ...bill, ...sums, expectedTotal: bill.expectedTotal && sums.total } };
}
