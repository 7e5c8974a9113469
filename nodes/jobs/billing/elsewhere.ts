// An order may have an invoice that lacks its key: one made by hand, before Shop Name was set, from its estimate, or for its deposit.
import { isAt } from '../../invoice/balance';
import type { Invoice, InvoiceFields } from '../../invoice/model';
import { numberKey } from '../../invoice/numbers';
import { partOf } from '../../invoice/sale/parts';
import { dealKeyOf, orderInKey } from '../../invoice/stored/orderKey';
import { addTo } from '../../pace';
import { sameEmail } from '../../reading/texts';
import type { KeyLookup } from '../find';
import type { FollowedOrder } from './bill';

const plain = (name?: string | null): string => numberKey(name ?? null).replace(/^#/, '');

export class OtherInvoices {
	private readonly byName = new Map<string, Invoice[]>();
	private readonly drafts: Invoice[] = [];
	/** By the key of their sale. */
	private readonly openDeposits = new Map<string, Invoice>();
	private listsRead = 0;

	constructor(private readonly lookup: KeyLookup) {}

	/** Another shop may use the same IDs, so the payer must be the same. */
	underEarlierKey({ earlierKeys, payerEmail }: FollowedOrder): Invoice | undefined {
		return earlierKeys
			.flatMap((key) => this.lookup.index.invoiceOf(key) ?? [])
			.find(
				(invoice) => sameEmail(invoice.payerEmail, payerEmail) && invoice.status !== 'canceled',
			);
	}

	private readLists(): void {
		const { lists } = this.lookup;
		for (const invoice of lists.slice(this.listsRead).flat()) {
			for (const name of [invoice.number, invoice.reference].map(plain))
				if (name) addTo(this.byName, name, invoice);
			const key = invoice.tag?.key ?? '';
			if (key.startsWith('shopify:draft-')) this.drafts.push(invoice);
			if (partOf(key) === 'deposit' && isAt(invoice.status, 'awaiting'))
				this.openDeposits.set(dealKeyOf(key), invoice);
		}
		this.listsRead = lists.length;
	}

	/** The order's deposit that the customer is still asked for. It takes no call, as the lookup of an order lists its payer's open invoices. */
	openDeposit({ key }: FollowedOrder): Invoice | undefined {
		this.readLists();
		return this.openDeposits.get(key);
	}

	/** Shopify's order does not name the draft that it was made from. Its payer's draft is taken for it if that is still open, or has its total. */
	ofDraft({ isFromDraft, payerEmail, total }: FollowedOrder): Invoice | undefined {
		if (!isFromDraft) return undefined;
		this.readLists();
		return this.drafts.find(
			(invoice) =>
				sameEmail(invoice.payerEmail, payerEmail) &&
				invoice.status !== 'canceled' &&
				(isAt(invoice.status, 'unsent', 'awaiting', 'pending') || total?.eq(invoice.total ?? 0)),
		);
	}

	/** It has the order's payer and total, and the order's number as its number or reference. */
	byHand(
		{ number, total, owed }: FollowedOrder,
		{ payerEmail, currencyCode }: InvoiceFields,
	): Invoice | undefined {
		this.readLists();
		return this.byName
			.get(plain(number))
			?.find(
				(invoice) =>
					!orderInKey(invoice.tag?.key ?? null) &&
					invoice.status !== 'canceled' &&
					sameEmail(invoice.payerEmail, payerEmail) &&
					invoice.currencyCode === currencyCode &&
					[total, owed].some((amount) => amount?.eq(invoice.total ?? 0)),
			);
	}
}
