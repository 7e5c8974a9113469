// One rule makes a number series safe, though a search may lag: try a number only after seeing
// every recent number below it, none of them with this key.
import type { Invoice, InvoiceFields, InvoiceFilter } from '../../invoice/model';
import type { NumberSeries } from '../../invoice/numberSeries';
import { attempt, PayPalError } from '../../paypal/errors';
import type { Gateway } from '../../paypal/gateway';
import { listInvoices, PAGE_SIZE } from '../../paypal/listing';
import { pLimit } from '../../vendor';
import { findByKeys } from '../find';
import { KeyIndex } from '../reconcile/matching';
import { whenGone } from '../results';
import { asRepeat, type Bill, type Created } from './bill';
import { CREATE_ROUNDS, isMadeSince, lookFor, mayExist, notShownYet } from './numbered';

/** Far longer than a search lags. A gap below an older invoice is real, and is left alone. */
const RECENT_MS = 10 * 60_000;
/** How many of the series' newest invoices are listed at least. Older keys are searched for. */
const LEAST_LISTED = 500;

/** What the runs in this process share, so that they need not wait for each other's invoices to show. */
interface Shared {
	turn: ReturnType<typeof pLimit>;
	made: Map<number, { invoice: Invoice; seenAt: number }>;
}

const sharedBySeries = new Map<string, Shared>();

function sharedFor(name: string): Shared {
	const shared: Shared = sharedBySeries.get(name) ?? { turn: pLimit(1), made: new Map() };
	sharedBySeries.set(name, shared);
	for (const [position, { seenAt }] of shared.made)
		if (seenAt < Date.now() - RECENT_MS) shared.made.delete(position);
	return shared;
}

/** Gives one run's bills their numbers in a series. */
export class NumberCounter {
	private readonly startedAt = Date.now();
	private readonly shared: Shared;
	private readonly taken = new Set<number>();
	private readonly billed = new KeyIndex();
	private next: number;
	private stockTaken?: Promise<void>;

	constructor(
		private readonly gateway: Gateway,
		private readonly series: NumberSeries,
		private readonly keys: string[],
	) {
		this.shared = sharedFor(`${gateway.accountId} ${series.name}`);
		this.next = series.first;
	}

	async create(bill: Bill, key: string): Promise<Created> {
		await (this.stockTaken ??= this.takeStock());
		const known = this.billed.candidates(key).at(-1);
		const created = known
			? { invoice: known, alreadyExisted: true }
			: await this.shared.turn(async () => await this.takeNext(bill.fields, key));
		return created.alreadyExisted
			? { ...created, invoice: await asRepeat(this.gateway, bill, created.invoice) }
			: created;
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
			if (position !== undefined) this.taken.add(position);
		}
	}

	private async takeStock(): Promise<void> {
		const isOld = ({ createdAt }: Invoice): boolean =>
			Date.parse(createdAt ?? '') < this.startedAt - RECENT_MS;
		const isOldInSeries = (invoice: Invoice): boolean =>
			isOld(invoice) && this.series.positionOf(invoice.number) !== undefined;
		const limit = Math.max(LEAST_LISTED, 2 * this.keys.length);
		let listed = await this.list({}, limit);
		if (listed.length === limit && !listed.some(isOldInSeries)) listed = await this.list({});
		for (const { number } of listed.filter(isOldInSeries))
			this.next = Math.max(this.next, (this.series.positionOf(number) ?? 0) + 1);

		// These may have been billed long ago, in last year's series, or before there was one.
		const unseen = this.keys.filter((key) => this.billed.candidates(key).length === 0);
		this.learn([...(await findByKeys(this.gateway, unseen)).values()].flat());
	}

	/** Moves on to the lowest number not seen taken. */
	private async advance(): Promise<void> {
		for (; ; this.next++) {
			if (this.taken.has(this.next)) continue;
			const made = this.shared.made.get(this.next);
			if (!made) return;
			// An earlier run's draft may have been deleted since, which frees its number.
			if (
				made.seenAt <= this.startedAt &&
				(await whenGone(async () => await this.gateway.get(made.invoice.invoiceId))())
			) {
				this.shared.made.delete(this.next);
				return;
			}
			made.seenAt = Date.now();
			this.learn([made.invoice]);
		}
	}

	private async takeNext(fields: InvoiceFields, key: string): Promise<Created> {
		const startedAt = Date.now();
		let lost: PayPalError | undefined;
		for (let losses = 0; ;) {
			await this.advance();
			const existing = this.billed.candidates(key).at(-1);
			if (existing) {
				const isOurs =
					lost &&
					isMadeSince(existing, startedAt) &&
					existing.tag?.fingerprint === fields.tag?.fingerprint;
				return { invoice: existing, alreadyExisted: !isOurs };
			}

			const number = this.series.numberAt(this.next);
			const result = await attempt(
				async () => await this.gateway.create({ ...fields, number }, false),
			);
			if (!(result instanceof PayPalError)) {
				this.shared.made.set(this.next, { invoice: result, seenAt: Date.now() });
				this.learn([result]);
				return { invoice: result, alreadyExisted: false };
			}
			if (result.facts.kind === 'numberTaken') {
				if (!(await lookFor(this.gateway, async () => await this.showsNext(number))))
					throw notShownYet(result, number);
			} else if (result.facts.outcome === 'unknown' && ++losses < CREATE_ROUNDS) {
				lost = result;
				await this.gateway.pause(losses - 1);
			} else {
				throw lost ? mayExist(result, number) : result;
			}
		}
	}

	/** The newest page also shows how far others have got. */
	private async showsNext(number: string): Promise<true | undefined> {
		const newest = await this.list({}, PAGE_SIZE);
		if (!this.taken.has(this.next) && newest.length === PAGE_SIZE) await this.list({ number });
		return this.taken.has(this.next) || undefined;
	}
}
