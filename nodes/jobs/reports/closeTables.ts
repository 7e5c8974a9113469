import type { CellType, Sheet } from '../../documents/workbook';
import type { Day } from '../../reading/calendar';
import { balanceLines, type Close } from './close';
import { customerName, KIND_NAMES } from './journal';
import { wayOf } from './payments';
import { labelOfRate, type TaxRow } from './tax';

// The close as the tables of a workbook, under headings that a bookkeeper knows.

type Column<T> = [
	heading: string,
	type: CellType,
	cellOf: (row: T) => string | number | null | undefined,
];

const sheetOf = <T>(name: string, rows: T[], columns: Array<Column<T>>): Sheet => ({
	name,
	columns: columns.map(([heading, type]) => ({ heading, type })),
	rows: rows.map((row) => columns.map(([, , cellOf]) => cellOf(row) ?? null)),
});

const CURRENCY: Column<{ currencyCode: string | null }> = [
	'Currency',
	'text',
	(row) => row.currencyCode,
];
const DATE: Column<{ date: Day }> = ['Date', 'day', (row) => row.date];
const INVOICE: Column<{ number: string | null }> = ['Invoice', 'text', (row) => row.number];

const taxSheet = (name: string, rows: TaxRow[]): Sheet =>
	sheetOf(name, rows, [
		CURRENCY,
		['Tax', 'text', labelOfRate],
		['Rate', 'number', (row) => row.taxRate],
		['Before Tax', 'money', (row) => row.net],
		['Tax Amount', 'money', (row) => row.tax],
		['With Tax', 'money', (row) => row.gross],
		['Tax on Write-Offs', 'money', (row) => row.writtenOffTax],
	]);

export function closeSheets({
	balances,
	rows,
	payments,
	tax,
	taxByPayment,
	debtors,
	chargebacks,
}: Close): Sheet[] {
	const lines = balances.flatMap((balance) =>
		Object.entries(balanceLines(balance)).map(([name, amount]) => ({ ...balance, name, amount })),
	);
	const debts = debtors.flatMap(({ invoices, ...debtor }) =>
		invoices.map((debt) => ({ ...debtor, ...debt })),
	);
	return [
		sheetOf('Summary', lines, [
			CURRENCY,
			['Line', 'text', (row) => row.name],
			['Amount', 'money', (row) => row.amount],
		]),
		sheetOf('Journal', rows, [
			DATE,
			['Kind', 'text', (row) => KIND_NAMES[row.kind]],
			INVOICE,
			['Document', 'text', (row) => row.documentNumber],
			['Customer', 'text', customerName],
			CURRENCY,
			['Tax', 'text', (row) => row.taxName],
			['Rate', 'number', (row) => row.taxRate],
			['Before Tax', 'money', (row) => row.net],
			['Tax Amount', 'money', (row) => row.tax],
			['Other', 'money', (row) => row.other],
			['Change in Owed', 'money', (row) => row.owedChange],
			['Change in Cash', 'money', (row) => row.cashChange],
			['Paid Before Tax', 'money', (row) => row.paidNet],
			['Paid Tax', 'money', (row) => row.paidTax],
			["PayPal's Fee", 'money', (row) => row.fee],
			['Key', 'text', (row) => row.deduplicationKey],
		]),
		sheetOf('Payments', payments, [
			DATE,
			['Kind', 'text', (row) => KIND_NAMES[row.kind]],
			INVOICE,
			['Customer', 'text', customerName],
			CURRENCY,
			['Amount', 'money', (row) => row.amount],
			["PayPal's Fee", 'money', (row) => row.fee],
			['After Fees', 'money', (row) => row.net],
			['Method', 'text', wayOf],
			['Transaction', 'text', (row) => row.transactionId],
		]),
		taxSheet('Tax by Invoice Date', tax),
		taxSheet('Tax by Payment Date', taxByPayment),
		sheetOf('Receivables', debts, [
			['Customer', 'text', customerName],
			INVOICE,
			['Invoice Date', 'day', (row) => row.invoiceDate],
			['Due Date', 'day', (row) => row.dueDate],
			['Days Overdue', 'number', (row) => row.daysOverdue],
			CURRENCY,
			['Owed', 'money', (row) => row.owed],
		]),
		sheetOf('Chargebacks', chargebacks, [
			DATE,
			INVOICE,
			CURRENCY,
			['Amount', 'money', (row) => row.amount],
			['Transaction', 'text', (row) => row.transactionId],
		]),
	];
}
