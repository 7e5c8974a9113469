import type { Dispute, PaymentReference, ReadDispute } from '../invoice/disputes';
import type { eventOn, InvoiceEvent, OtherEvent } from '../invoice/event';
import type {
	Api,
	Fees,
	FullInvoice,
	Invoice,
	InvoiceFields,
	InvoiceFilter,
	NewTransaction,
	Receipt,
	Template,
	Transaction,
} from '../invoice/model';
import type { AccountBalance, HistoryPage, Refund, RefundRequest } from '../invoice/payments';
import type { RecurringDraft, RecurringInvoice, RecurringStatus } from '../invoice/recurring';
import type { ReminderRule, ReminderSetting } from '../invoice/reminders';
import type { Sums } from '../invoice/totals';

/** The email that PayPal sends about a step. */
export interface Notice {
	subject?: string;
	note?: string;
	notifyPayer?: boolean;
	copyMerchant?: boolean;
	ccEmails?: string[];
}

export interface Sent extends Receipt {
	isScheduled: boolean;
	payerViewUrl?: string;
}

export interface Page {
	invoices: Invoice[];
	/** How many invoices all pages hold, if PayPal says. */
	total?: number;
	hasNext: boolean;
}

export interface Search {
	/** The most invoices that PayPal will page through. */
	reach: number;
	read(page: number, pageSize: number): Promise<Page>;
}

export interface TemplateDraft {
	name: string;
	isDefault: boolean;
	fields: Partial<InvoiceFields>;
}

export interface QrCodeRequest {
	size?: number;
	action?: 'pay' | 'details';
}

export interface Templates {
	create(draft: TemplateDraft): Promise<Template>;
	get(templateId: string): Promise<Template>;
	list(): Promise<Template[]>;
	update(current: Template, draft: TemplateDraft): Promise<Template>;
	delete(templateId: string): Promise<Receipt>;
}

export interface RecurringQuery {
	memo?: string;
	payerEmail?: string;
	status?: RecurringStatus[];
}

export interface Recurring {
	create(draft: RecurringDraft): Promise<Receipt & { seriesId: string }>;
	get(seriesId: string): Promise<RecurringInvoice>;
	/** A listing may lack much of each recurring invoice. */
	search(
		query: RecurringQuery,
		page: number,
	): Promise<{ recurring: RecurringInvoice[]; hasNext: boolean }>;
	update(current: RecurringInvoice, draft: RecurringDraft): Promise<Receipt>;
	activate(seriesId: string): Promise<Receipt>;
	cancel(seriesId: string): Promise<Receipt>;
	delete(seriesId: string): Promise<Receipt>;
}

export interface Reminders {
	list(): Promise<ReminderRule[]>;
	/** For an account that has no rules yet. */
	setUp(setting: ReminderSetting): Promise<Receipt>;
	change(ruleId: string, setting: ReminderSetting): Promise<Receipt>;
	turn(ruleId: string, enabled: boolean): Promise<Receipt>;
	stopFor(invoiceId: string): Promise<Receipt>;
}

export interface Payments {
	feesOf(
		paymentId: string,
		currencyCode: string | null,
	): Promise<Fees & { occurredAt?: string | null }>;
	/** Moves money. PayPal does it once for each mark, for 45 days. */
	refund(request: RefundRequest): Promise<Refund>;
	getRefund(refundId: string): Promise<Refund>;
	/** When a payment or a refund was made, or NaN if PayPal does not say. */
	timeOf(kind: 'captures' | 'refunds', id: string): Promise<number>;
	/** Between two instants, both included, at most 31 days apart. */
	history(fromMs: number, toMs: number, page: number): Promise<HistoryPage>;
	balances(): Promise<AccountBalance[]>;
}

export interface Disputes {
	/** Those changed since this instant, as far back as PayPal lists: 180 days. */
	changedSince(instant: number): Promise<Dispute[]>;
	ofPayment(paymentId: string): Promise<Dispute[]>;
	get(disputeId: string): Promise<ReadDispute>;
}

/**
 * One of PayPal's APIs. A write that may have happened is never repeated here: it fails with the
 * outcome `unknown`, and `jobs/once.ts` finds out what became of it.
 */
export interface Gateway {
	readonly api: Api;
	/** Differs for another account or environment, and holds no secret. */
	readonly accountId: string;

	/** Waits before the next look at PayPal, longer each round. */
	pause(round: number): Promise<void>;
	/** Makes a harmless call that fails if the credential cannot be used for invoicing. */
	check(): Promise<void>;

	/** The fields as reading them back would give them. */
	asStored(fields: InvoiceFields): InvoiceFields;
	/** Gives a draft, or with `andSend` a sent invoice if the API can do both in one call. `sums` are the fields' own. */
	create(fields: InvoiceFields, andSend: boolean, sums: Sums): Promise<Invoice>;
	send(invoiceId: string, notice: Notice): Promise<Sent>;
	update(current: FullInvoice, fields: InvoiceFields, notice: Notice): Promise<Receipt>;
	cancel(invoiceId: string, notice: Notice): Promise<Receipt>;
	remind(invoiceId: string, notice: Notice): Promise<Receipt>;
	delete(invoiceId: string): Promise<Receipt>;
	recordPayment(invoice: FullInvoice, payment: NewTransaction): Promise<Receipt>;
	recordRefund(invoice: FullInvoice, refund: NewTransaction): Promise<Receipt>;
	removeRecordedPayments(invoice: FullInvoice): Promise<Receipt>;

	get(invoiceId: string): Promise<FullInvoice>;
	findByNumber(number: string): Promise<FullInvoice | undefined>;
	/** The searches that together find what the filter asks for. */
	searches(filter: InvoiceFilter, timezone: string): Search[];
	nextNumber(): Promise<Receipt & { number: string }>;
}

/** With what only the REST API can do. */
export interface RestGateway extends Gateway {
	readonly api: 'rest';
	readonly templates: Templates;
	readonly recurring: Recurring;
	readonly reminders: Reminders;
	readonly payments: Payments;
	readonly disputes: Disputes;
	qrCode(invoiceId: string, request: QrCodeRequest): Promise<Receipt & { png: Buffer }>;
	deleteTransaction(
		invoiceId: string,
		list: 'payments' | 'refunds',
		transactionId: string,
	): Promise<Receipt>;
}

export function isRest(gateway: Gateway): gateway is RestGateway {
	return gateway.api === 'rest';
}

/** What a delivery is about. A dispute and a reversal come for all of an account's payments, and name no invoice for sure. */
export type Delivered =
	| { facts: InvoiceEvent; invoice: Invoice; causes?: Transaction[]; otherwise?: OtherEvent[] }
	| { facts: Pick<InvoiceEvent, 'event' | 'eventId' | 'raw'>; read: ReadDispute }
	| { facts: Parameters<typeof eventOn>[1]; payment: PaymentReference };
