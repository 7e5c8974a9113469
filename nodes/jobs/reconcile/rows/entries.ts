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

/** One invoice from its rows. What cannot be read is noted in `problems`, and the entry is then void. */
export function readEntry(
	{
		rows,
		addsUp,
		payments,
		credits,
	}: Pick<LedgerEntry, 'rows' | 'addsUp' | 'payments' | 'credits'>,
	reader: RowReader,
	problems: Problems,
	invoiceCurrency?: string,
): LedgerEntry {
	const { columns, repeatedRows, emptyMeansUnpaid, comparesAll, isPaidByDate, paymentsAddUp } =
		reader.how;
	const [first] = rows;
	const refuse = (row: TableRow, column: Column, reason: string): void =>
		void problems.list.push(`${placeOf(row)}, field ${quote(columns[column])}: ${reason}`);

	const split = rows.find(({ surplus = 0 }) => surplus > 0);
	if (split) {
		problems.list.push(
			`${placeOf(split)}: has more cells than the header, as when a value holds the separator. Put such values in quotation marks, or export the file again.`,
		);
		return { rows, addsUp, number: '', amount: ZERO };
	}

	const all = <T>(
		column: Column,
		read: (row: TableRow) => T | Refusal | undefined,
		among = rows,
	): T[] =>
		columns[column]
			? among.flatMap((row) => {
					const value = read(row);
					if (!(value instanceof Refusal)) return value === undefined ? [] : [value];
					refuse(row, column, value.reason);
					return [];
				})
			: [];
	const one = <T>(column: Column, values: T[], fix = 'Make them the same.'): T | undefined => {
		const other = values.find((value) => String(value) !== String(values[0]));
		if (other !== undefined)
			refuse(
				first,
				column,
				`the rows of ${quote(reader.textOf(first, 'numberField'))} give both ${shown(values[0])} and ${shown(other)}. ${fix}`,
			);
		return values[0];
	};
	const field = <T>(column: Column, read: Reader<T | undefined>): T[] =>
		all(column, (row) => reader.read(row, column, read));

	const stated =
		one(
			'currencyField',
			field('currencyField', (cell) => (isSign(cell) ? undefined : readCurrency(cell))),
		) ?? reader.how.currencyCode;
	const written = stated
		? undefined
		: rows
				.map(
					(row) =>
						currenciesWritten(reader.cell(row, 'amountField')) ??
						currenciesWritten(`${reader.textOf(row, 'currencyField')}1`),
				)
				.find(Boolean);
	const currencyCode =
		stated ??
		(invoiceCurrency && written?.includes(invoiceCurrency) ? invoiceCurrency : written?.[0]);
	const figure = (column: Column): Big | undefined => {
		const currency = currencyCode ?? invoiceCurrency;
		const values = all(column, (row) =>
			column === 'amountField' ? reader.total(row, currency) : reader.amount(row, column, currency),
		);
		if (values.length < 2) return values[0];
		if (column === 'paidAmountField' && paymentsAddUp) return sum(values);
		if (repeatedRows === 'auto' && column !== 'amountField')
			return combined(values, column, addsUp);
		return addsUp
			? sum(values)
			: one(
					column,
					values,
					'If these are amounts of single lines, set Repeated Rows to Lines to Add Up.',
				);
	};

	const [number] = field('numberField', readIdentifier);
	const problemsBefore = problems.list.length;
	const amount = figure('amountField');
	if (!amount && problems.list.length === problemsBefore)
		refuse(
			first,
			'amountField',
			missing('amount', reader.cell(first, 'amountField')) +
				(repeatedRows === 'duplicates' ? NAME_THE_SETTING : ''),
		);
	const sumOfRows = (these: TableRow[] = []): Big | undefined =>
		these.length > 0
			? sum(
					all(
						'amountField',
						(row) => reader.total(row, currencyCode ?? invoiceCurrency),
						these,
					).map((each) => each.abs()),
				)
			: undefined;
	const debitNotes = credits?.filter((row) => reader.noteOf(row)?.type === 'debitNote') ?? [];
	const credited = credits?.length
		? (sumOfRows(credits.filter((row) => !debitNotes.includes(row))) ?? ZERO).minus(
				sumOfRows(debitNotes) ?? 0,
			)
		: undefined;
	const stateColumn = reader.stateColumnOf(first);
	const [paidState, amountPaid, amountDue] = [
		one(stateColumn, field(stateColumn, reader.readState)),
		figure('paidAmountField') ?? sumOfRows(payments),
		figure('dueAmountField'),
	];
	// An empty cell says unpaid only where no other says more.
	const isBlankUnpaid = (column: Column): boolean =>
		Boolean(columns[column]) &&
		reader.textOf(first, column) === '' &&
		!(comparesAll && (paidState ?? amountPaid ?? amountDue));
	return {
		rows,
		addsUp,
		number,
		currencyCode,
		...(payments && { payments, credits, credited }),
		// A copy holds its digits in a third of the memory that parsing leaves them in.
		amount: new Big(credited ? (amount ?? ZERO).minus(credited) : (amount ?? ZERO)),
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
		date: field('dateField', readDay)[0],
	};
}
