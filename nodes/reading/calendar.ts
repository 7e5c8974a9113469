import { DateTime } from 'luxon';

/** A calendar day, `YYYY-MM-DD`. */
export type Day = string;

export const DAY_MS = 86_400_000;

export function dayAt(epochMs: number, zone: string): Day {
	return DateTime.fromMillis(epochMs, { zone }).toISODate() ?? '';
}

export function today(zone: string): Day {
	return dayAt(Date.now(), zone);
}

export function addDays(day: Day, days: number): Day {
	return new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);
}

export function daysBetween(from: Day, to: Day): number {
	return (Date.parse(to) - Date.parse(from)) / DAY_MS;
}

/** Sorts the earliest day first. */
export const byDay = (a: { day: Day }, b: { day: Day }): number =>
	Number(a.day > b.day) - Number(a.day < b.day);

/** A clock time on a day in a zone, as ISO 8601 with that zone's offset. */
export function instantOn(day: Day, time: string, zone: string): string {
	return DateTime.fromISO(`${day}T${time}`, { zone }).toISO({ suppressMilliseconds: true }) ?? '';
}
