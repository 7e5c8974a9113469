import { Big } from '../../vendor';
import { addDays, type Day } from '../calendar';
import { isBlank, quote, Refusal } from '../reader';
import {
	cellsOf,
	MAX_COLUMNS,
	MAX_ROW_LENGTH,
	packRow,
	tooWide,
	type Cell,
	type FileBudget,
	type GridRow,
} from '../tables/grid';
import { attribute, plainText, readTags } from '../xmlTags';
import { damaged } from '../zip';
import type { NumberStyle } from './styles';

/** What a sheet's cells refer to. */
export interface SheetContext {
	strings: string[];
	styles: NumberStyle[];
	/** The day that a date's number counts from. */
	epoch: Day;
	budget: FileBudget;
}

const LAST_COLUMN = 16_384;
/** Columns further right are moved up behind these, so that one far cell does not make every row long. */
const NEAR_COLUMNS = 256;
const LAST_DAY = 2_958_465;

const [addressIn, typeIn, styleIn, rangeIn] = ['r', 't', 's', 'ref'].map(attribute);

function columnOf(address: string): number {
	let column = 0;
	for (let at = 0; address.charCodeAt(at) >= 65; at++)
		column = column * 26 + (address.charCodeAt(at) & 31);
	return column - 1;
}

function numberCell(value: number, style: NumberStyle, epoch: Day): Cell {
	if (!Number.isFinite(value)) throw damaged();
	if (style === 'date' && value >= 0 && value <= LAST_DAY) return addDays(epoch, Math.floor(value));
	// A formula's result counts as it is shown, as it would in the same sheet saved as text.
	return typeof style === 'number' && !Number.isInteger(value)
		? new Big(value).prec(15).round(style).toNumber()
		: value;
}

function cellOfTag(
	attributes: string,
	value: string | undefined,
	hasFormula: boolean,
	{ strings, styles, epoch }: SheetContext,
): Cell {
	const type = typeIn(attributes);
	if (value === undefined || (value === '' && type !== 'str'))
		return hasFormula
			? new Refusal(
					`the cell ${addressIn(attributes) ?? ''} is a formula with no saved value. Open the workbook in a spreadsheet program, and save it again.`,
				)
			: '';
	switch (type) {
		case 's':
			if (!(value in strings)) throw damaged();
			return strings[Number(value)];
		case 'b':
			return String(value === '1' || value === 'true');
		case 'e':
			return new Refusal(
				`the cell ${addressIn(attributes) ?? ''} shows the error ${quote(value)}. Mend its formula.`,
			);
		case 'd':
			return value.slice(0, 10);
		case 'str':
		case 'inlineStr':
			return plainText(value);
		default:
			return numberCell(Number(value), styles[Number(styleIn(attributes) ?? 0)], epoch);
	}
}

/** Cells merged down a column hold their value in each row. */
function fillDown(rows: GridRow[], range: string, budget: FileBudget): void {
	const [, first, top, bottom] = /^([A-Z]+)(\d+):[A-Z]+(\d+)$/i.exec(range) ?? [];
	if (!first || top === bottom) return;
	let [low, high] = [0, rows.length];
	while (low < high) {
		const middle = (low + high) >> 1;
		if (rows[middle].line < Number(top)) low = middle + 1;
		else high = middle;
	}
	if (rows[low]?.line !== Number(top) || columnOf(first) >= NEAR_COLUMNS) return;
	const value = cellsOf(rows[low])[columnOf(first)];
	budget.spend(1 + (rows[low].packed.length >> 4));
	for (let index = low + 1; value && rows[index]?.line <= Number(bottom); index++) {
		const packed = packRow(Object.assign(cellsOf(rows[index]), { [columnOf(first)]: value }));
		budget.spend(Math.max(1 + (packed.length >> 4), packed.length - rows[index].packed.length));
		rows[index].packed = packed;
	}
}

export async function rowsOfSheet(
	chunks: AsyncIterable<string>,
	context: SheetContext,
): Promise<GridRow[]> {
	const rows: GridRow[] = [];
	let cells: Cell[] = [];
	const far = new Map<number, number>();
	// Some writers leave out the addresses, which then count on.
	let [line, column, length] = [0, -1, 0];
	let [attributesOfCell, hasFormula, isPhonetic] = ['', false, false];
	let value: string | undefined;
	await readTags(chunks, {
		open(name, attributes, text) {
			if (name === 'c') {
				const address = addressIn(attributes);
				column = address ? columnOf(address) : column + 1;
				[attributesOfCell, value, hasFormula] = [attributes, undefined, false];
			} else if (name === 'v') value ??= text;
			else if (name === 'is') value = undefined;
			else if (name === 't' && !isPhonetic) value = (value ?? '') + text;
			else if (name === 'f') hasFormula = true;
			else if (name === 'rPh') isPhonetic = true;
			else if (name === 'row')
				[line, column, length, cells] = [Number(addressIn(attributes) ?? line + 1), -1, 0, []];
			else if (name === 'mergeCell') fillDown(rows, rangeIn(attributes) ?? '', context.budget);
		},
		close(name) {
			if (name === 'c') {
				const cell = cellOfTag(attributesOfCell, value, hasFormula, context);
				if (isBlank(cell)) return;
				length += typeof cell === 'string' ? cell.length : 1;
				if (column < 0 || column >= LAST_COLUMN || length > MAX_ROW_LENGTH) throw damaged();
				if (column >= NEAR_COLUMNS && !far.has(column)) far.set(column, NEAR_COLUMNS + far.size);
				if (NEAR_COLUMNS + far.size > MAX_COLUMNS) throw tooWide();
				cells[far.get(column) ?? column] = cell;
			} else if (name === 'rPh') isPhonetic = false;
			else if (name === 'row' && cells.length > 0) {
				const packed = packRow(cells);
				context.budget.spend(packed.length, 1);
				rows.push({ line, packed });
				cells = [];
			}
		},
	});
	return rows;
}
