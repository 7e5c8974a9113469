import { withoutKey } from '../../invoice/event';
import type { FullInvoice } from '../../invoice/model';
import type { Gateway } from '../../paypal/gateway';
import { KeyLookup, type LookupSpeed } from '../find';
import type { PollEvent } from './changes';

/** An invoice's events, before it is known whether the key in them is its own. */
export interface News {
	invoice: FullInvoice;
	events: PollEvent[];
}

export async function eventsOf(
	gateway: Gateway,
	news: News[],
	pace?: LookupSpeed,
): Promise<PollEvent[]> {
	const told = news.filter(({ events }) => events.length > 0);
	await new KeyLookup(gateway, pace).markCopies(told.map(({ invoice }) => invoice));
	return told.flatMap(({ invoice, events }) => (invoice.isCopy ? events.map(withoutKey) : events));
}
