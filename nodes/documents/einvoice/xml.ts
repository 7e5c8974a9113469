// Writing XML in which a user's text is only ever text.
import type { Day } from '../../reading/calendar';
import type { DocumentLine, InvoiceDocument } from '../model';
import { type EInvoice, followsGermanRules } from './model';

/** Markup that is already escaped. */
export interface Markup {
	xml: string;
}
type Content = string | undefined | Array<Markup | undefined | false | ''>;

/** XML cannot carry these at all. */
const FORBIDDEN = /[^\P{Cc}\t\n]|[\ufffe\uffff]|\p{Cs}/gu;
const escaped = (text: string): string =>
	text.replace(FORBIDDEN, '').replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Gives what writes the elements of one namespace. An element with nothing in it is left out, as the rules demand. */
export const elementsOf =
	(prefix: string) =>
	(name: string, content: Content, attributes: Record<string, string> = {}): Markup => {
		const inner = Array.isArray(content)
			? content.map((child) => (child ? child.xml : '')).join('')
			: escaped(content ?? '').trim();
		let start = prefix + name;
		for (const key in attributes) start += ` ${key}="${escaped(attributes[key])}"`;
		return {
			xml: inner && `<${start}>${Array.isArray(content) ? '\n' : ''}${inner}</${prefix}${name}>\n`,
		};
	};

export const xmlFile = ({ xml }: Markup): string =>
	`<?xml version="1.0" encoding="UTF-8"?>\n${xml}`;

export const EN_16931 = 'urn:cen.eu:en16931:2017';
export const BILLING_PROCESS = 'urn:fdc:peppol.eu:2017:poacc:billing:01:1.0';

/** A debit note goes as an invoice, since XRechnung and France do not list its own code. Germany calls a deposit a partial invoice. */
export function typeCodeOf(invoice: EInvoice): string {
	if (invoice.type !== 'deposit') return invoice.type === 'creditNote' ? '381' : '380';
	return followsGermanRules(invoice) ? '326' : '386';
}

/** An hour, or a piece. */
export const unitCodeOf = ({ isHours }: DocumentLine): string => (isHours ? 'HUR' : 'C62');

/** A SEPA transfer, which is for euros; any other transfer; or an online service. Denmark takes only its own few codes. */
export function meansCodeOf({
	seller: { iban, bic, countryCode },
	currencyCode,
}: InvoiceDocument): string {
	if (iban && currencyCode === 'EUR') return '58';
	if (countryCode === 'DK') return iban && bic ? '42' : '1';
	return iban ? '30' : '68';
}

/** The earlier invoice that a note corrects, or that a final invoice takes off. */
export const precedingOf = ({
	corrects,
	deducts,
}: InvoiceDocument): { number?: string; date?: Day } => corrects ?? { number: deducts };

/** A debit note is paid on its invoice. */
export const paymentReferenceOf = ({ type, number, corrects }: InvoiceDocument): string =>
	(type === 'debitNote' && corrects?.number) || number;

export const remarksOf = ({ note, terms, payUrl, buyer }: InvoiceDocument): string =>
	[note, terms, buyer.remark && `${buyer.name}: ${buyer.remark}`, payUrl]
		.filter(Boolean)
		.join('\n');
