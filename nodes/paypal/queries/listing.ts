import type { Invoice } from '../../invoice/model';
import { pLimit } from '../../vendor';
import { refusal } from '../errors';
import type { Search } from '../gateway';

export const PAGE_SIZE = 100;
const MAX_PASSES = 3;
/** No fewer than the sender may run at once; it is the sender that sets the pace. */
const READS_AHEAD = 20;

export interface Selection {
	limit?: number;
	keep?: (invoice: Invoice) => boolean;
	/** A long listing is far smaller without PayPal's own replies. */
	withRaw?: boolean;
}

/** Reads every page into `found`, and tells whether no invoice can have slipped between two. */
async function readPages(
	search: Search,
	found: Map<string, Invoice>,
	{ limit = Infinity, keep, withRaw }: Selection,
): Promise<boolean> {
	const pageSize = keep ? PAGE_SIZE : Math.min(limit, PAGE_SIZE);
	const seen = new Set<string>();
	let first: number | undefined;
	let previous = 0;
	let hasShrunk = false;
	for (let page = 1; ; page++) {
		const { invoices, total = 0, hasNext } = await search.read(page, pageSize);
		first ??= total;
		hasShrunk ||= total < previous;
		previous = total;
		const before = seen.size;
		for (const invoice of invoices) {
			seen.add(invoice.invoiceId);
			if (found.size < limit && (keep?.(invoice) ?? true))
				found.set(invoice.invoiceId, withRaw ? invoice : { ...invoice, raw: undefined });
		}
		if (found.size >= limit) return true;
		if (!hasNext) return !hasShrunk && seen.size >= first;
		if (seen.size === before) return false;
		if (Math.min(total, limit) > search.reach || page * pageSize >= search.reach) {
			throw refusal(
				`More than ${search.reach} invoices match, and PayPal lists no more than that`,
				'Narrow the date range, and run once for each part.',
			);
		}
	}
}

/** All that the searches find, each invoice once. It is whole, or it fails. */
export async function listInvoices(
	searches: Search[],
	selection: Selection = {},
): Promise<Invoice[]> {
	const found = new Map<string, Invoice>();
	for (const search of searches) {
		if (found.size === selection.limit) break;
		for (let pass = 1; !(await readPages(search, found, selection)); pass++) {
			if (pass === MAX_PASSES) {
				throw refusal(
					'The invoices at PayPal kept changing while they were being listed',
					'Run again when fewer are being changed, or narrow the filters.',
				);
			}
		}
	}
	return [...found.values()];
}

/** One read for each entry. After a failure the rest are dropped, not left running unseen. */
export async function readEach<T, R>(entries: T[], read: (entry: T) => Promise<R>): Promise<R[]> {
	const limit = pLimit(READS_AHEAD);
	try {
		return await limit.map(entries, read);
	} finally {
		limit.clearQueue();
	}
}
