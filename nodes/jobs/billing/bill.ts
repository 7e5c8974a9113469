import type { Invoice, InvoiceFields } from '../../invoice/model';
import type { NumberSeries } from '../../invoice/numberSeries';
import { numberFromKey } from '../../invoice/stored/derivedNumber';
import type { Decimal } from '../../reading/decimals';
import { quote } from '../../reading/reader';

/** One invoice to make, with all that keeps it from being made twice or wrong. */
export interface Bill {
	fields: InvoiceFields;
	/** The Deduplication Key, if there is one. */
	key?: string;
	series?: NumberSeries;
	/** The order's own number, to use in place of the one made from the key if it is free. */
	preferredNumber?: string;
	expectedTotal?: Decimal;
	/** Whether a repeat may have other dates, as one with "today + 30" has on a later day. */
	allowsOtherDates: boolean;
	refusesEditedDates: boolean;
	/** Whether an invoice is brought up to date when its deal has changed. */
	revises: boolean;
}

export interface Created {
	invoice: Invoice;
	alreadyExisted: boolean;
	revised?: boolean;
}

/** Whether the bill has a number of the user's choosing beside its key. */
export function hasOwnNumber({ fields: { number }, key }: Bill): boolean {
	return number !== undefined && (!key || number !== numberFromKey(key));
}

/** What must be new for the same customer to be billed once more. */
export function howToBillAgain(bill: Bill): string {
	const key = bill.key && `a new Deduplication Key, such as ${quote(`${bill.key}-2`)}`;
	return [hasOwnNumber(bill) && 'a new Invoice Number', key].filter(Boolean).join(' and ');
}
