// Which columns make up an invoice's total. A header's promise outranks agreement with PayPal:
// to pick "Paid" because it agrees more often than "Total" would hide the very differences sought.
import type { Invoice } from '../../../invoice/model';
import {
	added,
	agreement,
	type Candidate,
	clearWinner,
	distinct,
	type Figures,
	figuresIn,
	holdsAmounts,
	isEmptyColumn,
	shareOf,
	whichColumn,
} from './evidence';
import type { Heading } from './vocabulary';

export interface AmountLayout {
	amount: Candidate;
	tax?: Candidate;
	credit?: Candidate;
	/** An ageing report's further bands. */
	ages?: Candidate[];
	isBalance?: boolean;
}

const WHAT = "the invoice's total";
/** With fewer matched invoices, a column that agrees with none may still be right. */
const LEAST_TO_DOUBT = 3;

export const totalsIn = ({ amount, tax }: AmountLayout): Figures =>
	tax ? added(figuresIn(amount), figuresIn(tax)) : figuresIn(amount);

export function findAmountColumns(
	all: Candidate[],
	matched: Map<Invoice, number[]>,
	named?: Candidate,
	isOpenItems?: boolean,
): AmountLayout {
	const columns = all.filter(
		(column) =>
			holdsAmounts(column) &&
			(!isEmptyColumn(column) || column.heading === 'age' || all.every(isEmptyColumn)),
	);
	const headed = (heading?: Heading): Candidate[] =>
		distinct(columns.filter((column) => column.heading === heading));
	const agrees = (column: Candidate): number => agreement(matched, figuresIn(column));
	const oneOfThe = (heading: Heading): Candidate | undefined => {
		const rivals = headed(heading);
		const winner = clearWinner(rivals, agrees);
		if (rivals.length > 0 && !winner) throw whichColumn('amountField', WHAT, rivals, all);
		return winner;
	};
	const ages = columns.filter(({ heading }) => heading === 'age');
	const isAgeing = ages.length >= 3;

	const withItsParts = (amount: Candidate): AmountLayout => {
		const { heading } = amount;
		if (heading === 'debit') return { amount, credit: headed('credit')[0] };
		if (heading === 'balance' || (isAgeing && !named && headed('balance').length === 0))
			return { amount, isBalance: true };
		const taxes = heading === 'net' || heading === 'amount' ? headed('tax') : [];
		const withTax = (tax: Candidate): number =>
			agreement(matched, added(figuresIn(amount), figuresIn(tax)));
		const tax = clearWinner(taxes, withTax);
		if (heading === 'net' && taxes.length > 0 && !tax)
			throw whichColumn('taxField', 'the tax', taxes, all);
		return {
			amount,
			tax: tax && (heading === 'net' || withTax(tax) > agrees(amount)) ? tax : undefined,
		};
	};
	// A user who names the net column, although there is a total, wants the net amounts compared.
	if (named?.heading === 'net' && headed('total').length > 0) return { amount: named };
	if (named) return withItsParts(named);

	const hasBothSides =
		headed('debit').length > 0 && all.some(({ heading }) => heading === 'credit');
	const promised =
		oneOfThe('total') ??
		(hasBothSides ? oneOfThe('debit') : undefined) ??
		oneOfThe('amount') ??
		(headed('tax').length > 0 ? oneOfThe('net') : undefined);
	const unnamed = distinct(
		columns.filter(
			(column) =>
				[undefined, 'net', 'price', 'lineAmount'].includes(column.heading) &&
				agrees(column) > matched.size / 2,
		),
	);
	if (promised) {
		const layout = withItsParts(promised);
		const rivals = [
			...unnamed,
			...headed('amount').filter((column) => agrees(column) > matched.size / 2),
		];
		if (
			!layout.isBalance &&
			matched.size >= LEAST_TO_DOUBT &&
			agreement(matched, totalsIn(layout)) === 0 &&
			rivals.length > 0
		)
			throw whichColumn('amountField', WHAT, [promised, rivals[0]], all);
		return layout;
	}
	if (unnamed.length === 1) return { amount: unnamed[0], isBalance: isOpenItems };
	const balance = oneOfThe('balance');
	if (balance) return { amount: balance, isBalance: true };
	if (isAgeing) return { amount: ages[0], ages: ages.slice(1), isBalance: true };
	throw whichColumn('amountField', WHAT, unnamed, all);
}

/** The column of what is still owed on each invoice. A running balance of the whole account is none. */
export function findBalanceColumn(all: Candidate[], layout: AmountLayout): Candidate | undefined {
	const totals = totalsIn(layout);
	const payments =
		all
			.filter((column) => column.heading === 'paid' && holdsAmounts(column))
			.map(figuresIn)
			.at(0) ?? [];
	const isOwed = (column: Candidate): boolean => {
		const balances = figuresIn(column);
		const isStep = (_: string, row: number): boolean =>
			Boolean(
				totals[row] &&
				balances[row - 1]?.gt(0) &&
				balances[row]?.minus(balances[row - 1] ?? 0).eq(totals[row] ?? 0),
			);
		const isWithin = (_: string, row: number): boolean =>
			!totals[row] || !balances[row]?.abs().gt(totals[row].abs());
		// An amount due that stays at the total after a payment is only another name for the total.
		const staysWhole =
			payments.some((paid, row) => paid?.gt(0) && balances[row]?.eq(totals[row] ?? 0)) &&
			balances.every((balance, row) => !balance || balance.eq(totals[row] ?? 0));
		return !staysWhole && shareOf(column, isStep) < 0.3 && shareOf(column, isWithin) >= 0.9;
	};
	return all.find(
		(column) =>
			column !== layout.amount &&
			column.heading === 'balance' &&
			!isEmptyColumn(column) &&
			holdsAmounts(column) &&
			isOwed(column),
	);
}
