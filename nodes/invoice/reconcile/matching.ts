import type { Invoice } from '../model';
import { numberKey } from '../numbers';

/** A number as a spreadsheet leaves it: without its leading zeros. */
function withoutLeadingZeros(number: string | null): string {
	return numberKey(number).replace(/^0+(?=\d+$)/, '');
}

/** PayPal's invoices, found by the number that a ledger gives. */
export class InvoiceIndex {
	private readonly byNumber = new Map<string, Invoice[]>();

	/** Keeps the first copy of each invoice. */
	add(invoices: Invoice[]): void {
		for (const invoice of invoices) {
			const key = withoutLeadingZeros(invoice.number);
			const alike = this.byNumber.get(key);
			if (!alike) this.byNumber.set(key, [invoice]);
			else if (!alike.some((known) => known.invoiceId === invoice.invoiceId)) alike.push(invoice);
		}
	}

	/** The invoice with exactly this number, or else all that have it with other leading zeros. */
	candidates(number: string): Invoice[] {
		const alike = this.byNumber.get(withoutLeadingZeros(number)) ?? [];
		const exact = alike.filter((invoice) => numberKey(invoice.number) === numberKey(number));
		return exact.length > 0 ? exact : alike;
	}
}
