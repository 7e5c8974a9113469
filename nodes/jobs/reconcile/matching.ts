import type { Invoice } from '../../invoice/model';
import { numberKey } from '../../invoice/numbers';
import { numberFromKey } from '../../invoice/stored/derivedNumber';

/** A number as a spreadsheet leaves it: without its leading zeros. */
function withoutLeadingZeros(number: string | null): string {
	return numberKey(number).replace(/^0+(?=\d+$)/, '');
}

/** PayPal's invoices, found by what the user calls them. */
export interface InvoiceIndex {
	add(invoices: Invoice[]): void;
	candidates(name: string): Invoice[];
}

/** Keeps the first copy of each invoice. */
function file(shelves: Map<string, Invoice[]>, name: string, invoice: Invoice): void {
	const alike = shelves.get(name);
	if (!alike) shelves.set(name, [invoice]);
	else if (!alike.some((known) => known.invoiceId === invoice.invoiceId)) alike.push(invoice);
}

export class KeyIndex implements InvoiceIndex {
	private readonly byTag = new Map<string, Invoice[]>();
	private readonly byNumber = new Map<string, Invoice[]>();

	add(invoices: Invoice[]): void {
		for (const invoice of invoices) {
			if (invoice.tag?.kind === 'key') file(this.byTag, invoice.tag.key, invoice);
			else file(this.byNumber, numberKey(invoice.number), invoice);
		}
	}

	candidates(key: string): Invoice[] {
		return this.byTag.get(key) ?? this.byNumber.get(numberKey(numberFromKey(key))) ?? [];
	}
}

export class NumberIndex implements InvoiceIndex {
	private readonly byNumber = new Map<string, Invoice[]>();

	add(invoices: Invoice[]): void {
		for (const invoice of invoices)
			file(this.byNumber, withoutLeadingZeros(invoice.number), invoice);
	}

	/** The invoice with exactly this number, or else all that have it with other leading zeros. */
	candidates(number: string): Invoice[] {
		const alike = this.byNumber.get(withoutLeadingZeros(number)) ?? [];
		if (alike.length < 2) return alike;
		const exact = alike.filter((invoice) => numberKey(invoice.number) === numberKey(number));
		return exact.length > 0 ? exact : alike;
	}
}
