// What Get, Get Many and Reconcile add on request, at the cost of further calls.
import { daysOverdue } from '../../invoice/account';
import { todayIn } from '../../invoice/days';
import type { Dispute } from '../../invoice/disputes';
import type { Fees, Invoice } from '../../invoice/model';
import { findDisputes } from '../../jobs/payments/disputes';
import { findFees } from '../../jobs/payments/fees';
import { type Gateway, isRest, type RestGateway } from '../../paypal/gateway';
import { readBoolean } from '../../reading/texts';
import type { ItemInput } from './parameters';

/** Gives something more of each invoice, by its ID. */
export type Extra<T> = (
	gateway: Gateway,
	invoices: Invoice[],
) => Promise<Map<string, T> | undefined>;

function extraIf<T>(
	input: ItemInput,
	option: string,
	find: (gateway: RestGateway, invoices: Invoice[]) => Promise<Map<string, T>>,
): Extra<T> | undefined {
	if (!input.option(option, readBoolean)) return undefined;
	return async (gateway, invoices) => (isRest(gateway) ? await find(gateway, invoices) : undefined);
}

export const feesReader = (input: ItemInput): Extra<Fees> | undefined =>
	extraIf(input, 'includeFees', findFees);
export const disputesReader = (input: ItemInput): Extra<Dispute[]> | undefined =>
	extraIf(input, 'includeDisputes', findDisputes);

/** Reads the options now, and gives what finds each invoice's further output fields. */
export function extrasReader(
	input: ItemInput,
): (gateway: Gateway, invoices: Invoice[]) => Promise<object[]> {
	const [readFees, readDisputes] = [feesReader(input), disputesReader(input)];
	const today = todayIn(input.settings.timezone);
	return async (gateway, invoices) => {
		const fees = await readFees?.(gateway, invoices);
		const disputes = await readDisputes?.(gateway, invoices);
		return invoices.map((invoice) => ({
			daysOverdue: daysOverdue(invoice, today),
			...fees?.get(invoice.invoiceId),
			...(disputes && { disputes: disputes.get(invoice.invoiceId) }),
		}));
	};
}
