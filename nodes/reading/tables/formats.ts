// What a column's own values prove about how all of them are written.
import { parseNumeral } from '../numeral';
import { Refusal, type Settings } from '../reader';

/** The one format that values show, if they show one and none shows the other. */
function agreed<T>(values: unknown[], shown: (text: string) => T | undefined): T | undefined {
	const formats = new Set(
		values.map((value) =>
			typeof value === 'string' && value.length < 100 ? shown(value) : undefined,
		),
	);
	formats.delete(undefined);
	return formats.size === 1 ? [...formats][0] : undefined;
}

export function numberFormatOf(values: unknown[]): Settings['numberFormat'] {
	return agreed(values, (text) => {
		const marks = /\d[\d.,' ]*\d/.exec(text)?.[0].match(/[.,]/g);
		if (!marks) return undefined;
		const numeral = parseNumeral(text);
		if (numeral instanceof Refusal || numeral.rival) return undefined;
		// A mark that repeats groups thousands; otherwise the last one is the decimal mark.
		const isGrouping = marks.length > 1 && new Set(marks).size === 1;
		return (marks.at(-1) === '.') === isGrouping ? '1.234,56' : '1,234.56';
	});
}

export function dateFormatOf(values: unknown[]): Settings['dateFormat'] {
	return agreed(values, (text) => {
		const [, first, second] = /^\s*(\d\d?)[-/.] ?(\d\d?)[-/.] ?\d{2}/.exec(text) ?? [];
		return Number(first) > 12 ? 'dayFirst' : Number(second) > 12 ? 'monthFirst' : undefined;
	});
}
