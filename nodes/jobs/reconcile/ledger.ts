import { Problems } from '../../invoice/input/problems';
import { numberKey } from '../../invoice/numbers';
import type { TableRow } from '../../reading/tables/table';
import { signsOfLoss } from './completeness';
import { readEntry } from './entries';
import type { LedgerEntry, LedgerSettings } from './model';
import { RowReader } from './rowReader';
import { type SkippedRow, skipReason } from './skipping';

export interface Ledger {
	entries: LedgerEntry[];
	skipped: SkippedRow[];
	warnings: string[];
	/** Without a currency column, only its invoice's currency can settle an amount such as "1,234". */
	inCurrency(entry: LedgerEntry, currencyCode: string, problems: Problems): LedgerEntry;
}

function grouped(
	rows: TableRow[],
	reader: RowReader,
	{ repeatedRows, matchBy }: LedgerSettings,
): TableRow[][] {
	if (repeatedRows === 'duplicates') return rows.map((row) => [row]);
	const groups = new Map<string, TableRow[]>();
	for (const row of rows) {
		const name = reader.textOf(row, 'numberField');
		const key = matchBy === 'key' ? name : numberKey(name);
		if (!groups.get(key)?.push(row)) groups.set(key, [row]);
	}
	return [...groups.values()];
}

/** Reads every row or none: books compared with rows left out would look wrong where they are right. */
export function readLedger(rows: TableRow[], how: LedgerSettings): Ledger {
	const reader = new RowReader(how);
	const reasons = rows.map((row) => skipReason(row, reader));
	const invoiceRows = rows.filter((_, index) => !reasons[index]);
	reader.learnFormats(invoiceRows);

	const problems = new Problems();
	const entries = grouped(invoiceRows, reader, how).map((group) =>
		readEntry(group, reader, problems),
	);
	problems.throwIfAny();
	return {
		entries,
		skipped: rows.flatMap((row, index) =>
			reasons[index] ? [{ row, reason: reasons[index] }] : [],
		),
		warnings: signsOfLoss(rows, reasons, reader),
		inCurrency: (entry, currencyCode, more) => readEntry(entry.rows, reader, more, currencyCode),
	};
}
