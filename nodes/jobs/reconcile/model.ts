import type { Invoice } from '../../invoice/model';
import type { PaidState } from '../../invoice/status';
import type { Day } from '../../reading/calendar';
import type { Settings } from '../../reading/reader';
import type { TableRow } from '../../reading/tables/table';
import type { Big } from '../../vendor';
import type { OwnWords } from './paidStates';

/** The parts that a column can play. All but the last two are parameters too. */
export const COLUMNS = [
	'numberField',
	'amountField',
	'currencyField',
	'paidStateField',
	'paidAmountField',
	'dueAmountField',
	'dateField',
	'typeField',
	'signField',
	'taxField',
	'creditField',
	'accountField',
	'contraAccountField',
] as const;
export type Column = (typeof COLUMNS)[number];
export type Columns = Partial<Record<Column, string>>;

export const REPEATED_ROWS = ['auto', 'duplicates', 'lines', 'sum'] as const;

/** How the user says the books are to be read. */
export interface LedgerSettings {
	columns: Columns;
	settings: Settings;
	matchBy: 'number' | 'key';
	repeatedRows: (typeof REPEATED_ROWS)[number];
	emptyMeansUnpaid: boolean;
	ownWords: OwnWords;
	/** Whether to find the columns that are not named, and to tell rows and numbers by what they look like. */
	findsColumns: boolean;
	/** The values of the type column that are invoices, if the user says. */
	invoiceTypes?: string[];
	/** Whether the books list only what is still owed. */
	openItemsOnly?: boolean;
	/** Further columns that add to the amount, as an ageing report's do. */
	ageColumns?: string[];
	/** Whether the amount column holds what is still owed rather than the total. */
	amountIsBalance?: boolean;
}

/** One invoice as the books have it. */
export interface LedgerEntry {
	/** The rows that it was read from; the first is its place. */
	rows: TableRow[];
	/** Whether those rows each hold a part of its amount. */
	addsUp: boolean;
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
	'chargedBack',
] as const;
export type FindingKind = (typeof FINDINGS)[number];

/** The invoices that a number or a key in the books could mean. */
export type Matcher = (name: string) => Invoice[];

/** Gives the matcher for one column, as its values together show how they are decorated. */
export type MatcherFor = (names: string[]) => Matcher;
