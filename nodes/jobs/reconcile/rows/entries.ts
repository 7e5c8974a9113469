import { missing, type Problems } from '../../../invoice/input/problems';
import { sum, ZERO } from '../../../invoice/money';
import { currenciesWritten } from '../../../reading/amounts';
import { readCurrency } from '../../../reading/currency';
import { readDay } from '../../../reading/dates';
import { readIdentifier } from '../../../reading/exponents';
import { textAt } from '../../../reading/json';
import { quote, type Reader, Refusal } from '../../../reading/reader';
import { placeOf, type TableRow } from '../../../reading/tables/table';
import { Big } from '../../../vendor';
import type { Column, LedgerEntry } from '../model';
import type { RowReader } from './rowReader';

const NAME_THE_SETTING = ' If an invoice has a row for each line item, set Repeated Rows.';

/** A sign such as $ stands for several currencies, as it does beside an amount. */
const isSign = (cell: unknown): boolean => /^\p{Sc}$/u.test(textAt(cell)?.trim() ?? '');

const shown = (value: unknown): string => (value instanceof Big ? value.toFixed() : quote(value));

/** An invoice's paid amount or balance stands on each of its rows, or else is spread over its lines or payments. */
function combined(values: Big[], column: Column, addsUp: boolean): Big {
	if (values.every((value) => value.eq(values[0]))) return values[0];
	return column === 'dueAmountField' && !addsUp
		? values.reduce((least, value) => (value.lt(least) ? value : least))
		: sum(values);
}

type OwnRows = Pick<LedgerEntry, 'rows' | 'addsUp' | 'payments' | 'credits'>;

/** Reads one column across the rows of one invoice, and notes what cannot be read. */
class EntryCells {
	constructor(
		readonly own: OwnRows,
		readonly reader: RowReader,
		readonly problems: Problems,
	) {}

	refuse(column: Column, reason: string, row = this.own.rows[0]): void {
		this.problems.list.push(
			`${placeOf(row)}, field ${quote(this.reader.how.columns[column])}: ${reason}`,
		);
	}

	values<T>(column: Column, read: Reader<T | undefined>): T[] {
		return this.each(column, (row) => this.reader.read(row, column, read));
	}

	/** The value on which the rows agree. */
	agreed<T>(column: Column, values: T[], fix = 'Make them the same.'): T | undefined {
		const other = values.find((value) => String(value) !== String(values[0]));
		if (other !== undefined)
			this.refuse(
				column,
				`the rows of ${quote(this.reader.textOf(this.own.rows[0], 'numberField'))} give both ${shown(values[0])} and ${shown(other)}. ${fix}`,
			);
		return values[0];
	}

	figure(column: Column, currencyCode?: string): Big | undefined {
		const {
			reader,
			own: { addsUp },
		} = this;
		const values = this.each(column, (row) =>
			column === 'amountField'
				? reader.total(row, currencyCode)
				: reader.amount(row, column, currencyCode),
		);
		if (values.length < 2) return values[0];
		if (column === 'paidAmountField' && reader.how.paymentsAddUp) return sum(values);
		if (reader.how.repeatedRows === 'auto' && column !== 'amountField')
			return combined(values, column, addsUp);
		return addsUp
			? sum(values)
			: this.agreed(
					column,
					values,
					'If these are amounts of single lines, set Repeated Rows to Lines to Add Up.',
				);
	}

	/** Books give a payment or a credit note either sign. */
	sizeOf(rows: TableRow[] = [], currencyCode?: string): Big | undefined {
		return rows.length > 0
			? sum(
					this.each('amountField', (row) => this.reader.total(row, currencyCode), rows).map(
						(each) => each.abs(),
					),
				)
			: undefined;
	}

	private each<T>(
		column: Column,
		read: (row: TableRow) => T | Refusal | undefined,
		rows = this.own.rows,
	): T[] {
		return (this.reader.how.columns[column] ? rows : []).flatMap((row) => {
			const value = read(row);
			if (value instanceof Refusal) this.refuse(column, value.reason, row);
			return value === undefined || value instanceof Refusal ? [] : [value];
		});
	}
}

