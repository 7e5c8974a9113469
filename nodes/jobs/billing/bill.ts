import type { Invoice, InvoiceFields, NewTransaction } from '../../invoice/model';
import type { NumberSeries } from '../../invoice/numberSeries';
import { isNumberOfKey } from '../../invoice/stored/derivedNumber';
import { orderInKey } from '../../invoice/stored/orderKey';
import type { Priced } from '../../invoice/totals';
import type { OrderSummary } from '../../orders/facts';
import type { Decision } from '../../orders/states';
import type { Decimal } from '../../reading/decimals';
import { quote } from '../../reading/reader';

/** What an order says today, and what that means for its invoice. */
export interface FollowedOrder
	extends
		Decision,
		Pick<OrderSummary, 'number' | 'currencyCode' | 'total' | 'owed' | 'received' | 'isFromDraft'> {
	/** When and how its own system says that it was paid. The day is today where it does not say. */
	payment: Pick<NewTransaction, 'date' | 'method'>;
	key: string;
	/** It may have been billed before Shop Name was set, or as an estimate. */
	earlierKeys: string[];
	payerEmail?: string;
}

export const isPaidInFull = ({ withInvoice, owed }: FollowedOrder): boolean =>
	withInvoice === 'record' && Boolean(owed?.eq(0));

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
	/** Of a deposit: the final invoice that has taken it off. */
	finalInvoice?: Invoice;
	/** The same bill as another node version writes it. */
	otherForm?: InvoiceFields;
	/** The dates that the user or the order gave, and that the node did not work out. */
	askedDates: Pick<InvoiceFields, 'invoiceDate' | 'dueDate' | 'paymentTerms'>;
	/** What becomes of its invoice when the deal has changed. */
	whenChanged: 'fail' | 'revise' | 'adjust';
	timezone: string;
	/** What differs between node versions. */
	rules: Record<
		| 'allowsOtherDates'
		| 'refusesEditedDates'
		| 'revisesMore'
		| 'refusesRedating'
		| 'tiesDeposits'
		| 'billsKnownOnly',
		boolean
	>;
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
	if (bill.part === 'deposit')
		return bill.rules.tiesDeposits
			? 'another Deposit Percent, or bill the whole sale'
			: 'a node at version 1.4 with another Deposit Percent, or bill the whole sale';
	// After an order's ID only a shop's name may follow, or events would name another order.
	const order = orderInKey(bill.key ?? null);
	const key =
		bill.key &&
		`a new Deduplication Key, such as ${quote(`${bill.key}${order && !order.shop ? '@' : '-'}2`)}`;
	return [hasOwnNumber(bill) && 'a new Invoice Number', key].filter(Boolean).join(' and ');
}
