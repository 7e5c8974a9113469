import { textAt } from '../json';
import type { Refusal } from '../reader';
import type { HeaderWish } from './header';

/** A row below a table's header. */
export interface TableRow {
	/** The input item that it is, or whose file holds it. */
	item: number;
	/** Where it starts in its file. */
	line?: number;
	/** The cells of the wanted columns, in the order in which they were asked for. */
	cells: unknown[];
	/** Every filled cell, with a tab between each two. */
	text: string;
	/** How many cells it has more, or fewer, than the header. */
	surplus?: number;
}

/** A text file, one sheet of a workbook, or a node's items. */
export interface Table {
	sheet?: string;
	sample(wish: HeaderWish): Sample;
	/** The cells of the columns that the wish names. */
	rows(wish: HeaderWish): Promise<TableRow[] | Refusal>;
}

export function textOfCells(cells: unknown[]): string {
	return cells.flatMap((cell) => textAt(cell)?.trim() || []).join('\t');
}

/** For messages. */
export function placeOf({ item, line }: Pick<TableRow, 'item' | 'line'>): string {
	return line ? `Line ${line}${item > 0 ? ` of item ${item}'s file` : ''}` : `Item ${item}`;
}

export interface Sample {
	sheet?: string;
	/** What stands above the header. */
	title: string;
	header: string[];
	/** Spread evenly over the table. */
	rows: unknown[][];
}
