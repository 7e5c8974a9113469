// What a poll remembers. Users' workflows hold it, so a change to its format needs a migration.
import type { Day } from '../../reading/calendar';
import type { Decimal } from '../../reading/decimals';
import { countAt, nameFinder, textAt } from '../../reading/json';
import { Refusal } from '../../reading/reader';
import { type Status, STATUSES, type Transaction } from '../model';
import { numberKey } from '../numbers';
import { shortHash } from './hash';

const FORMAT = 1;
export const MAX_WATCHED = 20_000;

/** An invoice as it was last reported. */
export interface Watched {
	status: Status | null;
	/** Null if it was not read when the snapshot was taken. */
	paid: Decimal | null;
	refunded: Decimal | null;
	dueDate: Day | null;
	/** The last step that it has reached: `NOT_DUE`, `DUE_SOON`, or a number of days overdue. */
	step: number;
	/** The day, in UTC, on which it was first seen or last changed. */
	changedOn: Day;
	/** The amounts of its recorded payments, which a person can remove, by a mark of each. Unset until it has been read. */
	recorded?: Record<string, Decimal>;
	/** The same of its recorded refunds. */
	recordedRefunds?: Record<string, Decimal>;
	/** Unset if that is not known. */
	isViewed?: boolean;
	/** How many polls in a row have not found it. */
	misses?: number;
}

/** A dispute as it was last reported. */
export interface WatchedDispute {
	updatedAt: string | null;
	/** Unset while it is open. */
	outcome?: string;
	/** Set while it is unreported, as no search has shown its invoice yet. */
	isUnplaced?: boolean;
}

export interface WatchState {
	/** A hash of the account and the filter that it is good for. */
	scope: string;
	/** When the last poll that left nothing undone began. */
	since: number;
	invoices: Map<string, Watched>;
	/** Set while disputes are watched. Nothing from before `from` is reported. */
	disputes?: { from: number; known: Map<string, WatchedDispute> };
}

/** One string for all invoices: far smaller than JSON, and n8n need not watch 10,000 objects for changes. */
export interface StoredState {
	format: number;
	scope: string;
	since: string;
	invoices: string;
	disputes?: { from: string; known: string };
}

const short = (day: Day | null): string => day?.replaceAll('-', '') ?? '';
const long = (day: string): Day => day.replace(/^(\d{4})(\d\d)/, '$1-$2-');
const statusNamed = nameFinder(STATUSES);
const packMarks = (marks: Record<string, Decimal> = {}): string =>
	Object.entries(marks)
		.map((entry) => entry.join(':'))
		.join('+');
const unpackMarks = (marks?: string): Record<string, Decimal> | undefined =>
	marks
		? Object.fromEntries(
				marks
					.split('+')
					.filter((mark) => mark !== '-')
					.map((mark) => mark.split(':') as [string, Decimal]),
			)
		: undefined;

/** The fields after `changedOn` are optional, and a release that does not know them passes over them. */
function packLine([id, watched]: [string, Watched]): string {
	const { status, paid, refunded, dueDate, step, changedOn, isViewed, misses, recordedRefunds } =
		watched;
	const viewed = isViewed === undefined ? '' : Number(isViewed);
	// A dash tells "has no recorded refund" from "has not been read".
	const refunds = recordedRefunds && Number(refunded) > 0 ? packMarks(recordedRefunds) || '-' : '';
	return [
		id,
		status,
		paid,
		refunded,
		short(dueDate),
		step,
		short(changedOn),
		viewed,
		packMarks(watched.recorded),
		misses,
		refunds,
	]
		.join(',')
		.replace(/,+$/, '');
}

export function packState({ scope, since, invoices, disputes }: WatchState): StoredState {
	const known = Array.from(disputes?.known ?? [], ([id, { updatedAt, outcome, isUnplaced }]) =>
		[id, updatedAt, outcome, ...(isUnplaced ? ['?'] : [])].join(','),
	);
	return {
		format: FORMAT,
		scope,
		since: new Date(since).toISOString(),
		invoices: Array.from(invoices, packLine).join(' '),
		...(disputes && {
			disputes: { from: new Date(disputes.from).toISOString(), known: known.join(' ') },
		}),
	};
}

function unpackDispute(line: string): [string, WatchedDispute] {
	const [id, updatedAt, outcome, mark] = line.split(',');
	return [
		id,
		{ updatedAt: updatedAt || null, outcome: outcome || undefined, isUnplaced: mark === '?' },
	];
}

function unpackLine(line: string): [string, Watched] {
	const [id, status, paid, refunded, dueDate, step, changedOn, viewed, marks, misses, refunds] =
		line.split(',');
	return [
		id,
		{
			status: statusNamed(status) ?? null,
			paid: paid || null,
			refunded: refunded || null,
			dueDate: long(dueDate) || null,
			step: Number(step),
			changedOn: long(changedOn),
			isViewed: viewed ? viewed === '1' : undefined,
			recorded: unpackMarks(marks),
			recordedRefunds: unpackMarks(refunds),
			misses: Number(misses) || undefined,
		},
	];
}

/** Undefined if nothing is stored for this scope, so that a snapshot must be taken. */
export function unpackState(stored: unknown, scope: string): WatchState | Refusal | undefined {
	if ((countAt(stored, 'format') ?? 0) > FORMAT)
		return new Refusal(
			'The trigger was last run by a newer version of this package. Install that version again, or replace the node with a new one.',
		);
	if (textAt(stored, 'scope') !== scope) return undefined;
	const from = textAt(stored, 'disputes', 'from');
	return {
		scope,
		since: Date.parse(textAt(stored, 'since') ?? ''),
		invoices: new Map(textAt(stored, 'invoices')?.split(' ').map(unpackLine)),
		disputes: from
			? {
					from: Date.parse(from),
					known: new Map(textAt(stored, 'disputes', 'known')?.split(' ').map(unpackDispute)),
				}
			: undefined,
	};
}

export const scopeOf = (accountId: string, numbers: string): string =>
	shortHash(JSON.stringify([accountId, numberKey(numbers)]), 16);

/** The recorded ones among these payments or refunds, by their marks. Classic gives them no ID. */
export function recordedAmong(transactions: Transaction[]): Record<string, Decimal> {
	const recorded: Record<string, Decimal> = {};
	for (const { viaPayPal, transactionId, method, date, note, amount } of transactions) {
		if (viaPayPal || !amount) continue;
		let mark = shortHash(transactionId ?? JSON.stringify([method, date, note, amount]), 8);
		while (mark in recorded) mark = shortHash(mark, 8);
		recorded[mark] = amount;
	}
	return recorded;
}

/** Made from where the invoice has got to, so the same whichever poll reports it. */
export const pollEventId = (invoiceId: string, event: string, progress: unknown[]): string =>
	`${invoiceId}:${event}:${shortHash(JSON.stringify(progress), 10)}`;

/** In the workflow's static data: `{ watch }`, a copy of the first snapshot, or `{ dueAt }` while that is still to be taken. */
export const spareSnapshotName = (nodeId: string): string => `payPalInvoicePoll:${nodeId}`;
