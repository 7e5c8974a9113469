import { accountOf } from '../../invoice/account';
import type { Invoice, KnownInvoice } from '../../invoice/model';
import { keyInNote, paymentSourceOf, transferInKey, transferKey } from '../../invoice/stored/marks';
import { addTo, forEachPaced } from '../../pace';
import type { BankEntry } from '../../reading/bank/entry';
import { Big } from '../../vendor';
import type { Customer, PayerIndex } from './payers';
import { isFromCustomerOf, type RecordedPayment, restOf, type Transfer } from './transfer';

// Which payments the invoices already have, and which entries of a file they are.

function paymentsOn(invoice: KnownInvoice): RecordedPayment[] {
	const standing = (invoice.payments ?? [])
		.filter(({ viaPayPal }) => !viaPayPal)
		.map((payment) => ({
			invoice,
			amount: new Big(payment.amount ?? invoice.total ?? 0),
			day: payment.date ?? invoice.invoiceDate ?? '',
			key: paymentSourceOf(payment) === 'bank' ? keyInNote(payment.note) : undefined,
		}));
	const returned = accountOf(invoice).movements.flatMap(
		({ adjustment }) => adjustment?.returned ?? [],
	);
	return [
		...standing,
		...returned.map(({ day, amount }) => ({
			invoice,
			day,
			amount: new Big(amount),
			hasComeBack: true,
		})),
	];
}

/** A key has the whole transfer's amount, of which the payment may be a part. */
const transferOf = ({
	key,
	day,
	amount,
}: Pick<RecordedPayment, 'key' | 'day' | 'amount'>): string =>
	transferInKey(key) ?? `${day} ${amount.toFixed()}`;

export class RecordedPayments {
	private readonly ofCustomer = new Map<Customer, RecordedPayment[]>();
	private readonly ofTransfer = new Map<string, RecordedPayment[]>();
	// Two files may tell of the same money, so what follows starts anew with each.
	private readonly explained = new Set<RecordedPayment>();
	private readonly unexplained = new Map<Customer, RecordedPayment[]>();
	private readonly keysGiven = new Map<Invoice, Set<string | undefined>>();

	constructor(private readonly customers: PayerIndex) {}

	addInvoice(invoice: KnownInvoice): void {
		for (const payment of paymentsOn(invoice)) this.add(payment);
	}

	add(payment: RecordedPayment): void {
		addTo(this.ofCustomer, this.customers.customerOf(payment.invoice), payment);
		addTo(this.ofTransfer, `${payment.invoice.invoiceId} ${transferOf(payment)}`, payment);
		this.explained.add(payment);
	}

	of(customer: Customer): RecordedPayment[] {
		return this.ofCustomer.get(customer) ?? [];
	}

	/** Gives each credit of one file the payments that it is. No payment is two of them. */
	async explainBy(
		credits: Transfer[],
		namesOpenInvoice: (transfer: Transfer) => boolean,
	): Promise<void> {
		for (const ofLastFile of [this.explained, this.unexplained, this.keysGiven]) ofLastFile.clear();
		const named = ({ mentions }: Transfer): Invoice[] => mentions.map(({ invoice }) => invoice);
		const own = (transfer: Transfer): Invoice[] =>
			named(transfer).filter(
				(invoice) =>
					transfer.payers.length === 0 || isFromCustomerOf(invoice, transfer, this.customers),
			);
		// A person may have confirmed it on an invoice that it does not name.
		const others = (transfer: Transfer): Invoice[] =>
			namesOpenInvoice(transfer)
				? []
				: transfer.payers.flatMap((payer) => this.of(payer).map(({ invoice }) => invoice));
		// The surest claims come first, so that a mistyped number takes nobody else's payment.
		for (const invoicesOf of [own, others, named])
			await forEachPaced(credits, (transfer) => {
				for (const invoice of restOf(transfer).gt(0) ? new Set(invoicesOf(transfer)) : [])
					this.claim(transfer, invoice);
			});
	}

	/** The customer's payments that no entry of this file accounts for. */
	unexplainedOf(customer: Customer): RecordedPayment[] {
		const left =
			this.unexplained.get(customer) ??
			this.of(customer).filter((each) => !this.explained.has(each) && !each.hasComeBack);
		this.unexplained.set(customer, left);
		return left;
	}

	/** The first key that neither a payment on the invoice nor an earlier entry of this file has. */
	newKey({ day, amount }: BankEntry, invoice: Invoice): string {
		const given =
			this.keysGiven.get(invoice) ??
			new Set(
				this.of(this.customers.customerOf(invoice))
					.filter((each) => each.invoice === invoice)
					.map(({ key }) => key),
			);
		let place = this.alike({ day, amount }, invoice).filter(
			({ hasComeBack }) => hasComeBack,
		).length;
		while (given.has(transferKey(day, amount, place))) place++;
		const key = transferKey(day, amount, place);
		this.keysGiven.set(invoice, given.add(key));
		return key;
	}

	private alike(
		entry: Pick<BankEntry, 'day' | 'amount'>,
		{ invoiceId }: Invoice,
	): RecordedPayment[] {
		return this.ofTransfer.get(`${invoiceId} ${transferOf(entry)}`) ?? [];
	}

	private claim(transfer: Transfer, invoice: Invoice): void {
		const { entry, recorded } = transfer;
		const payment = this.alike(entry, invoice).find((each) => !this.explained.has(each));
		if (!payment || recorded.some((each) => each.invoice === invoice)) return;
		if (recorded.length > 0 && payment.amount.gt(restOf(transfer))) return;
		this.explained.add(payment);
		recorded.push(payment);
	}
}
