import type { InvoiceFilter } from '../../invoice/model';
import type { RecurringInvoice } from '../../invoice/recurring';
import { tagStart } from '../../invoice/stored/tag';
import { ifFound, refusedError } from '../../paypal/errors';
import type { RecurringQuery, RestGateway } from '../../paypal/gateway';
import { listInvoices, PAGE_SIZE, readEach } from '../../paypal/listing';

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
			throw refusedError(
				'The recurring invoices at PayPal kept changing while they were being listed',
				'Run this again.',
			);
	}
	return [...found.values()].slice(0, limit);
}

/** Read singly, as a search may be thin and out of date. Those deleted since are left out. */
export async function recurringInFull(
	gateway: RestGateway,
	listed: Array<{ seriesId: string }>,
): Promise<RecurringInvoice[]> {
	const read = await readEach(
		[...new Set(listed.map(({ seriesId }) => seriesId))],
		async (seriesId) => await ifFound(async () => await gateway.recurring.get(seriesId)),
	);
	return read.filter((recurring) => recurring !== undefined);
}

/** The search for recurring invoices reaches back three years. An older one shows in the invoices that it has sent. */
async function sendersOf(
	gateway: RestGateway,
	filter: InvoiceFilter,
): Promise<Array<{ seriesId: string }>> {
	const invoices = await listInvoices(gateway.searches(filter, 'UTC'), {
		limit: INVOICES_LOOKED_AT,
	});
	return invoices.flatMap(({ seriesId }) => (seriesId ? { seriesId } : []));
}

const INVOICES_LOOKED_AT = 3 * PAGE_SIZE;

const rankOf = ({ status }: RecurringInvoice): number =>
	status === 'active' ? 0 : status === 'draft' ? 2 : 1;

/** The recurring invoice with this key. The one that counts comes first: one that has been activated, or else the oldest. */
export async function recurringWithKey(
	gateway: RestGateway,
	key: string,
	payerEmail?: string,
): Promise<RecurringInvoice[]> {
	const ways = [{ memo: tagStart('series', key) }, ...(payerEmail ? [{ payerEmail }] : [])];
	const listed = await Promise.all(
		ways.flatMap((way) => [
			listRecurring(gateway, way).then((all) =>
				all.filter(({ fields }) => (fields.tag?.key ?? key) === key),
			),
			sendersOf(gateway, way),
		]),
	);
	const read = await recurringInFull(gateway, listed.flat());
	return read
		.filter(({ fields: { tag } }) => tag?.kind === 'series' && tag.key === key)
		.sort(
			(a, b) =>
				rankOf(a) - rankOf(b) ||
				`${a.createdAt}${a.seriesId}`.localeCompare(`${b.createdAt}${b.seriesId}`),
		);
}
