import { createHash } from 'node:crypto';
import { DAY_MS } from '../../reading/calendar';
import { isRecord } from '../../reading/json';

/** PayPal resends for four days. */
const DAYS_KEPT = 7;
const MAX_EVENTS = 50_000;
const MARK_LENGTH = 12;

/** Day number since 1970 → the marks of that day's events, each followed by a space. */
export type StoredEvents = Record<string, string>;

/** 72 bits: two of a week's events never share one. */
function markOf(eventId: string): string {
	return `${createHash('sha256').update(eventId).digest('base64url').slice(0, MARK_LENGTH)} `;
}

/** The events that have started the workflow lately. Immutable, in the form kept in static data. */
export class SeenEvents {
	constructor(readonly days: StoredEvents = {}) {}

	has(eventId: string): boolean {
		const mark = markOf(eventId);
		return Object.values(this.days).some((marks) => marks.includes(mark));
	}

	mergedWith(stored: unknown): SeenEvents {
		const days = { ...this.days };
		for (const [day, marks] of Object.entries(isRecord(stored) ? stored : {})) {
			const own = days[day] ?? '';
			if (typeof marks !== 'string' || own.startsWith(marks)) continue;
			days[day] = [...new Set((own + marks).match(/\S+ /g))].join('');
		}
		return new SeenEvents(days);
	}

	/** With this event, and without those too old or too many to keep. */
	with(eventId: string): SeenEvents {
		const today = Math.floor(Date.now() / DAY_MS);
		const all: StoredEvents = { ...this.days, [today]: (this.days[today] ?? '') + markOf(eventId) };
		const days: StoredEvents = {};
		let room = MAX_EVENTS * (MARK_LENGTH + 1);
		for (const [day, marks] of Object.entries(all).reverse()) {
			if (room === 0 || Number(day) < today - DAYS_KEPT) break;
			days[day] = marks.slice(-room);
			room -= days[day].length;
		}
		return new SeenEvents(days);
	}
}
