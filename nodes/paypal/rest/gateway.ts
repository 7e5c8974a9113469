import type {
	FullInvoice,
	Invoice,
	InvoiceFields,
	InvoiceFilter,
	NewTransaction,
	Receipt,
} from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import { numberKey } from '../../invoice/numbers';
import { compact, textAt } from '../../reading/json';
import { attempt, PayPalError, refusedError } from '../errors';
import type {
	Disputes,
	Notice,
	Payments,
	QrCodeRequest,
	Recurring,
	Reminders,
	RestGateway,
	Search,
	Sent,
	Templates,
} from '../gateway';
import { listInvoices } from '../listing';
import { createdId, having, namingId, segment, type Answer, type RestClient } from './client';
import { RestDisputes } from './disputes';
import { RestPayments } from './payments';
import { pngIn } from './qrCode';
import { RestRecurring } from './recurring';
import { RestReminders } from './reminders';
import { putBack, replacementBody } from './replacement';
import { fullInvoice, invoiceFields, listedInvoice } from './replies';
import { invoiceBody, transactionBody } from './requests';
import { INVOICES, restSearches } from './search';
import { RestTemplates } from './templates';

const OWN_WORDS =
	"PayPal's REST API ignores Subject and Note, and writes the email itself. Put a message in the invoice's own Note.";

const pathOf = (invoiceId: string): string => `${INVOICES}/${segment(invoiceId)}`;

export class RestInvoicing implements RestGateway {
	readonly api = 'rest';
	readonly templates: Templates;
	readonly recurring: Recurring;
	readonly reminders: Reminders;
	readonly payments: Payments;
	readonly disputes: Disputes;

	constructor(private readonly client: RestClient) {
		this.templates = new RestTemplates(client);
		this.recurring = new RestRecurring(client);
		this.reminders = new RestReminders(client);
		this.payments = new RestPayments(client);
		this.disputes = new RestDisputes(client);
	}

	get accountId(): string {
		return `${this.client.app.baseUrl} ${this.client.app.clientId}`;
	}

	async pause(round: number): Promise<void> {
		await this.client.sender.pause(round);
	}

	async check(): Promise<void> {
		await this.searches({}, 'UTC')[0].read(1, 1);
	}

	asStored(fields: InvoiceFields): InvoiceFields {
		return invoiceFields(invoiceBody(fields));
	}

	async create(fields: InvoiceFields): Promise<Invoice> {
		const body = invoiceBody({
			...fields,
			merchantEmail: fields.merchantEmail ?? this.client.merchantEmail,
		});
		const answer = await this.client.write({
			method: 'POST',
			path: INVOICES,
			body,
			accept: namingId,
		});
		if (textAt(answer.raw, 'amount', 'value'))
			return { ...listedInvoice(answer, answer.raw), status: 'draft' };
		// The draft exists, so failing to read it must not fail the create.
		const id = createdId(answer.raw) ?? '';
		const read = await attempt(async () => await this.get(id));
		return read instanceof PayPalError
			? { ...listedInvoice(answer, { ...body, id, status: 'DRAFT' }), raw: answer.raw }
			: read;
	}

	private async notify(invoiceId: string, step: string, notice: Notice): Promise<Answer> {
		const { subject, note, ccEmails, notifyPayer = true, copyMerchant = false } = notice;
		const body = compact({
			subject,
			note,
			send_to_recipient: notifyPayer,
			send_to_invoicer: copyMerchant,
			additional_recipients: ccEmails,
		});
		const answer = await this.client.write({
			method: 'POST',
			path: `${pathOf(invoiceId)}/${step}`,
			body,
		});
		return (subject ?? note) ? { ...answer, warnings: [OWN_WORDS] } : answer;
	}

	async send(invoiceId: string, notice: Notice): Promise<Sent> {
		const { status, ...receipt } = await this.notify(invoiceId, 'send', notice);
		const payerViewUrl =
			textAt(receipt.raw, 'rel') === 'payer-view' ? textAt(receipt.raw, 'href') : undefined;
		return { ...receipt, isScheduled: status === 202, payerViewUrl };
	}

