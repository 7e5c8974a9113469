import { filterPaced, mapPaced } from '../../pace';
import { cellOf, isEmptyRow, missingColumn } from '../columns';
import type { Fields } from '../json';
import { Refusal } from '../reader';
import { HEADER_WITHIN, headerFault, likeliestHeader } from './header';
import { cellsByKey, sampleOfItems } from './sample';
import { type Table, type TableRow, textOfCells } from './table';

class RowOfItem implements TableRow {
	constructor(
		readonly item: number,
		readonly cells: unknown[],
		private readonly fields: Fields,
	) {}

	get text(): string {
		return textOfCells(Object.values(this.fields));
	}
}

async function rowsFrom(
	items: Fields[],
	start: number,
	pick: (item: Fields) => unknown[],
): Promise<TableRow[]> {
	return await mapPaced(items.entries(), ([item, fields]) =>
		item < start || isEmptyRow(fields) ? undefined : new RowOfItem(item, pick(fields), fields),
	);
}

/**
 * The rows in n8n's items, whose fields are the columns, or else whose values below a title are.
 * `mayBeAbsent` are the names of columns that a sheet leaves out when they are empty in every row.
 */
async function rowsOfItems(
	items: Fields[],
	names: string[],
	mayBeAbsent: string[],
): Promise<TableRow[] | Refusal> {
	const filled = await filterPaced(items, (item) => !isEmptyRow(item));
	const fault = names
		.filter((name) => !mayBeAbsent.includes(name))
		.map((name) => missingColumn(filled, name))
		.find(Boolean);
	if (!fault) return await rowsFrom(items, 0, (item) => names.map((name) => cellOf(item, name)));

	const keyed = items.map(cellsByKey);
	const header = likeliestHeader(keyed.slice(0, HEADER_WITHIN).map(Object.values), { names });
	const hasTitle =
		header &&
		(header.found > 0 ||
			(header.cells.length > 1 &&
				Object.keys(keyed[header.index]).some((key) => key.startsWith('__EMPTY'))));
	if (!hasTitle) return new Refusal(`cannot be read: ${fault}`);
	const keys = Object.keys(keyed[header.index]);
	return (
		headerFault(header, names) ??
		(await rowsFrom(keyed, header.index + 1, (item) =>
			header.places.map(([place]) => item[keys[place]]),
		))
	);
}

export const tableOfItems = (items: Fields[], mayBeAbsent: string[] = []): Table => ({
	sample: (wish) => sampleOfItems(items, wish),
	rows: async ({ names }) => await rowsOfItems(items, names, mayBeAbsent),
});
