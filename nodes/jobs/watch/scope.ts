// What a poll looks at.
import type { EventName } from '../../invoice/event';
import type { FullInvoice, Invoice, InvoiceFilter } from '../../invoice/model';
import { numberKey } from '../../invoice/numbers';
import { MAX_WATCHED } from '../../invoice/stored/watchState';
import { attempt, refusedError, type PayPalError } from '../../paypal/errors';
import type { Gateway } from '../../paypal/gateway';
import { listInvoices, readEach } from '../../paypal/listing';
import { dayAt, type Day } from '../../reading/calendar';
import { findById } from '../invoiceReader';
import type { DueSteps } from './dueSteps';
import { WATCHED_STATUSES } from './listed';

/** Two rounds of calls. */
const LEAST_READS = 16;
/** Far longer than a search lags, and than two clocks differ. */
export const OVERLAP_MS = 6 * 3_600_000;

/** The invoice numbers that a trigger is for. */
export interface NumberFilter {
	/** The same for as long as it stands for the same numbers. */
	name: string;
	/** What they all start with. */
	start?: string;
	matches(number: string | null): boolean;
}

export interface Watch {
	steps: DueSteps;
	numbers: NumberFilter;
	wants(event: EventName): boolean;
	/** No single read starts after this instant; what is left waits for the next poll. */
	deadline: number;
}

export const utcDay = (instant: number): Day => dayAt(instant, 'UTC');

export function startingWith(prefix = ''): NumberFilter {
	return {
		name: prefix,
		start: prefix || undefined,
		matches: (number) => numberKey(number).startsWith(numberKey(prefix)),
	};
}

/** For a prefix that follows the calendar: between its fixed start and end, any digit stands for any other. */
export function ofAnyDate(prefix: string, fixedStart: string, fixedEnd: string): NumberFilter {
	const [from, to] = [fixedStart.length, prefix.length - fixedEnd.length];
	const shapeOf = (text: string): string =>
		numberKey(
			text
				.slice(0, prefix.length)
				.replace(/\d/g, (digit, place: number) => (place >= from && place < to ? '#' : digit)),
		);
	const century = /^20(?=\d\d(\D|$))/.exec(prefix.slice(from, to))?.[0] ?? '';
	return {
		name: shapeOf(prefix),
		start: fixedStart + century || undefined,
		matches: (number) => shapeOf(number?.trim() ?? '') === shapeOf(prefix),
	};
}

export async function listWatched(
	gateway: Gateway,
	{ numbers }: Watch,
	createdFrom: Day,
): Promise<Invoice[]> {
	const number = numbers.start;

	const filters: InvoiceFilter[] = [
		{ number, status: WATCHED_STATUSES },
		{ number, creationDate: { from: createdFrom } },
	];
	const listed = await listInvoices(
		filters.flatMap((filter) => gateway.searches(filter, 'UTC')),
		{ limit: MAX_WATCHED + 1 },
	);
	if (listed.length > MAX_WATCHED)
		throw refusedError(
			`The trigger can watch ${MAX_WATCHED} open, refunded and new invoices, and the account has more`,
			'Cancel or delete those that will never be paid, or use several triggers, each with a Number Prefix.',
		);
	return listed.filter((invoice) => numbers.matches(invoice.number));
}

/** The invoices that hold a payment dated on or after this day at PayPal. */
export async function listPaidSince(
	gateway: Gateway,
	{ numbers }: Watch,
	from: Day,
): Promise<Invoice[]> {
	const listed = await listInvoices(
		gateway.searches({ number: numbers.start, paymentDate: { from } }, 'UTC'),
	);
	return listed.filter((invoice) => numbers.matches(invoice.number));
}

/** What reading an invoice gave: itself, its absence, a failure, or nothing for lack of time. */
export type SingleRead = FullInvoice | 'gone' | PayPalError | undefined;

export async function readInTime(
	gateway: Gateway,
	ids: string[],
	{ deadline }: Watch,
): Promise<SingleRead[]> {
	// However late the listing ends, some are read, or a backlog would never shrink.
	return await readEach([...ids.entries()], async ([index, id]): Promise<SingleRead> => {
		if (index >= LEAST_READS && Date.now() > deadline) return undefined;
		return (await attempt(async () => await findById(gateway, id))) ?? 'gone';
	});
}
