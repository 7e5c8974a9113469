import { readPaymentMethod } from '../../invoice/input/invoiceShape';
import type { Invoice, NewTransaction } from '../../invoice/model';
import { inCurrency, readPositiveAmount } from '../../reading/amounts';
import { readDay } from '../../reading/dates';
import { readText } from '../../reading/texts';
import { keyIn } from './keys';
import type { ItemInput } from './parameters';

interface AskedTransaction {
	/** What tells it from another on the same invoice. */
	write: unknown;
	key?: string;
	on(invoice: Invoice): NewTransaction;
}

/** Reads a payment or refund now, and gives it once the invoice's currency is known. */
export function readTransaction(input: ItemInput): AskedTransaction {
	const given = input.collection('additionalFields');
	// An amount that was asked for and came out empty must not turn into "all of it".
	const readAmount = (currencyCode?: string | null): string | undefined =>
		'amount' in given
			? input.required('amount', inCurrency(readPositiveAmount, currencyCode), given.amount ?? null)
			: undefined;
	const transaction = {
		method: input.optional(
			'method',
			readPaymentMethod,
			input.value('method') ?? given.method ?? null,
		),
		date: input.optional('date', readDay, given.date ?? null),
		note: input.optional('note', readText, given.note ?? null),
	};
	const key = keyIn(input, 'additionalFields');
	return {
		key,
		write: [readAmount(), key],
		on({ currencyCode }) {
			const amount = readAmount(currencyCode);
			input.problems.throwIfAny();
			return { ...transaction, amount };
		},
	};
}
