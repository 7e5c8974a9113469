// PayPal replaces an invoice whole, so an update starts from its own copy and keeps what the model
// does not know: attachments, further recipients and phones, and whatever PayPal adds later.
import type { InvoiceFields } from '../../invoice/model';
import {
	at,
	compact,
	deepEqual,
	type Fields,
	isRecord,
	listAt,
	overlay,
	textAt,
} from '../../reading/json';
import { attempt, PayPalError } from '../errors';
import type { Answer, Call, RestClient } from './client';
import { invoiceFields } from './replies';
import { invoiceBody } from './requests';

const READ_ONLY = {
	id: null,
	parent_id: null,
	status: null,
	due_amount: null,
	gratuity: null,
	payments: null,
	refunds: null,
	links: null,
	unilateral: null,
	recurring_Id: null,
	detail: { metadata: null, viewed_by_recipient: null, group_draft: null },
};

/** What an early-payment discount or another conditional rule has come to, wherever it stands. */
const isRuleResult = (key: string): boolean => key.startsWith('effective_') || key === 'is_applied';

/** In an amount, PayPal mixes its own results with what was given. The model knows all of these. */
const KNOWN_OF_AMOUNT = {
	currency_code: null,
	value: null,
	breakdown: {
		item_total: null,
		tax_total: null,
		discount: null,
		custom: null,
		shipping: { amount: null, tax: { id: null, name: null, percent: null, amount: null } },
	},
};

function without(node: unknown, isUnwanted: (key: string, child: unknown) => boolean): unknown {
	if (Array.isArray(node)) return node.map((entry) => without(entry, isUnwanted));
	if (!isRecord(node)) return node;
	return Object.fromEntries(
		Object.entries(node).flatMap(([key, child]) =>
			isUnwanted(key, child) ? [] : [[key, without(child, isUnwanted)]],
		),
	);
}

function writableItem(item: unknown): unknown {
	// Sent back beside a percentage, a discount's amount would override it.
	const hasPercent = Number(textAt(item, 'discount', 'percent') ?? 0) !== 0;
	const value = textAt(item, 'discount', 'amount', 'value')?.replace(/^-/, '');
	return isRecord(item)
		? overlay(item, {
				id: null,
				tax: { id: null, amount: null },
				discount: { amount: hasPercent ? null : { value } },
			})
		: item;
}

function mergePhones(stored: unknown, before: unknown, after: unknown): unknown[] {
	const isIn = (list: unknown) => (phone: unknown) =>
		listAt(list).some(
			(other) => textAt(other, 'national_number') === textAt(phone, 'national_number'),
		);
	const added = listAt(after).filter(
		(phone) => !listAt(before).some((old) => deepEqual(old, phone)),
	);
	const removed = listAt(before).filter(
		(old) => !listAt(after).some((phone) => deepEqual(old, phone)),
	);
	return [...added, ...listAt(stored).filter((phone) => !isIn(removed)(phone))];
}

/** `stored` with only what differs between `before` and `after` changed. */
function merge(stored: unknown, before: unknown, after: unknown, key: string): unknown {
	if (deepEqual(before, after)) return stored;
	if (key === 'phones') return mergePhones(stored, before, after);
	if (key === 'primary_recipients')
		return [
			merge(listAt(stored)[0], listAt(before)[0], listAt(after)[0], ''),
			...listAt(stored).slice(1),
		];
	if ((!isRecord(before) && !isRecord(after)) || (key === 'address' && after === undefined))
		return after;
	const merged: Fields = isRecord(stored) ? { ...stored } : {};
	// PayPal composes the full name, and a stale one would contradict the new parts.
	if (key === 'name') delete merged.full_name;
	for (const child of Object.keys({ ...(before as Fields), ...(after as Fields) })) {
		merged[child] = merge(merged[child], at(before, child), at(after, child), child);
	}
	return merged;
}

export function replacementBody(read: unknown, fields: Partial<InvoiceFields>): Fields {
	const stored = without(read, isRuleResult);
	const writable = {
		...overlay(isRecord(stored) ? stored : {}, READ_ONLY),
		items: listAt(stored, 'items').map(writableItem),
	};
	const after = invoiceBody(fields);
	const merged = merge(writable, invoiceBody(invoiceFields(stored)), after, '') as Fields;
	const replacing = (old: unknown, known: object, own: unknown): Fields =>
		overlay(overlay(isRecord(old) ? old : {}, known), own ?? {});
	const noShippingTax = fields.shippingTaxRate ? {} : { breakdown: { shipping: { tax: null } } };
	const { taxCalculatedAfterDiscount = false, taxInclusive = false } = fields;
	return (
		compact({
			...merged,
			detail: {
				...(merged.detail as Fields),
				payment_term: replacing(
					at(stored, 'detail', 'payment_term'),
					{ term_type: null, due_date: null },
					at(after, 'detail', 'payment_term'),
				),
			},
			configuration: {
				...(merged.configuration as Fields),
				tax_calculated_after_discount: taxCalculatedAfterDiscount,
				tax_inclusive: taxInclusive,
			},
			amount: replacing(
				replacing(at(stored, 'amount'), KNOWN_OF_AMOUNT, noShippingTax),
				{},
				after.amount,
			),
		}) ?? {}
	);
}

/** PayPal stores addresses without a country, which it may refuse to take back. */
export async function putBack(client: RestClient, call: Omit<Call, 'method'>): Promise<Answer> {
	const result = await attempt(async () => await client.write({ ...call, method: 'PUT' }));
	if (!(result instanceof PayPalError)) return result;
	const body = compact(
		without(call.body, (key, child) => key === 'address' && !textAt(child, 'country_code')),
	) as Fields;
	if (
		result.facts.outcome !== 'refused' ||
		!result.facts.field?.includes('address') ||
		deepEqual(body, call.body)
	)
		throw result;
	return {
		...(await client.write({ ...call, method: 'PUT', body })),
		warnings: [
			'PayPal held an address without a country and would not take it back, so it was left out. To restore it, set it with its Country Code.',
		],
	};
}
