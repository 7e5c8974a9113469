import { splitPhone } from '../../reading/contacts';
import { quote } from '../../reading/reader';
import { Big } from '../../vendor';
import type { Changes } from '../changes';
import {
	type Api,
	type InvoiceFields,
	type LineItem,
	PAYMENT_TERMS,
	type PaymentTerms,
} from '../model';
import { MAX_NUMBER_LENGTH } from '../numbers';
import { writeMemo } from '../stored/tag';
import { MAX_LINE_ITEMS, PARTIES } from './invoiceShape';
import type { Problems } from './problems';
import { requireField } from './rules';
import { onlyOn } from './shape';

type Draft = Partial<InvoiceFields>;

const MAX_CLASSIC_TAXES = 10;
const MAX_CLASSIC_QUANTITY = '10000';
const MAX_REST_ENTRIES = 100;
export const MOST_LINES: Record<Api, number> = { rest: MAX_REST_ENTRIES, classic: MAX_LINE_ITEMS };
const MAX_REST_VALUE = '1000000';
const REST_LENGTHS = {
	number: MAX_NUMBER_LENGTH,
	note: 4000,
	terms: 4000,
	merchantMemo: 500,
	reference: 120,
	customAmountLabel: 50,
};
export const REST_LINE_LENGTHS = { name: 200, description: 1000, taxName: 100, taxNote: 40 };
const NAME_LENGTHS: Record<Api, number> = { classic: 60, rest: REST_LINE_LENGTHS.name };

export const CURRENCIES =
	'AUD BRL CAD CHF CNY CZK DKK EUR GBP HKD HUF ILS JPY MXN MYR NOK NZD PHP PLN SEK SGD THB TWD USD'.split(
		' ',
	);
/** Open only to accounts in their own countries, so the editor does not offer them. */
const DOMESTIC_CURRENCIES = ['INR', 'RUB'];

export function checkCurrency(code: string | undefined, problems: Problems): void {
	if (code && !CURRENCIES.includes(code) && !DOMESTIC_CURRENCIES.includes(code))
		problems.add(
			'currencyCode',
			`PayPal does not invoice in ${code}. Bill in one of these: ${CURRENCIES.join(', ')}.`,
		);
}

/** A name past PayPal's length goes on in the description, from a space if there is one. */
export function withNameThatFits(item: LineItem, api: Api): LineItem {
	const most = NAME_LENGTHS[api];
	if (!item.name || item.name.length <= most) return item;
	const space = item.name.slice(0, most + 1).search(/\s\S*$/);
	const end = space > most / 2 ? space : item.name.slice(0, most).replace(/\p{Cs}$/u, '').length;
	return {
		...item,
		name: item.name.slice(0, end).trimEnd(),
		description: [item.name.slice(end).trimStart(), item.description].filter(Boolean).join('\n'),
	};
}

function checkRange(
	value: string | undefined,
	min: string,
	max: string,
	path: string,
	problems: Problems,
): void {
	if (value !== undefined && (new Big(value).lt(min) || new Big(value).gt(max))) {
		problems.add(
			path,
			`${value} is outside PayPal's range of ${min} to ${max}. Enter a value within it.`,
		);
	}
}

function checkLengths<K extends string>(
	fields: Partial<Record<NoInfer<K>, string>>,
	limits: Record<K, number>,
	prefix: string,
	problems: Problems,
): void {
	for (const key in limits) {
		const text: string | undefined = fields[key];
		if (text && text.length > limits[key] && [...text].length > limits[key]) {
			problems.add(prefix + key, `is longer than PayPal's ${limits[key]} characters. Shorten it.`);
		}
	}
}

