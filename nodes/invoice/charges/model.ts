import type { Day } from '../../reading/calendar';
import type { Big } from '../../vendor';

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
}

/** A charge with the one tax that PayPal allows a line. */
export interface TaxedCharge extends Charge {
	tax?: { name: string; rate: Big };
	/** The tax that the system charged on it, if it says. */
	charged?: Big;
}
