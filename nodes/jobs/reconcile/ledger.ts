import { Problems } from '../../invoice/input/problems';
import { numberKey } from '../../invoice/numbers';
import type { TableRow } from '../../reading/tables/table';
import { signsOfLoss } from './completeness';
import { readEntry } from './entries';
import type { LedgerEntry, LedgerSettings, MatcherFor } from './model';
import { countRows } from './repeats';
import { RowReader } from './rowReader';
import { type SkippedRow, skipReason, type SkipReason, typeSkipper } from './skipping';

export interface Ledger {
	how: LedgerSettings;
	sheet?: string;
	entries: LedgerEntry[];
	skipped: SkippedRow[];
	warnings: string[];
	/** Without a currency column, only its invoice's currency can settle an amount such as "1,234". */
	inCurrency(entry: LedgerEntry, currencyCode: string, problems: Problems): LedgerEntry;
}

function grouped(rows: TableRow[], reader: RowReader): TableRow[][] {
	const { repeatedRows, matchBy } = reader.how;
	if (repeatedRows === 'duplicates') return rows.map((row) => [row]);
	const groups = new Map<string, TableRow[]>();
	for (const row of rows) {
		const name = reader.textOf(row, 'numberField');
		const key = matchBy === 'key' ? name : numberKey(name);
		if (!groups.get(key)?.push(row)) groups.set(key, [row]);
	}
	return [...groups.values()];
}

/** Drafts and voided rows, except where one is all that the books have of an invoice at PayPal: that is worth comparing. */
function unissued(rows: TableRow[], reader: RowReader, matcherFor: MatcherFor): TableRow[] {
	const numberOf = (row: TableRow): string => reader.textOf(row, 'numberField');
	const voided = new Set(
		rows.filter((row) => reader.read(row, 'paidStateField', reader.readState) === 'canceled'),
	);
	if (voided.size === 0) return [];
	const live = rows.filter((row) => !voided.has(row)).map(numberOf);
	const [matchLive, matchAny] = [matcherFor(live), matcherFor(rows.map(numberOf))];
	const claimed = new Set(live.flatMap((number) => matchLive(number)));
	return [...voided].filter((row) =>
		matchAny(numberOf(row)).every((invoice) => claimed.has(invoice)),
	);
}

/** Reads every row or none: books compared with rows left out would look wrong where they are right. */
export function readLedger(
	rows: TableRow[],
	how: LedgerSettings,
	matcherFor: MatcherFor = () => () => [],
): Ledger {
	const reader = new RowReader(how);
	const warnings: string[] = [];
	const reasons = new Map<TableRow, SkipReason>();
	const skip = (row: TableRow, reason?: SkipReason): void =>
		void (reason && reasons.set(row, reason));
	const left = (): TableRow[] => rows.filter((row) => !reasons.has(row));

	for (const row of rows) skip(row, skipReason(row, reader));
	reader.learnFormats(left());
	const reasonByType = typeSkipper(left(), reader, warnings);
	for (const row of left()) skip(row, reasonByType(row));
	if (how.findsColumns)
		for (const row of unissued(left(), reader, matcherFor)) skip(row, 'notIssued');

	const groups = grouped(left(), reader);
	const counted =
		how.repeatedRows === 'auto'
			? countRows(
					groups,
					reader,
					matcherFor(groups.map(([row]) => reader.textOf(row, 'numberField'))),
					skip,
				)
			: groups.map((group) => ({ rows: group, addsUp: how.repeatedRows === 'sum' }));
	const problems = new Problems();
	const entries = counted.map((each) => readEntry(each, reader, problems));
	problems.throwIfAny();

	return {
		how,
		entries,
		skipped: rows.flatMap((row) => {
			const reason = reasons.get(row);
			return reason ? { row, reason } : [];
		}),
		warnings: [
			...warnings,
			...signsOfLoss(
				rows,
				rows.map((row) => reasons.get(row)),
				reader,
			),
		],
		inCurrency: currencyReader(reader),
	};
}

// Made apart, so that it keeps nothing else of the reading alive.
const currencyReader =
	(reader: RowReader): Ledger['inCurrency'] =>
	(entry, currencyCode, problems) =>
		readEntry(entry, reader, problems, currencyCode);
