import { dueDateOf } from '../../invoice/days';
import { draftOf } from '../../invoice/draft';
import type {
	FullInvoice,
	Invoice,
	InvoiceFields,
	InvoiceFilter,
	NewTransaction,
	Receipt,
} from '../../invoice/model';
import { wireDecimal } from '../../invoice/money';
import { invoiceIdIn, numberKey } from '../../invoice/numbers';
import { priced, type Sums } from '../../invoice/totals';
import { countAt, flagAt, listAt, textAt } from '../../reading/json';
import { Big } from '../../vendor';
import { attempt, ifFound, PayPalError } from '../errors';
import type { Gateway, Notice, Search, Sent } from '../gateway';
import { listInvoices } from '../listing';
import { requiredSetting } from '../transport/origin';
import type { Sender } from '../transport/sender';
import { type ClassicAccount, readAccount } from './account';
import { ClassicClient, present } from './client';
import { createdInvoice, detailedInvoice, paymentInstants, summarizedInvoice } from './replies';
import { invoiceType, refundType, searchParameters, transactionType } from './requests';

export class ClassicGateway implements Gateway {
	readonly api = 'classic';
	private readonly account: ClassicAccount;
	private readonly client: ClassicClient;

	constructor(
		credential: unknown,
		private readonly sender: Sender,
	) {
		this.account = readAccount(credential);
		this.client = new ClassicClient(this.account, sender);
	}

	get accountId(): string {
		return `${this.account.baseUrl} ${this.account.merchantEmail.toLowerCase()}`;
	}

	private get merchantEmail(): string {
		return requiredSetting(this.account, 'merchantEmail', 'Merchant Email');
	}

	async pause(round: number): Promise<void> {
		await this.sender.pause(round);
	}

	async check(): Promise<void> {
		await this.searches({}, 'UTC')[0].read(1, 1);
	}

	asStored(fields: InvoiceFields): InvoiceFields {
		return fields;
	}

	async create(
		fields: InvoiceFields,
		andSend: boolean,
		sums: Sums = priced(fields),
	): Promise<Invoice> {
		const invoice = invoiceType(fields, fields.merchantEmail ?? this.merchantEmail);
		const receipt = await this.client.call(
			andSend ? 'CreateAndSendInvoice' : 'CreateInvoice',
			present({ invoice }),
		);
		const created = createdInvoice(receipt, draftOf(fields, sums), andSend ? 'sent' : 'draft');
		const rough = wireDecimal(textAt(receipt.raw, 'totalAmount'));
		if (!rough || new Big(rough).minus(sums.total).abs().lt(1)) return created;
		// The totals disagree, and only the details have PayPal's to the cent.
		const read = await attempt(async () => await this.get(created.invoiceId));
		return read instanceof PayPalError ? { ...created, total: null, amountDue: null } : read;
	}

	async send(invoiceID: string): Promise<Sent> {
		const receipt = await this.client.call('SendInvoice', { invoiceID });
		return { ...receipt, isScheduled: false, payerViewUrl: textAt(receipt.raw, 'payerViewURL') };
	}

	async update(current: FullInvoice, fields: InvoiceFields): Promise<Receipt> {
		const result = await attempt(async () => await this.replace(current, fields));
		if (!(result instanceof PayPalError)) return result;
		if (result.facts.field !== 'invoiceDate' || fields.invoiceDate !== current.invoiceDate)
			throw result;

		// PayPal will not take an old invoice's own date back. Left out it may move, but the due date must not.
		const dueDate = dueDateOf(fields) ?? undefined;
		const undated = { ...fields, invoiceDate: undefined, dueDate, paymentTerms: undefined };
		const again = await attempt(async () => await this.replace(current, undated));
		if (!(again instanceof PayPalError)) return again;
		if (again.facts.field !== 'dueDate') throw again;
		throw again.retold(
			`PayPal's Classic API would date the invoice today, after its due date of ${dueDate}`,
			{
				fix: 'Add a Due Date of today or later, or use the REST API, which keeps both dates.',
			},
		);
	}

