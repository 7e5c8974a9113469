import type { Invoice, InvoiceFilter } from '../../invoice/model';
import { countAt, listAt, textAt } from '../../reading/json';
import type { Search } from '../gateway';
import { anyPage, type RestClient } from './client';
import { listedInvoice } from './replies';
import { searchBodies } from './requests';

export const INVOICES = '/v2/invoicing/invoices';
const MAX_PAGES = 1000;
const MAX_PAGE_SIZE = 100;

/** A listing has no links, but they follow from the ID. */
function withLinks(invoice: Invoice, siteUrl: string): Invoice {
	invoice.payerViewUrl ??= `${siteUrl}/invoice/p/#${invoice.invoiceId.replace(/^INV2|-/g, '')}`;
	invoice.merchantViewUrl ??= `${siteUrl}/invoice/details/${invoice.invoiceId}`;
	return invoice;
}

/** Whether a listing has a page after this one, which holds `count` entries. */
export function goesOn(listing: unknown, page: number, pageSize: number, count: number): boolean {
	const total = countAt(listing, 'total_items');
	const linksOn = listAt(listing, 'links').some((link) => textAt(link, 'rel') === 'next');
	return total === undefined ? linksOn || count === pageSize : page * pageSize < total;
}

export function restSearches(
	client: RestClient,
	filter: InvoiceFilter,
	timezone: string,
): Search[] {
	return searchBodies(filter, timezone).map((criteria) => ({
		reach: MAX_PAGES * MAX_PAGE_SIZE,
		async read(page, pageSize) {
			const query = `?page=${page}&page_size=${pageSize}&total_required=true`;
			const answer = await client.read(
				Object.keys(criteria).length === 0
					? { method: 'GET', path: INVOICES + query, accept: anyPage }
					: {
							method: 'POST',
							path: `/v2/invoicing/search-invoices${query}`,
							body: criteria,
							accept: anyPage,
						},
			);
			const invoices = listAt(answer.raw, 'items').map((node) =>
				withLinks(listedInvoice(answer, node), client.siteUrl),
			);
			return {
				invoices,
				total: countAt(answer.raw, 'total_items'),
				hasNext: goesOn(answer.raw, page, pageSize, invoices.length),
			};
		},
	}));
}
