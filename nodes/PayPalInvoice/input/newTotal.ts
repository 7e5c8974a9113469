import type { InvoiceFields } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import { totalOf } from '../../invoice/totals';
import { inCurrency, readUnsignedAmount } from '../../reading/amounts';
import type { Decimal } from '../../reading/decimals';
import type { ItemInput } from './parameters';

/** Reads the Expected Total of an update now, and gives what checks the change against it. */
export function totalGuard(
	input: ItemInput,
): (before: InvoiceFields, after: InvoiceFields) => void {
	const { problems, run } = input;
	const expectedIn = (currencyCode?: string): Decimal | undefined => {
		const read = inCurrency(readUnsignedAmount, currencyCode);
		return run.isExpression('expectedTotal')
			? input.required('expectedTotal', read)
			: input.optional('expectedTotal', read);
	};
	expectedIn();
	return (before, after) => {
		const expected = expectedIn(after.currencyCode);
		const [old, now] = [before, after].map((fields) => `${totalOf(fields)} ${fields.currencyCode}`);
		if (expected && !sameAmount(expected, totalOf(after)))
			problems.add(
				'expectedTotal',
				`is ${expected}, but the total would go from ${old} to ${now}, so nothing was changed. The lines that you enter replace all the others, so enter every line.`,
			);
		problems.throwIfAny();
		if (old !== now && run.behaviours.warnsOfOddInput)
			problems.warn(`The total has changed from ${old} to ${now}.`);
	};
}
