import { readPaymentMethod } from '../../invoice/input/invoiceShape';
import { labelOf } from '../../invoice/input/problems';
import type { Invoice, NewTransaction } from '../../invoice/model';
import { inCurrency, readPositiveAmount } from '../../reading/amounts';
import { today } from '../../reading/calendar';
import { readDay } from '../../reading/dates';
import { isBlank, unwrapped } from '../../reading/reader';
import { readText } from '../../reading/texts';
import { keyIn, keyNameIn } from './keys';
import type { ItemInput } from './parameters';

interface AskedTransaction {
	/** What tells it from another on the same invoice. */
	write: unknown;
	key?: string;
	on(invoice: Invoice): NewTransaction;
}

/** Reads a payment or refund now, and gives it once the invoice's currency is known. */
export function readTransaction(input: ItemInput): AskedTransaction {
	const given = { ...input.collection('additionalFields') };
	// Mark as Paid has these two in sight, where leaving one empty is the usual thing.
	for (const name of ['amount', 'date']) {
		if (isBlank(input.value(name)) && !input.run.isExpression(name)) continue;
		if (name in given) input.problems.add(name, 'is set twice. Remove it from Additional Fields.');
		given[name] = input.value(name);
	}
	// An amount that was asked for and came out empty must not turn into "all of it".
	const readAmount = (currencyCode?: string | null): string | undefined =>
		'amount' in given
			? input.optional('amount', inCurrency(readPositiveAmount, currencyCode), given.amount ?? null)
			: undefined;
	if ('amount' in given && isBlank(unwrapped(given.amount, input.settings)))
		input.problems.add(
			'amount',
			`is empty. Enter an amount, or remove the ${input.run.isExpression('amount') ? 'expression' : 'field'} to record all that is left.`,
		);
	const transaction = {
		method: input.optional(
			'method',
			readPaymentMethod,
			input.value('method') ?? given.method ?? null,
		),
		// Left to PayPal, it would be California's day.
		date: input.optional('date', readDay, given.date ?? null) ?? today(input.settings.timezone),
		note: input.optional('note', readText, given.note ?? null),
	};
	const [key, other] = [keyIn(input), keyIn(input, 'additionalFields')].filter(Boolean);
	if (other && other !== key)
		input.problems.add(keyNameIn(input), 'is set twice. Remove it from Additional Fields.');
	if ('amount' in given && !key)
		input.run.hints.add(
			`Without a ${labelOf(keyNameIn(input))}, running this again records the amount again. Map your own ID for it to the key.`,
		);
	if (input.run.behaviours.warnsOfOddInput && transaction.date > today(input.settings.timezone))
		input.problems.warn(`The date ${transaction.date} is in the future. Check it.`);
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
