import type { INodeProperties } from 'n8n-workflow';
import { readPaymentMethod } from '../../invoice/input/invoiceShape';
import { labelOf } from '../../invoice/input/problems';
import { type Invoice, type NewTransaction, PAYMENT_METHODS } from '../../invoice/model';
import { readPositiveAmount } from '../../reading/amounts';
import { readDay } from '../../reading/dates';
import { readText } from '../../reading/texts';
import type { ItemInput } from '../run/input';
import { choice, text } from './build';

export function methodField(initial: string, displayName: string): INodeProperties {
	const options = PAYMENT_METHODS.map((value) => ({
		name: value === 'PayPal' ? value : labelOf(value).trim(),
		value,
	}));
	return choice('method', options, initial, { displayName });
}

export function transactionKeyField(description: string): INodeProperties {
	return text('deduplicationKey', { placeholder: "e.g. the bank transaction's ID", description });
}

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
	const readAmount = (): string | undefined =>
		'amount' in given
			? input.required('amount', readPositiveAmount, given.amount ?? null)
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
	const key = input.optional('deduplicationKey', readText, given.deduplicationKey ?? null);
	return {
		key,
		write: [readAmount(), key],
		on({ currencyCode }) {
			input.settings.currencyCode = currencyCode ?? undefined;
			const amount = readAmount();
			input.problems.throwIfAny();
			return { ...transaction, amount };
		},
	};
}
