import type { Invoice } from '../../invoice/model';
import { least } from '../../invoice/money';
import { addTo } from '../../pace';
import type { BankEntry } from '../../reading/bank/entry';
import { words } from '../../reading/texts';
import { Big } from '../../vendor';
import type { PayerIndex } from './payers';
import type { RecordedPayments } from './recorded';
import {
	type BankDecision,
	decision,
	isInCurrency,
	numbersOf,
	type RecordedPayment,
	sumOfParts,
	type Transfer,
} from './transfer';

// Money going out that takes a customer's payment back.

/** What a bank adds to a returned payment, in the account's currency. */
const MOST_FEE = 20;
const MOST_NAMED = 5;

/** Whether a debit is this amount, or this amount with a fee. */
const takesBack = (debit: BankEntry, amount: Big): boolean =>
	amount.gt(0) &&
	debit.amount.abs().gte(amount) &&
	debit.amount.abs().lte(amount.plus(least(amount, new Big(MOST_FEE))));

/** The debits of all files in an upload that may be returns. */
export class Returns {
	private readonly byInvoice = new Map<Invoice, Transfer[]>();
	private readonly unnamed: Transfer[] = [];
	/** The invoice of the credit that each has kept from being recorded. */
	private readonly stopped = new Map<Transfer, Invoice>();

	/** `paid` are the invoices that may have a payment from outside PayPal. */
	constructor(private readonly paid: Invoice[]) {}

	add(debit: Transfer): void {
		for (const { invoice } of debit.mentions) addTo(this.byInvoice, invoice, debit);
		if (debit.entry.isReversal && debit.mentions.length === 0) this.unnamed.push(debit);
	}

	/** The debit that may take this credit back. */
	of({ entry, payers }: Transfer, invoice: Invoice): BankEntry | undefined {
		const fits = (debit: Transfer): boolean =>
			debit.entry.day >= entry.day && takesBack(debit.entry, entry.amount);
		const mayBeTheirs = (debit: Transfer): boolean =>
			debit.payers.length === 0 ||
			payers.length === 0 ||
			debit.payers.some((payer) => payers.includes(payer));
		const found =
			this.byInvoice.get(invoice)?.find(fits) ??
			this.unnamed.find((debit) => fits(debit) && mayBeTheirs(debit));
		if (found) this.stopped.set(found, invoice);
		return found?.entry;
	}

	/** Undefined for money going out that concerns no invoice. */
	decide(
		debit: Transfer,
		customers: PayerIndex,
		recorded: RecordedPayments,
	): BankDecision | undefined {
		const { entry } = debit;
		const stopped = this.stopped.get(debit);
		const payments = paymentsTakenBack(debit, customers, recorded);
		const standing = payments.filter(({ hasComeBack }) => !hasComeBack);
		if (payments.length > 0 && standing.length === 0)
			return decision(
				'alreadyRecorded',
				`Invoice ${numbersOf(payments)} already has this payment noted as returned.`,
			);
		if (standing.length === 0 && !entry.isReversal) return undefined;
		if (standing.length === 0 && stopped)
			return {
				...decision(
					'reversed',
					`This seems to take back a transfer for invoice ${stopped.number}, which was therefore not recorded.`,
				),
				returnOf: stopped,
			};
		const likely =
			standing.length > 0 ? standing.map(({ invoice }) => invoice) : this.likelyInvoices(debit);
		const numbers = numbersOf(likely.slice(0, MOST_NAMED).map((invoice) => ({ invoice })));
		return {
			...decision(
				'reversed',
				words(
					numbers
						? `This seems to take back a payment on invoice ${numbers}.`
						: 'The bank marks this as a return, and no invoice fits it.',
					'If a recorded payment has come back, use Mark as Unpaid, and choose Payment Returned as the Reason.',
				),
			),
			returnOf: new Set(likely).size === 1 ? likely[0] : undefined,
		};
	}

	private likelyInvoices({ entry, mentions, payers }: Transfer): Invoice[] {
		if (mentions.length > 0) return mentions.map(({ invoice }) => invoice);
		const paidOn = ({ amountPaid, total }: Invoice): Big => new Big(amountPaid ?? total ?? 0);
		const fitting = this.paid.filter(
			(invoice) =>
				isInCurrency(entry, invoice) &&
				takesBack(entry, paidOn(invoice)) &&
				(payers.length === 0 || payers.some(({ invoices }) => invoices.includes(invoice))),
		);
		const exact = fitting.filter((invoice) => entry.amount.abs().eq(paidOn(invoice)));
		return (exact.length > 0 ? exact : fitting).reverse();
	}
}

/** On the invoices that a debit names; or, for a return that names none, on its payer's. */
function paymentsTakenBack(
	{ entry, mentions, payers }: Transfer,
	customers: PayerIndex,
	payments: RecordedPayments,
): RecordedPayment[] {
	const named = mentions.map(({ invoice }) => invoice);
	const theirs =
		named.length > 0
			? named.map((invoice) => customers.customerOf(invoice))
			: entry.isReversal
				? payers
				: [];
	const earlier = [...new Set(theirs)]
		.flatMap((customer) => payments.of(customer))
		.filter(
			({ invoice, day }) => day <= entry.day && (named.length === 0 || named.includes(invoice)),
		);
	const single = earlier.filter(({ amount }) => takesBack(entry, amount));
	// One transfer may have paid several invoices.
	return single.length === 0 && takesBack(entry, sumOfParts(earlier)) ? earlier : single;
}