	private async replace({ invoiceId }: FullInvoice, fields: InvoiceFields): Promise<Receipt> {
		const invoice = invoiceType(fields, fields.merchantEmail ?? this.merchantEmail);
		return await this.client.call('UpdateInvoice', present({ invoiceID: invoiceId, invoice }));
	}

	async cancel(
		invoiceID: string,
		{ subject, note, copyMerchant = false, notifyPayer = true }: Notice,
	): Promise<Receipt> {
		return await this.client.call(
			'CancelInvoice',
			present({
				invoiceID,
				subject,
				noteForPayer: note,
				sendCopyToMerchant: copyMerchant,
				sendPayerNotification: notifyPayer,
			}),
		);
	}

	async remind(invoiceID: string, { subject, note }: Notice): Promise<Receipt> {
		return await this.client.call(
			'RemindInvoice',
			present({ invoiceID, subject, noteForPayer: note }),
		);
	}

	async delete(invoiceID: string): Promise<Receipt> {
		return await this.client.call('DeleteInvoice', { invoiceID });
	}

	async recordPayment({ invoiceId }: FullInvoice, payment: NewTransaction): Promise<Receipt> {
		return await this.client.call('MarkInvoiceAsPaid', {
			invoiceID: invoiceId,
			payment: present(transactionType(payment)),
		});
	}

	async recordRefund({ invoiceId, raw }: FullInvoice, refund: NewTransaction): Promise<Receipt> {
		const refundDetail = present(refundType(refund, paymentInstants(raw)));
		return await this.client.call('MarkInvoiceAsRefunded', { invoiceID: invoiceId, refundDetail });
	}

	async removeRecordedPayments({ invoiceId }: FullInvoice): Promise<Receipt> {
		return await this.client.call('MarkInvoiceAsUnpaid', { invoiceID: invoiceId });
	}

	async get(invoiceID: string): Promise<FullInvoice> {
		return detailedInvoice(await this.client.call('GetInvoiceDetails', { invoiceID }), invoiceID);
	}

	async findByNumber(number: string): Promise<FullInvoice | undefined> {
		const receipt = await ifFound(
			async () => await this.client.call('GetInvoiceDetails', { invoiceNumber: number }),
		);
		if (
			!receipt ||
			numberKey(textAt(receipt.raw, 'invoice', 'number') ?? null) !== numberKey(number)
		)
			return undefined;
		// This reply has no element for the ID. Its link normally holds it; a search always does.
		const invoiceId =
			invoiceIdIn(textAt(receipt.raw, 'invoiceURL') ?? '') ??
			(
				await listInvoices(this.searches({ number }, 'UTC'), {
					limit: 1,
					keep: (found) => numberKey(found.number) === numberKey(number),
				})
			).at(0)?.invoiceId;
		return invoiceId ? detailedInvoice(receipt, invoiceId) : undefined;
	}

	searches(filter: InvoiceFilter, timezone: string): Search[] {
		// Classic does not schedule, so it has no such status to ask for.
		const status = filter.status?.filter((name) => name !== 'scheduled');
		if (status?.length === 0) return [];
		const parameters = present(searchParameters({ ...filter, status }, timezone));
		const read: Search['read'] = async (page, pageSize) => {
			const receipt = await this.client.call('SearchInvoices', {
				merchantEmail: this.merchantEmail,
				parameters,
				page,
				pageSize,
			});
			return {
				invoices: listAt(receipt.raw, 'invoiceList', 'invoice').map((node) =>
					summarizedInvoice(receipt, node),
				),
				total: countAt(receipt.raw, 'count'),
				hasNext: flagAt(receipt.raw, 'hasNextPage') ?? false,
			};
		};
		return [{ reach: Infinity, read }];
	}

	async nextNumber(): Promise<Receipt & { number: string }> {
		const receipt = await this.client.call('GenerateInvoiceNumber', {});
		return { ...receipt, number: textAt(receipt.raw, 'invoiceNumber') ?? '' };
	}
}
