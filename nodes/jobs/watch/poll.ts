// PayPal has no "changed since". A poll lists what is open or refunded and what is new, and reads
// singly what differs from the saved state or has vanished from the lists.
import { isBilled } from '../../invoice/balance';
import { PAYPAL_ZONE } from '../../invoice/days';
import type { Invoice } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import type { Watched, WatchState } from '../../invoice/stored/watchState';
import { attempt, PayPalError } from '../../paypal/errors';
import type { Gateway } from '../../paypal/gateway';
import { addDays, type Day, dayAt } from '../../reading/calendar';
import { unwatched, watched, withAmounts } from './baseline';
import { eventsSince, type PollEvent } from './changes';
import { pollDisputes } from './disputes';
import { isSettled, needsReading } from './listed';
import { eventsOf, type News } from './news';
import { listPaidSince, listWatched, OVERLAP_MS, readInTime, utcDay, type Watch } from './scope';

/** For this many days, a recorded payment or refund may be replaced by another, as when a cheque bounces. */
const BOUNCE_DAYS = 90;
/** How many invoices a poll reads for a payment or a refund that has replaced one of the same amount, which no listing shows. */
const SAME_DAY_READS = 5;
/** If listing took longer, PayPal's search is slow, and copies are told without a second one. */
const SLOW_SEARCH_MS = 5000;
/** After how many polls in a row an invoice that PayPal does not find is taken to be deleted. Only an unsent one should ever be. */
const MOST_MISSES = { unsent: 3, sent: 500 };

export interface Poll {
	events: PollEvent[];
	state: WatchState;
	/** Why an invoice could not be read. It is tried again next time. */
	failure?: PayPalError;
}

const hasRecorded = ({ recorded = {} }: Watched): boolean => Object.keys(recorded).length > 0;

const mayHideRefund = ({ refunded, recordedRefunds }: Watched): boolean =>
	!sameAmount(refunded, '0') && (!recordedRefunds || Object.keys(recordedRefunds).length > 0);

/** From a random place on, so that all get their turn if time is short. */
function inTurns(ids: string[]): string[] {
	const turn = Math.floor(Math.random() * ids.length);
	return [...ids.slice(turn), ...ids.slice(0, turn)];
}

/** The invoices whose recorded payment may have given way to another, which leaves their amounts as they were. */
async function maybePaidAgain(
	gateway: Gateway,
	watch: Watch,
	saved: WatchState,
): Promise<string[]> {
	if (![...saved.invoices.values()].some(hasRecorded)) return [];
	const from = dayAt(saved.since - OVERLAP_MS, PAYPAL_ZONE);
	const [likely, sameDay]: string[][] = [[], []];
	for (const { invoiceId, status } of await listPaidSince(gateway, watch, from)) {
		const before = saved.invoices.get(invoiceId);
		if (before && hasRecorded(before))
			(before.status !== status || before.changedOn < from ? likely : sameDay).push(invoiceId);
	}
	return [...likely, ...inTurns(sameDay).slice(0, SAME_DAY_READS)];
}

/** The state with what the listing alone tells, and the IDs of the invoices that must be read. */
function compareListing(
	open: Invoice[],
	watch: Watch,
	saved: WatchState,
	{ day, createdFrom, isNew }: { day: Day; createdFrom: Day; isNew: (invoice: Invoice) => boolean },
): Pick<WatchState, 'invoices'> & Record<'changed' | 'unclear', string[]> {
	const { steps } = watch;
	const listed = new Map(open.map((invoice) => [invoice.invoiceId, invoice]));
	const invoices = new Map(saved.invoices);
	const [changed, unclear]: string[][] = [[], []];

	for (const [id, before] of saved.invoices) {
		if (listed.has(id)) continue;
		if (!isSettled(before.status)) changed.push(id);
		// Kept for as long as a search could still show it as new, or as it was before.
		else if (addDays(before.changedOn, hasRecorded(before) ? BOUNCE_DAYS : 0) < createdFrom)
			invoices.delete(id);
	}
	for (const [id, invoice] of listed) {
		const before = invoices.get(id);
		const hidesAmounts = before?.status === invoice.status && invoice.amountPaid === null;
		if (needsReading(before, invoice, steps, (event) => watch.wants(event), isNew(invoice)))
			(hidesAmounts ? unclear : changed).push(id);
		else if (!before || !isSettled(before.status))
			invoices.set(id, watched(invoice, steps, before?.changedOn ?? day, before));
	}

	return { invoices, changed, unclear };
}

