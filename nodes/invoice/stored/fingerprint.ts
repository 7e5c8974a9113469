import type { Decimal } from '../../reading/decimals';
import { Big } from '../../vendor';
import type { InvoiceFields } from '../model';
import type { Plan } from '../recurring';
import { shortHash } from './hash';

export const INVOICE_AMOUNTS = [
	'discountPercent',
	'discountAmount',
	'shippingAmount',
	'shippingTaxRate',
	'customAmountValue',
] as const;
export const LINE_AMOUNTS = [
	'quantity',
	'unitPrice',
	'discountPercent',
	'discountAmount',
	'taxRate',
] as const;
export const SWITCHES = ['taxInclusive', 'taxCalculatedAfterDiscount'] as const;
// Compared only when asked for, because PayPal fills in its own where the user gave none.
export const INVOICE_WORDS = ['payerEmail', 'currencyCode', 'note', 'terms', 'reference'] as const;
export const LINE_WORDS = ['name', 'description', 'date'] as const;

export const plainWords = (text = ''): string => text.replace(/\s+/g, ' ').trim().toLowerCase();

/** A short hash of what `billingDifferences` compares, and of whatever else defines the bill. */
export function fingerprintOf(fields: InvoiceFields, ...more: unknown[]): string {
	const amount = (value?: Decimal): string => new Big(value ?? 0).toFixed();
	const lines = fields.items.map((item) => [
		...LINE_WORDS.map((key) => plainWords(item[key])),
		...LINE_AMOUNTS.map((key) => amount(item[key])),
	]);
	const rest = [
		...INVOICE_WORDS.map((key) => plainWords(fields[key])),
		...INVOICE_AMOUNTS.map((key) => amount(fields[key])),
		...SWITCHES.map((key) => Boolean(fields[key])),
	];
	return shortHash(JSON.stringify([lines, rest, more]), 8);
}

/** With its tag brought up to what it bills. */
export const withFingerprint = (fields: InvoiceFields): InvoiceFields => ({
	...fields,
	tag: fields.tag && { ...fields.tag, fingerprint: fingerprintOf(fields) },
});

/** What makes two plans bill alike. It is hashed into stored tags, so its words must not change. */
export function rhythmOf({ intervalUnit, intervalCount, totalCycles }: Plan): string {
	const interval = intervalCount === 1 ? intervalUnit : `${intervalCount} ${intervalUnit}s`;
	return `every ${interval}, ${totalCycles ? `${totalCycles} in all` : 'without end'}`;
}
