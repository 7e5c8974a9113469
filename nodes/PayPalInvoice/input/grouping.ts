import { InputError } from '../../invoice/input/problems';
import { plainWords } from '../../invoice/stored/fingerprint';
import { cellOf, isEmptyRow, missingColumn } from '../../reading/columns';
import { at } from '../../reading/json';
import { quote, Refusal, unwrapped } from '../../reading/reader';
import { parseJson, readEmail, readText } from '../../reading/texts';
import { ItemInput } from './parameters';

/** The input items that make one task. With a `failure`, it is not run. */
export interface Group {
	items: number[];
	failure?: InputError;
}

/** The payer that a row names, if it does. */
function payerIn(first: ItemInput, index: number): string | undefined {
	const input = new ItemInput(first.run, index);
	const json =
		input.value('inputMode') === 'json' ? parseJson(input.value('invoiceJson')) : undefined;
	return input
		.optional(
			'payerEmail',
			readEmail,
			(json ? at(json, 'payerEmail') : input.value('payerEmail')) ?? null,
		)
		?.toLowerCase();
}

/** A row without its order's name, as under a merged cell, may belong to the order above it or to any of its payer's. */
function stopPossibleOwners(
	first: ItemInput,
	orders: Group[],
	strays: number[],
	column: string,
): void {
	const orderAt = new Map(
		orders.flatMap((order) => order.items.map((index) => [index, order] as const)),
	);
	const payers = new Map(
		orders.map((order) => [order, order.items.map((index) => payerIn(first, index)).find(Boolean)]),
	);
	const stop = (order: Group, stray: number): void => {
		order.failure ??= new InputError(
			[
				`This order was not sent, as item ${stray} may be one of its rows and has nothing in ${quote(column)}. Fill in that cell, and any other merged cells.`,
			],
			'notSent',
		);
	};
	const strayOf = new Map<string | undefined, number>();
	const isStray = new Set(strays);
	let above = orders.at(0);
	for (const index of first.run.rows.keys()) {
		above = orderAt.get(index) ?? above;
		if (!isStray.has(index) || !above) continue;
		const payer = payerIn(first, index);
		if (payer) strayOf.set(payer, index);
		if (!payer || !payers.get(above)) stop(above, index);
	}
	for (const [order, payer] of payers) {
		const stray = strayOf.get(payer);
		if (stray !== undefined) stop(order, stray);
	}
}

/** The rows of each order, in the order of their first; none if rows are not grouped. */
export function groupRows(first: ItemInput): Group[] {
	const column = first.option('groupBy', readText);
	if (!column) return [];
	const { rows } = first.run;
	const reason = missingColumn(
		rows.filter((row) => !isEmptyRow(row)),
		column,
	);
	if (reason) throw new InputError([`Group Rows By: ${reason}`]);

	const groups = new Map<string | number, Group>();
	rows.forEach((row, index) => {
		if (isEmptyRow(row)) return;
		const name = readText(unwrapped(cellOf(row, column), first.settings));
		// A row without a usable value stands alone, to be refused when it is read.
		const key =
			name instanceof Refusal || name === ''
				? index
				: first.run.behaviours.groupsLoosely
					? plainWords(name)
					: name;
		if (!groups.get(key)?.items.push(index)) groups.set(key, { items: [index] });
	});
	const strays = [...groups.keys()].filter((key) => typeof key === 'number');
	if (strays.length > 0)
		stopPossibleOwners(
			first,
			[...groups].flatMap(([key, group]) => (typeof key === 'string' ? group : [])),
			strays,
			column,
		);
	return [...groups.values()];
}
