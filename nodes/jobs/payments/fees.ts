import type { Fees, Invoice } from '../../invoice/model';
import { sameAmount, ZERO } from '../../invoice/money';
import { feeTotals, UNKNOWN_FEES } from '../../invoice/payments';
import type { RestGateway } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';
import { formatMoney } from '../../reading/decimals';
import { inFull } from '../invoiceReader';

async function feesOf(gateway: RestGateway, listed: Invoice): Promise<Fees> {
	const { status, amountPaid, currencyCode } = listed;
	const zero = formatMoney(ZERO, currencyCode);
	if (status === 'paymentPending') return UNKNOWN_FEES;
	if (amountPaid !== null && sameAmount(amountPaid, zero)) return { fee: zero, net: zero };

	const { payments } = await inFull(gateway, listed);
	const each = await readEach(
		payments,
		async ({ viaPayPal, transactionId, amount }): Promise<Fees> => {
			if (!viaPayPal) return { fee: zero, net: amount };
			return transactionId
				? await gateway.payments.feesOf(transactionId, currencyCode)
				: UNKNOWN_FEES;
		},
	);
	return each.length > 0 ? feeTotals(each, currencyCode) : UNKNOWN_FEES;
}

/** By invoice ID. It takes a call for each paid invoice, and one for each payment made through PayPal. */
export async function findFees(
	gateway: RestGateway,
	invoices: Invoice[],
): Promise<Map<string, Fees>> {
	return new Map(
		await readEach(
			invoices,
			async (invoice) => [invoice.invoiceId, await feesOf(gateway, invoice)] as const,
		),
	);
}
