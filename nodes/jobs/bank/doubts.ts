import type { Invoice } from '../../invoice/model';
import { daysBetween } from '../../reading/calendar';
import { formatMoney } from '../../reading/decimals';
import type { Big } from '../../vendor';
import type { InvoiceNames } from './mentions';
import type { Customer, PayerIndex } from './payers';
import type { RecordedPayments } from './recorded';
import type { Returns } from './returns';
import {
	isFromCustomerOf,
	type MatchingRules,
	type RecordedPayment,
	sumOfParts,
	type Transfer,
} from './transfer';

// Why a transfer that fits its invoices must still be left to a person.

/** One bank gives the day of booking, and its other format the day of value. */
const SAME_TRANSFER_DAYS = 5;
/** A person may enter a payment on the day that it is announced, or well after it has come. */
const BY_HAND_DAYS = 14;
/** A person may also enter what was billed, although the banks have kept up to this share of it. */
const MOST_KEPT_SHARE = '0.2';

/** What is known of the account. It is kept up to date as transfers are decided. */
export interface Debts {
	names: InvoiceNames;
	customers: PayerIndex;
	dueOn: (invoice: Invoice) => Big;
	payments: RecordedPayments;
	returns: Returns;
	isOneCurrency: boolean;
	rules: MatchingRules;
}

/** One of the invoices that a transfer would pay. */
export interface Fit {
	transfer: Transfer;
	invoice: Invoice;
	isPart: boolean;
	debts: Debts;
}

/** Ends the sentence "It names invoice 1001, but". */
type Doubt = (fit: Fit) => string | false | undefined;

/** A payment on this customer's invoices that may be this very credit. */
export function twinOf(
	{ entry, mentions }: Transfer,
	customer: Customer,
	{ payments }: Debts,
): RecordedPayment | undefined {
	const isNamed = ({ invoice }: RecordedPayment): boolean =>
		mentions.some((each) => each.invoice === invoice);
	const near = payments.unexplainedOf(customer).filter((payment) => {
		const days = daysBetween(entry.day, payment.day);
		if (!payment.key) return days >= -BY_HAND_DAYS && (days <= BY_HAND_DAYS || isNamed(payment));
		// Equal invoices are often paid on days that follow each other, each under its own number.
		return Math.abs(days) <= (isNamed(payment) || mentions.length === 0 ? SAME_TRANSFER_DAYS : 0);
	});
	const isGross = ({ amount }: RecordedPayment): boolean =>
		amount.gt(entry.amount) && amount.minus(entry.amount).lte(amount.times(MOST_KEPT_SHARE));
	const isSplit = (one: RecordedPayment): boolean =>
		sumOfParts(near.filter(({ day }) => day === one.day)).eq(entry.amount);
	return near.find(
		(each) =>
			each.amount.eq(entry.amount) ||
			(!each.key && isNamed(each) && isGross(each)) ||
			isSplit(each),
	);
}

export const twinWords = ({ invoice, amount, day }: RecordedPayment): string =>
	`invoice ${invoice.number} has a payment of ${formatMoney(amount, invoice.currencyCode)} from ${day}, which may be this one`;

const isCustomers = ({ transfer, invoice, debts }: Fit): boolean =>
	isFromCustomerOf(invoice, transfer, debts.customers);

/** The first that holds is the reason given. */
const DOUBTS: Record<string, Doubt> = {
	isTakenBack: ({ transfer, invoice, debts }) => {
		const debit = debts.returns.of(transfer, invoice);
		return (
			debit &&
			`${formatMoney(debit.amount.abs(), invoice.currencyCode)} went out again on ${debit.day}`
		);
	},
	isUnclearInStatement: ({ transfer }) => transfer.entry.doubt,
	mayBeRecorded: ({ transfer, invoice, debts }) => {
		const twin = twinOf(transfer, debts.customers.customerOf(invoice), debts);
		return twin && twinWords(twin);
	},
	cameBeforeInvoice: ({ transfer: { entry }, invoice }) =>
		daysBetween(entry.day, invoice.invoiceDate ?? entry.day) > 1 &&
		'the money came before that was written',
	isAnotherCustomers: (fit) =>
		fit.transfer.payers.length > 0 &&
		!isCustomers(fit) &&
		'it comes from another of your customers. The number may be mistyped',
	mayBePayout: (fit) =>
		!isCustomers(fit) &&
		/pay ?pal(?!\W*(inv|rechnung|factu|fattura))/i.test(fit.transfer.entry.text) &&
		'it may be a payout from PayPal',
	isPartOnClassic: ({ isPart, debts }) =>
		isPart &&
		!debts.rules.takesParts &&
		'it pays a part, and the Classic API records only whole payments',
	isPartOfUnknownCurrency: ({ isPart, transfer, debts }) =>
		isPart &&
		!transfer.entry.currencies &&
		!debts.isOneCurrency &&
		'it pays a part, and the statement does not give its currency',
	fitsNearNumber: (fit) => {
		const { transfer, invoice, isPart, debts } = fit;
		const fits = (other: Invoice): boolean =>
			debts.dueOn(other).eq(transfer.entry.amount) &&
			(!isCustomers(fit) || isFromCustomerOf(other, transfer, debts.customers));
		return (
			isPart &&
			debts.names.near(invoice).some(fits) &&
			'an invoice with nearly that number is for exactly this amount. The number may be mistyped'
		);
	},
	isStrangersPart: (fit) =>
		fit.isPart &&
		fit.debts.rules.isStrict &&
		fit.transfer.entry.name !== '' &&
		fit.debts.customers.customerOf(fit.invoice).hasName &&
		!isCustomers(fit) &&
		"it pays only a part, and the payer's name is not the customer's",
};

export function doubtOn(fit: Fit): string | undefined {
	for (const rule of Object.values(DOUBTS)) {
		const doubt = rule(fit);
		if (doubt) return doubt;
	}
	return undefined;
}
