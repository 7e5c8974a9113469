import type { Fees, Invoice } from '../../invoice/model';
import { findFees } from '../../jobs/payments/fees';
import { type Gateway, isRest } from '../../paypal/gateway';
import { readBoolean } from '../../reading/texts';
import type { ItemInput } from './parameters';

type FeesReader = (gateway: Gateway, invoices: Invoice[]) => Promise<Map<string, Fees> | undefined>;

/** Undefined unless the user has asked for fees. */
export function feesReader(input: ItemInput): FeesReader | undefined {
	if (!input.option('includeFees', readBoolean)) return undefined;
	return async (gateway, invoices) =>
		isRest(gateway) ? await findFees(gateway, invoices) : undefined;
}
