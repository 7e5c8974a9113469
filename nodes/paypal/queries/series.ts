import type { Series } from '../../invoice/series';
import { tagStart } from '../../invoice/tag';
import { ifFound, refusal } from '../errors';
import type { RestGateway, SeriesQuery } from '../gateway';
import { readEach } from './listing';

/** The series that a search finds, each once. */
export async function listSeries(
	gateway: RestGateway,
	query: SeriesQuery,
	limit = Infinity,
): Promise<Series[]> {
	const found = new Map<string, Series>();
	for (let page = 1; found.size < limit; page++) {
		const { series, hasNext } = await gateway.recurring.search(query, page);
		const before = found.size;
		for (const each of series) found.set(each.seriesId, each);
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
export async function seriesInFull(gateway: RestGateway, listed: Series[]): Promise<Series[]> {
	const read = await readEach(
		listed,
		async ({ seriesId }) => await ifFound(async () => await gateway.recurring.get(seriesId)),
	);
	return read.filter((series) => series !== undefined);
}

const rankOf = ({ status }: Series): number =>
	status === 'active' ? 0 : status === 'draft' ? 2 : 1;

/** The series with this key. The one that counts comes first: one that has been activated, or else the oldest. */
export async function seriesWithKey(gateway: RestGateway, key: string): Promise<Series[]> {
	const listed = await listSeries(gateway, { memo: tagStart('series', key) });
	const read = await seriesInFull(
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
