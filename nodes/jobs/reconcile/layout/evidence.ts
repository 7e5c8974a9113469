// What a sample's values say of its columns, beside PayPal's invoices.
import { InputError, labelOf } from '../../../invoice/input/problems';
import type { Invoice } from '../../../invoice/model';
import { sum } from '../../../invoice/money';
import { MAX_KEY_LENGTH } from '../../../invoice/stored/tag';
import { addTo } from '../../../pace';
import { currenciesWritten } from '../../../reading/amounts';
import { amountWithExponent } from '../../../reading/exponents';
import { textAt } from '../../../reading/json';
import { parseNumeral } from '../../../reading/numeral';
import { isBlank, quote, Refusal } from '../../../reading/reader';
import { namesOfColumns } from '../../../reading/tables/header';
import type { Sample } from '../../../reading/tables/table';
import type { Big } from '../../../vendor';
import type { Column, MatcherFor } from '../model';
import { type Heading, headingOf } from './vocabulary';

export interface Candidate {
	name: string;
	heading?: Heading;
	cells: unknown[];
	texts: string[];
}

/** A column's amounts, row by row. */
export type Figures = Array<Big | undefined>;

export function candidatesIn({ header, rows }: Sample): Candidate[] {
	return header.flatMap((name, place) => {
		const cells = rows.map((row) => row[place]);
		const texts = cells.map((cell) => textAt(Array.isArray(cell) ? cell[0] : cell)?.trim() ?? '');
		return name ? { name, heading: headingOf(name), cells, texts } : [];
	});
}

const figures = new WeakMap<Candidate, Figures>();

export function figuresIn(column: Candidate): Figures {
	if (figures.has(column)) return figures.get(column) ?? [];
	const read = column.cells.map((cell) => {
		const expanded = amountWithExponent(cell);
		if (expanded) return expanded instanceof Refusal ? undefined : expanded;
		const numeral = parseNumeral(cell);
		return numeral instanceof Refusal || (numeral.mark && !currenciesWritten(cell)?.length)
			? undefined
			: numeral.value;
	});
	figures.set(column, read);
	return read;
}

/** The share of a column's filled cells for which this holds; 1 if none is filled. */
export function shareOf(column: Candidate, holds: (text: string, row: number) => boolean): number {
	const filled = [...column.texts.entries()].filter(([, text]) => /[\p{L}\d✓✔☑✅+]/u.test(text));
	return filled.length === 0
		? 1
		: filled.filter(([row, text]) => holds(text, row)).length / filled.length;
}

export const isEmptyColumn = ({ cells }: Candidate): boolean => cells.every(isBlank);
export const holdsAmounts = (column: Candidate): boolean =>
	shareOf(column, (_, row) => figuresIn(column)[row] !== undefined) >= 0.5;

/** The sample's rows by the invoice that this column names. */
export function rowsByInvoice(column: Candidate, matcherFor: MatcherFor): Map<Invoice, number[]> {
	const names = column.texts.map((text) => (text.length <= MAX_KEY_LENGTH ? text : ''));
	const match = matcherFor(names.filter(Boolean));
	const rows = new Map<Invoice, number[]>();
	names.forEach((name, row) => {
		const [invoice] = name ? match(name) : [];
		if (invoice) addTo(rows, invoice, row);
	});
	return rows;
}

/** How many of these invoices have their total among these amounts, in one row or in the sum of their rows. */
export function agreement(matched: Map<Invoice, number[]>, amounts: Figures): number {
	return [...matched].filter(([{ total }, rows]) => {
		const own = rows.flatMap((row) => amounts[row] ?? []);
		return (
			total !== null &&
			own.length > 0 &&
			[...own, sum(own)].some((amount) => amount.abs().eq(total))
		);
	}).length;
}

export const added = (a: Figures, b: Figures): Figures =>
	a.map((amount, row) => amount?.plus(b[row] ?? 0));

/** Without those that only repeat an earlier column. */
export function distinct(columns: Candidate[]): Candidate[] {
	const seen = new Set<string>();
	return columns.filter(({ texts }) => seen.size < seen.add(texts.join('\t')).size);
}

/** The question to the user where nothing decides. */
export function whichColumn(
	role: Column,
	what: string,
	rivals: Candidate[],
	all: Candidate[],
): InputError {
	const names = (columns: Candidate[]): string[] => columns.map(({ name }) => name);
	const reason =
		rivals.length > 1
			? `the columns ${names(rivals).map(quote).join(' and ')} could each hold ${what}, and would give different findings`
			: `no column is clearly the one that holds ${what}. The columns are ${namesOfColumns(names(all))}`;
	return new InputError([`${labelOf(role)}: ${reason}. Enter the name of the right one.`]);
}

/** The one that scores more than twice any other. */
export function clearWinner(
	columns: Candidate[],
	score: (column: Candidate) => number,
): Candidate | undefined {
	const [first, second] = columns
		.map((column) => ({ column, points: score(column) }))
		.sort((a, b) => b.points - a.points);
	return !second || first.points > 2 * second.points ? first?.column : undefined;
}
