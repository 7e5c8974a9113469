import { PAYPAL_ZONE } from '../../invoice/days';
import type { FullInvoice } from '../../invoice/model';
import { sum, ZERO } from '../../invoice/money';
import type { WatchState } from '../../invoice/stored/watchState';
import { PayPalError } from '../../paypal/errors';
import type { Gateway } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';
import { dayAt } from '../../reading/calendar';
import { watched } from './baseline';
import { snapshotOfDisputes } from './disputes';
import {
	listPaidSince,
	listWatched,
	type NumberFilter,
	OVERLAP_MS,
	readInTime,
	utcDay,
	type Watch,
} from './scope';

/** Notes how everything stands, and reports nothing. */
export async function takeSnapshot(
	gateway: Gateway,
	watch: Watch,
	scope: string,
): Promise<WatchState> {
	const since = Date.now();
	const listed = await listWatched(gateway, watch, utcDay(since - OVERLAP_MS));
	const unclear = listed.filter(
		(invoice) => invoice.amountPaid === null || invoice.amountRefunded === null,
	);
	const readings = await readInTime(
		gateway,
		unclear.map(({ invoiceId }) => invoiceId),
		watch,
	);
	const failure = readings.find((reading) => reading instanceof PayPalError);
	if (failure) throw failure;
	const all = [
		...listed,
		...readings.filter((reading): reading is FullInvoice => typeof reading === 'object'),
	];
	return {
		scope,
		since,
		invoices: new Map(
			all.map((invoice) => [invoice.invoiceId, watched(invoice, watch.steps, utcDay(since))]),
		),
		disputes: await snapshotOfDisputes(gateway, watch, since),
	};
}

/** A snapshot that could not be taken when it was due, at `dueAt`: the payments made since then are left to be reported. */
export async function takeLateSnapshot(
	gateway: Gateway,
	watch: Watch,
	scope: string,
	dueAt: number,
): Promise<WatchState> {
	const state = await takeSnapshot(gateway, watch, scope);
	const day = dayAt(dueAt, PAYPAL_ZONE);
	const paid = await readEach(
		await listPaidSince(gateway, watch, day),
		async ({ invoiceId }) => await gateway.get(invoiceId),
	);
	for (const invoice of paid) {
		// PayPal's times have no fractions of a second.
		if (Date.parse(invoice.updatedAt ?? '') <= dueAt - 1000) continue;
		const earlier = invoice.payments.filter(({ date }) => (date ?? day) < day);
		const then = watched({ ...invoice, payments: earlier }, watch.steps, utcDay(dueAt));
		state.invoices.set(invoice.invoiceId, {
			...then,
			status: 'sent',
			paid: sum(earlier.map(({ amount }) => amount ?? ZERO)).toFixed(),
		});
	}
	return { ...state, since: dueAt, disputes: state.disputes && { from: dueAt, known: new Map() } };
}

/** A state that was kept for some of the trigger's numbers, with a snapshot taken of the others. */
export async function widenSnapshot(
	gateway: Gateway,
	watch: Watch,
	scope: string,
	saved: WatchState,
	narrower: NumberFilter,
): Promise<WatchState> {
	const matches = (number: string | null): boolean =>
		watch.numbers.matches(number) && !narrower.matches(number);
	const others = await takeSnapshot(
		gateway,
		{ ...watch, numbers: { ...watch.numbers, matches } },
		scope,
	);
	return { ...saved, scope, invoices: new Map([...others.invoices, ...saved.invoices]) };
}
