import type { Invoice } from '../../../invoice/model';
import { numberKey } from '../../../invoice/numbers';
import { addTo, forEachPaced } from '../../../pace';
import type { Matcher } from '../model';

/** A number as a spreadsheet leaves it: without its leading zeros. */
export function withoutLeadingZeros(number: string | null): string {
	return numberKey(number).replace(/^0+(?=\d+$)/, '');
}

const digitsOf = (number: string | null): string =>
	number?.match(/[1-9]\d*|0(?!\d)/g)?.join('-') ?? '';
const lettersOf = (number: string | null): string => numberKey(number).replace(/\P{L}/gu, '');

/** The two ways in which a package puts something before every number: `INV-2031-` or `INV-` of `INV-2031-0042`. */
const PREFIXES = [/^\D+(?=\d)/, /^.*\D(?=\d+$)/];
/** ERPNext's mark on an amended invoice. */
const AMENDMENT = /(?<=\d{2})-[1-9]$/;
/** With more rows than this matching as they stand, a prefix marks another kind of invoice and is no decoration. */
const MOST_PLAIN_SHARE = 0.1;

const MOST_SAMPLED = 10_000;
const sampleOf = (numbers: string[]): string[] =>
	numbers.filter((_, index) => index % Math.ceil(numbers.length / MOST_SAMPLED) === 0);

/** What at least half of the numbers start with. */
function usualPrefixes(numbers: string[]): string[] {
	return PREFIXES.flatMap((pattern) => {
		const counts = new Map<string, number>();
		for (const number of numbers) {
			const prefix = pattern.exec(number.slice(0, 100))?.[0] ?? '';
			counts.set(prefix, (counts.get(prefix) ?? 0) + 1);
		}
		return [...counts].flatMap(([prefix, count]) =>
			prefix && count >= numbers.length / 2 ? prefix : [],
		);
	});
}

export class NumberIndex {
	private readonly byNumber = new Map<string, Invoice[]>();
	/** By their digits, and by their digits and letters. */
	private readonly byParts = new Map<string, Invoice[]>();
	private readonly ids = new Set<string>();

	/** Keeps the first copy of each invoice. */
	async add(invoices: Invoice[]): Promise<void> {
		await forEachPaced(invoices, (invoice) => {
			if (this.ids.size < this.ids.add(invoice.invoiceId).size)
				addTo(this.byNumber, withoutLeadingZeros(invoice.number), invoice);
		});
	}

	/** Makes `looseMatcher` know the invoices added so far. */
	async indexParts(): Promise<void> {
		this.byParts.clear();
		await forEachPaced(this.byNumber.values(), (alike) => {
			for (const invoice of alike) {
				const digits = digitsOf(invoice.number);
				if (digits)
					for (const name of [digits, `${digits} ${lettersOf(invoice.number)}`])
						addTo(this.byParts, name, invoice);
			}
		});
	}

	/** The invoice with exactly this number, or else all that have it with other leading zeros. */
	candidates(number: string): Invoice[] {
		const alike = this.byNumber.get(withoutLeadingZeros(number)) ?? [];
		if (alike.length < 2) return alike;
		const exact = alike.filter((invoice) => numberKey(invoice.number) === numberKey(number));
		return exact.length > 0 ? exact : alike;
	}

	/** The ways in which PayPal may write each of these numbers, without what the books have added to it. */
	spellings(numbers: string[]): (number: string) => string[] {
		const prefixes = this.isDecorated(numbers) ? usualPrefixes(sampleOf(numbers)) : [];
		return (number) => {
			const bare = [
				number,
				number.replace(/^#\s*/, ''),
				// A program that takes a number for an amount gives it decimals.
				number.replace(/^(\d+)[.,]0{1,2}$/, '$1'),
				...prefixes.flatMap((prefix) =>
					number.startsWith(prefix) ? number.slice(prefix.length) : [],
				),
			];
			return [...new Set([...bare, ...bare.map((each) => each.replace(AMENDMENT, ''))])];
		};
	}

	/** Also sees through decorations, but never to an invoice that another of these numbers names outright. */
	looseMatcher(numbers: string[]): Matcher {
		const [spellings, isDecorated] = [this.spellings(numbers), this.isDecorated(numbers)];
		let claimed: Set<Invoice> | undefined;
		const free = new Map<string, Invoice[]>();
		const unclaimed = (name: string): Invoice[] => {
			const all = this.byParts.get(name);
			if (!all) return [];
			claimed ??= new Set(numbers.flatMap((each) => this.candidates(each)));
			return (
				free.get(name) ??
				free
					.set(
						name,
						all.filter((invoice) => !claimed?.has(invoice)),
					)
					.get(name) ??
				[]
			);
		};
		return (number) => {
			const exact = this.candidates(number);
			if (exact.length > 0) return exact;
			for (const spelling of spellings(number)) {
				const spelt = unclaimed(`${digitsOf(spelling)} ${lettersOf(spelling)}`);
				// It may be PayPal that has the prefix.
				const found =
					spelt.length === 0 && isDecorated && /^#?\d+$/.test(number)
						? unclaimed(digitsOf(spelling))
						: spelt;
				if (found.length > 0) return found;
			}
			return [];
		};
	}

	private isDecorated(all: string[]): boolean {
		const numbers = sampleOf(all);
		return (
			numbers.filter((number) => this.byNumber.has(withoutLeadingZeros(number))).length <=
			numbers.length * MOST_PLAIN_SHARE
		);
	}
}
