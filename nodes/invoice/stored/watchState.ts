// What a poll remembers. Users' workflows hold it, so a change to its format needs a migration.
import type { Day } from '../../reading/calendar';
import type { Decimal } from '../../reading/decimals';
import { countAt, nameFinder, textAt } from '../../reading/json';
import { Refusal } from '../../reading/reader';
import { type Status, STATUSES } from '../model';

const FORMAT = 1;
export const MAX_WATCHED = 20_000;

/** An invoice as it was last reported. */
export interface Watched {
	status: Status | null;
	/** Null if it was not read when stock was taken. */
	paid: Decimal | null;
	refunded: Decimal | null;
	dueDate: Day | null;
	/** The last step that it has reached: `NOT_DUE`, `DUE_SOON`, or a number of days overdue. */
	step: number;
	/** The day, in UTC, on which it was first seen or last changed. */
	changedOn: Day;
}

export interface WatchState {
	/** A hash of the account and the filter that it is good for. */
	scope: string;
	/** When the last poll that left nothing undone began. */
	since: number;
	invoices: Map<string, Watched>;
}

/** One string for all invoices: far smaller than JSON, and n8n need not watch 10,000 objects for changes. */
export interface StoredState {
	format: number;
	scope: string;
	since: string;
	invoices: string;
}

const short = (day: Day | null): string => day?.replaceAll('-', '') ?? '';
const long = (day: string): Day => day.replace(/^(\d{4})(\d\d)/, '$1-$2-');
const statusNamed = nameFinder(STATUSES);

export function packState({ scope, since, invoices }: WatchState): StoredState {
	const lines = Array.from(invoices, ([id, { status, paid, refunded, dueDate, step, changedOn }]) =>
		[id, status, paid, refunded, short(dueDate), step, short(changedOn)].join(','),
	);
	return { format: FORMAT, scope, since: new Date(since).toISOString(), invoices: lines.join(' ') };
}

function unpackLine(line: string): [string, Watched] {
	const [id, status, paid, refunded, dueDate, step, changedOn] = line.split(',');
	return [
		id,
		{
			status: statusNamed(status) ?? null,
			paid: paid || null,
			refunded: refunded || null,
			dueDate: long(dueDate) || null,
			step: Number(step),
			changedOn: long(changedOn),
		},
	];
}

/** Undefined if nothing is stored for this scope, so that stock must be taken. */
export function unpackState(stored: unknown, scope: string): WatchState | Refusal | undefined {
	if ((countAt(stored, 'format') ?? 0) > FORMAT)
		return new Refusal(
			'The trigger was last run by a newer version of this package. Install that version again, or replace the node with a new one.',
		);
	if (textAt(stored, 'scope') !== scope) return undefined;
	return {
		scope,
		since: Date.parse(textAt(stored, 'since') ?? ''),
		invoices: new Map(textAt(stored, 'invoices')?.split(' ').map(unpackLine)),
	};
}
