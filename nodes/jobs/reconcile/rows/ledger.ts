// Step 2 of Reconcile: read the rows by their layout alone. Nothing here knows of PayPal's invoices.
import { countOf } from '../../../documents/report';
import { Problems } from '../../../invoice/input/problems';
import { ZERO } from '../../../invoice/money';
import { forEachPaced, groupPaced, mapPaced } from '../../../pace';
import { namesOfColumns } from '../../../reading/tables/header';
import type { TableRow } from '../../../reading/tables/table';
import type { Books } from '../layout/findLayout';
import type { Layout, LedgerEntry } from '../model';
import { signsOfLoss } from './completeness';
import { readEntry } from './entries';
import { sortRows } from './repeats';
import { RowReader } from './rowReader';
import { type SkippedRow, skipReason, type SkipReason } from './skipping';

export interface Ledger {
	how: Layout;
	sheet?: string;
	entries: LedgerEntry[];
	skipped: SkippedRow[];
	warnings: string[];
	/** The invoices whose rows could be their lines, or second bookings. */
	unclear: string[];
	/** Without a currency column, only its invoice's currency can settle an amount such as "1,234". */
	inCurrency(entry: LedgerEntry, currencyCode: string, problems: Problems): LedgerEntry;
}

const mayBeTwice = (numbers: string[]): string[] =>
	numbers.length > 0
		? [
				`${countOf(numbers.length, 'invoice')} may be booked twice: ${namesOfColumns(numbers)}. Each of their rows has the whole total, and no amounts show that the rows are lines. If they are, set Repeated Rows to Lines Under One Total.`,
			]
		: [];

function reasonToSkip(row: TableRow, reader: RowReader): SkipReason | undefined {
	const [furniture, kind] = [skipReason(row, reader), reader.kindOf(row)];
	if (furniture === 'noNumber' && kind === 'payment' && reader.how.comparesAll) return 'payment';
	return furniture ?? (kind === 'estimate' || kind === 'other' ? kind : undefined);
}

/** Reads every row or none: books compared with rows left out would look wrong where they are right. */
export async function readLedger({ how, rows, sheet, warnings }: Books): Promise<Ledger> {
	const reader = new RowReader(how);
	const reasons = new Map<TableRow, SkipReason>();
	const skip = (these: TableRow[], reason: SkipReason): void =>
		these.forEach((row) => reasons.set(row, reason));
	const isVoid = (row: TableRow): boolean => how.findsColumns && reader.stateOf(row) === 'canceled';

	const numbered = await mapPaced(rows, (row) => {
		const reason = reasonToSkip(row, reader);
		return reason ? void skip([row], reason) : row;
	});
	const hasLoosePayment = [...reasons.values()].includes('payment');

	const problems = new Problems();
	const entries: LedgerEntry[] = [];
	const unclear: string[] = [];
	let paymentsCounted = 0;
	await forEachPaced(
		(await groupPaced(numbered, (row) => reader.nameOf(row))).values(),
		(group) => {
			const live = group.filter((row) => !isVoid(row));
			if (live.length < group.length)
				skip(group.filter(isVoid).slice(live.length > 0 ? 0 : 1), 'notIssued');
			if (live.length === 0)
				return void entries.push({
					...readEntry({ rows: [group[0]], addsUp: false }, reader, new Problems()),
					isUnissued: true,
				});
			const { bookings, payments, credits, isUnclear } = sortRows(live, reader);
			if (isUnclear) unclear.push(reader.textOf(live[0], 'numberField'));
			const counts = how.comparesAll && bookings.length > 0 && !how.amountIsBalance;
			if (bookings.length === 0) skip(live, 'other');
			if (!counts) skip(payments, 'payment');
			if (!counts) skip(credits, 'credit');
			else paymentsCounted += payments.length;
			bookings.forEach((booking, index) =>
				entries.push(
					readEntry(
						{
							...booking,
							...(counts &&
								index === 0 &&
								payments.length + credits.length > 0 && { payments, credits }),
						},
						reader,
						problems,
					),
				),
			);
		},
	);
	problems.throwIfAny();

	// Where payment rows name their invoices, an invoice without one is unpaid.
	if (paymentsCounted > 0 && !hasLoosePayment)
		for (const entry of entries)
			if (!entry.paidState && !entry.amountDue) entry.amountPaid ??= ZERO;

	return {
		how,
		sheet,
		entries: entries.sort(
			({ rows: [a] }, { rows: [b] }) => a.item - b.item || (a.line ?? 0) - (b.line ?? 0),
		),
		skipped: await mapPaced(rows, (row) =>
			reasons.has(row) ? { row, reason: reasons.get(row) ?? 'other' } : undefined,
		),
		warnings: [
			...warnings,
			...mayBeTwice(unclear),
			...(await signsOfLoss(
				rows,
				rows.map((row) => reasons.get(row)),
				reader,
			)),
		],
		unclear,
		inCurrency: currencyReader(reader),
	};
}

// Made apart, so that it keeps nothing else of the reading alive.
const currencyReader =
	(reader: RowReader): Ledger['inCurrency'] =>
	(entry, currencyCode, problems) => {
		const read = readEntry(entry, reader, problems, currencyCode);
		return { ...read, amountPaid: read.amountPaid ?? entry.amountPaid };
	};
