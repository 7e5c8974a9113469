import type { RecurringInvoice } from '../../invoice/recurring';
import { tagStart } from '../../invoice/stored/tag';
import { ifFound, refusal } from '../../paypal/errors';
import type { RecurringQuery, RestGateway } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';

/** The recurring invoice that a search finds, each once. */
export async function listRecurring(
	gateway: RestGateway,
	query: RecurringQuery,
	limit = Infinity,
): Promise<RecurringInvoice[]> {
	const found = new Map<string, RecurringInvoice>();
	for (let page = 1; found.size < limit; page++) {
		const { recurring, hasNext } = await gateway.recurring.search(query, page);
		const before = found.size;
		for (const each of recurring) found.set(each.seriesId, each);
		if (!hasNext) break;
		if (found.size === before)
			throw refusal(
				'The recurring invoices at PayPal kept changing while they were being listed',
				'Run this again.',
			);
	}
	return [...found.values()].slice(0, limit);
}

/** Read singly, as a search may be thin and out of date. Those deleted since are left out. */
export async function recurringInFull(
	gateway: RestGateway,
	listed: RecurringInvoice[],
): Promise<RecurringInvoice[]> {
	const read = await readEach(
		listed,
		async ({ seriesId }) => await ifFound(async () => await gateway.recurring.get(seriesId)),
	);
	return read.filter((recurring) => recurring !== undefined);
}

const rankOf = ({ status }: RecurringInvoice): number =>
	status === 'active' ? 0 : status === 'draft' ? 2 : 1;

/** The recurring invoice with this key. The one that counts comes first: one that has been activated, or else the oldest. */
export async function recurringWithKey(
	gateway: RestGateway,
	key: string,
): Promise<RecurringInvoice[]> {
	const listed = await listRecurring(gateway, { memo: tagStart('series', key) });
	const read = await recurringInFull(
		gateway,
		listed.filter(({ fields }) => (fields.tag?.key ?? key) === key),
	);
	return read
		.filter(({ fields: { tag } }) => tag?.kind === 'series' && tag.key === key)
		.sort(
			(a, b) =>
				rankOf(a) - rankOf(b) ||
				`${a.createdAt}${a.seriesId}`.localeCompare(`${b.createdAt}${b.seriesId}`),
		);
}
