import { textAt } from '../json';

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

export function textOfCells(cells: unknown[]): string {
	return cells.flatMap((cell) => textAt(cell)?.trim() || []).join('\t');
}

/** For messages. */
export function placeOf({ item, line }: Pick<TableRow, 'item' | 'line'>): string {
	return line ? `Line ${line}${item > 0 ? ` of item ${item}'s file` : ''}` : `Item ${item}`;
}
