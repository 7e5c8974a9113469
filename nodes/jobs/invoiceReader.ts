import {
	isInFull,
	type FullInvoice,
	type Invoice,
	type InvoiceFilter,
	type KnownInvoice,
} from '../invoice/model';
import { ifFound } from '../paypal/errors';
import type { Gateway } from '../paypal/gateway';
import { listInvoices, readEach, type Selection } from '../paypal/listing';

// A listing gives 100 invoices for a call, but only their sums. Their lines and payments take a call each.

/** Undefined if it has been deleted, or never was. */
export const findById = async (gateway: Gateway, id: string): Promise<FullInvoice | undefined> =>
	await ifFound(async () => await gateway.get(id));

export const inFull = async (gateway: Gateway, invoice: KnownInvoice): Promise<FullInvoice> =>
	isInFull(invoice) ? invoice : await gateway.get(invoice.invoiceId);

/** Reads invoices for one piece of work, none of them twice. What it was given, it leaves as it is. */
export class InvoiceReader {
	private readonly reads = new Map<string, Promise<FullInvoice>>();

	/** PayPal's own reply is most of an invoice's size, so it is kept only `withRaw`. */
	constructor(
		private readonly gateway: Gateway,
		private readonly settings: { withRaw?: boolean; timezone?: string } = {},
	) {}

	/** All that any of these filters finds. */
	async list(filters: InvoiceFilter[], selection?: Selection): Promise<Invoice[]> {
		const { withRaw, timezone = 'UTC' } = this.settings;
		return await listInvoices(
			filters.flatMap((filter) => this.gateway.searches(filter, timezone)),
			{ withRaw, ...selection },
		);
	}

	async read(invoiceId: string): Promise<FullInvoice> {
		const reading =
			this.reads.get(invoiceId) ??
			this.gateway
				.get(invoiceId)
				.then((invoice) => (this.settings.withRaw ? invoice : { ...invoice, raw: undefined }));
		this.reads.set(invoiceId, reading);
		return await reading;
	}

	/** Without those that have been deleted since they were listed. */
	async existing(invoiceIds: string[]): Promise<FullInvoice[]> {
		const read = await readEach(
			invoiceIds,
			async (id) => await ifFound(async () => await this.read(id)),
		);
		return read.filter((invoice) => invoice !== undefined);
	}

	async inFull(invoices: KnownInvoice[]): Promise<FullInvoice[]> {
		return await readEach(invoices, async (invoice) =>
			isInFull(invoice) ? invoice : await this.read(invoice.invoiceId),
		);
	}

	/** The same invoices in the same order, with those that need it read in full. */
	async complete(
		invoices: KnownInvoice[],
		needsReading: (invoice: KnownInvoice) => boolean,
	): Promise<KnownInvoice[]> {
		const read = new Map(
			(await this.inFull(invoices.filter(needsReading))).map((each) => [each.invoiceId, each]),
		);
		return invoices.map((invoice) => read.get(invoice.invoiceId) ?? invoice);
	}
}
