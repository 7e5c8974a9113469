import { AWAITING_PAYMENT } from '../../invoice/balance';
import type { EventName } from '../../invoice/event';
import type { DayRange, FullInvoice, Status } from '../../invoice/model';
import type { Gateway } from '../../paypal/gateway';
import { listInvoices } from '../../paypal/listing';
import { addDays } from '../../reading/calendar';
import { invoiceOfDispute } from '../payments/disputes';
import { unwatched } from './baseline';
import { eventsSince, type PollEvent } from './changes';
import { disputeEvent, eventNamesOf, wantsDisputes } from './disputes';
import { eventsOf } from './news';
import type { Watch } from './scope';

const MAX_SAMPLE_READS = 25;

const SAMPLE_STATUSES: Partial<Record<EventName, Status[]>> = {
	paid: ['paid', 'markedAsPaid'],
	partiallyPaid: ['partiallyPaid'],
	paymentPending: ['paymentPending'],
	refunded: ['refunded', 'partiallyRefunded', 'markedAsRefunded'],
	canceled: ['canceled'],
	overdue: AWAITING_PAYMENT,
	dueSoon: AWAITING_PAYMENT,
	viewed: ['sent', 'partiallyPaid', 'paid'],
};

/** For a test in the editor: the event of a recent invoice, as a poll would have given it. */
export async function sampleEvent(
	gateway: Gateway,
	watch: Watch,
	isMeant: (event: PollEvent) => boolean,
): Promise<PollEvent | undefined> {
	const { steps, numbers } = watch;
	const [number, day] = [numbers.start, steps.today.here];
	const meantOf = async (
		invoice: FullInvoice,
		events: PollEvent[],
	): Promise<PollEvent | undefined> =>
		numbers.matches(invoice.number)
			? (await eventsOf(gateway, [{ invoice, events }])).find(isMeant)
			: undefined;
	const dueDates: Partial<Record<EventName, DayRange>> = {
		overdue: { to: addDays(day, -Math.min(...steps.overdueDays)) },
		dueSoon: { from: day, to: addDays(day, steps.dueSoonDays) },
	};
	for (const [name, status] of Object.entries(SAMPLE_STATUSES) as Array<[EventName, Status[]]>) {
		if (!watch.wants(name)) continue;
		for (const { invoiceId } of await listInvoices(
			gateway.searches({ number, status, dueDate: dueDates[name] }, 'UTC'),
			{ limit: MAX_SAMPLE_READS },
		)) {
			const invoice = await gateway.get(invoiceId);
			const events = eventsSince(unwatched(invoice, true, day), invoice, steps);
			const event = await meantOf(
				invoice,
				events.filter((each) => each.event === name),
			);
			if (event) return event;
		}
	}
	if (!wantsDisputes(gateway, watch)) return undefined;
	for (const { disputeId } of (await gateway.disputes.changedSince(0)).slice(0, MAX_SAMPLE_READS)) {
		const read = await gateway.disputes.get(disputeId);
		const names = eventNamesOf(read.dispute, undefined, 0).filter((name) => watch.wants(name));
		const subject = names.length > 0 ? await invoiceOfDispute(gateway, read) : undefined;
		const event =
			subject && (await meantOf(subject.invoice, [disputeEvent(names[0], read, subject)]));
		if (event) return event;
	}
	return undefined;
}
