import type { Fees, Invoice } from '../../invoice/model';
import { isRest, type Gateway } from '../../paypal/gateway';
import { findFees } from '../../paypal/queries/fees';
import { readBoolean } from '../../reading/texts';
import type { ItemInput } from '../run/input';
import { only, toggle } from './build';

export const feesOption = only(
	'rest',
	toggle(
		'includeFees',
		"Whether to add PayPal's fee and the net, at up to two more calls for each paid invoice",
	),
);

type FeesReader = (gateway: Gateway, invoices: Invoice[]) => Promise<Map<string, Fees> | undefined>;

/** Undefined unless the user has asked for fees. */
export function feesReader(input: ItemInput): FeesReader | undefined {
	if (!input.option('includeFees', readBoolean)) return undefined;
	return async (gateway, invoices) =>
		isRest(gateway) ? await findFees(gateway, invoices) : undefined;
}
