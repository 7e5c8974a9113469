import type { Invoice } from '../../invoice/model';
import { numberFromKey } from '../../invoice/stored/derivedNumber';
import { tagPrefix } from '../../invoice/stored/tag';
import { attempt, PayPalError } from '../../paypal/errors';
import { type Gateway, isRest, type Search } from '../../paypal/gateway';
import { PAGE_SIZE, readEach } from '../../paypal/listing';
import { pLimit } from '../../vendor';

/** Fewer are found as quickly one by one. */
const LEAST_FOR_LISTING = 10;
const PAGES_AT_ONCE = 5;

function commonStart(keys: string[]): string {
	const sorted = keys.toSorted();
	const [first, last] = [[...sorted[0]], [...(sorted.at(-1) ?? '')]];
	const length = first.findIndex((character, index) => character !== last[index]);
	return first.slice(0, length < 0 ? undefined : length).join('');
}

/**
 * Which of a run's keys are billed already, at a call for each 100 rather than three for each one.
 * It may miss some, which costs only calls: their numbers still stop a second invoice.
 */
export class BilledKeys {
	private readonly wanted: Set<string>;
	private readonly found = new Map<string, Invoice>();
	private readonly turn = pLimit(1);
	private readonly search?: Search;
	private nextPage: number | undefined = 1;

	constructor(gateway: Gateway, keys: string[]) {
		this.wanted = new Set(keys);
		if (isRest(gateway) && keys.length >= LEAST_FOR_LISTING)
			[this.search] = gateway.searches({ memo: tagPrefix('key', commonStart(keys)) }, 'UTC');
	}

	/** What has been listed so far. A run of new keys never lists. */
	known(key: string): Invoice | undefined {
		return this.found.get(key);
	}

	/** For a key whose number is taken: lists on for as long as the pages hold keys of this run. */
	async lookFurther(key: string): Promise<Invoice | undefined> {
		const { search } = this;
		if (!search) return undefined;
		await this.turn(async () => {
			if (this.found.has(key)) return;
			for (let count = 1; await this.readOn(search, count);) count = PAGES_AT_ONCE;
		});
		return this.found.get(key);
	}

	private async readOn(search: Search, count: number): Promise<boolean> {
		const { nextPage, found } = this;
		if (nextPage === undefined || found.size === this.wanted.size) return false;
		const numbers = Array.from({ length: count }, (_, index) => nextPage + index);
		const pages = await attempt(
			async () => await readEach(numbers, async (page) => await search.read(page, PAGE_SIZE)),
		);
		this.nextPage =
			pages instanceof PayPalError || !pages.at(-1)?.hasNext ? undefined : nextPage + count;
		const before = found.size;
		for (const invoice of pages instanceof PayPalError
			? []
			: pages.flatMap(({ invoices }) => invoices)) {
			// A copy made in PayPal has the tag too, but not the number.
			const key = invoice.tag?.key;
			if (key && this.wanted.has(key) && invoice.number === numberFromKey(key))
				found.set(key, invoice);
		}
		return found.size > before;
	}
}
