import type { AccountTransaction, HistoryPage } from '../../invoice/payments';
import { attempt, PayPalError } from '../../paypal/errors';
import type { RestGateway } from '../../paypal/gateway';
import { readEach } from '../../paypal/listing';
import { DAY_MS } from '../../reading/calendar';

/** PayPal takes 31 days; a day less leaves room for a change of the clocks. */
const WINDOW_MS = 30 * DAY_MS;
const SECOND_MS = 1000;

async function readWindow(gateway: RestGateway, from: number, to: number): Promise<HistoryPage[]> {
	const read = async (page: number): Promise<HistoryPage> =>
		await gateway.payments.history(from, to, page);
	const first = await attempt(async () => await read(1));
	if (!(first instanceof PayPalError))
		return [
			first,
			...(await readEach(
				Array.from({ length: first.pages - 1 }, (_, index) => index + 2),
				read,
			)),
		];
	if (first.facts.kind !== 'tooMany' || to - from < 2 * SECOND_MS) throw first;
	const middle = from + Math.floor((to - from) / 2 / SECOND_MS) * SECOND_MS;
	return [
		...(await readWindow(gateway, from, middle)),
		...(await readWindow(gateway, middle + SECOND_MS, to)),
	];
}

/** The account's transactions between two instants, oldest first, and how far the transaction history has got. */
export async function readTransactionHistory(
	gateway: RestGateway,
	from: number,
	to: number,
	limit = Infinity,
): Promise<Omit<HistoryPage, 'pages'>> {
	const found = new Map<string, AccountTransaction>();
	let completeUntil: string | null = null;
	let isBehind = false;
	for (let start = from; start <= to && found.size < limit; start += WINDOW_MS) {
		for (const page of await readWindow(
			gateway,
			start,
			Math.min(start + WINDOW_MS - SECOND_MS, to),
		)) {
			completeUntil = page.completeUntil ?? completeUntil;
			isBehind ||= page.isBehind;
			// One ID can stand for several movements, such as a hold and its release.
			for (const entry of page.entries)
				found.set(
					[
						entry.transactionId,
						entry.eventCode,
						entry.status,
						entry.occurredAt,
						entry.amount,
					].join(),
					entry,
				);
		}
	}
	const entries = [...found.values()].sort((a, b) =>
		(a.occurredAt ?? '').localeCompare(b.occurredAt ?? ''),
	);
	const invoiceIds = new Map<string | null, string>(
		entries.flatMap(({ transactionId, invoiceId }) =>
			invoiceId ? [[transactionId, invoiceId]] : [],
		),
	);
	for (const entry of entries)
		entry.invoiceId ??= invoiceIds.get(entry.parentTransactionId) ?? null;
	return { entries: entries.slice(0, limit), completeUntil, isBehind };
}
