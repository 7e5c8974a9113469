// Finding invoices by what PayPal cannot search for directly.
import type { FullInvoice, Invoice, InvoiceFilter } from '../invoice/model';
import { MAX_NUMBER_LENGTH, numberKey } from '../invoice/numbers';
import { numberFromKey } from '../invoice/stored/derivedNumber';
import { hasKey, tagPrefix, tagStart } from '../invoice/stored/tag';
import { ifFound, refusal } from '../paypal/errors';
import { type Gateway, isRest } from '../paypal/gateway';
import { fitsInCalls, listInvoices, readEach, type Selection } from '../paypal/listing';
import { quote } from '../reading/reader';
import { KeyIndex } from './reconcile/matching';

const begins = (text: string | null | undefined, start?: string): boolean =>
	!start || numberKey(text ?? null).startsWith(numberKey(start));

async function withKey(
	gateway: Gateway,
	filter: InvoiceFilter,
	key: string,
	timezone: string,
): Promise<Invoice[]> {
	const lists = await Promise.all(
		[{ number: numberFromKey(key), memo: undefined }, { memo: tagStart('key', key) }].map(
			async (way) =>
				await listInvoices(gateway.searches({ ...filter, ...way }, timezone), { withRaw: true }),
		),
	);
	const listed = [...new Map(lists.flat().map((invoice) => [invoice.invoiceId, invoice])).values()];
	// Classic's listings have no memo.
	const invoices = isRest(gateway)
		? listed
		: await readEach(listed, async ({ invoiceId }) => await gateway.get(invoiceId));
	return invoices.filter(
		(invoice) =>
			hasKey(invoice, key) &&
			begins(invoice.number, filter.number) &&
			begins(invoice.merchantMemo, filter.memo),
	);
}

/** All that a user's filter asks for. */
export async function findInvoices(
	gateway: Gateway,
	filter: InvoiceFilter,
	timezone: string,
	selection: Omit<Selection, 'keep'> = {},
): Promise<Invoice[]> {
	const { deduplicationKey: key, number = '', memo } = filter;
	if (key) return (await withKey(gateway, filter, key, timezone)).slice(0, selection.limit);
	// A search takes only the start of a long number, and a memo may stand behind a tag.
	const behindTag =
		memo && isRest(gateway)
			? (['key', 'series'] as const).map((kind) => ({ ...filter, memo: tagPrefix(kind) }))
			: [];
	const keep = (invoice: Invoice): boolean =>
		begins(invoice.number, number) && (!invoice.tag || begins(invoice.merchantMemo, memo));
	return await listInvoices(
		[filter, ...behindTag].flatMap((each) => gateway.searches(each, timezone)),
		behindTag.length > 0 || number.length > MAX_NUMBER_LENGTH ? { ...selection, keep } : selection,
	);
}

/** The one invoice with this key. There can be two, as copying an invoice in PayPal copies its memo. */
export async function findByKey(gateway: Gateway, key: string): Promise<FullInvoice | undefined> {
	const found = await withKey(gateway, {}, key, 'UTC');
	if (found.length > 1) {
		throw refusal(
			`The invoices ${found.map(({ number }) => number).join(', ')} all have the Deduplication Key ${quote(key)}`,
			'Pick one by its number, or remove the key from the memo of the copy in PayPal.',
		);
	}
	return found.length > 0 ? await inFull(gateway, found[0]) : undefined;
}

export async function inFull(
	gateway: Gateway,
	invoice: Invoice | FullInvoice,
): Promise<FullInvoice> {
	return 'fields' in invoice ? invoice : await gateway.get(invoice.invoiceId);
}

/** The invoices of each of these keys, newest first: by a search for each, or by listing all. */
export async function findByKeys(
	gateway: Gateway,
	keys: string[],
): Promise<Map<string, Invoice[]>> {
	const everything = gateway.searches({}, 'UTC');
	if (!isRest(gateway) || !(await fitsInCalls(everything, 2 * keys.length)))
		return new Map(
			await readEach(keys, async (key) => [key, await withKey(gateway, {}, key, 'UTC')] as const),
		);
	const index = new KeyIndex();
	index.add(await listInvoices(everything));
	return new Map(keys.map((key) => [key, index.candidates(key)]));
}

/** Those of these invoices that exist, by their IDs: by a read for each, or by listing all. */
export async function findByIds(
	gateway: Gateway,
	ids: string[],
): Promise<Map<string | null, Invoice>> {
	const everything = gateway.searches({}, 'UTC');
	const invoices = (await fitsInCalls(everything, ids.length))
		? await listInvoices(everything)
		: await readEach(ids, async (id) => await ifFound(async () => await gateway.get(id)));
	return new Map(invoices.flatMap((invoice) => (invoice ? [[invoice.invoiceId, invoice]] : [])));
}
