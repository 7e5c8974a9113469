// Which invoice a dispute is about, and which disputes an invoice has.
import type { Dispute, PaymentReference, ReadDispute } from '../../invoice/disputes';
import type { FullInvoice, Invoice, InvoiceFilter } from '../../invoice/model';
import { invoiceIdIn } from '../../invoice/numbers';
import { payPalIdsIn } from '../../invoice/payments';
import type { RestGateway } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';
import { findById, inFull, InvoiceReader } from '../invoiceReader';

/** How many invoices of a payment's amount are read, where its number leads nowhere. */
const MOST_CANDIDATES = 25;

/** Undefined for a payment that is no invoice's. */
export async function invoiceOfPayment(
	gateway: RestGateway,
	{ paymentId, invoiceNumber, amount, currencyCode }: PaymentReference,
): Promise<FullInvoice | undefined> {
	const hasIt = (invoice?: FullInvoice): boolean =>
		Boolean(invoice && payPalIdsIn(invoice.payments).includes(paymentId));
	const invoiceId = invoiceIdIn(invoiceNumber ?? '');
	const named = invoiceId
		? await findById(gateway, invoiceId)
		: invoiceNumber
			? await gateway.findByNumber(invoiceNumber)
			: undefined;
	if (hasIt(named)) return named;
	if (!amount || !currencyCode) return undefined;

	// The number may have been changed since. A payment is of the whole total, or of part of a larger one.
	const filters: InvoiceFilter[] = [
		{
			currencyCode,
			lowerAmount: amount,
			upperAmount: amount,
			status: ['paid', 'partiallyRefunded', 'refunded'],
		},
		{ currencyCode, lowerAmount: amount, status: ['partiallyPaid'] },
	];
	const reader = new InvoiceReader(gateway, { withRaw: true });
	for (const filter of filters) {
		const listed = await reader.list([filter], { limit: MOST_CANDIDATES });
		const found = (await reader.existing(listed.map((each) => each.invoiceId))).find(hasIt);
		if (found) return found;
	}
	return undefined;
}

export async function invoiceOfDispute(
	gateway: RestGateway,
	{ payments }: ReadDispute,
): Promise<{ invoice: FullInvoice; paymentId: string } | undefined> {
	for (const payment of payments) {
		const invoice = await invoiceOfPayment(gateway, payment);
		if (invoice) return { invoice, paymentId: payment.paymentId };
	}
	return undefined;
}

/** By invoice ID. One invoice is asked about by its payments; for many, the account's disputes of the last 180 days are listed. */
export async function findDisputes(
	gateway: RestGateway,
	invoices: Invoice[],
): Promise<Map<string, Dispute[]>> {
	const inFullEach = async (listed: Dispute[]): Promise<ReadDispute[]> =>
		await readEach(listed, async ({ disputeId }) => await gateway.disputes.get(disputeId));
	if (invoices.length === 1) {
		const paymentIds = payPalIdsIn((await inFull(gateway, invoices[0])).payments);
		const listed = await readEach(paymentIds, async (id) => await gateway.disputes.ofPayment(id));
		return new Map([
			[invoices[0].invoiceId, (await inFullEach(listed.flat())).map(({ dispute }) => dispute)],
		]);
	}
	const found = new Map<string, Dispute[]>(invoices.map(({ invoiceId }) => [invoiceId, []]));
	const all = invoices.length === 0 ? [] : await inFullEach(await gateway.disputes.changedSince(0));
	const subjects = await readEach(all, async (read) => await invoiceOfDispute(gateway, read));
	all.forEach(({ dispute }, index) =>
		found.get(subjects[index]?.invoice.invoiceId ?? '')?.push(dispute),
	);
	return found;
}
