import type { Invoice } from '../../invoice/model';
import type { NumberSeries } from '../../invoice/numberSeries';
import { isNumberOfKey } from '../../invoice/stored/derivedNumber';
import type { Priced } from '../../invoice/totals';
import type { OrderSummary } from '../../orders/facts';
import type { Decision } from '../../orders/states';
import type { Decimal } from '../../reading/decimals';
import { quote } from '../../reading/reader';

/** What an order says today, and what that means for its invoice. */
export interface FollowedOrder
	extends Decision, Pick<OrderSummary, 'number' | 'currencyCode' | 'total' | 'owed' | 'received'> {
	key: string;
	/** It may have been billed before Shop Name was set, or as an estimate. */
	earlierKeys: string[];
	payerEmail?: string;
}

/** One invoice to make, with all that keeps it from being made twice or wrong. */
export interface Bill extends Priced {
	/** The Deduplication Key, if there is one. */
	key?: string;
	series?: NumberSeries;
	/** The order's own number, to use in place of the one made from the key if it is free. */
	preferredNumber?: string;
	order?: FollowedOrder;
	expectedTotal?: Decimal;
	/** Unset for a whole sale. A final invoice's fields are the whole sale's until its deposit has been read. */
	part?: 'deposit' | 'final';
	/** Whether a repeat may have other dates, as one with "today + 30" has on a later day. */
	allowsOtherDates: boolean;
	refusesEditedDates: boolean;
	/** Whether an invoice is brought up to date when its deal has changed. */
	revises: boolean;
}

/** What became of a bill. In all but the first, an earlier run had made its invoice. */
export type Outcome =
	| 'created'
	| 'alreadyBilled'
	/** By hand or under another key, so its invoice is neither compared nor sent. */
	| 'billedElsewhere'
	| 'draftSent'
	| 'revised'
	| 'revisedAndPaid'
	| 'paymentRecorded'
	| 'canceled';

export interface Billed {
	invoice: Invoice;
	outcome: Outcome;
	/** What the invoice was compared with, if not the item's own bill. */
	firstBill?: Bill;
}

/** Whether the bill has a number of the user's choosing beside its key. */
export function hasOwnNumber({ fields: { number }, key }: Bill): boolean {
	return number !== undefined && !(key && isNumberOfKey(number, key));
}

/** What must be new for the same customer to be billed once more. */
export function howToBillAgain(bill: Bill): string {
	const key = bill.key && `a new Deduplication Key, such as ${quote(`${bill.key}-2`)}`;
	return [hasOwnNumber(bill) && 'a new Invoice Number', key].filter(Boolean).join(' and ');
}
