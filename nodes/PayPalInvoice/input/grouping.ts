import { InputError } from '../../invoice/input/problems';
import { cellOf, isEmptyRow, missingColumn } from '../../reading/columns';
import { isBlank, unwrapped } from '../../reading/reader';
import { readText } from '../../reading/texts';
import type { ItemInput } from './parameters';

/** The rows of each order, in the order of their first; none if rows are not grouped. */
export function groupRows(first: ItemInput): number[][] {
	const column = first.option('groupBy', readText);
	if (!column) return [];
	const { rows } = first.run;
	const reason = missingColumn(
		rows.filter((row) => !isEmptyRow(row)),
		column,
	);
	if (reason) throw new InputError([`Group Rows By (groupBy): ${reason}`]);

	const orders = new Map<unknown, number[]>();
	rows.forEach((row, index) => {
		if (isEmptyRow(row)) return;
		const cell = unwrapped(cellOf(row, column), first.settings);
		// A row without a usable value stands alone, to be refused when it is read.
		const key = isBlank(cell) ? index : readText(cell);
		const order = orders.get(key);
		if (order) order.push(index);
		else orders.set(key, [index]);
	});
	return [...orders.values()];
}
