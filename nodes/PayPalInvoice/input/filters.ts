import { AWAITING_PAYMENT } from '../../invoice/balance';
import { type DayRange, type InvoiceFilter, STATUSES } from '../../invoice/model';
import { inCurrency, readUnsignedAmount, wholeNumber } from '../../reading/amounts';
import { addDays, type Day } from '../../reading/calendar';
import { readCurrency } from '../../reading/currency';
import { readDay } from '../../reading/dates';
import type { Fields } from '../../reading/json';
import { isBlank, type Reader } from '../../reading/reader';
import { listOf, oneOf, readBoolean, readText } from '../../reading/texts';
import { DATES } from '../fields/filters';
import { keyIn, requiredKey } from './keys';
import type { ItemInput } from './parameters';

export function readRange(input: ItemInput, name: string, given: Fields): DayRange {
	const [from, to] = ['From', 'To'].map((end) =>
		input.optional(name + end, readDay, given[name + end] ?? null),
	);
	if (from && to && to < from)
		input.problems.add(`${name}To`, `${to} is before the start, ${from}. Swap the two.`);
	return { from, to };
}

/** Narrows to what is overdue or soon due; undefined if the filters together can match nothing. */
function narrowToDue(
	filter: InvoiceFilter,
	overdue: boolean,
	days: number | undefined,
	today: Day,
): InvoiceFilter | undefined {
	if (!overdue && days === undefined) return filter;
	const status = AWAITING_PAYMENT.filter((name) => filter.status?.includes(name) ?? true);
	const from = [filter.dueDate?.from, overdue ? undefined : today].filter(Boolean).sort().at(-1);
	const to = [filter.dueDate?.to, addDays(today, days ?? -1)].filter(Boolean).sort()[0];
	return status.length === 0 || (from && to && to < from)
		? undefined
		: { ...filter, status, dueDate: { from, to } };
}

export function readFilter(input: ItemInput, today: Day): InvoiceFilter | undefined {
	const given = input.collection('filters');
	const read = <T>(name: string, reader: Reader<T>): T | undefined =>
		input.optional(name, reader, given[name] ?? null);
	const currencyCode = read('currencyCode', readCurrency);
	const readTotal = inCurrency(readUnsignedAmount, currencyCode);
	const status = read('status', listOf(oneOf(STATUSES, { cancelled: 'canceled', unpaid: 'sent' })));
	const filter: InvoiceFilter = {
		payerEmail: read('payerEmail', readText)?.replace(/^.*<(.+)>$/, '$1'),
		recipientName: read('recipientName', readText),
		businessName: read('businessName', readText),
		number: read('number', readText),
		status: status?.length ? [...new Set(status)] : undefined,
		currencyCode,
		lowerAmount: read('lowerAmount', readTotal),
		upperAmount: read('upperAmount', readTotal),
		memo: read('memo', readText),
		// A key that came out empty must not turn into "every invoice".
		deduplicationKey:
			'deduplicationKey' in given
				? requiredKey(input, 'deduplicationKey', keyIn(input, 'filters'))
				: undefined,
		origin: read('origin', oneOf(['API', 'Web'])),
		reference: read('reference', readText),
		archived: read('archived', readBoolean),
	};
	for (const name of DATES) filter[name] = readRange(input, name, given);
	if ((filter.lowerAmount ?? filter.upperAmount) && isBlank(given.currencyCode)) {
		input.problems.add('currencyCode', 'is needed to filter by total. Add it to the filters.');
	}
	return narrowToDue(
		filter,
		read('overdue', readBoolean) ?? false,
		read('dueWithinDays', wholeNumber(0, 3650)),
		today,
	);
}

export function readLimit(input: ItemInput): number | undefined {
	return input.optional('returnAll', readBoolean)
		? undefined
		: input.required('limit', wholeNumber(1, 1_000_000));
}