/** The events since the saved state, which is left as it is, and the state after them. */
export async function pollSince(gateway: Gateway, watch: Watch, saved: WatchState): Promise<Poll> {
	const { steps, numbers } = watch;
	const startedAt = Date.now();
	const [day, createdFrom] = [utcDay(startedAt), utcDay(saved.since - OVERLAP_MS)];
	const isNew = ({ createdAt }: Invoice): boolean => (createdAt ?? day) >= createdFrom;
	// A search can take 20 seconds, so all go side by side. Payments are reported even while disputes cannot be read.
	const [open, paidAgain, disputed] = await Promise.all([
		listWatched(gateway, watch, createdFrom),
		maybePaidAgain(gateway, watch, saved),
		attempt(async () => await pollDisputes(gateway, watch, saved)),
	]);
	const isSlow = Date.now() - startedAt > SLOW_SEARCH_MS;
	const { invoices, changed, unclear } = compareListing(open, watch, saved, {
		day,
		createdFrom,
		isNew,
	});

	const refundedAgain = [...saved.invoices].flatMap(([id, before]) =>
		mayHideRefund(before) &&
		addDays(before.changedOn, BOUNCE_DAYS) >= day &&
		watch.wants('refunded')
			? id
			: [],
	);
	// Classic lists no amounts, so its partly paid invoices are read each time.
	const ids = [
		...new Set([
			...changed,
			...paidAgain,
			...inTurns(refundedAgain).slice(0, SAME_DAY_READS),
			...inTurns(unclear),
		]),
	];
	const readings = await readInTime(gateway, ids, watch);
	const state: WatchState = { scope: saved.scope, since: startedAt, invoices };
	const news: News[] = [];
	let failure: PayPalError | undefined;
	for (const [index, id] of ids.entries()) {
		const [reading, known] = [readings[index], invoices.get(id)];
		if (reading instanceof PayPalError) failure ??= reading;
		if (!reading || reading instanceof PayPalError || reading === 'gone') {
			// Only a list that goes by date would show this one again.
			if (!known || hasRecorded(known)) state.since = saved.since;
			if (reading !== 'gone' || !known) continue;
			const misses = (known.misses ?? 0) + 1;
			if (misses < MOST_MISSES[isBilled(known.status) ? 'sent' : 'unsent'])
				invoices.set(id, { ...known, misses });
			else invoices.delete(id);
		} else if (!numbers.matches(reading.number)) invoices.delete(id);
		else {
			const before = withAmounts(
				known ?? unwatched(reading, isNew(reading), day),
				reading,
				dayAt(saved.since, PAYPAL_ZONE),
			);
			const events = eventsSince(before, reading, steps);
			news.push({ invoice: reading, events: events.filter(({ event }) => watch.wants(event)) });
			const isAsItWas = before.status === reading.status && events.length === 0;
			invoices.set(id, watched(reading, steps, isAsItWas ? before.changedOn : day, before));
		}
	}

	if (disputed instanceof PayPalError) {
		failure ??= disputed;
		Object.assign(state, { since: saved.since, disputes: saved.disputes });
	} else {
		state.disputes = disputed.disputes;
		news.push(...disputed.news);
	}
	const events = await eventsOf(gateway, news, isSlow ? 'listing' : 'oneSearch');
	return {
		events: events.sort((a, b) => (a.occurredAt ?? '9').localeCompare(b.occurredAt ?? '9')),
		state,
		failure,
	};
}
