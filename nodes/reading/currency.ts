import { quote, Refusal } from './reader';
import { squash } from './texts';

// Most likely currency first.
const DOLLARS = ['USD', 'CAD', 'AUD', 'NZD', 'HKD', 'SGD', 'MXN', 'TWD', 'BRL'];
const SYMBOLS = new Map<string, string[]>(
	Object.entries({
		$: DOLLARS,
		US$: ['USD'],
		C$: ['CAD'],
		CA$: ['CAD'],
		A$: ['AUD'],
		AU$: ['AUD'],
		NZ$: ['NZD'],
		HK$: ['HKD'],
		S$: ['SGD'],
		SG$: ['SGD'],
		MX$: ['MXN'],
		NT$: ['TWD'],
		R$: ['BRL'],
		'€': ['EUR'],
		'£': ['GBP'],
		'¥': ['JPY', 'CNY'],
		'JP¥': ['JPY'],
		'CN¥': ['CNY'],
		円: ['JPY'],
		元: ['CNY', 'TWD'],
		'₹': ['INR'],
		'₪': ['ILS'],
		'₱': ['PHP'],
		'฿': ['THB'],
		'₽': ['RUB'],
		KR: ['SEK', 'DKK', 'NOK'],
		ZŁ: ['PLN'],
		KČ: ['CZK'],
		FT: ['HUF'],
		FR: ['CHF'],
		RM: ['MYR'],
	}),
);
const CODES = new Set(Intl.supportedValuesOf('currency'));

/** The currencies that a code or symbol can stand for; none if it is neither. */
export function currenciesFor(mark: string): string[] {
	const upper = mark.normalize('NFKC').trim().toUpperCase().replace(/\.$/, '');
	return CODES.has(upper) ? [upper] : (SYMBOLS.get(upper) ?? []);
}

let codesByName: Map<string, string> | undefined;

/** A currency written out, as in "Euro - EUR" or "US Dollar". */
function currenciesNamed(text: string): string[] {
	if (text.length > 60) return [];
	const codes = new Set(text.match(/\b[A-Z]{3}\b/g)?.filter((code) => CODES.has(code)));
	if (codes.size > 0 && !/\d/.test(text)) return [...codes];
	if (!codesByName) {
		const names = new Intl.DisplayNames('en', { type: 'currency' });
		codesByName = new Map([...CODES].map((code) => [squash(names.of(code) ?? code), code]));
	}
	return [codesByName.get(squash(text)) ?? []].flat();
}

export function readCurrency(value: unknown): string | Refusal {
	const marked = typeof value === 'string' ? currenciesFor(value) : [];
	const currencies =
		marked.length === 0 && typeof value === 'string' ? currenciesNamed(value) : marked;
	if (currencies.length === 1) return currencies[0];
	const what = currencies.length > 1 ? 'stands for several currencies' : 'is not a currency';
	return new Refusal(`${quote(value)} ${what}. Enter a three-letter code such as USD or EUR.`);
}

/** As in "Total (EUR)" or "Betrag (€)". */
export const currencyInHeading = (name: string): string | undefined =>
	name.match(/\b[A-Z]{3}\b/g)?.find((word) => CODES.has(word)) ??
	(name.includes('€') ? 'EUR' : name.includes('£') ? 'GBP' : undefined);