	async cancel(invoiceId: string, notice: Notice): Promise<Receipt> {
		return await this.notify(invoiceId, 'cancel', notice);
	}

	async remind(invoiceId: string, notice: Notice): Promise<Receipt> {
		return await this.notify(invoiceId, 'remind', notice);
	}

	async update(
		{ invoiceId, raw }: FullInvoice,
		fields: InvoiceFields,
		{ notifyPayer = false, copyMerchant = false }: Notice,
	): Promise<Receipt> {
		const path = `${pathOf(invoiceId)}?send_to_recipient=${notifyPayer}&send_to_invoicer=${copyMerchant}`;
		return await putBack(this.client, { path, body: replacementBody(raw, fields) });
	}

	async delete(invoiceId: string): Promise<Receipt> {
		return await this.client.write({ method: 'DELETE', path: pathOf(invoiceId) });
	}

	async recordPayment(
		{ invoiceId, amountDue, total, currencyCode }: FullInvoice,
		payment: NewTransaction,
	): Promise<Receipt> {
		// Without an amount REST takes the whole total, even when less is due.
		const rest =
			amountDue && !sameAmount(amountDue, '0') && !sameAmount(amountDue, total)
				? amountDue
				: undefined;
		const body = transactionBody(
			{ ...payment, amount: payment.amount ?? rest },
			'payment_date',
			currencyCode,
		);
		return await this.client.write({ method: 'POST', path: `${pathOf(invoiceId)}/payments`, body });
	}

	async recordRefund(
		{ invoiceId, currencyCode }: FullInvoice,
		refund: NewTransaction,
	): Promise<Receipt> {
		return await this.client.write({
			method: 'POST',
			path: `${pathOf(invoiceId)}/refunds`,
			body: transactionBody(refund, 'refund_date', currencyCode),
		});
	}

	async removeRecordedPayments({ invoiceId, payments }: FullInvoice): Promise<Receipt> {
		let receipt: Receipt | undefined;
		for (const { viaPayPal, transactionId } of payments) {
			if (!viaPayPal && transactionId)
				receipt = await this.deleteTransaction(invoiceId, 'payments', transactionId);
		}
		if (receipt) return receipt;
		throw refusedError(
			'The invoice was not marked as paid',
			'Only payments recorded with Mark as Paid can be removed.',
		);
	}

	async deleteTransaction(
		invoiceId: string,
		list: 'payments' | 'refunds',
		transactionId: string,
	): Promise<Receipt> {
		return await this.client.write({
			method: 'DELETE',
			path: `${pathOf(invoiceId)}/${list}/${segment(transactionId)}`,
		});
	}

	async qrCode(
		invoiceId: string,
		{ size, action }: QrCodeRequest,
	): Promise<Receipt & { png: Buffer }> {
		const { raw, ...receipt } = await this.client.read({
			method: 'POST',
			path: `${pathOf(invoiceId)}/generate-qr-code`,
			body: compact({ width: size, height: size, action }) ?? {},
			accept: (_, bytes) => pngIn(bytes),
		});
		return { ...receipt, raw: null, png: raw as Buffer };
	}

	async get(invoiceId: string): Promise<FullInvoice> {
		return fullInvoice(
			await this.client.read({ method: 'GET', path: pathOf(invoiceId), accept: having('id') }),
		);
	}

	async findByNumber(number: string): Promise<FullInvoice | undefined> {
		const selection = {
			limit: 1,
			keep: (invoice: Invoice) => numberKey(invoice.number) === numberKey(number),
		};
		const [found] = await listInvoices(this.searches({ number }, 'UTC'), selection);

		return found ? await this.get(found.invoiceId) : undefined;
	}

	searches(filter: InvoiceFilter, timezone: string): Search[] {
		return restSearches(this.client, filter, timezone);
	}

	async nextNumber(): Promise<Receipt & { number: string }> {
		const answer = await this.client.read({
			method: 'POST',
			path: '/v2/invoicing/generate-next-invoice-number',
			accept: having('invoice_number'),
		});
		return { ...answer, number: textAt(answer.raw, 'invoice_number') ?? '' };
	}
}
