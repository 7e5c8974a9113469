// A report for a bookkeeper, before it is HTML or text.
import { BAND_NAMES, type Ageing } from '../invoice/ageing';
import { ZERO } from '../invoice/money';
import type { Decimal } from '../reading/decimals';
import { words } from '../reading/texts';
import { Big } from '../vendor';

/** A chat message has room for about this many; the rest are counted. */
const MAX_LISTED = 20;

export interface ReportRow {
	label: string;
	detail?: string;
	/** Of a table: the cells after the label. */
	cells?: string[];
	/** Leads to the invoice at PayPal. */
	link?: string | null;
	/** For a bar: how long it is, from 0 to 100. */
	percent?: number;
	/** How alarming its bar is, from 0 to 4. */
	urgency?: number;
}

export interface ReportSection {
	title: string;
	/** What the reader should do about it, or know of it. */
	advice?: string;
	/** Whether its rows are figures, to be lined up. */
	isFigures?: boolean;
	/** Makes it a table, with these headings. */
	header?: string[];
	rows: ReportRow[];
}

export interface Report {
	language?: string;
	subject: string;
	warnings: string[];
	sections: ReportSection[];
	footnotes: string[];
}

export const grouped = (figure: Decimal | number): string =>
	String(figure).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
export const countOf = (count: number, noun: string): string =>
	`${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

export const moneyIn = (amount: Decimal | null, currencyCode: string | null): string =>
	words(amount && grouped(amount), currencyCode);

export function listSection<T>(
	[title, advice]: string[],
	entries: T[],
	rowOf: (entry: T) => ReportRow,
	most = MAX_LISTED,
): ReportSection {
	const rest = entries.length - most;
	return {
		title: `${title} (${grouped(entries.length)})`,
		advice,
		rows: [
			...entries.slice(0, most).map(rowOf),
			...(rest > 0 ? [{ label: `and ${grouped(rest)} more` }] : []),
		],
	};
}

export const figuresSection = (
	title: string,
	figures: Record<string, Decimal | null>,
): ReportSection => ({
	title,
	isFigures: true,
	rows: Object.entries(figures).map(([label, figure]) => ({
		label,
		detail: figure ? grouped(figure) : 'not known',
	})),
});

/** Amounts with a bar for each. Those that are zero are left out. */
export function barSection(
	title: string,
	bars: Array<{ label: string; amount: Decimal; urgency?: number }>,
): ReportSection {
	const sizes = bars.map(({ amount }) => new Big(amount).abs());
	const largest = sizes.reduce((most, size) => (size.gt(most) ? size : most), ZERO);
	const rows = bars.flatMap(({ label, amount, urgency }, index) =>
		sizes[index].eq(0)
			? []
			: {
					label,
					urgency,
					detail: grouped(amount),
					percent: sizes[index].times(100).div(largest).round(0, Big.roundUp).toNumber(),
				},
	);
	return { title, isFigures: true, rows };
}

export const ageingSection = (title: string, ageing: Ageing): ReportSection =>
	barSection(
		title,
		Object.entries(BAND_NAMES).map(([band, label], urgency) => ({
			label,
			urgency,
			amount: ageing[band as keyof Ageing],
		})),
	);
