// What one value proves about how its whole column is written.
import { parseNumeral } from '../numeral';
import { Refusal, type Settings } from '../reader';

const textIn = (value: unknown): string =>
	typeof value === 'string' && value.length < 100 ? value : '';

export function numberFormatOf(value: unknown): Settings['numberFormat'] {
	const marks = /\d[\d.,' ]*\d/.exec(textIn(value))?.[0].match(/[.,]/g);
	if (!marks) return undefined;
	const numeral = parseNumeral(value);
	if (numeral instanceof Refusal || numeral.rival) return undefined;
	// A mark that repeats groups thousands; otherwise the last one is the decimal mark.
	const isGrouping = marks.length > 1 && new Set(marks).size === 1;
	return (marks.at(-1) === '.') === isGrouping ? '1.234,56' : '1,234.56';
}

export function dateFormatOf(value: unknown): Settings['dateFormat'] {
	const [, first, second] = /^\s*(\d\d?)[-/.] ?(\d\d?)[-/.] ?\d{2}/.exec(textIn(value)) ?? [];
	return Number(first) > 12 ? 'dayFirst' : Number(second) > 12 ? 'monthFirst' : undefined;
}
