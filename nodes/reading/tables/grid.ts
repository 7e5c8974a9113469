// A file's cells before it is known which are wanted. A row is one string, in a fraction of an array's memory.
import { mapPaced } from '../../pace';
import { isBlank, Refusal } from '../reader';
import {
	type Header,
	HEADER_WITHIN,
	headerFault,
	type HeaderWish,
	likeliestHeader,
} from './header';
import { type TableRow, textOfCells } from './table';

export const MAX_FILE_MEGABYTES = 50;
/** A longer row is no ledger's, and its cells alone could fill the heap. */
export const MAX_ROW_LENGTH = 1_000_000;

/** With PayPal's 100,000 invoices, so many fit a heap of 512 MB. */
export const MAX_ROWS = 250_000;

export const MAX_COLUMNS = 1000;

const BETWEEN = '\x1f';
const NUMBER = '\x1e';
const UNREADABLE = '\x1d';
const MARKS = new RegExp(`[${BETWEEN}${NUMBER}${UNREADABLE}]`, 'g');

export type Cell = string | number | Refusal;

export interface GridRow {
	/** Where it starts in its file, or its number in its sheet. */
	line: number;
	packed: string;
}

/** A text file's or a sheet's filled rows. */
export interface Grid {
	sheet?: string;
	rows: GridRow[];
}

function packCell(cell: Cell | undefined = ''): string {
	if (typeof cell === 'string') return cell.replace(MARKS, '\x01');
	return typeof cell === 'number' ? NUMBER + cell : UNREADABLE + cell.reason.replace(MARKS, '');
}

export const packRow = (cells: Array<Cell | undefined>): string =>
	Array.from(cells, packCell).join(BETWEEN);

export function cellsOf({ packed }: Pick<GridRow, 'packed'>): Cell[] {
	return packed.split(BETWEEN).map((cell) => {
		if (cell.startsWith(NUMBER)) return Number(cell.slice(1));
		return cell.startsWith(UNREADABLE) ? new Refusal(cell.slice(1)) : cell;
	});
}

/** Ends the reading of a file, from however deep. */
export class UnreadableFile extends Error {}

export const tooWide = (): UnreadableFile =>
	new UnreadableFile(
		`has more than the limit of ${MAX_COLUMNS.toLocaleString('en')} columns. Export only the columns that are needed.`,
	);

/** Counts what is kept of one run's files, and stops at the limits within which that fits a small heap. */
export class FileBudget {
	private rows = 0;
	private characters = 0;

	constructor(private readonly mostRows = Infinity) {}

	spend(characters: number, rows = 0): void {
		if ((this.rows += rows) > this.mostRows + HEADER_WITHIN)
			throw new UnreadableFile(
				`has more than the limit of ${this.mostRows.toLocaleString('en')} rows. Export a shorter period.`,
			);
		if ((this.characters += characters) > MAX_FILE_MEGABYTES * 1e6 && this.mostRows < Infinity)
			throw new UnreadableFile(
				`holds more than the limit of ${MAX_FILE_MEGABYTES} MB of text. Export a shorter period, or fewer columns.`,
			);
	}
}

class RowOfGrid implements TableRow {
	constructor(
		readonly item: number,
		readonly line: number,
		readonly cells: unknown[],
		readonly surplus: number,
		private readonly packed: string,
	) {}

	get text(): string {
		return textOfCells(cellsOf({ packed: this.packed }));
	}
}

export const headerOf = ({ rows }: Grid, wish: HeaderWish): Header | undefined =>
	likeliestHeader(rows.slice(0, HEADER_WITHIN).map(cellsOf), wish);

/** Spreadsheets keep leading zeros by writing `="0151"` or `'0151`. */
export const unguarded = (cell: unknown): unknown =>
	typeof cell === 'string' ? cell.replace(/^="(.*)"$|^'(\d+)$/, '$1$2') : cell;

/** The rows below the header that holds these names. */
export async function rowsOfGrid(
	grid: Grid,
	wish: HeaderWish,
	item: number,
): Promise<TableRow[] | Refusal> {
	const header = headerOf(grid, wish);
	if (!header?.cells.some(Boolean))
		return new Refusal('has no header. Export it again, with the names of its columns.');
	const width = header.cells.length;
	return (
		headerFault(header, wish.names) ??
		(await mapPaced(grid.rows.slice(header.index + 1), (row) => {
			const cells = cellsOf(row);
			const filled = cells.findLastIndex((cell) => !isBlank(cell)) + 1;
			// A sheet's cells cannot slip into the next column, and it leaves out empty ones.
			const surplus =
				grid.sheet === undefined ? Math.max(filled, Math.min(cells.length, width)) - width : 0;
			return new RowOfGrid(
				item,
				row.line,
				header.places.map(([place]) => unguarded(cells[place])),
				surplus,
				row.packed,
			);
		}))
	);
}
