// Seeing whether a write took effect, and reporting the invoice afterwards.
import type { FullInvoice, Invoice, Receipt } from '../invoice/model';
import { attempt, PayPalError } from '../paypal/errors';
import type { Gateway } from '../paypal/gateway';
import { type Write, writeOnce } from './once';

export const SAFE_TO_REPEAT = 'Run this again: it will not be done twice.';

export function nameOf({ invoiceId, number }: Invoice): string {
	return number ? `${number} (${invoiceId})` : invoiceId;
}

export function withWarning<T extends Receipt>(receipt: T, warning: string): T {
	return { ...receipt, warnings: [...receipt.warnings, warning] };
}

/** For a write that was not made, because it had been made before. */
export const asDoneBefore = <T extends Receipt>(receipt: T, warning: string): T => ({
	...withWarning(receipt, warning),
	isRepeat: true,
});

export function withReceipt(invoice: Invoice, { correlationId, warnings, raw }: Receipt): Invoice {
	return {
		...invoice,
		correlationId,
		raw,
		warnings: [...new Set([...invoice.warnings, ...warnings])],
	};
}

/** For `Write.find`: the invoice as it is now, if that shows the write. */
export function whenInvoice(
	gateway: Gateway,
	{ invoiceId, isCopy }: Invoice,
	shows: (now: FullInvoice) => boolean,
): () => Promise<FullInvoice | undefined> {
	return async () => {
		const now = await gateway.get(invoiceId);
		return shows(now) ? { ...now, isCopy } : undefined;
	};
}

/**
 * A write whose effect only PayPal can tell. Once it is done the item must not fail, or the user
 * would run it again; so if the invoice cannot be read back, its figures are null.
 */
export async function changeOnce(
	gateway: Gateway,
	before: Invoice,
	write: Write<Receipt | FullInvoice>,
): Promise<Invoice> {
	const done = await writeOnce(gateway, write);
	if ('invoiceId' in done) return done;
	const after = await attempt(async () => await gateway.get(before.invoiceId));
	if (!(after instanceof PayPalError))
		return withReceipt({ ...after, isCopy: before.isCopy }, done);
	const unknown: Invoice = {
		...before,
		...done,
		number: null,
		status: null,
		payerEmail: null,
		payerName: null,
		currencyCode: null,
		total: null,
		tax: undefined,
		amountPaid: null,
		amountRefunded: null,
		amountDue: null,
		invoiceDate: null,
		dueDate: null,
	};
	return withWarning(
		unknown,
		`This was done, but the invoice could not be read afterwards: ${after.message}`,
	);
}

/** For `Write.find` after a deletion: a receipt if `read` no longer finds the thing. */
export function whenGone(read: () => Promise<unknown>): () => Promise<Receipt | undefined> {
	return async () => {
		const result = await attempt(read);
		const isGone = result instanceof PayPalError && result.facts.kind === 'notFound';
		return isGone
			? { correlationId: result.facts.correlationId ?? null, warnings: [], raw: null }
			: undefined;
	};
}
