import { billingDifferences, dateDifferences } from '../../invoice/compare';
import { dueDateOf } from '../../invoice/days';
import type { Invoice, InvoiceFields } from '../../invoice/model';
import type { NumberSeries } from '../../invoice/numberSeries';
import { numberFromKey } from '../../invoice/stored/derivedNumber';
import { hasKey } from '../../invoice/stored/tag';
import { totalOf } from '../../invoice/totals';
import { type PayPalError, refusal } from '../../paypal/errors';
import type { Gateway } from '../../paypal/gateway';
import type { Decimal } from '../../reading/decimals';
import { quote } from '../../reading/reader';
import { inFull } from '../find';
import { withWarning } from '../results';

/** One invoice to make, with all that keeps it from being made twice or wrong. */
export interface Bill {
	fields: InvoiceFields;
	/** The Deduplication Key, if there is one. */
	key?: string;
	series?: NumberSeries;
	expectedTotal?: Decimal;
	/** Whether a repeat may have other dates, as one with "today + 30" has on a later day. */
	mayBeRedated: boolean;
}

export interface Created {
	invoice: Invoice;
	alreadyExisted: boolean;
}

/** Whether the bill has a number of the user's choosing beside its key. */
export function hasOwnNumber({ fields: { number }, key }: Bill): boolean {
	return number !== undefined && (!key || number !== numberFromKey(key));
}

/** What must be new for the same customer to be billed once more. */
export function howToBillAgain(bill: Bill): string {
	const key = bill.key && `a new Deduplication Key, such as ${quote(`${bill.key}-2`)}`;
	return [hasOwnNumber(bill) && 'a new Invoice Number', key].filter(Boolean).join(' and ');
}

function notTheSame(bill: Bill, existing: Invoice, differences: string[]): PayPalError {
	const { fields, key } = bill;
	const what =
		key && hasKey(existing, key) ? `Deduplication Key ${quote(key)}` : `number ${existing.number}`;
	const canBeUpdated = existing.status === 'draft' || existing.status === 'sent';
	return refusal(
		`The ${what} belongs to another invoice: ${existing.invoiceId} bills ${existing.payerEmail} ${existing.total} ${existing.currencyCode}, and this item would bill ${fields.payerEmail} ${totalOf(fields)} ${fields.currencyCode}`,
		`Nothing was sent. They differ: ${differences.slice(0, 5).join('; ')}. For a new invoice use ${howToBillAgain(bill)}${canBeUpdated ? '; to change the existing one use Update' : ''}.`,
		{ field: 'number', correlationId: existing.correlationId },
	);
}

function withDateWarning(existing: Invoice, asked: InvoiceFields): Invoice {
	const { invoiceDate, dueDate } = existing;
	const askedDue = dueDateOf({
		...asked,
		invoiceDate: asked.invoiceDate ?? invoiceDate ?? undefined,
	});
	const kept = [
		asked.invoiceDate &&
			asked.invoiceDate !== invoiceDate &&
			`its invoice date, ${invoiceDate}, rather than ${asked.invoiceDate}`,
		askedDue !== dueDate && `its due date, ${dueDate ?? 'none'}, rather than ${askedDue ?? 'none'}`,
	].filter(Boolean);
	return kept.length > 0
		? withWarning(existing, `The invoice existed already, and keeps ${kept.join(', and ')}.`)
		: existing;
}

/** The existing invoice as the answer to this bill. Throws if it bills something else. */
export async function asRepeat(gateway: Gateway, bill: Bill, existing: Invoice): Promise<Invoice> {
	const { fields, key, mayBeRedated } = bill;
	if (key && existing.tag && !hasKey(existing, key))
		throw notTheSame(bill, existing, [`its Deduplication Key is ${quote(existing.tag.key)}`]);
	// A draft may be sent next, so a listing's word is not enough for it.
	if (fields.tag && fields.tag.fingerprint === existing.tag?.fingerprint)
		return withDateWarning(
			existing.status === 'draft' ? await inFull(gateway, existing) : existing,
			fields,
		);

	const full = await inFull(gateway, existing);
	const differences = [
		...billingDifferences(fields, full.fields),
		...(mayBeRedated ? [] : dateDifferences(fields, full.fields)),
	];
	if (differences.length > 0) throw notTheSame(bill, full, differences);
	return mayBeRedated ? withDateWarning(full, fields) : full;
}
