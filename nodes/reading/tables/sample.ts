// Enough of a table to tell what its columns are.
import type { Fields } from '../json';
import { pathsIn, valueAt } from '../paths';
import { cellsByKey } from './fromItems';
import { cellsOf, type Grid, headerOf, unguarded } from './grid';
import { HEADER_WITHIN, type HeaderWish, likeliestHeader } from './header';
import { textOfCells } from './table';

const MOST_ROWS = 2000;

export interface Sample {
	sheet?: string;
	/** What stands above the header. */
	title: string;
	header: string[];
	/** Spread evenly over the table. */
	rows: unknown[][];
}

function spread<T>(rows: T[]): T[] {
	const step = Math.ceil(rows.length / MOST_ROWS);
	return rows.filter((_, index) => index % step === 0);
}

export function sampleOfGrid(grid: Grid, wish: HeaderWish): Sample {
	const { index = 0, cells = [] } = headerOf(grid, wish) ?? {};
	return {
		sheet: grid.sheet,
		title: [grid.sheet, ...grid.rows.slice(0, index).map((row) => textOfCells(cellsOf(row)))].join(
			'\n',
		),
		header: cells,
		rows: spread(grid.rows.slice(index + 1)).map((row) => cellsOf(row).map(unguarded)),
	};
}

/** Items' fields are the columns, unless a title has taken their place and the header is among the values. */
export function sampleOfItems(items: Fields[], wish: HeaderWish): Sample {
	const keyed = items.map(cellsByKey);
	const sampled = spread(keyed);
	const paths = [
		...new Set([...keyed.slice(0, HEADER_WITHIN), ...sampled].flatMap((item) => pathsIn(item))),
	].filter(Boolean);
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
		rows: spread(keyed.slice(index)).map(rowOf),
	};
}
