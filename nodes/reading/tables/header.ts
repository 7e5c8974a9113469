import { textAt } from '../json';
import { quote, Refusal } from '../reader';
import { squash } from '../texts';

/** No report has more lines of title than this. */
export const HEADER_WITHIN = 100;
const MAX_COLUMNS_NAMED = 40;
const USUAL_NAME_WEIGHT = 1000;
const MOST_CELLS_JUDGED = 60;
const MAX_NAME_LENGTH = 300;

/** A column without a name of its own is called by its position. */
export const POSITION = /^(?:column |#)?([1-9]\d{0,2})$/i;
export const positionName = (place: number): string => `Column ${place + 1}`;

/** The places of a column's name among these cells. An exact spelling outranks a loose one. */
function placesOf(name: string, cells: string[], squashed: string[]): number[] {
	const where = (among: string[], wanted: string): number[] =>
		among.includes(wanted) ? [...among.keys()].filter((place) => among[place] === wanted) : [];
	const exact = where(cells, name);
	const named = exact.length > 0 || squash(name) === '' ? exact : where(squashed, squash(name));
	const position = Number(POSITION.exec(name)?.[1]);
	return named.length === 0 && position <= cells.length ? [position - 1] : named;
}

export interface Header {
	/** Which of the rows it is. */
	index: number;
	cells: string[];
	/** For each wanted name, every place that has it. */
	places: number[][];
	/** How many of the wanted names it has. */
	found: number;
	/** How much it looks like a header otherwise. */
	likeness: number;
}

/** What a header is known by. */
export interface HeaderWish {
	/** The names that it must hold. */
	names: string[];
	/** Set where columns are to be found: whether a cell is a usual name for one. */
	isUsual?: (cell: string) => boolean;
	/** Set for a file whose first row is already data. */
	hasNoHeader?: boolean;
}

/** One usual name proves little, as "Invoice" or "Total" may stand in any row. */
function likenessOf(cells: string[], { isUsual }: HeaderWish): number {
	if (!isUsual) return cells.filter(Boolean).length;
	const first = cells.slice(0, MOST_CELLS_JUDGED);
	const usual = first.filter(isUsual).length;
	const words = first.filter(
		(cell) => /^[^\d\p{L}]*\p{L}/u.test(cell) && !/[;\t|]/.test(cell),
	).length;
	const likeness = (usual > 1 ? usual * USUAL_NAME_WEIGHT : 0) + words;
	// A row of data may have more words than its header, but no header has an amount for a name.
	return first.some((cell) => /^[-\p{Sc}]*[\d.,' ]*\d[.,]\d\d$/u.test(cell))
		? likeness / USUAL_NAME_WEIGHT ** 2
		: likeness;
}

/** Orders the likeliest header first: by the names that it holds, then by its other cells. */
export function byLikeness(a: Header, b: Header): number {
	return b.found - a.found || b.likeness - a.likeness;
}

/** The row that holds most of these names. */
export function likeliestHeader(rows: unknown[][], wish: HeaderWish): Header | undefined {
	if (wish.hasNoHeader) {
		const numbered = Array.from(
			{ length: Math.max(0, ...rows.map(({ length }) => length)) },
			(_, place) => positionName(place),
		);
		return { ...likeliestHeader([numbered], { names: wish.names })!, index: -1 };
	}
	return rows
		.slice(0, HEADER_WITHIN)
		.map((row, index) => {
			const cells = row.map(
				(cell) => textAt(cell)?.slice(0, MAX_NAME_LENGTH).trim().normalize() ?? '',
			);
			const squashed = wish.names.length > 0 ? cells.map(squash) : [];
			const places = wish.names.map((name) => placesOf(name.normalize(), cells, squashed));
			return {
				index,
				cells,
				places,
				// Any row has a third cell, so a position says nothing about which row is the header.
				found: places.filter(
					({ length }, at) =>
						length > 0 && (!POSITION.test(wish.names[at]) || cells.includes(wish.names[at])),
				).length,
				likeness: likenessOf(cells, wish),
			};
		})
		.sort(byLikeness)[0];
}

export const namesOfColumns = (cells: string[]): string =>
	cells.filter(Boolean).slice(0, MAX_COLUMNS_NAMED).map(quote).join(', ');

/** Why this row will not do as the header, if it will not. */
export function headerFault({ cells, places }: Header, names: string[]): Refusal | undefined {
	const absent = names.filter((_, index) => places[index].length === 0);
	if (absent.length > 0) {
		return new Refusal(
			`has no column ${absent.map(quote).join(' or ')}; its columns are ${namesOfColumns(cells)}. Enter the names as they stand in the header.`,
		);
	}
	const twice = names.find((_, index) => places[index].length > 1);
	return twice
		? new Refusal(
				`has several columns named ${quote(twice)}. Rename or remove all but the right one.`,
			)
		: undefined;
}
