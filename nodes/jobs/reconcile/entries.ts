import { missing, type Problems } from '../../invoice/input/problems';
import { sum, ZERO } from '../../invoice/money';
import { currenciesWritten } from '../../reading/amounts';
import { readCurrency } from '../../reading/currency';
import { readDay } from '../../reading/dates';
import { readIdentifier } from '../../reading/exponents';
import { quote, type Reader, Refusal } from '../../reading/reader';
import { placeOf, type TableRow } from '../../reading/tables/table';
import { Big } from '../../vendor';
import type { Column, LedgerEntry } from './model';
import type { RowReader } from './rowReader';

const NAME_THE_SETTING = ' If an invoice has a row for each line item, set Repeated Rows.';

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
	{ rows, addsUp }: Pick<LedgerEntry, 'rows' | 'addsUp'>,
	reader: RowReader,
	problems: Problems,
	invoiceCurrency?: string,
): LedgerEntry {
	const { columns, repeatedRows, emptyMeansUnpaid } = reader.how;
	const [first] = rows;
	const refuse = (row: TableRow, column: Column, reason: string): void =>
		void problems.list.push(`${placeOf(row)}, field ${quote(columns[column])}: ${reason}`);

	const split = rows.find(({ surplus = 0 }) => surplus > 0);
	if (split) {
		problems.list.push(
			`${placeOf(split)}: has more cells than the header, as when a value holds the separator. Put such values in quotation marks, or export the file again.`,
		);
		return { rows } as LedgerEntry;
	}

	const all = <T>(column: Column, read: (row: TableRow) => T | Refusal | undefined): T[] =>
		columns[column]
			? rows.flatMap((row) => {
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
	const field = <T>(column: Column, read: Reader<T>): T[] =>
		all(column, (row) => reader.read(row, column, read));

	const stated = one('currencyField', field('currencyField', readCurrency));
	const written = stated
		? undefined
		: rows.map((row) => currenciesWritten(reader.cell(row, 'amountField'))).find(Boolean);
	const currencyCode =
		stated ??
		(invoiceCurrency && written?.includes(invoiceCurrency) ? invoiceCurrency : written?.[0]);
	const figure = (column: Column): Big | undefined => {
		const currency = currencyCode ?? invoiceCurrency;
		const values = all(column, (row) =>
			column === 'amountField' ? reader.total(row, currency) : reader.amount(row, column, currency),
		);
		if (values.length < 2) return values[0];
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
	return {
		rows,
		addsUp,
		number,
		currencyCode,
		// A copy holds its digits in a third of the memory that parsing leaves them in.
		amount: new Big(amount ?? ZERO),
		paidState:
			one('paidStateField', field('paidStateField', reader.readState)) ??
			((emptyMeansUnpaid || reader.isPaidByDate) && columns.paidStateField ? 'unpaid' : undefined),
		amountPaid:
			figure('paidAmountField') ?? (emptyMeansUnpaid && columns.paidAmountField ? ZERO : undefined),
		amountDue: figure('dueAmountField'),
		date: field('dateField', readDay)[0],
	};
}
