// Money that moves through PayPal itself.
import { type Decimal, formatMoney } from '../reading/decimals';
import type { Fees, Receipt, Transaction } from './model';
import { sum } from './money';

export const UNKNOWN_FEES: Fees = { fee: null, net: null };

/** One unknown fee makes the sum unknown. */
export function feeTotals(all: Array<Fees | undefined>, currencyCode: string | null): Fees {
	const add = (figure: keyof Fees): Decimal | null => {
		const known = all.flatMap((fees) => fees?.[figure] ?? []);
		return known.length === all.length ? formatMoney(sum(known), currencyCode) : null;
	};
	return { fee: add('fee'), net: add('net') };
}

export interface RefundRequest {
	paymentId: string;
	/** The same for every try at one refund. */
	mark: string;
	/** Without one, all that is left of the payment goes back. */
	amount?: Decimal;
	currencyCode: string | null;
	note?: string;
}

/** Its fee and its net are negative: what PayPal gave back of its fee, and what left the account. */
export interface Refund extends Receipt, Fees {
	refundId: string;
	status: 'completed' | 'pending' | 'failed' | 'canceled' | null;
	amount: Decimal | null;
	paymentId?: string;
	mark?: string;
	createdAt: string | null;
	/** Whether PayPal answered with a refund that it had made before. */
	isReplay: boolean;
}

/** One line of the account's transaction history. Money going out is negative. */
export interface AccountTransaction extends Fees, Receipt {
	transactionId: string;
	/** The transaction that it follows from, as a refund does from its payment. */
	parentTransactionId: string | null;
	eventCode: string | null;
	/** What the event code stands for. */
	kind:
		| 'payment'
		| 'refund'
		| 'chargeback'
		| 'currencyConversion'
		| 'fee'
		| 'transfer'
		| 'hold'
		| 'other';
	status: string | null;
	occurredAt: string | null;
	amount: Decimal | null;
	currencyCode: string | null;
	payerEmail: string | null;
	payerName: string | null;
	invoiceId: string | null;
}

export interface HistoryPage {
	entries: AccountTransaction[];
	pages: number;
	/** How far PayPal's transaction history has got. */
	completeUntil: string | null;
	/** Whether PayPal had nothing for this time yet. */
	isBehind: boolean;
}

/** The money in the account, in one currency. */
export interface AccountBalance extends Receipt {
	currencyCode: string | null;
	isPrimary: boolean;
	total: Decimal | null;
	available: Decimal | null;
	withheld: Decimal | null;
	asOf: string | null;
}

/** The IDs of those that went through PayPal. */
export const payPalIdsIn = (transactions: Transaction[]): string[] =>
	transactions.flatMap(({ viaPayPal, transactionId }) => (viaPayPal && transactionId) || []);
