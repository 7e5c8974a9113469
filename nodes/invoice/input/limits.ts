import { splitPhone } from '../../reading/contacts';
import { quote } from '../../reading/reader';
import { Big } from '../../vendor';
import type { Api, InvoiceFields } from '../model';
import { PARTIES } from './invoiceShape';
import type { Problems } from './problems';
import { requireField } from './rules';
import { onlyOn } from './shape';

type Draft = Partial<InvoiceFields>;

const MAX_CLASSIC_TAXES = 10;
const MAX_CLASSIC_QUANTITY = '10000';
const MAX_REST_ENTRIES = 100;
const MAX_REST_VALUE = '1000000';
const REST_LENGTHS = {
	number: 127,
	note: 4000,
	terms: 4000,
	merchantMemo: 500,
	reference: 120,
	customAmountLabel: 50,
};
const REST_LINE_LENGTHS = { name: 200, description: 1000, taxName: 100 };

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
	if (invoice.paymentTerms === 'Net60' || invoice.paymentTerms === 'Net90') {
		problems.add('paymentTerms', `${invoice.paymentTerms}: ${onlyOn('rest')}`);
	}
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
	for (const key of ['items', 'ccEmails'] as const) {
		const count = invoice[key]?.length ?? 0;
		if (count > MAX_REST_ENTRIES)
			problems.add(key, `has ${count} entries, and PayPal takes ${MAX_REST_ENTRIES}. Use fewer.`);
	}
	checkLengths(invoice, REST_LENGTHS, '', problems);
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

/** The limits that one API has and the other has not. */
export function checkLimits(invoice: Draft, api: Api, problems: Problems): void {
	(api === 'classic' ? checkClassic : checkRest)(invoice, problems);
}
