// One rule makes a number series safe, though a search may lag: try a number only after seeing
// every recent number below it, none of them with this key.
import type { Invoice, InvoiceFilter } from '../../invoice/model';
import type { NumberSeries, UsedNumber } from '../../invoice/numberSeries';
import { hasKey } from '../../invoice/stored/tag';
import type { Priced } from '../../invoice/totals';
import { Cache } from '../../paypal/cache';
import type { Gateway } from '../../paypal/gateway';
import { listInvoices, PAGE_SIZE } from '../../paypal/listing';
import { pLimit } from '../../vendor';
import { findById } from '../invoiceReader';
import type { KeyIndex } from '../keyIndex';
import { type Holder, takeNumber } from './numbered';

/** Far longer than a search lags. A gap below an older invoice is real, and is left alone. */
const RECENT_MS = 10 * 60_000;
/** How many of the series' newest invoices are listed at least. */
const LEAST_LISTED = 500;
const MOST_SERIES_CACHED = 100;

/** What the runs in this process share, so that they need not wait for each other's invoices to show. */
interface Shared {
	turn: ReturnType<typeof pLimit>;
	made: Map<number, { invoice: Invoice; seenAt: number }>;
}

const sharedBySeries = new Cache<Shared>(MOST_SERIES_CACHED);

/** Gives one run's bills their numbers in a series. */
export class NumberCounter {
	private readonly startedAt = Date.now();
	private readonly shared: Shared;
	private readonly taken = new Map<number, Invoice>();
	private next: number;
	private startFound?: Promise<void>;

	constructor(
		private readonly gateway: Gateway,
		private readonly series: NumberSeries,
		private readonly billed: KeyIndex,
	) {
		this.shared = sharedBySeries.obtain(`${gateway.accountId} ${series.name}`, () => ({
			turn: pLimit(1),
			made: new Map(),
		}));
		this.next = series.first;
	}

	async findStart(): Promise<void> {
		await (this.startFound ??= this.findEnd());
	}

	/** Makes the invoice under the next number, unless one on the way there has its key. */
	async take(bill: Priced, key: string): Promise<Holder> {
		return await this.shared.turn(async () => {
			for (;;) {
				await this.advance();
				const invoice = this.billed.invoiceOf(key);
				if (invoice) return { invoice, isMade: false, isRecovered: false };
				const number = this.series.numberAt(this.next);
				const holder = await takeNumber(
					this.gateway,
					bill,
					number,
					false,
					async () => await this.holderOf(number),
				);
				if (holder.isMade) this.remember(holder.invoice);
				if (hasKey(holder.invoice, key) || holder.isMade) return holder;
			}
		});
	}

	private remember(invoice: Invoice): void {
		const { made } = this.shared;
		made.set(this.next, { invoice, seenAt: Date.now() });
		for (const [position, { seenAt }] of made) {
			if (made.size <= LEAST_LISTED && seenAt >= Date.now() - RECENT_MS) break;
			made.delete(position);
		}
		this.learn([invoice]);
	}

	private async list(filter: InvoiceFilter, limit?: number): Promise<Invoice[]> {
		const searches = this.gateway.searches({ number: this.series.prefix, ...filter }, 'UTC');
		const invoices = await listInvoices(searches, { limit, withRaw: true });
		this.learn(invoices);
		return invoices;
	}

	private learn(invoices: Invoice[]): void {
		this.billed.add(invoices);
		for (const invoice of invoices) {
			const position = this.series.positionOf(invoice.number);
			if (position !== undefined) this.taken.set(position, invoice);
		}
	}

	private async findEnd(): Promise<void> {
		const isOld = ({ createdAt }: Invoice): boolean =>
			Date.parse(createdAt ?? '') < this.startedAt - RECENT_MS;
		const oldOnes = (): UsedNumber[] =>
			[...this.taken].flatMap(([position, invoice]) =>
				isOld(invoice) ? { position, hasKey: invoice.tag !== undefined } : [],
			);
		const listed = await this.list({}, LEAST_LISTED);
		// A few old numbers among many other invoices may all be strays.
		if (listed.length === LEAST_LISTED && oldOnes().length < PAGE_SIZE) await this.list({});
		this.next = this.series.nextAfter(oldOnes());
	}

	/** Moves on to the lowest number not seen taken. */
	private async advance(): Promise<void> {
		for (; ; this.next++) {
			if (this.taken.has(this.next)) continue;
			const made = this.shared.made.get(this.next);
			if (!made) return;
			// Since an earlier run, a person may have deleted its draft or given it another number.
			const invoice =
				made.seenAt <= this.startedAt
					? await findById(this.gateway, made.invoice.invoiceId)
					: made.invoice;
			if (invoice) this.learn([invoice]);
			if (!invoice || !this.taken.has(this.next)) return void this.shared.made.delete(this.next);
			made.seenAt = Date.now();
		}
	}

	/** The newest page also shows how far others have got. */
	private async holderOf(number: string): Promise<Invoice | undefined> {
		const newest = await this.list({}, PAGE_SIZE);
		if (!this.taken.has(this.next) && newest.length === PAGE_SIZE) await this.list({ number });
		return this.taken.get(this.next);
	}
}
