// PayPal has no "changed since". A poll lists what is open or refunded and what is new, and reads
// singly what differs from the saved state or has vanished from the lists.
import type { EventName } from '../../invoice/event';
import type { FullInvoice, Invoice, InvoiceFilter } from '../../invoice/model';
import { numberKey } from '../../invoice/numbers';
import { MAX_WATCHED, type WatchState } from '../../invoice/stored/watchState';
import { attempt, ifFound, PayPalError, refusal } from '../../paypal/errors';
import type { Gateway } from '../../paypal/gateway';
import { listInvoices, readEach } from '../../paypal/listing';
import { type Day, dayAt } from '../../reading/calendar';
import { unwatched, watched, withAmounts } from './baseline';
import { eventsSince, type PollEvent } from './changes';
import type { DueSteps } from './dueSteps';
import { isSettled, needsReading, WATCHED_STATUSES } from './listed';

/** Far longer than a search lags, and than two clocks differ. */
const OVERLAP_MS = 6 * 3_600_000;

export interface Watch {
	steps: DueSteps;
	numberPrefix?: string;
	wants(event: EventName): boolean;
	/** No single read starts after this instant; what is left waits for the next poll. */
	deadline: number;
}

export interface Poll {
	events: PollEvent[];
	state: WatchState;
	/** Why an invoice could not be read. It is tried again next time. */
	failure?: PayPalError;
}

const utcDay = (instant: number): Day => dayAt(instant, 'UTC');

function tooMany(): PayPalError {
	return refusal(
		`The trigger can watch ${MAX_WATCHED} open, refunded and new invoices, and the account has more`,
		'Cancel or delete those that will never be paid, or use several triggers, each with a Number Prefix.',
	);
}

async function listWatched(
	gateway: Gateway,
	{ numberPrefix: number }: Watch,
	createdFrom: Day,
): Promise<Invoice[]> {
	// In this order, an invoice made meanwhile is at least in the second list.
	const filters: InvoiceFilter[] = [
		{ number, status: WATCHED_STATUSES },
		{ number, creationDate: { from: createdFrom } },
	];
	const listed = await listInvoices(
		filters.flatMap((filter) => gateway.searches(filter, 'UTC')),
		{ limit: MAX_WATCHED + 1 },
	);
	if (listed.length > MAX_WATCHED) throw tooMany();
	return listed;
}

/** What reading an invoice gave: itself, its absence, a failure, or nothing for lack of time. */
type Reading = FullInvoice | 'gone' | PayPalError | undefined;

async function readInTime(
	gateway: Gateway,
	ids: string[],
	{ deadline }: Watch,
): Promise<Reading[]> {
	// However late the listing ends, some are read, or a backlog would never shrink.
	return await readEach([...ids.entries()], async ([index, id]): Promise<Reading> => {
		if (index > 0 && Date.now() > deadline) return undefined;
		return (await attempt(async () => await ifFound(async () => await gateway.get(id)))) ?? 'gone';
	});
}

/** The first poll: notes how everything stands, and reports nothing. */
export async function takeStock(
	gateway: Gateway,
	watch: Watch,
	scope: string,
): Promise<WatchState> {
	const since = Date.now();
	const listed = await listWatched(gateway, watch, utcDay(since - OVERLAP_MS));
	const unclear = listed.filter(
		({ amountPaid, amountRefunded }) => amountPaid === null || amountRefunded === null,
	);
	const readings = await readInTime(
		gateway,
		unclear.map(({ invoiceId }) => invoiceId),
		watch,
	);
	const failure = readings.find((reading) => reading instanceof PayPalError);
	if (failure) throw failure;
	const all = [
		...listed,
		...readings.filter((reading): reading is FullInvoice => typeof reading === 'object'),
	];
	return {
		scope,
		since,
		invoices: new Map(
			all.map((invoice) => [invoice.invoiceId, watched(invoice, watch.steps, utcDay(since))]),
		),
	};
}

/** The events since the saved state, which is left as it is, and the state after them. */
export async function pollSince(gateway: Gateway, watch: Watch, saved: WatchState): Promise<Poll> {
	const { steps, numberPrefix = '' } = watch;
	const startedAt = Date.now();
	const [day, createdFrom] = [utcDay(startedAt), utcDay(saved.since - OVERLAP_MS)];
	const listed = new Map(
		(await listWatched(gateway, watch, createdFrom)).map((invoice) => [invoice.invoiceId, invoice]),
	);

	const invoices = new Map(saved.invoices);
	const [changed, unclear]: string[][] = [[], []];
	for (const [id, { status, changedOn }] of saved.invoices) {
		if (listed.has(id)) continue;
		if (!isSettled(status)) changed.push(id);
		// Kept for as long as a search could still show it as new, or as it was before.
		else if (changedOn < createdFrom) invoices.delete(id);
	}
	for (const [id, invoice] of listed) {
		const before = invoices.get(id);
		const hidesAmounts = before?.status === invoice.status && invoice.amountPaid === null;
		if (needsReading(before, invoice, steps, (event) => watch.wants(event)))
			(hidesAmounts ? unclear : changed).push(id);
		else if (!before || !isSettled(before.status))
			invoices.set(id, watched(invoice, steps, before?.changedOn ?? day, before));
	}

	// Classic lists no amounts, so its partly paid invoices are read each time: in turns, if time is short.
	const turn = Math.floor(Math.random() * unclear.length);
	const ids = [...changed, ...unclear.slice(turn), ...unclear.slice(0, turn)];
	const readings = await readInTime(gateway, ids, watch);
	const poll: Poll = { events: [], state: { scope: saved.scope, since: startedAt, invoices } };
	for (const [index, id] of ids.entries()) {
		const [reading, known] = [readings[index], invoices.get(id)];
		if (reading instanceof PayPalError) poll.failure ??= reading;
		if (!reading || reading instanceof PayPalError) {
			// Only the list of new invoices would show this one again.
			if (!known) poll.state.since = saved.since;
		} else if (reading === 'gone' || !numberKey(reading.number).startsWith(numberKey(numberPrefix)))
			invoices.delete(id);
		else {
			const before = withAmounts(
				known ?? unwatched(reading, (reading.createdAt ?? day) >= createdFrom, day),
				reading,
			);
			poll.events.push(
				...eventsSince(before, reading, steps).filter(({ event }) => watch.wants(event)),
			);
			invoices.set(
				id,
				watched(reading, steps, before.status === reading.status ? before.changedOn : day, before),
			);
		}
	}
	poll.events.sort((a, b) => (a.occurredAt ?? '9').localeCompare(b.occurredAt ?? '9'));
	return poll;
}
