// Disputes in a poll: one call lists those that have changed, and each of them is read.
import { type Dispute, DISPUTES_REACH_MS, type ReadDispute } from '../../invoice/disputes';
import { DISPUTE_EVENTS, type EventName, eventOn, type InvoiceEvent } from '../../invoice/event';
import type { FullInvoice } from '../../invoice/model';
import { pollEventId, type WatchedDispute, type WatchState } from '../../invoice/stored/watchState';
import { type Gateway, isRest, type RestGateway } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';
import { invoiceOfDispute } from '../payments/disputes';
import type { News } from './news';
import { OVERLAP_MS, type Watch } from './scope';

/** In the snapshot, for a resolved dispute whose outcome was never read. */
const SOME_OUTCOME = '?';
/** PayPal's times have no fractions of a second. */
const SECOND_MS = 1000;
/** A new dispute that seems to be no invoice's is looked at once more after this time, as searches lag. */
const SECOND_LOOK_MS = 3_600_000;

const isFresh = ({ updatedAt }: Dispute): boolean =>
	Date.parse(updatedAt ?? '') > Date.now() - SECOND_LOOK_MS - SECOND_MS;

export const wantsDisputes = (gateway: Gateway, watch: Watch): gateway is RestGateway =>
	isRest(gateway) && DISPUTE_EVENTS.some((event) => watch.wants(event));

/** One of a dispute's events. Money going back is negative. */
export function disputeEvent(
	event: EventName,
	{ dispute, raw }: ReadDispute,
	{ invoice, paymentId }: { invoice: FullInvoice; paymentId: string },
	eventId = pollEventId(invoice.invoiceId, event, [
		dispute.disputeId,
		event === 'disputeOpened' ? null : dispute.outcome,
	]),
): InvoiceEvent {
	const amount =
		event === 'reversed' ? dispute.amountReturned && `-${dispute.amountReturned}` : dispute.amount;
	const occurredAt = event === 'disputeOpened' ? dispute.openedAt : dispute.updatedAt;
	return {
		...eventOn(invoice, { event, eventId, amount, transactionId: paymentId, occurredAt, raw }),
		dispute,
	};
}

export function eventNamesOf(
	{ status, outcome, wonBy, openedAt, updatedAt }: Dispute,
	before: WatchedDispute | undefined,
	from: number,
): EventName[] {
	const isRecent = (instant: string | null): boolean =>
		Date.parse(instant ?? '') > from - SECOND_MS;
	const isOpened = !before && isRecent(openedAt);
	const isResolved =
		status === 'resolved' &&
		(before ? ![SOME_OUTCOME, outcome].includes(before.outcome ?? '') : isRecent(updatedAt));
	return [
		...(isOpened ? (['disputeOpened'] as const) : []),
		...(isResolved ? (['disputeResolved'] as const) : []),
		...(isResolved && wonBy === 'payer' ? (['reversed'] as const) : []),
	];
}

const noted = (
	{ status, outcome, updatedAt }: Dispute,
	before?: WatchedDispute,
): WatchedDispute => ({
	updatedAt,
	// Under appeal it keeps its outcome, so that the same one again is no news.
	outcome:
		status === 'resolved'
			? (outcome ?? SOME_OUTCOME)
			: before?.outcome === SOME_OUTCOME
				? undefined
				: before?.outcome,
});

export async function snapshotOfDisputes(
	gateway: Gateway,
	watch: Watch,
	from: number,
): Promise<WatchState['disputes']> {
	if (!wantsDisputes(gateway, watch)) return undefined;
	const listed = await gateway.disputes.changedSince(0);
	return { from, known: new Map(listed.map((dispute) => [dispute.disputeId, noted(dispute)])) };
}

export async function pollDisputes(
	gateway: Gateway,
	watch: Watch,
	saved: WatchState,
): Promise<{ disputes?: WatchState['disputes']; news: News[] }> {
	if (!wantsDisputes(gateway, watch)) return { news: [] };
	const from = Math.max(saved.disputes?.from ?? saved.since, Date.now() - DISPUTES_REACH_MS);
	const known = new Map(
		[...(saved.disputes?.known ?? [])].filter(
			([, { outcome, updatedAt }]) =>
				!outcome || Date.parse(updatedAt ?? '') > Date.now() - DISPUTES_REACH_MS,
		),
	);
	const changed = (await gateway.disputes.changedSince(saved.since - OVERLAP_MS)).filter(
		(dispute) => {
			const { disputeId, updatedAt, status } = dispute;
			const before = known.get(disputeId);
			if (before?.isUnplaced) return !isFresh(dispute) || before.updatedAt !== updatedAt;
			return (
				!before || before.updatedAt !== updatedAt || (status === 'resolved' && !before.outcome)
			);
		},
	);
	const news = await readEach(changed, async ({ disputeId }): Promise<News[]> => {
		const read = await gateway.disputes.get(disputeId);
		const before = known.get(disputeId)?.isUnplaced ? undefined : known.get(disputeId);
		const names = eventNamesOf(read.dispute, before, from).filter((event) => watch.wants(event));
		const subject = names.length > 0 ? await invoiceOfDispute(gateway, read) : undefined;
		const isUnplaced = names.length > 0 && !subject && !before && isFresh(read.dispute);
		known.set(disputeId, { ...noted(read.dispute, before), isUnplaced });
		if (!subject || !watch.numbers.matches(subject.invoice.number)) return [];
		return [
			{
				invoice: subject.invoice,
				events: names.map((event) => disputeEvent(event, read, subject)),
			},
		];
	});
	return { disputes: { from, known }, news: news.flat() };
}
