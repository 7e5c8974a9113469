import { DateTime } from 'luxon';
import { PAYPAL_ZONE } from '../../../invoice/days';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const ZONES = new Map(
	Object.entries({
		z: 0,
		gmt: 0,
		utc: 0,
		pst: -8,
		pdt: -7,
		mst: -7,
		mdt: -6,
		cst: -6,
		cdt: -5,
		est: -5,
		edt: -4,
		bst: 1,
		cet: 1,
		cest: 2,
	}),
);
const TIME = /(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?(?: ?([ap])m\b)?/;
// In a form, a plus sign that nobody escaped arrives as a space.
const OFFSET = /(?:(?:gmt|utc) ?([+-]?)|([+-]))(\d\d):?(\d\d)$/;
const WEEKDAY = /\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*/;

function zoneOf(offset: RegExpExecArray | null, words: string[]): string | undefined {
	if (offset) return `UTC${offset[1] || offset[2] || '+'}${offset[3]}:${offset[4]}`;
	if (words.length === 0 || words[0] === 'pt') return PAYPAL_ZONE;
	const hours = ZONES.get(words[0]);
	return hours === undefined ? undefined : `UTC${hours < 0 ? '' : '+'}${hours}`;
}

/** An IPN's date with its parts in any order. Null if it does not fix an instant. */
export function ipnInstant(written = ''): string | null {
	const text = written
		.slice(0, 100)
		.toLowerCase()
		.replace(/\(.*\)/, '')
		.replace(WEEKDAY, '')
		.trim();
	const time = TIME.exec(text);
	if (!time) return null;
	const offset = OFFSET.exec(text.slice(time.index + time[0].length));
	const rest = text
		.slice(0, text.length - (offset?.[0].length ?? 0))
		.replace(time[0], ' ')
		.replace(/(\d)(t|st|nd|rd|th)\b/, '$1');
	const words: string[] = rest.match(/[a-z]+/g) ?? [];
	const numbers: string[] = rest.match(/\d+/g) ?? [];
	const monthOf = (word: string): number => MONTHS.indexOf(word.slice(0, 3)) + 1;
	const named = words.map(monthOf).find(Boolean);
	// Without a month's name, only the order year, month, day is beyond doubt.
	const [year, month, day] = named
		? [numbers.find(({ length }) => length === 4), named, numbers.find(({ length }) => length < 3)]
		: numbers;
	const zone = zoneOf(
		offset,
		words.filter((word) => !monthOf(word)),
	);
	if (!zone || String(year).length !== 4 || !day) return null;
	const [, hour, minute, second = 0, half] = time;
	return DateTime.fromObject(
		{
			year: Number(year),
			month: Number(month),
			day: Number(day),
			hour: half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour),
			minute: Number(minute),
			second: Number(second),
		},
		{ zone },
	)
		.toUTC()
		.toISO();
}
