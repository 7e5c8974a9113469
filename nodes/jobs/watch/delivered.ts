// What a webhook's delivery leaves to be found out, once PayPal has confirmed it.
import { eventOn, type InvoiceEvent, withoutKey } from '../../invoice/event';
import type { Invoice } from '../../invoice/model';
import { attempt, PayPalError } from '../../paypal/errors';
import type { Delivered, Gateway, RestGateway } from '../../paypal/gateway';
import { KeyLookup } from '../find';
import { invoiceOfDispute, invoiceOfPayment } from '../payments/disputes';
import { disputeEvent } from './disputes';

/** For so long a delivery is handed back if its key cannot be checked. After that, it is better given without one than lost. */
const PATIENCE_MS = 3_600_000;

async function withOwnKey(
	gateway: Gateway,
	event: InvoiceEvent,
	invoice: Invoice,
): Promise<InvoiceEvent> {
	const failure = await attempt(async () => await new KeyLookup(gateway).markCopies([invoice]));
	if (!(failure instanceof PayPalError)) return invoice.isCopy ? withoutKey(event) : event;
	if (Date.parse(event.occurredAt ?? '') > Date.now() - PATIENCE_MS) throw failure;
	const warning =
		"PayPal's search did not answer, so it is not known whether this invoice is a copy, and its key was left out. Use Get to find it.";
	return { ...withoutKey(event), warnings: [...event.warnings, warning] };
}

/** The delivery's event, unless it is about a payment that is no invoice's. */
export async function eventOfDelivery(
	gateway: RestGateway,
	delivered: Delivered,
): Promise<InvoiceEvent | undefined> {
	if ('invoice' in delivered) return await withOwnKey(gateway, delivered.facts, delivered.invoice);
	if ('payment' in delivered) {
		const invoice = await invoiceOfPayment(gateway, delivered.payment);
		return invoice && (await withOwnKey(gateway, eventOn(invoice, delivered.facts), invoice));
	}
	const { facts, read } = delivered;
	const subject = await invoiceOfDispute(gateway, read);
	return (
		subject &&
		(await withOwnKey(
			gateway,
			{ ...disputeEvent(facts.event, read, subject, facts.eventId), raw: facts.raw },
			subject.invoice,
		))
	);
}
