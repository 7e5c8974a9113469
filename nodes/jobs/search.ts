// Finding invoices by what a user asks for.
import type { Invoice, InvoiceFilter } from '../invoice/model';
import { MAX_NUMBER_LENGTH, numberKey } from '../invoice/numbers';
import { tagPrefix } from '../invoice/stored/tag';
import { isRest, type Gateway } from '../paypal/gateway';
import { listInvoices, listWithin, type Selection } from '../paypal/listing';
import { compact } from '../reading/json';
import { KeyLookup } from './find';
import { InvoiceReader } from './invoiceReader';

const begins = (text: string | null | undefined, start?: string): boolean =>
	!start || numberKey(text ?? null).startsWith(numberKey(start));

/** All that a user's filter asks for. */
export async function findInvoices(
	gateway: Gateway,
	lookup: KeyLookup,
	filter: InvoiceFilter,
	timezone: string,
	selection: Selection = {},
): Promise<Invoice[]> {
	const { deduplicationKey: key, number = '', memo } = filter;
	if (key) {
		const found = await lookup.getByKey(key);
		if (!found || !begins(found.number, number) || !begins(found.merchantMemo, memo)) return [];
		// PayPal judges the other filters.
		const others = { ...filter, deduplicationKey: undefined, number: undefined, memo: undefined };
		const passes =
			!compact(others) ||
			(
				await listInvoices(
					gateway.searches({ ...others, number: found.number ?? undefined }, timezone),
				)
			).some(({ invoiceId }) => invoiceId === found.invoiceId);
		return passes && (selection.keep?.(found) ?? true) ? [found] : [];
	}
	// A search takes only the start of a long number, and a memo may stand behind a tag.
	const behindTag =
		memo && isRest(gateway)
			? (['key', 'series'] as const).map((kind) => ({ ...filter, memo: tagPrefix(kind) }))
			: [];
	const keep = (invoice: Invoice): boolean =>
		begins(invoice.number, number) &&
		(!invoice.tag || begins(invoice.merchantMemo, memo)) &&
		(selection.keep?.(invoice) ?? true);
	const invoices = await listInvoices(
		[filter, ...behindTag].flatMap((each) => gateway.searches(each, timezone)),
		behindTag.length > 0 || number.length > MAX_NUMBER_LENGTH ? { ...selection, keep } : selection,
	);
	if (!compact(filter) && invoices.length < (selection.limit ?? Infinity))
		lookup.takeAccount(invoices);
	return invoices;
}

/** Those of these invoices that exist, by their IDs: by a read for each, or by listing all. */
export async function findByIds(
	gateway: Gateway,
	ids: string[],
): Promise<Map<string | null, Invoice>> {
	const lookup = new KeyLookup(gateway);
	const account = await listWithin(ids.length, gateway.searches({}, 'UTC'));
	if (account) lookup.takeAccount(account);
	const invoices = account ?? (await new InvoiceReader(gateway).existing(ids));
	await lookup.markCopies(invoices);
	return new Map(invoices.map((invoice) => [invoice.invoiceId, invoice]));
}
