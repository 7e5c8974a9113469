// Which field of an item would explain why two totals differ.
import { type Fields, isRecord } from '../../reading/json';
import { parseNumeral } from '../../reading/numeral';
import { quote, Refusal } from '../../reading/reader';
import type { Big } from '../../vendor';
import { ZERO } from '../money';

const MAX_DEPTH = 6;
const MAX_ENTRIES = 200;
/** So many are tried in pairs and threes. More would find coincidences. */
const MAX_COMBINED = 24;
const NO_MONEY =
	/(^|[._])id$|[a-z]Id$|ID$|quantity|qty|percent|(^|[._])rate$|Rate$|zip|post(al)?_?code|phone|weight|grams|number|count$(?<!discount)|index/;

/** What such a field usually is, and where it goes. */
const KINDS: Array<[RegExp, string]> = [
	[
		/(ship|freight|deliver|postage)\w*(tax|vat)|(ship|freight).*(tax|vat)/i,
		'Set Shipping Tax Rate in Additional Fields',
	],
	[/ship|freight|deliver|postage/i, 'Map it to Shipping Amount in Additional Fields'],
	[/paid|deposit|gift_?card|credit|payment|refund|balance/i, 'Map it to Amount Paid'],
	[/discount|coupon|rebate|voucher/i, 'Map it as a discount, on the lines or in Additional Fields'],
	[/tax|vat|gst/i, 'Map the Tax Rate or the Tax Amount of each line'],
	[
		/fee|tip|surcharge|handling|duty|duties|insurance|adjust|wrap/i,
		'Map it to Custom Amount Value in Additional Fields',
	],
];

interface Figure {
	path: string;
	value: Big;
}

const adviceFor = ({ path }: Figure): string | undefined =>
	KINDS.find(([pattern]) => pattern.test(path))?.[1];

/** Every number in the item, after the sums over its lists. */
function figuresIn(item: Fields): Figure[] {
	const sums = new Map<string, Big>();
	const entries: Figure[] = [];
	const visit = (node: unknown, path: string, depth: number): void => {
		if (depth > MAX_DEPTH) return;
		if (Array.isArray(node))
			return node
				.slice(0, MAX_ENTRIES)
				.forEach((entry, index) => visit(entry, `${path}[${index}]`, depth + 1));
		if (isRecord(node))
			return Object.entries(node).forEach(([key, child]) =>
				visit(child, path ? `${path}.${key}` : key, depth + 1),
			);
		const numeral = parseNumeral(node);
		if (numeral instanceof Refusal || numeral.value.eq(0) || NO_MONEY.test(path)) return;
		const name = path.replace(/\[\d+\]/g, '[]');
		sums.set(name, numeral.value.plus(sums.get(name) ?? 0));
		if (name !== path) entries.push({ path, value: numeral.value });
	};
	visit(item, '', 0);
	return [...Array.from(sums, ([path, value]) => ({ path, value })), ...entries];
}

/** A sentence that names the fields that come to the gap, if any do. `unit` is how many of the item's units make one of the currency. */
export function causeOfGap(item: Fields, gap: Big, slack: Big, unit: number): string | undefined {
	const figures = figuresIn(item);
	const telling = figures.filter(adviceFor);
	const few = telling.filter(({ path }) => !/\[\d/.test(path)).slice(0, MAX_COMBINED);
	const pairs = few.flatMap((a, first) => few.slice(first + 1).map((b) => [a, b]));
	const threes = pairs.flatMap((pair) =>
		few.slice(few.indexOf(pair[1]) + 1).map((c) => [...pair, c]),
	);
	const fits =
		(within: Big) =>
		(group: Figure[]): boolean =>
			group
				.reduce(
					(totals, { value }) => totals.flatMap((total) => [total.plus(value), total.minus(value)]),
					[ZERO],
				)
				.some((total) => total.div(unit).minus(gap).abs().lte(within));
	const cause =
		telling.map((figure) => [figure]).find(fits(slack)) ??
		figures.map((figure) => [figure]).find(fits(ZERO)) ??
		[...pairs, ...threes]
			.filter((group) => new Set(group.map(adviceFor)).size === group.length)
			.find(fits(slack));
	if (!cause) return undefined;
	const named = cause.map(
		({ path, value }) =>
			`${path.includes('[]') ? 'the sum of ' : ''}${quote(path)} (${value.toFixed()})`,
	);
	const advice =
		cause.length === 1
			? (adviceFor(cause[0]) ?? 'Check whether it belongs on the invoice')
			: 'Map each of them, or check that none is counted twice';
	return `The difference is just ${named.join(' and ')} in the input. ${advice}.`;
}
