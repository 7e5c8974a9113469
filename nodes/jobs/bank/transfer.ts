import type { Invoice } from '../../invoice/model';
import { sum, ZERO } from '../../invoice/money';
import type { BankEntry } from '../../reading/bank/entry';
import type { Day } from '../../reading/calendar';
import type { Big } from '../../vendor';
import type { Mention } from './mentions';
import type { Customer, PayerIndex } from './payers';

// An entry of a statement beside what the account knows, and what may be decided about it.

export interface PaidPart {
	invoice: Invoice;
	amount: Big;
}

/** A payment that was made outside PayPal, and that an invoice has or has had. */
export interface RecordedPayment extends PaidPart {
	day: Day;
	/** Set if it came from a statement, and so has a transfer's key. */
	key?: string;
	hasComeBack?: boolean;
}

export interface Transfer {
	entry: BankEntry;
	mentions: Mention[];
	/** Empty for a stranger. */
	payers: Customer[];
	/** The payments that it already is. */
	recorded: RecordedPayment[];
}

export interface BankDecision {
	result:
		'paymentRecorded' | 'alreadyRecorded' | 'suggested' | 'unmatched' | 'skipped' | 'reversed';
	reason: string;
	allocations: PaidPart[];
	/** Of a return: the invoice whose payment it most likely takes back. */
	returnOf?: Invoice;
}

export interface MatchingRules {
	takesParts: boolean;
	/** Whether a stranger's part payment waits for a person, and only a small share is ever written off. */
	isStrict: boolean;
}

export const decision = (
	result: BankDecision['result'],
	reason: string,
	allocations: PaidPart[] = [],
): BankDecision => ({ result, reason, allocations });

export const numbersOf = (parts: Array<{ invoice: Invoice }>): string =>
	[...new Set(parts.map(({ invoice }) => invoice.number))].join(', ');

export const sumOfParts = (parts: PaidPart[]): Big => sum(parts.map(({ amount }) => amount));

export const isInCurrency = ({ currencies }: BankEntry, { currencyCode }: Invoice): boolean =>
	currencies?.includes(currencyCode ?? '') ?? true;

/** What of a transfer is on no invoice yet. A payment in another currency stands for all of it. */
export const restOf = ({ entry, recorded }: Transfer): Big =>
	recorded.every(({ invoice }) => isInCurrency(entry, invoice))
		? entry.amount.minus(sumOfParts(recorded))
		: ZERO;

export const isFromCustomerOf = (
	invoice: Invoice,
	{ payers }: Transfer,
	customers: PayerIndex,
): boolean => payers.includes(customers.customerOf(invoice));

/** Whether a number in the text is meant as this invoice's, and does not stand there by chance. */
export const isMeant = (mention: Mention, transfer: Transfer, customers: PayerIndex): boolean =>
	((mention.isDistinctive || mention.isIntroduced) && !mention.hasRival) ||
	isFromCustomerOf(mention.invoice, transfer, customers);
