// What was sold. An order's reader gives a sale, and `saleOf` reads one back from an invoice.
import type { Day } from '../../reading/calendar';
import type { Big } from '../../vendor';
import type { Contact } from '../model';

/** A tax as another system states it: by its rate in percent, by the amount charged, or by both. */
export interface StatedTax {
	name?: string;
	/** The system's code for it, where it gives no name that a customer would know. */
	kind?: string;
	rate?: Big;
	amount?: Big;
}

/** What another system charged for one thing. */
export interface Charge {
	name: string;
	description?: string;
	date?: Day;
	quantity?: Big;
	/** Before discounts: for one unit, or for the whole quantity. */
	unitPrice?: Big;
	listed?: Big;
	/** For the whole quantity, after its discounts. */
	amount: Big;
	taxes?: StatedTax[];
	includesTax?: boolean;
	isShipping?: boolean;
}

export interface Charges {
	lines: Charge[];
	/** A discount that the system took off all lines but shipping, without saying how much off each. */
	discount?: Big;
	/** All the tax that it charged. */
	tax?: Big;
	/** Set for a shop that rounds every figure to whole units. */
	isInWholeUnits?: boolean;
}

/** Why an invoice asks for another amount than its sale's total, with the name of the line that shows it. Invoices already sent carry these names. */
export const SETTLEMENTS = {
	paid: 'Already paid',
	paidOrCredited: 'Already paid or credited',
	refunded: 'Refunded',
	credit: 'Credit',
	earlierBalance: 'Earlier balance',
};
export type Settlement = keyof typeof SETTLEMENTS;

export interface Sale extends Charges {
	/** Its own number, as the customer knows it. */
	number?: string;
	/** The payer's address, or several with the payer's first. */
	email?: string;
	billing?: Contact;
	shipping?: Contact;
	currencyCode?: string;
	/** As its system writes it. */
	dueDate?: string;
	reference?: string;
	total: Big;
	/** What was left to pay when it was billed, if not the total. */
	owed?: Big;
	settledBy?: Settlement;
}

/** A charge with the one tax that PayPal allows a line. */
export interface TaxedCharge extends Charge {
	tax?: { name: string; rate: Big; note?: string };
	/** The tax that the system charged on it, if it says. */
	charged?: Big;
}
