// What the rows with one number are: an invoice's lines, its payments, its credit notes, or a second booking of it.
import { sum, ZERO } from '../../../invoice/money';
import { readCurrency } from '../../../reading/currency';
import type { TableRow } from '../../../reading/tables/table';
import { Big } from '../../../vendor';
import type { LedgerEntry } from '../model';
import { CALLS_ITSELF_PAYMENT, CREDIT_WORDS, PAYMENT_WORDS, type RowKind } from './rowKinds';
import { amountsOf, areEqual, isCredit, isDebit, type Posted, type RowReader } from './rowReader';

export interface Sorted {
	/** The invoice, and after it each further booking of it. */
	bookings: Array<Pick<LedgerEntry, 'rows' | 'addsUp'>>;
	payments: TableRow[];
	credits: TableRow[];
	/** Set where the rows were taken for one invoice, and could as well be two. */
	isUnclear?: boolean;
}

/** Lines come to less than the total by its tax, or to more by a discount. Booked twice, they come to more than this. */
const MOST_IN_PARTS = '1.5';
const PART_COLUMNS = ['itemField', 'quantityField', 'priceField', 'partField'] as const;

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

/** What a row says of its own line or payment. */
const partWords = ({ row }: Posted, reader: RowReader): string =>
	PART_COLUMNS.map((column) => reader.textOf(row, column)).join('\t');

/** Whether the lines or payments under one repeated total fit into it. Under 250.00, lines of 200.00 and 60.00 do, and lines of 250.00 and 60.00 do not. */
function partsFit(lines: Posted[], reader: RowReader): boolean {
	const parts = lines.map(({ row }) => {
		const [part, price, quantity] = (['partField', 'priceField', 'quantityField'] as const).map(
			(column) => reader.amount(row, column),
		);
		return (
			part ??
			(price instanceof Big ? price.times(quantity instanceof Big ? quantity : 1) : undefined)
		);
	});
	if (!parts.every((part) => part instanceof Big)) return false;
	const total = lines[0].amount ?? ZERO;
	const mayBeDiscounted =
		sum(parts).lt(total.times(MOST_IN_PARTS)) && parts.every((part) => part.lt(total));
	return sum(parts).lte(total) || mayBeDiscounted;
}

/** Rows that give different currencies or states cannot be one booking. An empty cell contradicts nothing. */
function disagree(rows: TableRow[], reader: RowReader): boolean {
	const differ = (read: (row: TableRow) => unknown): boolean =>
		new Set(rows.map(read).filter((value) => typeof value === 'string')).size > 1;
	return (
		differ((row) => reader.read(row, 'currencyField', readCurrency)) ||
		differ((row) => reader.read(row, 'paidStateField', reader.readState))
	);
}

const eachAlone = (rows: TableRow[]): Sorted['bookings'] =>
	rows.map((row) => ({ rows: [row], addsUp: false }));

function bookingsOf(lines: Posted[], reader: RowReader): Pick<Sorted, 'bookings' | 'isUnclear'> {
	const { equalRows, comparesAll, repeatedTotals } = reader.how;
	if (lines.length < 2 || (comparesAll && disagree(rowsOf(lines), reader)))
		return { bookings: eachAlone(rowsOf(lines)) };
	// Among other lines, two that are alike are lines too.
	if (!areEqual(lines)) return { bookings: [{ rows: rowsOf(lines), addsUp: true }] };
	const repeatsTotal =
		equalRows === 'oneTotal' || Boolean(repeatedTotals?.has(reader.nameOf(lines[0].row)));
	// Without a column for lines or payments, every row's words for its part are the same: none.
	const identityOf = (line: Posted): string =>
		comparesAll && repeatsTotal ? partWords(line, reader) : line.row.text;
	const fit = comparesAll && repeatsTotal && partsFit(lines, reader);
	const seen = new Set<string>();
	const again = new Set(
		lines.filter((line) => seen.size === seen.add(fit ? line.row.text : identityOf(line)).size),
	);
	const own = lines.filter((line) => !again.has(line));
	return {
		bookings: [{ rows: rowsOf(own), addsUp: !repeatsTotal }, ...eachAlone(rowsOf([...again]))],
		isUnclear: comparesAll && repeatsTotal && !fit && again.size === 0,
	};
}

export function sortRows(rows: TableRow[], reader: RowReader): Sorted {
	const { how } = reader;
	const ofKind = (kind: RowKind): TableRow[] => rows.filter((row) => reader.kindOf(row) === kind);
	const [own, payments, credits] = [ofKind('invoice'), ofKind('payment'), ofKind('credit')];
	if (how.repeatedRows !== 'auto') {
		const parts =
			how.repeatedRows === 'duplicates' || (how.comparesAll && disagree(own, reader))
				? own.map((row) => [row])
				: own.length > 0
					? [own]
					: [];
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
	// A ledger with one amount column may give its payments no minus.
	const saysPayment = ({ row }: Posted): boolean => CALLS_ITSELF_PAYMENT.test(row.text);
	const hasUnsigned =
		how.comparesAll &&
		!how.columns.itemField &&
		!how.columns.paidStateField &&
		!how.columns.paidAmountField &&
		!all.every(saysPayment);
	const paid = new Set(
		all.filter((each) => (isCredit(each) ? isPayment(each) : hasUnsigned && saysPayment(each))),
	);
	const lines = all.filter((each) => !paid.has(each));
	return {
		...(debits.length > 0 ? bookingsOf(lines, reader) : { bookings: [] }),
		payments: [...payments, ...rowsOf([...paid])],
		credits: debits.length > 0 ? credits : [...credits, ...rowsOf(lines)],
	};
}
