import { textAt } from '../json';
import { quote, Refusal } from '../reader';
import { squash } from '../texts';

/** No report has more lines of title than this. */
export const HEADER_WITHIN = 100;
const MAX_COLUMNS_NAMED = 40;

/** The places of a column's name among these cells. An exact spelling outranks a loose one. */
function placesOf(name: string, cells: string[]): number[] {
	const where = (isIt: (cell: string) => boolean): number[] =>
		cells.flatMap((cell, place) => (isIt(cell) ? [place] : []));
	const exact = where((cell) => cell === name);
	return exact.length > 0 || squash(name) === ''
		? exact
		: where((cell) => squash(cell) === squash(name));
}

export interface Header {
	/** Which of the rows it is. */
	index: number;
	cells: string[];
	/** For each wanted name, every place that has it. */
	places: number[][];
	/** How many of the wanted names it has. */
	found: number;
}

/** Orders the likeliest header first: by the names that it holds, then by its filled cells. */
export function byLikeness(a: Header, b: Header): number {
	return b.found - a.found || b.cells.filter(Boolean).length - a.cells.filter(Boolean).length;
}

/** The row that holds most of these names. */
export function likeliestHeader(rows: unknown[][], names: string[]): Header | undefined {
	return rows
		.slice(0, HEADER_WITHIN)
		.map((row, index) => {
			const cells = row.map((cell) => textAt(cell)?.trim().normalize() ?? '');
			const places = names.map((name) => placesOf(name.normalize(), cells));
			return { index, cells, places, found: places.filter(({ length }) => length > 0).length };
		})
		.sort(byLikeness)[0];
}

/** Why this row will not do as the header, if it will not. */
export function headerFault({ cells, places }: Header, names: string[]): Refusal | undefined {
	const absent = names.filter((_, index) => places[index].length === 0);
	if (absent.length > 0) {
		const columns = cells.filter(Boolean).slice(0, MAX_COLUMNS_NAMED).map(quote).join(', ');
		return new Refusal(
			`has no column ${absent.map(quote).join(' or ')}; its columns are ${columns}. Enter the names as they stand in the header.`,
		);
	}
	const twice = names.find((_, index) => places[index].length > 1);
	return twice
		? new Refusal(
				`has several columns named ${quote(twice)}. Rename or remove all but the right one.`,
			)
		: undefined;
}
