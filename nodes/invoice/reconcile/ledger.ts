import { currenciesWritten, readExactAmount } from '../../reading/amounts';
import { cellOf, isEmptyRow, missingColumn } from '../../reading/columns';
import { readCurrency } from '../../reading/currency';
import type { Fields } from '../../reading/json';
import { isBlank, quote, type Reader, Refusal, type Settings } from '../../reading/reader';
import { readText, squash } from '../../reading/texts';
import type { Big } from '../../vendor';
import { InputError, missing, Problems } from '../input/problems';

export type PaidState = 'unpaid' | 'partiallyPaid' | 'paid' | 'refunded' | 'canceled';

/** The names of the ledger's columns, under the names of the node's parameters. */
export interface Columns {
	numberField: string;
	amountField: string;
	currencyField?: string;
	paidStateField?: string;
	paidAmountField?: string;
}

export interface Ledger {
	columns: Columns;
	settings: Settings;
	emptyMeansUnpaid: boolean;
}

export interface LedgerRow {
	index: number;
	cells: Fields;
	number: string;
	amount: Big;
	currencyCode?: string;
	paidState?: PaidState;
	amountPaid?: Big;
}

const STATE_WORDS: Record<PaidState, string> = {
	unpaid:
		'unpaid notpaid open sent due overdue outstanding pending paymentpending false no n 0 offen nein non',
	partiallyPaid: 'partiallypaid partlypaid partial',
	paid: 'paid markedaspaid paidinfull settled true yes y 1 x bezahlt ja oui sí payé pagado',
	refunded: 'refunded partiallyrefunded markedasrefunded',
	canceled: 'canceled cancelled void voided draft scheduled storniert',
};
const STATES = new Map(
	Object.entries(STATE_WORDS).flatMap(([state, words]) =>
		words.split(' ').map((word) => [word, state as PaidState]),
	),
);

function readPaidState(value: unknown): PaidState | Refusal {
	const text = typeof value === 'boolean' ? String(value) : readText(value);
	if (text instanceof Refusal) return text;
	return (
		STATES.get(/^[✓✔☑✅]/u.test(text) ? 'paid' : squash(text)) ??
		new Refusal(
			`${quote(value)} is not a known state. Use paid, unpaid, partially paid, refunded, canceled, yes or no.`,
		)
	);
}

/**
 * Reads one row. Without a currency column an amount such as "1,234" can only be settled by its
 * invoice's currency, so such a row is read again once that is known.
 */
export function readRow(
	cells: Fields,
	index: number,
	ledger: Ledger,
	problems: Problems,
	invoiceCurrency?: string,
): LedgerRow {
	const { columns, emptyMeansUnpaid } = ledger;
	let { settings } = ledger;
	const read = <T>(
		column: string | undefined,
		reader: Reader<T>,
		options: { required?: true; empty?: unknown } = {},
	): T | undefined => {
		if (!column) return undefined;
		const cell = cellOf(cells, column);
		const value = isBlank(cell) ? options.empty : cell;
		if (value === undefined && !options.required) return undefined;
		const result =
			value === undefined ? new Refusal(missing(column, cell)) : reader(value, settings);
		if (!(result instanceof Refusal)) return result;
		problems.list.push(`Item ${index}, field ${quote(column)}: ${result.reason}`);
		return undefined;
	};

	const stated = read(columns.currencyField, readCurrency);
	const written = stated ? undefined : currenciesWritten(cellOf(cells, columns.amountField));
	const currencyCode =
		stated ??
		(invoiceCurrency && written?.includes(invoiceCurrency) ? invoiceCurrency : written?.[0]);
	settings = { ...settings, currencyCode: currencyCode ?? invoiceCurrency };
	const empty = emptyMeansUnpaid ? 0 : undefined;
	return {
		index,
		cells,
		number: read(columns.numberField, readText, { required: true }),
		amount: read(columns.amountField, readExactAmount, { required: true }),
		currencyCode,
		paidState: read(columns.paidStateField, readPaidState, { empty }),
		amountPaid: read(columns.paidAmountField, readExactAmount, { empty }),
	} as LedgerRow;
}

/** Reads every row or none: books compared with rows left out would look wrong where they are right. */
export function readLedger(items: Fields[], ledger: Ledger): LedgerRow[] {
	const filled = items.filter((cells) => !isEmptyRow(cells));
	const problems = new Problems();
	for (const [parameter, column] of Object.entries(ledger.columns) as Array<
		[string, string | undefined]
	>) {
		// A sheet leaves out a column that is empty in every row, as a paid column may well be.
		const mayBeAbsent = ledger.emptyMeansUnpaid && parameter.startsWith('paid');
		const reason = column && !mayBeAbsent ? missingColumn(filled, column) : undefined;
		if (reason) problems.add(parameter, reason);
	}
	if (problems.list.length > 0) throw new InputError(problems.list);

	const rows = items.flatMap((cells, index) =>
		isEmptyRow(cells) ? [] : [readRow(cells, index, ledger, problems)],
	);
	problems.throwIfAny();
	return rows;
}
