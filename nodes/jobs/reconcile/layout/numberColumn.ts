import { deepEqual } from '../../../reading/json';
import type { MatcherFor } from '../model';
import {
	added,
	agreement,
	type Candidate,
	clearWinner,
	distinct,
	figuresIn,
	holdsAmounts,
	isEmptyColumn,
	rowsByInvoice,
	whichColumn,
} from './evidence';
import type { Heading } from './vocabulary';

const NUMBER_HEADINGS: Array<Heading | undefined> = ['invoiceNumber', 'number', 'reference'];

const MOST_TRIED = 16;

/** Headers suggest, and values decide: the column whose values PayPal knows, with their totals beside them. */
export function findNumberColumn(all: Candidate[], matcherFor: MatcherFor): Candidate {
	const columns = distinct(
		all
			.filter(({ heading }) => !heading || heading === 'item' || NUMBER_HEADINGS.includes(heading))
			.toSorted((a, b) => rankOf(b) - rankOf(a)),
	);
	const amounts = all.filter(
		(column) => !NUMBER_HEADINGS.includes(column.heading) && holdsAmounts(column),
	);
	const [net, tax] = [['net', 'amount'], ['tax']].map((headings) =>
		amounts.find(({ heading }) => headings.includes(heading ?? '')),
	);
	const matched = new Map(columns.map((column) => [column, rowsByInvoice(column, matcherFor)]));
	const known = (column: Candidate): number => matched.get(column)?.size ?? 0;
	// In a wide table, only the likeliest columns are tried against each other.
	const likeliest = columns
		.toSorted((a, b) => known(b) - known(a) || rankOf(b) - rankOf(a))
		.slice(0, MOST_TRIED);
	const figures = amounts
		.toSorted((a, b) => Number(!a.heading) - Number(!b.heading))
		.slice(0, MOST_TRIED);
	const confirmed = new Map(
		[...matched].map(([column, rows]) => {
			const ways =
				rows.size === 0 || !likeliest.includes(column)
					? []
					: [
							...figures.filter((other) => other !== column).map(figuresIn),
							...(net && tax ? [added(figuresIn(net), figuresIn(tax))] : []),
						];
			return [column, Math.max(0, ...ways.map((figures) => agreement(rows, figures)))];
		}),
	);
	const agreeing = (column: Candidate): number => confirmed.get(column) ?? 0;
	const named = (heading: Heading): Candidate[] =>
		columns.filter(
			(column) =>
				column.heading === heading && (!isEmptyColumn(column) || columns.every(isEmptyColumn)),
		);

	// A running number or a customer's may be an invoice's by chance, but then its amounts are not.
	const pools: Array<[Candidate[], (column: Candidate) => number]> = [
		[columns.filter((column) => agreeing(column) > 0), agreeing],
		[named('invoiceNumber'), known],
		[named('number'), known],
		[columns.filter((column) => column.heading && known(column) > 0), known],
	];
	const [pool, score] = pools.find(([candidates]) => candidates.length > 0) ?? [[], known];
	const most = Math.max(...pool.map(score));
	const best = pool.filter((column) => 2 * score(column) >= most);
	const promised = best.filter((column) => rankOf(column) === Math.max(...best.map(rankOf)));
	const winner =
		clearWinner(pool, score) ??
		(promised.length === 1 && promised[0].heading === 'invoiceNumber' && score(promised[0]) === most
			? promised[0]
			: undefined);
	// Columns that name the same invoices in the same rows give the same findings.
	const invoicesOf = (column: Candidate): unknown =>
		[...(matched.get(column) ?? [])].map(([{ invoiceId }, rows]) => [invoiceId, rows]);
	const isAllOne =
		most > 0 && best.every((column) => deepEqual(invoicesOf(column), invoicesOf(best[0])));
	const found = winner ?? (isAllOne ? promised[0] : undefined);
	if (!found) throw whichColumn('numberField', "the invoice's number", best, all);
	return found;
}

function rankOf({ heading }: Candidate): number {
	return heading && heading !== 'item'
		? NUMBER_HEADINGS.length - NUMBER_HEADINGS.indexOf(heading)
		: 0;
}
