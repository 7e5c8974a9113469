import { paymentReferenceOf } from '../einvoice/xml';
import type { InvoiceDocument } from '../model';

// The European Payments Council's QR code, from which a banking app fills in a transfer in euros.

/** An account in any other country needs its BIC. */
const EEA =
	/^(AT|BE|BG|CY|CZ|DE|DK|EE|ES|FI|FR|GR|HR|HU|IE|IS|IT|LI|LT|LU|LV|MT|NL|NO|PL|PT|RO|SE|SI|SK)/;
const MOST_BYTES = 331;

/** The code's text, if the document can be paid so. It names the invoice, so that the bank's file matches by itself. */
export function paymentCodeOf(document: InvoiceDocument): string | undefined {
	const {
		seller: { name, iban, bic = '' },
		currencyCode,
		due,
		type,
		stamp,
	} = document;
	if (
		!name ||
		!iban ||
		currencyCode !== 'EUR' ||
		due.lte(0) ||
		type === 'creditNote' ||
		stamp ||
		!(bic || EEA.test(iban))
	)
		return undefined;
	const line = (text: string, most: number): string =>
		[...text.replace(/[\s\p{Cc}]+/gu, ' ')].slice(0, most).join('');
	const text = [
		'BCD',
		'002',
		'1',
		'SCT',
		bic.replace(/\s/g, '').toUpperCase(),
		line(name, 70),
		iban,
		`EUR${due.toFixed(2)}`,
		'',
		'',
		line(paymentReferenceOf(document), 140),
	].join('\n');
	return Buffer.byteLength(text) <= MOST_BYTES ? text : undefined;
}
