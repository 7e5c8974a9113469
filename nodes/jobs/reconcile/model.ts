import type { Invoice } from '../../invoice/model';
import type { PaidState } from '../../invoice/status';
import type { Day } from '../../reading/calendar';
import type { Settings } from '../../reading/reader';
import type { TableRow } from '../../reading/tables/table';
import type { Big } from '../../vendor';
import type { OwnWords } from './rows/paidStates';
import type { RowKind } from './rows/rowKinds';

/** The parts that a column can play. Those up to `creditField` are parameters too. */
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
	'issueStateField',
	'itemField',
	'quantityField',
	'priceField',
	'partField',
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
	/** Whether payments, credit notes and second bookings are compared, and more names of columns known. */
	comparesAll: boolean;
	/** The values of the type column that are invoices, if the user says. */
	invoiceTypes?: string[];
	/** Whether the books list only what is still owed. */
	openItemsOnly?: boolean;
}

/** All that is needed to read the rows. It is found once, and is a plain value. */
export interface Layout extends LedgerSettings {
	/** Further columns that add to the amount, as an ageing report's do. */
	ageColumns?: string[];
	/** Whether the amount column holds what is still owed rather than the total. */
	amountIsBalance?: boolean;
	/** What the header promises of the amount, if anything. */
	amountIsTotal?: boolean;
	/** Set where the paid column has each row's own payment. */
	paymentsAddUp?: boolean;
	/** The currency that the amount's header names. */
	currencyCode?: string;
	numberFormats?: Partial<Record<Column, Settings['numberFormat']>>;
	/** Set where the paid state is a date, so that an empty cell says unpaid. */
	isPaidByDate?: boolean;
	/** What each value of the type column stands for. */
	types?: Array<[string, RowKind]>;
	/** Set for books that write every invoice with a minus, or on the credit side. */
	isReversed?: boolean;
	/** Set where each entry's debits equal its credits, and whether the receivables account is known. */
	journal?: 'byAccount' | 'bySize';
	/** What rows with one number and equal amounts are: `lines` each with its own amount, or rows under one total. */
	equalRows?: 'lines' | 'likelyLines' | 'oneTotal';
	/** The numbers that stand in several rows, each of which has PayPal's total. */
	repeatedTotals?: Set<string>;
	/** The numbers of credit notes and debit notes that Get Document has made, and that are no invoice's. */
	noteNumbers?: Set<string>;
}

/** One invoice as the books have it. */
export interface LedgerEntry {
	/** The rows that it was read from; the first is its place. */
	rows: TableRow[];
	/** Whether those rows each hold a part of its amount. */
	addsUp: boolean;
	/** The rows of its payments and its credit notes. */
	payments?: TableRow[];
	credits?: TableRow[];
	/** The invoice's number, or its key. */
	number: string;
	amount: Big;
	currencyCode?: string;
	paidState?: PaidState;
	amountPaid?: Big;
	amountDue?: Big;
	date?: Day;
	/** The cell that says its state, as it is written. */
	stateWord?: string;
	isPaidBlank?: boolean;
	/** What its credit notes have taken off the amount. */
	credited?: Big;
	/** A draft or a voided row. */
	isUnissued?: boolean;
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
	'adjustmentMissing',
] as const;
export type FindingKind = (typeof FINDINGS)[number];

/** The invoices that a number or a key in the books could mean. */
export type Matcher = (name: string) => Invoice[];

/** Gives the matcher for one column, as its values together show how they are decorated. */
export type MatcherFor = (names: string[]) => Matcher;
