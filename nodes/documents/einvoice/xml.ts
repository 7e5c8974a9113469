// Writing XML in which a user's text is only ever text.
import type { DocumentLine, InvoiceDocument } from '../model';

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

/** The standard's codes for a credit note and an invoice, an hour and a piece, and a bank transfer and an online service. */
export const typeCodeOf = ({ isCreditNote }: InvoiceDocument): string =>
	isCreditNote ? '381' : '380';
export const unitCodeOf = ({ isHours }: DocumentLine): string => (isHours ? 'HUR' : 'C62');
export const meansCodeOf = ({ seller }: InvoiceDocument): string => (seller.iban ? '58' : '68');

export const notesOf = ({ note, terms, payUrl }: InvoiceDocument): string =>
	[note, terms, payUrl].filter(Boolean).join('\n');
