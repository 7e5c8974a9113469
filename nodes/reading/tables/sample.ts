// Enough of a table to tell what its columns are.
import type { Fields } from '../json';
import { pathsIn, valueAt } from '../paths';
import { cellsOf, type Grid, headerOf, MAX_COLUMNS, unguarded } from './grid';
import { HEADER_WITHIN, type HeaderWish, likeliestHeader } from './header';
import { type Sample, textOfCells } from './table';

/** A wide table gets fewer rows, so that judging its columns takes no longer than a narrow one's. */
const MOST = { rows: 2000, cells: 16_000, characters: 250 };
const LEAST_ROWS = 20;

const short = (cell: unknown): unknown =>
	typeof cell === 'string' ? unguarded(cell.slice(0, MOST.characters)) : cell;

function spread<T>(rows: T[], width: number): T[] {
	const step = Math.ceil(
		rows.length / Math.max(LEAST_ROWS, Math.min(MOST.rows, MOST.cells / width)),
	);
	return rows.filter((_, index) => index % step === 0);
}

export function sampleOfGrid(grid: Grid, wish: HeaderWish): Sample {
	const { index = 0, cells = [] } = headerOf(grid, wish) ?? {};
	return {
		sheet: grid.sheet,
		title: [
			grid.sheet,
			...grid.rows.slice(0, Math.max(0, index)).map((row) => textOfCells(cellsOf(row))),
		].join('\n'),
		header: cells,
		rows: spread(grid.rows.slice(index + 1), cells.length).map((row) => cellsOf(row).map(short)),
	};
}

/** Items' fields are the columns, unless a title has taken their place and the header is among the values. */
export function sampleOfItems(items: Fields[], wish: HeaderWish): Sample {
	const keyed = items.map(cellsByKey);
	const sampled = spread(keyed, Object.keys(keyed[0] ?? {}).length);
	const paths = [
		...new Set([...keyed.slice(0, HEADER_WITHIN), ...sampled].flatMap((item) => pathsIn(item))),
	]
		.filter(Boolean)
		.slice(0, MAX_COLUMNS);
	const names = [
		...paths,
		...wish.names.filter(
			(name) => sampled.some((item) => valueAt(item, name) !== undefined) && !paths.includes(name),
		),
	];
	const rowOf = (item: Fields): unknown[] => names.map((name) => valueAt(item, name));
	const isHeaded = names.some((name) => !/^(\d+|__EMPTY.*)$/.test(name));
	const head = [
		isHeaded ? names.map((name) => (name.startsWith('__EMPTY') ? '' : name)) : [],
		...keyed.slice(0, HEADER_WITHIN - 1).map(rowOf),
	];
	const hasTitle = names.some((name) => /^(\d+|__EMPTY.*)$/.test(name));
	const { index = 0, cells = [] } = likeliestHeader(hasTitle ? head : head.slice(0, 1), wish) ?? {};
	return {
		title: head.slice(0, index).map(textOfCells).join('\n'),
		header: cells,
		rows: spread(keyed.slice(index), names.length).map(rowOf),
	};
}

/** Told that there is no header, Extract From File puts a row's cells under `row`. */
export function cellsByKey(item: Fields): Fields {
	const { row } = item;
	return typeof row === 'object' && row !== null ? { ...row } : item;
}
