// The one key lookup. A key's invoice has its tag in the memo, or the number made from the key.
// People change either, and a search is sure to match only the start of a memo.
import { isUnedited } from '../invoice/adjustments';
import type { Api, FullInvoice, Invoice, InvoiceFilter, Status } from '../invoice/model';
import { sameAmount } from '../invoice/money';
import { numberKey } from '../invoice/numbers';
import { isNumberOfKey, keyInNumber, numbersOfKey } from '../invoice/stored/derivedNumber';
import { hasKey, keyOf, tagStart } from '../invoice/stored/tag';
import { isRest, type Gateway } from '../paypal/gateway';
import { listWithin, PAGE_SIZE, readEach } from '../paypal/listing';
import type { Decimal } from '../reading/decimals';
import { inFull, InvoiceReader } from './invoiceReader';
import { KeyIndex } from './keyIndex';

/** How many of a payer's newest invoices are looked at. */
const PAYER_REACH = 3 * PAGE_SIZE;
/** On Classic, how many of those are read although their total is another. */
const OTHER_TOTALS_READ = 10;
/** How many of the account's newest invoices a wide look takes in. Classic has to read each. */
const WIDE_REACH: Record<Api, number> = { rest: 5000, classic: 200 };
const SEARCHES_FOR_A_KEY = 2;

/**
 * For an event, which must not wait long: `oneSearch` reads only the first page of a payer's
 * invoices, and `listing` prefers the account's plain listing, which is quick even where searches are slow.
 */
export type LookupSpeed = 'oneSearch' | 'listing';

/** What is known of a key's invoice beforehand. */
export interface KeyHint {
	key: string;
	payerEmail?: string | null;
	total?: Decimal | null;
	/** The number that it is likely to have. */
	number?: string;
	/** The numbers made from the key that need no search: the create that follows tries one, or only tags matter. */
	skipsNumbers?: string[];
}

/** Whether a person may have made it with PayPal's Copy, which keeps the memo and gives a new number. */
export const mayBeCopy = ({ tag, number }: Invoice): boolean =>
	tag?.kind === 'key' && !isNumberOfKey(number, tag.key);

/** Whether its memo or what it bills is no longer as it was written, so that a search may miss its original. */
const isAltered = (invoice: Invoice | FullInvoice): boolean =>
	Boolean(invoice.tag?.isMoved) || ('fields' in invoice && !isUnedited(invoice.fields));

/** Finds keys for one piece of work, making no search or read twice. */
export class KeyLookup {
	readonly index = new KeyIndex();
	/** Every listing that was made on the way. */
	readonly lists: Invoice[][] = [];
	private readonly searches = new Map<string, Promise<Invoice[]>>();
	private readonly reader: InvoiceReader;
	private hasEveryNumber = false;

	constructor(
		private readonly gateway: Gateway,
		private readonly speed?: LookupSpeed,
	) {
		this.reader = new InvoiceReader(gateway, { withRaw: true });
	}

	/** Takes a listing of the whole account, which spares the searches. */
	takeAccount(invoices: Invoice[]): void {
		this.index.add(invoices);
		this.lists.push(invoices);
		this.hasEveryNumber = true;
	}

	/** Brings these keys into the index: by searches for each, or by listing the account if that takes fewer calls. */
	async prefetchKeys(hints: KeyHint[]): Promise<void> {
		if (!this.hasEveryNumber) {
			const keys = new Set<string | null>(hints.map(({ key }) => key));
			const trim = (invoice: Invoice): Invoice =>
				keys.has(keyOf(invoice)) ? invoice : { ...invoice, raw: undefined };
			const account = await listWithin(
				Math.max(
					SEARCHES_FOR_A_KEY * hints.length,
					this.speed === 'listing' && hints.length > 0 ? WIDE_REACH.rest / PAGE_SIZE : 0,
				),
				this.gateway.searches({}, 'UTC'),
				{ withRaw: true, trim },
			);
			if (account) this.takeAccount(account);
		}
		if (this.hasEveryMemo) return;
		const open = hints.filter(({ key }) => {
			const known = this.hasEveryNumber ? this.index.invoiceOf(key) : undefined;
			return !known || mayBeCopy(known);
		});
		await readEach(open, async (hint) => await this.searchFor(hint));
	}

