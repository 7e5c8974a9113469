import type { Invoice, InvoiceFilter } from '../../invoice/model';
import { countAt, isRecord, listAt, textAt } from '../../reading/json';
import type { Search } from '../gateway';
import type { Call, RestClient } from './client';
import { listedInvoice } from './replies';
import { searchBodies } from './requests';

export const INVOICES = '/v2/invoicing/invoices';
const MAX_PAGES = 1000;
const MAX_PAGE_SIZE = 100;

/** PayPal leaves out an empty list, so `{}` is a page; an error with status 200 is not. */
const accept: Call['accept'] = (json) =>
	isRecord(json) && !('debug_id' in json) ? json : undefined;

/** A listing has no links, but they follow from the ID. */
function withLinks(invoice: Invoice, siteUrl: string): Invoice {
	invoice.payerViewUrl ??= `${siteUrl}/invoice/p/#${invoice.invoiceId}`;
	invoice.merchantViewUrl ??= `${siteUrl}/invoice/details/${invoice.invoiceId}`;
	return invoice;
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
					? { method: 'GET', path: INVOICES + query, accept }
					: {
							method: 'POST',
							path: `/v2/invoicing/search-invoices${query}`,
							body: criteria,
							accept,
						},
			);
			const invoices = listAt(answer.raw, 'items').map((node) =>
				withLinks(listedInvoice(answer, node), client.siteUrl),
			);
			const total = countAt(answer.raw, 'total_items');
			const linksOn = listAt(answer.raw, 'links').some((link) => textAt(link, 'rel') === 'next');
			return {
				invoices,
				total,
				hasNext:
					total === undefined ? linksOn || invoices.length === pageSize : page * pageSize < total,
			};
		},
	}));
}
