import type { Invoice } from '../invoice/model';
import { pLimit } from '../vendor';
import { refusedError } from './errors';
import type { Page, Search } from './gateway';

export const PAGE_SIZE = 100;
/** The first with its pages side by side, and the others one page after another. */
const MAX_PASSES = 4;
/** No fewer than the sender may run at once; it is the sender that sets the pace. */
const READS_AHEAD = 20;

export interface Selection {
	limit?: number;
	keep?: (invoice: Invoice) => boolean;
	/** A long listing is far smaller without PayPal's own replies. */
	withRaw?: boolean;
	/** Applied to each invoice as its page arrives, to keep less of it. */
	trim?: (invoice: Invoice) => Invoice;
}

/** Reads every page into `found`, and tells whether no invoice can have slipped between two. */
async function readPages(
	search: Search,
	found: Map<string, Invoice>,
	{ limit = Infinity, keep, withRaw, trim }: Selection,
	atOnce: boolean,
): Promise<boolean> {
	const pageSize = keep ? PAGE_SIZE : Math.min(limit, PAGE_SIZE);
	const read = async (page: number): Promise<Page> => {
		const result = await search.read(page, pageSize);
		if (!withRaw) for (const invoice of result.invoices) invoice.raw = undefined;
		return trim ? { ...result, invoices: result.invoices.map(trim) } : result;
	};
	const pages = [await read(1)];
	const { total: first = 0 } = pages[0];
	if (Math.min(first, limit) > search.reach) throw outOfReach(search);
	// How many of them `keep` needs to reach a limit cannot be known beforehand.
	if (atOnce && !(keep && limit < Infinity)) {
		const count = Math.ceil(Math.min(first, limit) / pageSize);
		pages.push(
			...(await readEach(
				Array.from({ length: count - 1 }, (_, index) => index + 2),
				read,
			)),
		);
		// Read out of order, pages prove whole only if nothing came or went meanwhile.
		if (pages.some(({ total = 0 }) => total !== first)) return false;
	}

	const seen = new Set<string>();
	let previous = 0;
	let hasShrunk = false;
	for (let page = 1; ; page++) {
		const { invoices, total = 0, hasNext } = pages.shift() ?? (await read(page));
		hasShrunk ||= total < previous;
		previous = total;
		const before = seen.size;
		for (const invoice of invoices) {
			seen.add(invoice.invoiceId);
			if (found.size < limit && (keep?.(invoice) ?? true)) found.set(invoice.invoiceId, invoice);
		}
		if (found.size >= limit) return true;
		if (!hasNext) return !hasShrunk && seen.size >= first;
		if (seen.size === before) return false;
		if (page * pageSize >= search.reach) throw outOfReach(search);
	}
}

function outOfReach({ reach }: Search): Error {
	return refusedError(
		`More than ${reach} invoices match, and PayPal lists no more than that`,
		'Narrow the date range, and run once for each part.',
	);
}

/** All that the searches find, each invoice once. It is whole, or it fails. */
export async function listInvoices(
	searches: Search[],
	selection: Selection = {},
): Promise<Invoice[]> {
	const lists = await Promise.all(
		searches.map(async (search) => {
			const found = new Map<string, Invoice>();
			for (let pass = 1; !(await readPages(search, found, selection, pass === 1)); pass++)
				if (pass === MAX_PASSES)
					throw refusedError(
						'The invoices at PayPal kept changing while they were being listed',
						'Run again when fewer are being changed, or narrow the filters.',
					);
			return found;
		}),
	);
	return [
		...(lists.length === 1 ? lists[0] : new Map(lists.flatMap((found) => [...found]))).values(),
	].slice(0, selection.limit);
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

/** The search with its first page already read. A further pass reads that page anew. */
function afterFirstPage(search: Search, first: Page): Search {
	const unused = [first];
	return {
		...search,
		read: async (page, pageSize) => unused.pop() ?? (await search.read(page, pageSize)),
	};
}

/** All that the searches find, unless listing it takes more than this many calls. */
export async function listWithin(
	calls: number,
	searches: Search[],
	selection?: Pick<Selection, 'withRaw' | 'trim'>,
): Promise<Invoice[] | undefined> {
	if (searches.length === 0 || calls <= 2 * searches.length) return undefined;
	const firsts = await Promise.all(searches.map(async (each) => await each.read(1, PAGE_SIZE)));
	const total = firsts.reduce((count, page) => count + (page.total ?? Infinity), 0);
	if (total > Math.min(calls * PAGE_SIZE, searches[0].reach)) return undefined;
	return await listInvoices(
		searches.map((search, index) => afterFirstPage(search, firsts[index])),
		selection,
	);
}