	/** As `prefetchKeys`, where only invoices in these statuses matter. An account has far fewer of those to list. */
	async prefetchKeysInStatus(status: Status[] | undefined, hints: KeyHint[]): Promise<void> {
		if (this.hasEveryMemo) return;
		const listed = await listWithin(
			SEARCHES_FOR_A_KEY * hints.length,
			this.gateway.searches({ status }, 'UTC'),
		);
		if (!listed) return await this.prefetchKeys(hints);
		const names = new Set(
			hints.flatMap(({ key, number }) => [...numbersOfKey(key), number ?? '']).map(numberKey),
		);
		const payers = new Set(hints.map(({ payerEmail }) => payerEmail?.toLowerCase()));
		// Classic must read an invoice to see its key, so it leaves those that are settled unless their number fits.
		const isLikely = ({ number, payerEmail, status: state }: Invoice): boolean =>
			names.has(numberKey(number)) ||
			(payers.has(payerEmail?.toLowerCase()) &&
				state !== 'paid' &&
				state !== 'markedAsPaid' &&
				state !== 'canceled');
		const read = await this.withMemos(isRest(this.gateway) ? listed : listed.filter(isLikely));
		this.index.add(read);
		this.lists.push(read);
	}

	/** Takes in the account's newest invoices, for a key that searches may have missed. */
	async scanRecent(): Promise<void> {
		if (this.hasEveryMemo) return;
		this.index.add(await this.withMemos(await this.list({}, WIDE_REACH[this.gateway.api])));
	}

	/** Brings in keys of which nothing else is known. */
	async prefetchUnknownKeys(keys: string[]): Promise<void> {
		const isUnfound = (key: string): boolean => !this.index.invoiceOf(key);
		await this.prefetchKeys([...new Set(keys)].filter(isUnfound).map((key) => ({ key })));
		if (keys.some(isUnfound)) await this.scanRecent();
		await this.findOriginals(keys.flatMap((key) => this.index.invoiceOf(key) ?? []));
	}

	/** One key's invoice, as it is now. */
	async getByKey(key: string): Promise<FullInvoice | undefined> {
		await this.prefetchUnknownKeys([key]);
		const listed = this.index.invoiceOf(key);
		if (!listed) return undefined;
		const invoice = await inFull(this.gateway, listed);
		await this.findOriginals([invoice]);
		const original = this.index.invoiceOf(key) ?? invoice;
		return original.invoiceId === invoice.invoiceId
			? invoice
			: await inFull(this.gateway, original);
	}

	/** Sets `isCopy` on those that carry the tag of an older invoice. */
	async markCopies(invoices: Invoice[]): Promise<void> {
		await this.findOriginals(invoices);
		for (const invoice of invoices.filter(mayBeCopy)) {
			const original = this.index.invoiceOf(invoice.tag?.key ?? '') ?? invoice;
			if (original.invoiceId !== invoice.invoiceId) invoice.isCopy = true;
		}
	}

	private get hasEveryMemo(): boolean {
		return this.hasEveryNumber && isRest(this.gateway);
	}

	private async findOriginals(invoices: Invoice[]): Promise<void> {
		const doubtful = invoices.filter(mayBeCopy);
		for (const invoice of doubtful) this.index.add([invoice]);
		const hints = doubtful.map(({ tag, payerEmail, total }) => ({
			key: tag?.key ?? '',
			payerEmail,
			total,
			skipsNumbers: numbersOfKey(tag?.key ?? ''),
		}));
		await Promise.all([this.prefetchKeys(hints), doubtful.some(isAltered) && this.scanRecent()]);
	}

	private async searchFor({ key, payerEmail, total, skipsNumbers = [] }: KeyHint): Promise<void> {
		const numbers = this.hasEveryNumber
			? []
			: numbersOfKey(key).filter((each) => !skipsNumbers.includes(each));
		const [tagged, payers, ...numbered] = await Promise.all([
			this.list({ memo: tagStart('key', key) }),
			payerEmail ? this.list({ payerEmail }, this.speed ? PAGE_SIZE : PAYER_REACH) : [],
			...numbers.map(async (number) => await this.list({ number })),
		]);
		const likely = payers.filter(
			(invoice, place) =>
				isRest(this.gateway) ||
				place < OTHER_TOTALS_READ ||
				sameAmount(invoice.total, total) ||
				hasKey(invoice, key),
		);
		for (const list of [...numbered, tagged, likely]) {
			const read = await this.withMemos(list, key);
			this.index.add(read);
			this.lists.push(read);
		}
	}

	private async list(filter: InvoiceFilter, limit?: number): Promise<Invoice[]> {
		const name = JSON.stringify(filter);
		const listing = this.searches.get(name) ?? this.reader.list([filter], { limit });
		this.searches.set(name, listing);
		return await listing;
	}

	/** Classic's listings have no memo. An invoice whose number shows another key needs no reading. */
	private async withMemos(listed: Invoice[], key?: string): Promise<Invoice[]> {
		if (isRest(this.gateway)) return listed;
		const read = await readEach(listed, async (invoice) =>
			(keyInNumber(invoice.number) ?? key) === key
				? await this.reader.existing([invoice.invoiceId])
				: [invoice],
		);
		return read.flat();
	}
}
