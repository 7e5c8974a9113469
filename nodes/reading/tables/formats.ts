// What one value proves about how its whole column is written.
import { forEachPaced } from '../../pace';
import { parseNumeral } from '../numeral';
import type { Settings } from '../reader';
import { Refusal } from '../reader';
import type { TableRow } from './table';

const textIn = (value: unknown): string =>
	typeof value === 'string' && value.length < 100 ? value : '';

function numberFormatOf(value: unknown): Settings['numberFormat'] {
	const marks = /\d[\d.,' ]*\d/.exec(textIn(value))?.[0].match(/[.,]/g);
	if (!marks) return undefined;
	const numeral = parseNumeral(value);
	if (numeral instanceof Refusal || numeral.rival) return undefined;
	// A mark that repeats groups thousands; otherwise the last one is the decimal mark.
	const isGrouping = marks.length > 1 && new Set(marks).size === 1;
	return (marks.at(-1) === '.') === isGrouping ? '1.234,56' : '1,234.56';
}

function dateFormatOf(value: unknown): Settings['dateFormat'] {
	const [, first, second] = /^\s*(\d\d?)[-/.] ?(\d\d?)[-/.] ?\d{2}/.exec(textIn(value)) ?? [];
	return Number(first) > 12 ? 'dayFirst' : Number(second) > 12 ? 'monthFirst' : undefined;
}

type CellsOf = (row: TableRow) => unknown[];

/** All that a column's cells prove. More than one thing means that they contradict each other. */
export async function provenBy<T>(
	rows: TableRow[],
	cellsOf: CellsOf,
	proves: (cell: unknown) => T | undefined,
): Promise<T[]> {
	const seen = new Set<T | undefined>();
	await forEachPaced(rows, (row) => cellsOf(row).forEach((cell) => seen.add(proves(cell))));
	return [...seen].filter((each) => each !== undefined);
}

export const numberFormatsIn = async (
	rows: TableRow[],
	cellsOf: CellsOf,
): Promise<Array<Settings['numberFormat']>> => await provenBy(rows, cellsOf, numberFormatOf);

export const dateFormatsIn = async (
	rows: TableRow[],
	cellsOf: CellsOf,
): Promise<Array<Settings['dateFormat']>> => await provenBy(rows, cellsOf, dateFormatOf);
