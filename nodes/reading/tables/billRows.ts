import { forEachPaced, mapPaced } from '../../pace';
import { textAt } from '../json';
import { isBlank, quote, Refusal } from '../reader';
import { squash } from '../texts';
import type { TableRow } from './table';

// A sheet's rows, sorted into bills. No bill may go out without one of its rows.

export interface BillRow {
	row: TableRow;
	/** Its cells in the columns that together name its bill. */
	names: string[];
	/** Why it must not be billed. */
	fault?: string;
}

const MOST_FAULTS = 200;

function faultOf(
	{ surplus = 0, cells }: TableRow,
	columns: string[],
	places: number[],
): string | undefined {
	if (surplus > 0)
		return 'has more cells than the header, as when a value holds the separator. Put such a value in quotation marks.';
	if (surplus < 0) return 'has fewer cells than the header. Add the cell that is missing.';
	const unreadable = cells.find((cell) => cell instanceof Refusal);
	const empty = places.find((place) => isBlank(cells[place]));
	return (
		unreadable?.reason ??
		(empty === undefined
			? undefined
			: `has nothing in the column ${quote(columns[empty])}. Fill it in.`)
	);
}

/** `places` are those of the naming columns among `columns`, the customer's first. */
export async function billRowsOf(
	rows: TableRow[],
	columns: string[],
	places: number[],
): Promise<BillRow[]> {
	const all = await mapPaced(rows, (row): BillRow => ({
		row,
		names: places.map((place) => textAt(row.cells[place])?.trim() ?? ''),
		fault: faultOf(row, columns, places),
	}));
	const faulty = all.filter(({ fault }) => fault);
	const sound = all.filter(({ fault }) => !fault);
	// A row that lacks its customer's cell has the next column's value there.
	const following = new Set(sound.map(({ row }) => row.cells[places[0] + 1]));
	const mayBelong = ({ row, names }: BillRow, bill: string[]): boolean =>
		row.surplus
			? squash(row.text).includes(squash(bill[0] ?? '')) ||
				!names[0] ||
				following.has(row.cells[places[0]])
			: names.every((name, index) => !name || squash(name) === squash(bill[index]));
	await forEachPaced(sound, (each) => {
		const other =
			faulty.length > MOST_FAULTS ? faulty[0] : faulty.find((one) => mayBelong(one, each.names));
		if (other)
			each.fault = `is held back, as line ${other.row.line} may belong to the same bill. Correct that line.`;
	});
	return all;
}