function currencyOf(cells: EntryCells, invoiceCurrency?: string): string | undefined {
	const { reader, own } = cells;
	const stated =
		cells.agreed(
			'currencyField',
			cells.values('currencyField', (cell) => (isSign(cell) ? undefined : readCurrency(cell))),
		) ?? reader.how.currencyCode;
	if (stated) return stated;
	const written = own.rows
		.map(
			(row) =>
				currenciesWritten(reader.cell(row, 'amountField')) ??
				currenciesWritten(`${reader.textOf(row, 'currencyField')}1`),
		)
		.find(Boolean);
	return invoiceCurrency && written?.includes(invoiceCurrency) ? invoiceCurrency : written?.[0];
}

/** What the credit notes take off, less what the debit notes add. */
function creditedIn(cells: EntryCells, currencyCode?: string): Big | undefined {
	const { credits = [] } = cells.own;
	if (credits.length === 0) return undefined;
	const [off, added] = [false, true].map(
		(isDebit) =>
			cells.sizeOf(
				credits.filter((row) => isDebit === (cells.reader.noteOf(row)?.type === 'debitNote')),
				currencyCode,
			) ?? ZERO,
	);
	return off.minus(added);
}

function paymentIn(cells: EntryCells, currencyCode?: string): Partial<LedgerEntry> {
	const {
		reader,
		own: {
			rows: [first],
			payments,
		},
	} = cells;
	const { columns, emptyMeansUnpaid, comparesAll, isPaidByDate } = reader.how;
	const stateColumn = reader.stateColumnOf(first);
	const paidState = cells.agreed(stateColumn, cells.values(stateColumn, reader.readState));
	const amountPaid =
		cells.figure('paidAmountField', currencyCode) ?? cells.sizeOf(payments, currencyCode);
	const amountDue = cells.figure('dueAmountField', currencyCode);
	// An empty cell says unpaid only where no other says more.
	const isBlankUnpaid = (column: Column): boolean =>
		Boolean(columns[column]) &&
		reader.textOf(first, column) === '' &&
		!(comparesAll && (paidState ?? amountPaid ?? amountDue));
	return {
		paidState:
			paidState ??
			((emptyMeansUnpaid || isPaidByDate) && isBlankUnpaid('paidStateField')
				? 'unpaid'
				: undefined),
		isPaidBlank: isBlankUnpaid('paidStateField') || isBlankUnpaid('paidAmountField'),
		stateWord: paidState && reader.textOf(first, stateColumn),
		amountPaid:
			amountPaid ?? (emptyMeansUnpaid && isBlankUnpaid('paidAmountField') ? ZERO : undefined),
		amountDue,
	};
}

/** One invoice from its rows. What cannot be read is noted in `problems`, and the entry is then void. */
export function readEntry(
	own: OwnRows,
	reader: RowReader,
	problems: Problems,
	invoiceCurrency?: string,
): LedgerEntry {
	const { rows, addsUp, payments, credits } = own;
	const split = rows.find(({ surplus = 0 }) => surplus > 0);
	if (split) {
		problems.list.push(
			`${placeOf(split)}: has more cells than the header, as when a value holds the separator. Put such values in quotation marks, or export the file again.`,
		);
		return { rows, addsUp, number: '', amount: ZERO };
	}
	const cells = new EntryCells(own, reader, problems);
	const currencyCode = currencyOf(cells, invoiceCurrency);
	const currency = currencyCode ?? invoiceCurrency;
	const [number] = cells.values('numberField', readIdentifier);
	const problemsBefore = problems.list.length;
	const amount = cells.figure('amountField', currency);
	if (!amount && problems.list.length === problemsBefore)
		cells.refuse(
			'amountField',
			missing('amount', reader.cell(rows[0], 'amountField')) +
				(reader.how.repeatedRows === 'duplicates' ? NAME_THE_SETTING : ''),
		);
	const credited = creditedIn(cells, currency);
	const { paidState, isPaidBlank, stateWord, amountPaid, amountDue } = paymentIn(cells, currency);
	return {
		rows,
		addsUp,
		number,
		currencyCode,
		...(payments && { payments, credits, credited }),
		// A copy holds its digits in a third of the memory that parsing leaves them in.
		amount: new Big(credited ? (amount ?? ZERO).minus(credited) : (amount ?? ZERO)),
		paidState,
		isPaidBlank,
		stateWord,
		amountPaid,
		amountDue,
		date: cells.values('dateField', readDay)[0],
	};
}
