import { DateTime } from 'luxon';
import { addDays, type Day, DAY_MS, dayAt } from './calendar';
import { quote, type Reader, Refusal, type Settings } from './reader';

const MAX_LENGTH = 100;
const SPREADSHEET_EPOCH = '1899-12-30';
const MONTH_LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt'];
const TIME =
	/(?:t|,? (?:at )?)([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)? ?([ap]m)? ?(z|(?:gmt|utc)?[+-]\d{2}(?::?\d{2})?|gmt|utc)?(?: ?\(.*\))?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;

type Parts = [year: number, month: number, day: number];

let monthNames: Map<string, number> | undefined;

function monthNamed(name: string): number | undefined {
	monthNames ??= new Map([
		['sept', 9],
		...MONTH_LANGUAGES.flatMap((language) =>
			(['long', 'short'] as const).flatMap((month) => {
				const format = new Intl.DateTimeFormat(language, { month, timeZone: 'UTC' });
				return Array.from({ length: 12 }, (_, index): [string, number] => [
					format.format(Date.UTC(2000, index)).toLowerCase().replace('.', ''),
					index + 1,
				]);
			}),
		),
	]);
	return monthNames.get(name);
}

const fullYear = (year: string): number => Number(year) + (year.length === 2 ? 2000 : 0);

function numericParts(
	input: unknown,
	match: RegExpExecArray,
	{ dateFormat }: Settings,
): Parts | Refusal {
	const [, firstText, separator, secondText, year] = match;
	const [first, second] = [Number(firstText), Number(secondText)];
	const evident = first > 12 ? 'dayFirst' : second > 12 ? 'monthFirst' : undefined;
	if (dateFormat && evident && evident !== dateFormat) {
		// The other dates from this source would be misread without a word.
		return new Refusal(
			`${quote(input)} contradicts the Date Format in Options. Correct the date or the option.`,
		);
	}
	if (!dateFormat && year.length === 2) {
		return new Refusal(
			`${quote(input)} has a two-digit year. Write all four digits, or set Date Format in Options.`,
		);
	}
	const order =
		dateFormat ?? evident ?? (separator === '.' || first === second ? 'dayFirst' : undefined);
	if (!order)
		return new Refusal(
			`${quote(input)} could have the day or month first. Set Date Format in Options.`,
		);
	return order === 'dayFirst' ? [fullYear(year), second, first] : [fullYear(year), first, second];
}

function calendarParts(
	input: unknown,
	text: string,
	settings: Settings,
): Parts | Refusal | undefined {
	const yearFirst =
		/^(\d{4})[-/.年] ?(\d{1,2})[-/.月] ?(\d{1,2})[.日]?$/.exec(text) ??
		/^(\d{4})(\d{2})(\d{2})$/.exec(text);
	if (yearFirst) return [Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3])];

	const numeric = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d{2})$/.exec(text);
	if (numeric) return numericParts(input, numeric, settings);

	const words = text
		.replace(/(\d)(st|nd|rd|th|er)\b/, '$1')
		.replace(/ (of|de) /g, ' ')
		.split(/[ ,./-]+/);
	if (words.length !== 3 || !/^(\d{4}|\d{2})$/.test(words[2])) return undefined;
	const [day, name] = /^\d/.test(words[0]) ? words : [words[1], words[0]];
	const month = monthNamed(name);
	return month && /^\d{1,2}$/.test(day) ? [fullYear(words[2]), month, Number(day)] : undefined;
}

/** Exactly midnight UTC is how CRMs store a plain date; any other instant falls on a local day. */
function dayOfInstant(epochMs: number, timezone: string): Day {
	return dayAt(epochMs, epochMs % DAY_MS === 0 ? 'utc' : timezone);
}

/** As with an instant, a time written as midnight is a plain date, whatever its offset. */
function dayAtTime(day: Day, time: RegExpExecArray, timezone: string): Day {
	const [, hourText, minute, second = '0', fraction = '0', half, zone] = time;
	const hour = half ? (Number(hourText) % 12) + (half === 'pm' ? 12 : 0) : Number(hourText);
	const seconds = (hour * 60 + Number(minute)) * 60 + Number(`${second}.${fraction}`);
	if (!zone || seconds === 0) return day;
	const [, sign = '+', hours = '0', minutes = '0'] = /([+-])(\d{2}):?(\d{2})?/.exec(zone) ?? [];
	const offset = Number(`${sign}60`) * (Number(hours) * 60 + Number(minutes));
	return dayAt(Date.parse(day) + (seconds - offset) * 1000, timezone);
}

function dayOfNumber(value: number, timezone: string): Day | undefined {
	// The three ranges cover about 1973 to 2100 each, and cannot be taken for one another.
	if (value >= 26_000 && value < 73_100) return addDays(SPREADSHEET_EPOCH, Math.floor(value));
	if (value >= 1e8 && value < 4.2e9) return dayOfInstant(value * 1000, timezone);
	if (value >= 1e11 && value < 4.2e12) return dayOfInstant(value, timezone);
	return undefined;
}

function dayOfText(input: unknown, text: string, settings: Settings): Day | Refusal | undefined {
	// As Xero and other .NET programs write an instant. The offset adds nothing to it.
	const dotNet = /^\\?\/date\((\d{11,13})(?:[+-]\d{4})?\)\\?\/$/.exec(text);
	if (dotNet) return dayOfInstant(Number(dotNet[1]), settings.timezone);
	if (/^\d+(\.\d+)?$/.test(text) && !/^\d{8}$/.test(text))
		return dayOfNumber(Number(text), settings.timezone);
	const time = TIME.exec(text);
	const parts = calendarParts(input, text.slice(0, time?.index).replace(WEEKDAY, ''), settings);
	if (parts === undefined || parts instanceof Refusal) return parts;
	const day = DateTime.utc(...parts).toISODate();
	if (day === null)
		return new Refusal(`${quote(input)}: there is no such day. Check the day and the month.`);
	return time ? dayAtTime(day, time, settings.timezone) : day;
}

function asText(input: unknown): string | undefined {
	if (typeof input === 'string') return input;
	if (typeof input === 'number') return String(input);
	// A Date or a Luxon DateTime, which may come from another realm or another copy of Luxon.
	const json: unknown = (input as { toJSON?: () => unknown } | null)?.toJSON?.();
	return typeof json === 'string' ? json : undefined;
}

export const readDay: Reader<Day> = (input, settings) => {
	const text = asText(input)?.trim().toLowerCase().replace(/\s+/g, ' ');
	const day = text && text.length <= MAX_LENGTH ? dayOfText(input, text, settings) : undefined;
	if (day instanceof Refusal || (day !== undefined && day >= '1970' && day < '2200')) return day;
	return new Refusal(`${quote(input)} is not a date. Enter one such as 2031-03-04.`);
};
