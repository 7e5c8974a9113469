import type { Day } from '../../reading/calendar';
import type { Settings } from '../../reading/reader';
import type { TableRow } from '../../reading/tables/table';
import type { Big } from '../../vendor';
import type { OwnWords, PaidState } from './paidStates';

/** The parameters that name the ledger's columns. */
export const COLUMNS = [
	'numberField',
	'amountField',
	'currencyField',
	'paidStateField',
	'paidAmountField',
	'dueAmountField',
	'dateField',
] as const;
export type Column = (typeof COLUMNS)[number];
export type Columns = Partial<Record<Column, string>>;

export const REPEATED_ROWS = ['duplicates', 'lines', 'sum'] as const;

/** How the user says the books are to be read. */
export interface LedgerSettings {
	columns: Columns;
	settings: Settings;
	matchBy: 'number' | 'key';
	repeatedRows: (typeof REPEATED_ROWS)[number];
	emptyMeansUnpaid: boolean;
	ownWords: OwnWords;
}

/** One invoice as the books have it. */
export interface LedgerEntry {
	/** The rows that it was read from; the first is its place. */
	rows: TableRow[];
	/** The invoice's number, or its key. */
	number: string;
	amount: Big;
	currencyCode?: string;
	paidState?: PaidState;
	amountPaid?: Big;
	amountDue?: Big;
	date?: Day;
}

export const FINDINGS = [
	'matched',
	'missingInPayPal',
	'missingInLedger',
	'amountMismatch',
	'currencyMismatch',
	'paymentMismatch',
	'duplicateInLedger',
] as const;
export type FindingKind = (typeof FINDINGS)[number];
