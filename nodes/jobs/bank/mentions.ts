// Finding invoices' numbers and keys in a payer's text, as people type them.
import type { Invoice } from '../../invoice/model';
import { keyOf } from '../../invoice/stored/tag';
import { addTo } from '../../pace';

const PART = /\p{L}+|\d+/gu;
const MAX_NAME_LENGTH = 60;
/** Postal codes, years and customer numbers are shorter. */
const DISTINCTIVE_DIGITS = 7;
const INTRODUCTION =
	/(\b(INV|RE|RG|RNR|FACT)|INVOICES?|RECHNUNG(EN|S)?|FACTUUR|FACTURES?|FACTURAS?|FATTURA)\W{0,3}((NO|NR|N|NUMBER|NUMMER)\W{0,3})?$/;

const MONTH =
	'(JAN|FEB|M[AÄ]E?R|APR|MA[IY]|JU[NL]|AUG|SEP|O[CK]T|NOV|DE[CZ])(UAR[YI]?|RUAR[YI]?|CH|Z|IL|[EIY]|UST|T|TEMBER|OBER|EMBER)?\\b\\.?';
const DATE = new RegExp(
	[
		'\\b\\d\\d?([./])\\d\\d?\\1(\\d{4}\\b|\\d\\d\\b|(?!\\d))',
		'\\b(19|20)\\d\\d-\\d\\d-\\d\\d\\b',
		'\\b(0?[1-9]|1[0-2])[./]20\\d\\d\\b',
		`(\\b\\d\\d?\\.? ?|\\b)(${MONTH}|Q[1-4]\\b)( \\d\\d?,)?[ /-]?20\\d\\d\\b`,
		`\\b\\d\\d?\\. ?${MONTH}`,
	].join('|'),
	'g',
);

export interface Mention {
	invoice: Invoice;
	/** Whether it is unlikely to stand in a text by chance. */
	isDistinctive: boolean;
	/** Whether the text says that it is an invoice's number, or says nothing else. */
	isIntroduced: boolean;
	/** Whether it may be a piece of a longer number, or a year. */
	isPiece: boolean;
	/** Whether it is a piece, has run into a word, or is broken apart. */
	isRagged: boolean;
	/** Whether the same characters can be read as another invoice. */
	hasRival: boolean;
}

const partsOf = (name: string): string[] => name.toUpperCase().match(PART) ?? [];

export class InvoiceNames {
	private readonly byName = new Map<string, Array<{ invoice: Invoice; parts: string[] }>>();
	private readonly starts = new Set<string>();

	add(invoice: Invoice): void {
		for (const parts of [invoice.number, keyOf(invoice)].map((name) => partsOf(name ?? ''))) {
			const name = parts.join('');
			if (!/\d/.test(name) || name.length > MAX_NAME_LENGTH) continue;
			addTo(this.byName, name, { invoice, parts });
			for (let length = 1; length <= name.length; length++) this.starts.add(name.slice(0, length));
		}
	}

	mentionsIn(written: string): Mention[] {
		const text = written.toUpperCase();
		const words = [...text.matchAll(PART)];
		const dates = [...text.matchAll(DATE)];
		const found: Array<Omit<Mention, 'hasRival'> & { from: number; to: number }> = [];
		for (const [first, { 0: word, index }] of words.entries())
			// A number may have run into the word before it, but never starts inside another number.
			for (let skipped = 0; skipped < (/\d/.test(word) ? 1 : word.length); skipped++) {
				const from = index + skipped;
				for (
					let [last, name] = [first, word.slice(skipped)];
					this.starts.has(name);
					name += words[++last]?.[0] ?? ' '
				) {
					const to = words[last].index + words[last][0].length;
					const [before, own] = [text.slice(Math.max(0, from - 24), from), text.slice(from, to)];
					for (const { invoice, parts } of this.byName.get(name) ?? []) {
						// A number such as 11/2031 is one only where it is written just so.
						const date = dates.find(
							(each) => each.index <= from && to <= each.index + each[0].length,
						);
						if (date && (date[0] !== own || partsOf(own).join() !== parts.join())) continue;
						const isIntroduced = INTRODUCTION.test(before) || own === text;
						const isPiece =
							(!isIntroduced && /^20\d\d$/.test(name)) ||
							/^[-/.,:\n]\d/.test(text.slice(to, to + 2)) ||
							(/^\d/.test(name) && /\d[-/.,:\n]$/.test(before));
						const isRagged =
							isPiece || skipped > 0 || ![name, parts.join()].includes(partsOf(own).join());
						const isDistinctive = /\D/.test(name)
							? name.length >= 4
							: name.length >= DISTINCTIVE_DIGITS &&
								!/^\d{4}\D\d\d\D\d\d$|^\d\d\D\d\d\D\d+$/.test(own);
						found.push({
							invoice,
							from,
							to,
							isPiece,
							isRagged,
							isDistinctive,
							isIntroduced,
						});
					}
				}
			}
		const whole = found.filter(
			(inner) =>
				!found.some(
					({ from, to, isRagged }) =>
						!isRagged && from <= inner.from && to >= inner.to && to - from > inner.to - inner.from,
				),
		);
		const mentions = whole.map((one) => ({
			...one,
			hasRival: whole.some(
				({ invoice, from, to }) => invoice !== one.invoice && from < one.to && to > one.from,
			),
		}));
		// Of an invoice's mentions the clearest counts, which is put last.
		const clearness = ({ isRagged, isDistinctive }: Mention): number =>
			2 * Number(isDistinctive) - Number(isRagged);
		return [
			...new Map(
				mentions.sort((a, b) => clearness(a) - clearness(b)).map((each) => [each.invoice, each]),
			).values(),
		];
	}

	/** The invoices whose number is one slip of the finger away. */
	near({ number, invoiceId }: Invoice): Invoice[] {
		const name = partsOf(number ?? '').join('');
		return [...name, ''].flatMap((_, at) => {
			const [front, back] = [name.slice(0, at), name.slice(at + 1)];
			const slips = [
				front + back,
				front + back.slice(0, 1) + name[at] + back.slice(1),
				...[...'0123456789'].flatMap((digit) => [
					front + digit + back,
					front + digit + name.slice(at),
				]),
			];
			return slips
				.flatMap((slip) => this.byName.get(slip) ?? [])
				.flatMap(({ invoice }) => (invoice.invoiceId === invoiceId ? [] : invoice));
		});
	}
}
