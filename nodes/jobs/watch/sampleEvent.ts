import { AWAITING_PAYMENT } from '../../invoice/balance';
import type { EventName } from '../../invoice/event';
import type { DayRange, Status } from '../../invoice/model';
import type { Gateway } from '../../paypal/gateway';
import { listInvoices } from '../../paypal/listing';
import { addDays } from '../../reading/calendar';
import { unwatched } from './baseline';
import { eventsSince, type PollEvent } from './changes';
import type { Watch } from './poll';

const MAX_SAMPLE_READS = 25;

const SAMPLE_STATUSES: Partial<Record<EventName, Status[]>> = {
	paid: ['paid', 'markedAsPaid'],
	partiallyPaid: ['partiallyPaid'],
	paymentPending: ['paymentPending'],
	refunded: ['refunded', 'partiallyRefunded', 'markedAsRefunded'],
	canceled: ['canceled'],
	overdue: AWAITING_PAYMENT,
	dueSoon: AWAITING_PAYMENT,
};

/** For a test in the editor: the event of a recent invoice, as a poll would have given it. */
export async function sampleEvent(
	gateway: Gateway,
	watch: Watch,
	isMeant: (event: PollEvent) => boolean,
): Promise<PollEvent | undefined> {
	const { steps, numberPrefix: number } = watch;
	const dueDates: Partial<Record<EventName, DayRange>> = {
		overdue: { to: addDays(steps.today, -Math.min(...steps.overdueDays)) },
		dueSoon: { from: steps.today, to: addDays(steps.today, steps.dueSoonDays) },
	};
	for (const [name, status] of Object.entries(SAMPLE_STATUSES) as Array<[EventName, Status[]]>) {
		if (!watch.wants(name)) continue;
		for (const { invoiceId } of await listInvoices(
			gateway.searches({ number, status, dueDate: dueDates[name] }, 'UTC'),
			{ limit: MAX_SAMPLE_READS },
		)) {
			const invoice = await gateway.get(invoiceId);
			const event = eventsSince(unwatched(invoice, true, steps.today), invoice, steps).find(
				(each) => each.event === name && isMeant(each),
			);
			if (event) return event;
		}
	}
	return undefined;
}
