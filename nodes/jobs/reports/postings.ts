import { atLeastZero, ZERO } from '../../invoice/money';
import { formatMoney, type Decimal } from '../../reading/decimals';
import { words } from '../../reading/texts';
import { Big } from '../../vendor';
import { customerName, KIND_NAMES, totalIn, type JournalRow } from './journal';

// The journal's rows as debits and credits.

export const ACCOUNTS = {
	receivables: 'Accounts Receivable',
	sales: 'Sales',
	charges: 'Fees Charged',
	tax: 'Sales Tax Payable',
	badDebts: 'Bad Debts',
	payPal: 'PayPal',
	bank: 'Bank',
	prepayments: 'Prepayments Clearing',
	payPalFees: 'PayPal Fees',
	other: 'Other Receipts',
};
export type Accounts = typeof ACCOUNTS;

export interface Posting extends Pick<
	JournalRow,
	'entry' | 'date' | 'currencyCode' | 'taxRate' | 'number' | 'documentNumber' | 'invoiceId'
> {
	account: string;
	/** Neither is ever negative, and one of the two is zero. */
	debit: Decimal;
	credit: Decimal;
	description: string;
	name: string;
}

/** An invoice of 119.00 debits receivables with 119.00, and credits sales with 100.00 and tax with 19.00. `rows` are one movement's. */
export function postingsOf(rows: JournalRow[], accounts: Accounts): Posting[] {
	if (rows.length === 0) return [];
	const [first] = rows;
	const { entry, date, kind, currencyCode, number, invoiceId, viaPayPal } = first;
	const documentNumber = rows.find((row) => row.documentNumber)?.documentNumber ?? null;
	const cash =
		kind === 'prepayment' ? accounts.prepayments : viaPayPal ? accounts.payPal : accounts.bank;
	const fee = new Big(first.fee ?? 0);
	const debits: Array<[account: string, amount: Big, taxRate?: string | null]> = [
		[accounts.receivables, totalIn(rows, 'owedChange')],
		[cash, totalIn(rows, 'cashChange').minus(fee)],
		[accounts.payPalFees, fee],
		...rows.flatMap(({ debt, net, tax, other, taxRate }): typeof debits => [
			[
				kind === 'writeOff'
					? accounts.badDebts
					: debt === 'charge'
						? accounts.charges
						: accounts.sales,
				ZERO.minus(net),
				taxRate,
			],
			[accounts.tax, ZERO.minus(tax), taxRate],
			[accounts.other, ZERO.minus(other)],
		]),
	];
	return debits
		.filter(([, amount]) => !amount.eq(0))
		.map(([account, amount, taxRate = null]) => ({
			entry,
			date,
			account,
			debit: formatMoney(atLeastZero(amount), currencyCode),
			credit: formatMoney(atLeastZero(amount.neg()), currencyCode),
			currencyCode,
			description: words(KIND_NAMES[kind], documentNumber ?? number, taxRate && `at ${taxRate}%`),
			name: customerName(first),
			taxRate,
			number,
			documentNumber,
			invoiceId,
		}));
}