// The 2012 guide's lengths may have grown since, so those are left to PayPal.
function checkClassic(invoice: Draft, problems: Problems): void {
	const rates = new Map<string, string>();
	const checkTax = (path: string, name?: string, rate?: string): void => {
		if (!name || !rate) return;
		const earlier = rates.get(name) ?? rate;
		if (earlier !== rate)
			problems.add(
				path,
				`${quote(name)} already has the rate ${earlier}. Give each rate its own name.`,
			);
		rates.set(name, earlier);
	};
	invoice.items?.forEach((item, index) => {
		checkRange(item.quantity, '0', MAX_CLASSIC_QUANTITY, `items[${index}].quantity`, problems);
		checkTax(`items[${index}].taxName`, item.taxName, item.taxRate);
	});
	checkTax('shippingTaxName', invoice.shippingTaxName, invoice.shippingTaxRate);
	if (rates.size > MAX_CLASSIC_TAXES) {
		problems.add(
			'items',
			`use ${rates.size} different taxes, and PayPal takes ${MAX_CLASSIC_TAXES}. Split the invoice.`,
		);
	}
	for (const party of PARTIES) {
		const address = invoice[party]?.address;
		for (const key of address ? (['line1', 'city'] as const) : []) {
			requireField(
				address?.[key],
				`${party}.address.${key}`,
				problems,
				'is needed in an address. Enter it.',
			);
		}
	}
}

function checkRest(invoice: Draft, problems: Problems): void {
	for (const [key, fix] of [
		['items', 'Combine some of the lines, or split the invoice in two, each with its own key.'],
		['ccEmails', 'Remove some of the addresses.'],
	] as const) {
		const count = invoice[key]?.length ?? 0;
		if (count > MAX_REST_ENTRIES)
			problems.add(key, `has ${count} entries, and PayPal takes ${MAX_REST_ENTRIES}. ${fix}`);
	}
	checkLengths(invoice, REST_LENGTHS, '', problems);
	const over = invoice.tag ? [...(writeMemo(invoice) ?? '')].length - REST_LENGTHS.merchantMemo : 0;
	if (over > 0)
		problems.add(
			'merchantMemo',
			`leaves no room for the Deduplication Key, which is kept in it. Shorten it by ${over} characters.`,
		);
	invoice.items?.forEach((item, index) => {
		checkLengths(item, REST_LINE_LENGTHS, `items[${index}].`, problems);
		for (const key of ['quantity', 'unitPrice'] as const) {
			checkRange(
				item[key],
				`-${MAX_REST_VALUE}`,
				MAX_REST_VALUE,
				`items[${index}].${key}`,
				problems,
			);
		}
	});
	if (new Set(invoice.items?.flatMap((item) => item.unitOfMeasure ?? [])).size > 1) {
		problems.add(
			'items',
			"have different units of measure, and PayPal shows all in the first line's. Use one unit.",
		);
	}
	for (const party of PARTIES) {
		for (const key of ['phone', 'fax'] as const) {
			const phone = invoice[party]?.[key];
			if (phone && !splitPhone(phone, invoice[party]?.address?.countryCode)) {
				problems.add(
					`${party}.${key}`,
					`${quote(phone)} is not a phone number with a known country. Write it as +1 408 555 0100, or add the address's country.`,
				);
			}
		}
	}
}

/** Whether these are terms such as Net 14, which the API has no name for. */
export function isUnnamed(terms: PaymentTerms | undefined, api: Api): boolean {
	if (terms === 'Net60' || terms === 'Net90') return api === 'classic';
	return terms !== undefined && !PAYMENT_TERMS.some((named) => named === terms);
}

/** The limits that one API has and the other has not. */
export function checkLimits(invoice: Draft, api: Api, problems: Problems): void {
	if (
		api === 'classic' &&
		isUnnamed(invoice.paymentTerms, api) &&
		!isUnnamed(invoice.paymentTerms, 'rest')
	)
		problems.add('paymentTerms', `${invoice.paymentTerms}: ${onlyOn('rest')}`);
	(api === 'classic' ? checkClassic : checkRest)(invoice, problems);
}

/** A template or a recurring invoice has no one number, and no one date to count unnamed terms from. */
export function requireReusable(
	fields: Changes,
	owner: 'template' | 'recurring invoice',
	problems: Problems,
): void {
	for (const name of ['number', 'invoiceDate', 'dueDate'] as const)
		if (fields[name])
			problems.add(name, `belongs to one invoice, so a ${owner} cannot have it. Remove it.`);
	const { paymentTerms } = fields;
	if (isUnnamed(paymentTerms ?? undefined, 'rest'))
		problems.add(
			'paymentTerms',
			`${paymentTerms} works on single invoices only. Use Net 10, 15, 30, 45, 60 or 90.`,
		);
}
