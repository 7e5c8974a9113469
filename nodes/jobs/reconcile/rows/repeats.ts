// What the rows with one number are: an invoice's lines, its payments, its credit notes, or a second booking of it.
import { sum, ZERO } from '../../../invoice/money';
import type { TableRow } from '../../../reading/tables/table';
import type { Layout, LedgerEntry } from '../model';
import { isDate } from './paidStates';
import { CREDIT_WORDS, PAYMENT_WORDS, type RowKind } from './rowKinds';
import { amountsOf, areEqual, isCredit, isDebit, type Posted, type RowReader } from './rowReader';

export interface Sorted {
	/** The invoice, and after it each further booking of it. */
	bookings: Array<Pick<LedgerEntry, 'rows' | 'addsUp'>>;
	payments: TableRow[];
	credits: TableRow[];
}

const rowsOf = (all: Posted[]): TableRow[] => all.map(({ row }) => row);

/** The invoice is the debit on the receivables account. Where that account is not known, no other debit is as large. */
function inJournal(all: Posted[], reader: RowReader): Sorted {
	if (reader.how.journal === 'bySize') {
		const debits = all.filter(isDebit);
		const largest = debits.reduce(
			(most, each) => (each.amount?.gt(most.amount ?? 0) ? each : most),
			debits[0],
		);
		return {
			bookings: largest ? [{ rows: [largest.row], addsUp: true }] : [],
			payments: [],
			credits: [],
		};
	}
	const own = all.filter(({ row }) => reader.isReceivable(row));
	const [debits, credits] = [own.filter(isDebit), rowsOf(own.filter(isCredit))];
	const isTwice = reader.how.comparesAll && areEqual(debits);
	return {
		bookings: (isTwice ? debits.map((each) => [each]) : debits.length > 0 ? [debits] : []).map(
			(part) => ({ rows: rowsOf(part), addsUp: true }),
		),
		payments: credits.filter(({ text }) => !CREDIT_WORDS.test(text)),
		credits: credits.filter(({ text }) => CREDIT_WORDS.test(text)),
	};
}

/** Lines differ in what they sell or in an amount. Two bookings differ only in their day or in an ID. */
function isSecondBooking(first: TableRow, other: TableRow): boolean {
	const known = new Set(first.text.split('\t'));
	const differing = other.text.split('\t').filter((cell) => !known.has(cell));
	const [days, rest] = [
		differing.filter((cell) => /\D/.test(cell) && isDate(cell)),
		differing.filter((cell) => !isDate(cell)),
	];
	if (differing.length === 0 || rest.some((cell) => /\d[.,]\d{1,2}\D{0,4}$/.test(cell)))
		return false;
	return days.length > 0 || rest.every((cell) => /^[\w#/-]*\d[\w#/-]*$/.test(cell.slice(0, 60)));
}

function bookingsOf(
	lines: Posted[],
	{ equalRows, comparesAll, paymentsAddUp }: Layout,
): Sorted['bookings'] {
	if (lines.length < 2) return lines.map(({ row }) => ({ rows: [row], addsUp: false }));
	const isEqual = areEqual(lines);
	const seen = new Set<string>();
	const isAgain = ({ row }: Posted, index: number): boolean => {
		const isSame = seen.size === seen.add(row.text).size;
		// Among other lines, two that are alike are lines too.
		if (!isEqual) return false;
		return (
			isSame ||
			(comparesAll &&
				index > 0 &&
				equalRows !== 'lines' &&
				!paymentsAddUp &&
				isSecondBooking(lines[0].row, row))
		);
	};
	const again = new Set(lines.filter(isAgain));
	return [
		{
			rows: rowsOf(lines.filter((each) => !again.has(each))),
			addsUp: !isEqual || equalRows !== 'oneTotal',
		},
		...Array.from(again, ({ row }) => ({ rows: [row], addsUp: false })),
	];
}

export function sortRows(rows: TableRow[], reader: RowReader): Sorted {
	const { how } = reader;
	const ofKind = (kind: RowKind): TableRow[] => rows.filter((row) => reader.kindOf(row) === kind);
	const [own, payments, credits] = [ofKind('invoice'), ofKind('payment'), ofKind('credit')];
	if (how.repeatedRows !== 'auto') {
		const parts =
			how.repeatedRows === 'duplicates' ? own.map((row) => [row]) : own.length > 0 ? [own] : [];
		return {
			bookings: parts.map((part) => ({ rows: part, addsUp: how.repeatedRows === 'sum' })),
			payments,
			credits,
		};
	}
	const all = own.map((row) => reader.posted(row));
	if (how.journal) {
		const sorted = inJournal(all, reader);
		return {
			...sorted,
			payments: [...payments, ...sorted.payments],
			credits: [...credits, ...sorted.credits],
		};
	}
	// A row with a minus is a payment if it says so, or settles the whole invoice without saying that it is a credit note.
	const debits = all.filter((each) => !isCredit(each));
	const billed = debits.length < all.length ? sum(amountsOf(debits)).neg() : ZERO;
	const isPayment = ({ row: { text }, amount }: Posted): boolean =>
		!CREDIT_WORDS.test(text) && (PAYMENT_WORDS.test(text) || billed.eq(amount ?? 0));
	const paid = new Set(all.filter((each) => isCredit(each) && isPayment(each)));
	const lines = all.filter((each) => !paid.has(each));
	return {
		bookings: debits.length > 0 ? bookingsOf(lines, how) : [],
		payments: [...payments, ...rowsOf([...paid])],
		credits: debits.length > 0 ? credits : [...credits, ...rowsOf(lines)],
	};
}
