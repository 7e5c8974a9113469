// What a webhook's delivery leaves to be found out, once PayPal has confirmed it.
import {
	causedBy,
	eventOn,
	paymentSourceIn,
	withoutKey,
	type InvoiceEvent,
} from '../../invoice/event';
import type { Invoice, Transaction } from '../../invoice/model';
import { attempt, PayPalError } from '../../paypal/errors';
import type { Delivered, Gateway, RestGateway } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';
import { KeyLookup } from '../find';
import { invoiceOfDispute, invoiceOfPayment } from '../payments/disputes';
import { disputeEvent } from './disputes';

/** If its key cannot be checked, PayPal is asked to deliver an event again for this long. After that, it is better given without one than lost. */
const PATIENCE_MS = 3_600_000;

async function withOwnKey(
	gateway: Gateway,
	event: InvoiceEvent,
	invoice: Invoice,
): Promise<InvoiceEvent> {
	const failure = await attempt(
		async () => await new KeyLookup(gateway, 'oneSearch').markCopies([invoice]),
	);
	if (!(failure instanceof PayPalError)) return invoice.isCopy ? withoutKey(event) : event;
	if (Date.parse(event.occurredAt ?? '') > Date.now() - PATIENCE_MS) throw failure;
	const warning =
		"PayPal's search did not answer, so it is not known whether this invoice is a copy, and its key was left out. Use Get to find it.";
	return { ...withoutKey(event), warnings: [...event.warnings, warning] };
}

/** PayPal announces a payment or a refund sooner than this. */
const ANNOUNCED_WITHIN_MS = 600_000;

/** Of several on one day, those made through PayPal have a time. Only the last one before the event can have caused it. */
async function latestOf(
	gateway: RestGateway,
	{ event, occurredAt }: InvoiceEvent,
	causes: Transaction[],
): Promise<Transaction[]> {
	const times = await readEach(causes, async ({ viaPayPal, transactionId }) => {
		const kind = event === 'refunded' ? 'refunds' : 'captures';
		return Number(
			viaPayPal && transactionId
				? await attempt(async () => await gateway.payments.timeOf(kind, transactionId))
				: NaN,
		);
	});
	const end = Date.parse(occurredAt ?? '');
	const last = Math.max(end - ANNOUNCED_WITHIN_MS, ...times.filter((time) => time <= end));
	return causes.filter((_, index) => !(times[index] < last));
}

/** The delivery's event, unless it is about a payment that is no invoice's. */
export async function eventOfDelivery(
	gateway: RestGateway,
	delivered: Delivered,
): Promise<InvoiceEvent | undefined> {
	if ('invoice' in delivered) {
		const { facts, invoice, causes = [] } = delivered;
		const [event, latest] = await Promise.all([
			withOwnKey(gateway, facts, invoice),
			causes.length > 1 && latestOf(gateway, facts, causes),
		]);
		if (!latest) return event;
		const caused = { ...event, ...causedBy(event.event, latest) };
		return { ...caused, paymentSource: paymentSourceIn(latest, caused) };
	}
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
