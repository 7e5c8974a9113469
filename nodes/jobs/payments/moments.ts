import type { Calendar } from '../../invoice/account';
import type { Fees, FullInvoice } from '../../invoice/model';
import { payPalIdsIn, UNKNOWN_FEES } from '../../invoice/payments';
import { attempt, PayPalError } from '../../paypal/errors';
import { isRest, type Gateway, type RestGateway } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';

// When a payment or a refund through PayPal was made, and what PayPal kept of it. An invoice says neither.

export interface Settled extends Fees {
	occurredAt?: string | null;
}

/** Both are unknown if PayPal will not say. */
export async function readSettled(
	gateway: RestGateway,
	id: string,
	isRefund: boolean,
	currencyCode: string | null,
): Promise<Settled> {
	const own = await attempt(async (): Promise<Settled> => {
		if (!isRefund) return await gateway.payments.feesOf(id, currencyCode);
		const { fee, net, createdAt } = await gateway.payments.getRefund(id);
		return { fee, net, occurredAt: createdAt };
	});
	if (own instanceof PayPalError && own.facts.outcome !== 'refused') throw own;
	return own instanceof PayPalError ? UNKNOWN_FEES : own;
}

/** A refund's note must have the day that the reports give it. */
export async function refundCalendar(
	gateway: Gateway,
	{ refunds, currencyCode }: FullInvoice,
	zone: string,
): Promise<{ calendar: Calendar; warnings: string[] }> {
	const read = isRest(gateway)
		? await readEach(
				payPalIdsIn(refunds),
				async (id) => [id, await readSettled(gateway, id, true, currencyCode)] as const,
			)
		: [];
	return {
		calendar: { zone, instants: new Map(read) },
		warnings: read.some(([, { occurredAt }]) => !occurredAt)
			? ['PayPal gave no time for a refund, so its day is the one in California.']
			: [],
	};
}
