import type { Day } from '../reading/calendar';
import type { Decimal } from '../reading/decimals';

export type Api = 'classic' | 'rest';

export const STATUSES = [
	'draft',
	'scheduled',
	'sent',
	'paymentPending',
	'partiallyPaid',
	'paid',
	'markedAsPaid',
	'canceled',
	'refunded',
	'partiallyRefunded',
	'markedAsRefunded',
] as const;
export type Status = (typeof STATUSES)[number];

export const PAYMENT_TERMS = [
	'DueOnReceipt',
	'DueOnDateSpecified',
	'Net10',
	'Net15',
	'Net30',
	'Net45',
	'Net60',
	'Net90',
	'NoDueDate',
] as const;
/** Terms that PayPal has no name for become a due date before they are sent. */
export type PaymentTerms = (typeof PAYMENT_TERMS)[number] | `Net${number}`;

export const PAYMENT_METHODS = [
	'BankTransfer',
	'Cash',
	'Check',
	'CreditCard',
	'DebitCard',
	'Other',
	'PayPal',
	'WireTransfer',
] as const;
export type PaymentMethod = (typeof PAYMENT_METHODS)[number];

export const UNITS = ['quantity', 'hours', 'amount'] as const;
export type Unit = (typeof UNITS)[number];

export interface Address {
	line1?: string;
	line2?: string;
	city?: string;
	state?: string;
	postalCode?: string;
	countryCode?: string;
	type?: string;
}

export interface Contact {
	firstName?: string;
	lastName?: string;
	businessName?: string;
	phone?: string;
	fax?: string;
	website?: string;
	language?: string;
	taxId?: string;
	customValue?: string;
	address?: Address;
}

export interface LineItem {
	name: string;
	description?: string;
	date?: Day;
	quantity: Decimal;
	unitPrice: Decimal;
	discountPercent?: Decimal;
	discountAmount?: Decimal;
	taxName?: string;
	taxRate?: Decimal;
	taxNote?: string;
	imageUrl?: string;
	unitOfMeasure?: Unit;
}

export type Discount = Pick<LineItem, 'discountPercent' | 'discountAmount'>;

/** The user's own ID for a bill or a recurring invoice, kept in the private memo. */
export interface Tag {
	kind: 'key' | 'series';
	key: string;
	/** A short hash of what was billed. */
	fingerprint: string;
	/** Set if a person has typed something in front of it. */
	isMoved?: true;
}

/** What the memo says has happened, so that a listing shows it. With `payment history`, PayPal's search by day may miss one of its payments. */
export type MemoMark = 'adjusted' | 'written off' | 'payment history';

/** What a user can write on an invoice, and its tag. */
export interface InvoiceFields {
	tag?: Tag;
	memoMark?: MemoMark;
	merchantEmail?: string;
	payerEmail?: string;
	number?: string;
	currencyCode: string;
	items: LineItem[];
	invoiceDate?: Day;
	dueDate?: Day;
	paymentTerms?: PaymentTerms;
	discountPercent?: Decimal;
	discountAmount?: Decimal;
	taxCalculatedAfterDiscount?: boolean;
	taxInclusive?: boolean;
	shippingAmount?: Decimal;
	shippingTaxName?: string;
	shippingTaxRate?: Decimal;
	customAmountLabel?: string;
	customAmountValue?: Decimal;
	allowPartialPayments?: boolean;
	minimumAmountDue?: Decimal;
	allowTip?: boolean;
	payByBank?: boolean;
	/** Whether PayPal adds the lines to the merchant's saved items. Unset, it does. */
	saveItems?: boolean;
	note?: string;
	terms?: string;
	merchantMemo?: string;
	receiptDetails?: string;
	reference?: string;
	referrerCode?: string;
	logoUrl?: string;
	ccEmails?: string[];
	templateId?: string;
	merchantInfo?: Contact;
	billingInfo?: Contact;
	shippingInfo?: Contact;
}

/** A payment or a refund on an invoice. */
export interface Transaction {
	transactionId: string | null;
	viaPayPal: boolean;
	method: PaymentMethod | null;
	amount: Decimal | null;
	date: Day | null;
	note: string | null;
}

/** A payment or refund made outside PayPal, to be recorded. No amount means all that is left. */
export interface NewTransaction {
	method?: PaymentMethod;
	amount?: Decimal;
	date?: Day;
	note?: string;
}

/** What every answer from PayPal carries. */
export interface Receipt {
	correlationId: string | null;
	warnings: string[];
	raw: unknown;
	/** Set if a write was not made because it had been made before. */
	isRepeat?: true;
}

/** An invoice as PayPal reports it. What the reply does not give is null. */
export interface Invoice extends Receipt {
	invoiceId: string;
	number: string | null;
	status: Status | null;
	/** PayPal's own word, where `status` is null because this package does not know it. */
	unknownStatus?: string;
	payerEmail: string | null;
	payerName: string | null;
	currencyCode: string | null;
	total: Decimal | null;
	amountPaid: Decimal | null;
	amountRefunded: Decimal | null;
	amountDue: Decimal | null;
	invoiceDate: Day | null;
	dueDate: Day | null;
	payerViewUrl: string | null;
	merchantViewUrl: string | null;
	/** Beside a person's name, which `payerName` prefers. */
	businessName?: string;
	/** Classic's listings give none of these. */
	reference?: string;
	tag?: Tag;
	memoMark?: MemoMark;
	merchantMemo?: string;
	createdAt?: string | null;
	/** Unset in a listing. */
	tax?: Decimal;
	/** The recurring invoice that made it. PayPal calls that a series; in this code a series is otherwise one of numbers. */
	seriesId?: string;
	/** Set once a lookup has found an older invoice with its tag. */
	isCopy?: true;
	/** Whether the payer has opened it. Only REST says. */
	isViewed?: boolean;
}

/** An invoice read singly, which gives all of it. */
export interface FullInvoice extends Invoice {
	fields: InvoiceFields;
	payments: Transaction[];
	refunds: Transaction[];
	createdAt: string | null;
	updatedAt: string | null;
	/** An instant, or a day. */
	canceledAt?: string;
}

/** An invoice as a listing shows it, or with all of it if it has been read singly. */
export type KnownInvoice = Invoice & Partial<FullInvoice>;

export const isInFull = (invoice: KnownInvoice): invoice is FullInvoice =>
	invoice.fields !== undefined;

/** What PayPal kept of an invoice's payments, and what was left of them. Refunds count in neither. */
export interface Fees {
	fee: Decimal | null;
	net: Decimal | null;
}

export interface Template extends Receipt {
	templateId: string;
	name: string | null;
	isDefault: boolean;
	isStandard: boolean;
	fields: Partial<InvoiceFields>;
}

export interface DayRange {
	from?: Day;
	to?: Day;
}

export interface InvoiceFilter {
	payerEmail?: string;
	recipientName?: string;
	businessName?: string;
	number?: string;
	status?: Status[];
	currencyCode?: string;
	lowerAmount?: Decimal;
	upperAmount?: Decimal;
	memo?: string;
	/** No search takes this: `findInvoices` turns it into some. */
	deduplicationKey?: string;
	origin?: 'API' | 'Web';
	reference?: string;
	archived?: boolean;
	invoiceDate?: DayRange;
	dueDate?: DayRange;
	paymentDate?: DayRange;
	creationDate?: DayRange;
}

export function fullName(first?: string, last?: string, business?: string): string | null {
	return [first, last].filter(Boolean).join(' ') || business || null;
}
