import type { ILoadOptionsFunctions, INodeListSearchResult } from 'n8n-workflow';
import { labelOf } from '../../invoice/input/problems';
import type { Invoice, InvoiceFilter } from '../../invoice/model';
import type { RecurringInvoice } from '../../invoice/recurring';
import { rhythmOf } from '../../invoice/stored/fingerprint';
import { type Gateway, isRest } from '../../paypal/gateway';
import { Sender } from '../../paypal/transport/sender';
import { connect, CREDENTIAL_TYPES } from '../../shared/connect';
import { toNodeError } from '../../shared/nodeError';

const PAGE_SIZE = 50;

async function withGateway(
	context: ILoadOptionsFunctions,
	list: (gateway: Gateway) => Promise<INodeListSearchResult>,
): Promise<INodeListSearchResult> {
	const api = context.getNodeParameter('authentication', 'rest') === 'classic' ? 'classic' : 'rest';
	const credential = await context.getCredentials(CREDENTIAL_TYPES[api]);
	try {
		return await list(
			connect(
				api,
				credential,
				new Sender(context.helpers, { timeoutMs: 20_000, concurrency: 4, retries: false }),
			),
		);
	} catch (error) {
		throw toNodeError(context.getNode(), error);
	}
}

function filtersFor(text: string): InvoiceFilter[] {
	if (text === '') return [{}];
	return text.includes('@')
		? [{ payerEmail: text }]
		: [{ number: text }, { recipientName: text }, { businessName: text }, { payerEmail: text }];
}

function describe({ number, payerName, payerEmail, total, currencyCode, status }: Invoice): string {
	return [number, payerName ?? payerEmail, `${total} ${currencyCode}`, status && labelOf(status)]
		.filter(Boolean)
		.join(' · ');
}

export async function searchInvoices(
	this: ILoadOptionsFunctions,
	text?: string,
	pageToken?: string,
): Promise<INodeListSearchResult> {
	const page = Number(pageToken ?? 1);
	return await withGateway(this, async (gateway) => {
		const searches = filtersFor(text?.trim() ?? '').flatMap((filter) =>
			gateway.searches(filter, this.getTimezone()),
		);
		const pages = await Promise.all(
			searches.map(async (search) => await search.read(page, PAGE_SIZE)),
		);
		const invoices = new Map(
			pages.flatMap((found) => found.invoices).map((invoice) => [invoice.invoiceId, invoice]),
		);
		return {
			results: [...invoices].map(([value, invoice]) => ({
				name: describe(invoice),
				value,
				url: invoice.merchantViewUrl ?? undefined,
			})),
			paginationToken: pages.some((found) => found.hasNext) ? String(page + 1) : undefined,
		};
	});
}

export async function searchTemplates(
	this: ILoadOptionsFunctions,
	text?: string,
): Promise<INodeListSearchResult> {
	const wanted = text?.trim().toLowerCase() ?? '';
	return await withGateway(this, async (gateway) => {
		if (!isRest(gateway)) return { results: [] };
		const templates = (await gateway.templates.list()).map(({ name, templateId }) => ({
			name: name ?? templateId,
			value: templateId,
		}));
		return { results: templates.filter(({ name }) => name.toLowerCase().includes(wanted)) };
	});
}

function describeRecurring({ seriesId, fields, plan, total, status }: RecurringInvoice): string {
	return [
		fields.tag?.key ?? seriesId,
		fields.payerEmail,
		total && `${total} ${fields.currencyCode}`,
		plan.intervalUnit && rhythmOf(plan),
		status && labelOf(status),
	]
		.filter(Boolean)
		.join(' · ');
}

export async function searchSeries(
	this: ILoadOptionsFunctions,
	text?: string,
	pageToken?: string,
): Promise<INodeListSearchResult> {
	const page = Number(pageToken ?? 1);
	return await withGateway(this, async (gateway) => {
		if (!isRest(gateway)) return { results: [] };
		const { recurring, hasNext } = await gateway.recurring.search(
			{ payerEmail: text?.trim() },
			page,
		);
		return {
			results: recurring.map((each) => ({ name: describeRecurring(each), value: each.seriesId })),
			paginationToken: hasNext ? String(page + 1) : undefined,
		};
	});
}
