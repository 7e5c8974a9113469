import { isBilled, OPEN_STATUSES } from '../../invoice/balance';
import type { Invoice } from '../../invoice/model';
import type { NumberSeries } from '../../invoice/numberSeries';
import { depositKey, orderInKey } from '../../invoice/stored/orderKey';
import { attempt, PayPalError } from '../../paypal/errors';
import type { Gateway, Notice } from '../../paypal/gateway';
import { quote } from '../../reading/reader';
import { sameEmail } from '../../reading/texts';
import { type KeyHint, KeyLookup, mayBeCopy } from '../find';
import type { KeyIndex } from '../keyIndex';
import { nameOf, withWarning } from '../results';
import { type Bill, type Billed, type FollowedOrder, howToBillAgain, isPaidInFull } from './bill';
import { asOwnDeposit, depositNumber, depositsOf, isVoid, requireNoOtherPart } from './deposits';
import { OtherInvoices } from './elsewhere';
import { asRepeat } from './existing';
import { mayBeBehind } from './follow';
import { NumberCounter } from './numberCounter';
import { type Holder, notShownYet, takeNumber } from './numbered';

/** Whether the invoice under an order's number is surely not that order's, billed some other way. */
function isAnothers({ tag, payerEmail, seriesId }: Invoice, { key, fields }: Bill): boolean {
	if (tag?.key === key) return false;
	// PayPal counts on from the last number, so a recurring invoice may take the next order's.
	const isRecurring = seriesId !== undefined || tag?.kind === 'series';
	return (
		isRecurring ||
		!sameEmail(payerEmail, fields.payerEmail) ||
		orderInKey(tag?.key ?? null) !== null
	);
}

/** A deposit matters to an order that is lost, and to one that has only grown old while it ran. */
const mayHaveDeposit = ({ withInvoice, isTooOld }: FollowedOrder): boolean =>
	withInvoice === 'cancel' || Boolean(isTooOld);

/** What PayPal has of an order that is not to be billed. */
export interface OrderInvoices {
	invoice?: Invoice;
	/** One that stands. */
	deposit?: Invoice;
	/** The invoice of the draft that it may have been made from. */
	ofDraft?: Invoice;
}

/** The bills of one run, which are looked up together. */
export class Batch {
	private readonly hints = new Map<string, KeyHint>();
	private readonly counters = new Map<string, NumberCounter>();
	/** The orders that are not to be billed, but may have an invoice to keep true. */
	private readonly unbilled = new Map<string, FollowedOrder>();
	private lookup?: KeyLookup;
	private others?: OtherInvoices;
	private looked?: Promise<void>;
	private lookedForUnbilled?: Promise<void>;

	expectUnbilled(order: FollowedOrder): void {
		this.unbilled.set(order.key, order);
	}

	/** Another item of this run that has the same order as paid or canceled, and so is the later one. */
	endOf(key: string | undefined): FollowedOrder | undefined {
		return this.unbilled.get(key ?? '');
	}

	async invoicesOf(gateway: Gateway, order: FollowedOrder): Promise<OrderInvoices> {
		const lookup = (this.lookup ??= new KeyLookup(gateway));
		const others = (this.others ??= new OtherInvoices(lookup));
		await (this.lookedForUnbilled ??= this.prefetchUnbilled(lookup));
		const listed = lookup.index.invoiceOf(order.key) ?? others.underEarlierKey(order);
		const deposit = mayHaveDeposit(order)
			? (await depositsOf(lookup, order.key)).at(-1)
			: isPaidInFull(order)
				? others.openDeposit(order)
				: undefined;
		return {
			// A listing of open invoices may show a copy and not its original.
			invoice:
				listed && mayBeBehind(listed, order) && mayBeCopy(listed)
					? await lookup.getByKey(listed.tag?.key ?? '')
					: listed,
			deposit: deposit && !isVoid(deposit) ? deposit : undefined,
			ofDraft: others.ofDraft(order),
		};
	}

	private async prefetchUnbilled(lookup: KeyLookup): Promise<void> {
		const orders = [...this.unbilled.values()];
		// A paid invoice matters only if its money may have to go back, if it is a deposit, or if having none is a warning.
		const needsPaid = orders.some((order) => mayHaveDeposit(order) || order.withInvoice === 'keep');
		await lookup.prefetchKeysInStatus(
			needsPaid ? undefined : OPEN_STATUSES,
			orders.flatMap((order) => {
				const { key, payerEmail, number } = order;
				return [
					{ key, payerEmail, number },
					...(mayHaveDeposit(order)
						? [{ key: depositKey(key), payerEmail, number: depositNumber(number) }]
						: []),
				];
			}),
		);
	}

	/** Called for each bill before any is made. */
	expect(bill: Bill): void {
		const { key, fields, series } = bill;
		if (!key) return;
		this.hints.set(key, {
			key,
			payerEmail: fields.payerEmail,
			total: bill.total,
			skipsNumbers: series || !fields.number ? [] : [fields.number],
		});
	}

	/**
	 * Finds or makes the invoice of a bill that has a number or a series. The number is the lock
	 * against a race; the lookup before it covers what that lock cannot see.
	 */
	async create(gateway: Gateway, given: Bill, notice: Notice | undefined): Promise<Billed> {
		const lookup = (this.lookup ??= new KeyLookup(gateway));
		const counter = given.series && this.counterOf(gateway, given.series, lookup.index);
		if (given.key) await this.prefetchBilled(lookup, given.key, counter, notice);
		const bill = given.part === 'deposit' ? await asOwnDeposit(lookup, given) : given;
		const known = bill.key ? lookup.index.invoiceOf(bill.key) : undefined;
		if (known) {
			const repeat = await asRepeat(gateway, bill, known, notice);
			if (repeat) return repeat;
			lookup.index.forget(known);
		}
		await requireNoOtherPart(gateway, lookup, bill);
		const others = (this.others ??= new OtherInvoices(lookup));
		const other =
			bill.order && (others.underEarlierKey(bill.order) ?? others.byHand(bill.order, bill.fields));
		if (other) {
			const how = other.tag ? `under the key ${quote(other.tag.key)}` : 'by hand';
			return {
				invoice: withWarning(
					other,
					`This order was already invoiced ${how}, so it was not billed again.${isBilled(other.status) ? '' : ' That invoice has not gone out: use Send.'}`,
				),
				outcome: 'billedElsewhere',
			};
		}
		const draft = bill.order && others.ofDraft(bill.order);
		const sameSale =
			draft &&
			`This order was made from a draft, and its payer's draft is billed on invoice ${nameOf(draft)}`;
		if (draft && bill.rules.billsKnownOnly)
			return {
				invoice: withWarning(
					draft,
					`${sameSale}, so it was not billed again. If that is another sale, bill this order with ${howToBillAgain({ ...bill, fields: { ...bill.fields, number: undefined } })}.`,
				),
				outcome: 'billedElsewhere',
			};

		const { invoice, isMade, isRecovered } = await (counter && bill.key
			? counter.take(bill, bill.key)
			: this.takeOwnNumber(gateway, bill, notice !== undefined && !bill.expectedTotal));
		if (isMade)
			return {
				invoice: draft
					? withWarning(invoice, `${sameSale}. If that is the same sale, cancel one of the two.`)
					: invoice,
				outcome: 'created',
			};
		const repeat = await asRepeat(gateway, bill, invoice, notice);
		if (!repeat) throw notShownYet(invoice.number);
		return isRecovered ? { ...repeat, outcome: 'created' } : repeat;
	}

	private async prefetchBilled(
		lookup: KeyLookup,
		key: string,
		counter?: NumberCounter,
		notice?: Notice,
	): Promise<void> {
		const failure = await attempt(
			async () =>
				await Promise.all([
					(this.looked ??= lookup.prefetchKeys([...this.hints.values()])),
					counter?.findStart(),
				]),
		);
		if (failure instanceof PayPalError)
			throw failure.retold(
				"PayPal's search for an earlier invoice with this key failed, so no invoice was made",
				{},
			);
		const known = lookup.index.invoiceOf(key);
		// To send a copy whose original the searches have missed would be to bill twice.
		if (notice && known?.status === 'draft' && mayBeCopy(known)) await lookup.scanRecent();
	}

	private async takeOwnNumber(gateway: Gateway, bill: Bill, andSend: boolean): Promise<Holder> {
		const { fields, preferredNumber } = bill;
		if (preferredNumber) {
			const holder = await takeNumber(gateway, bill, preferredNumber, andSend);
			if (holder.isMade || !isAnothers(holder.invoice, bill)) return holder;
		}
		return await takeNumber(gateway, bill, fields.number ?? '', andSend);
	}

	private counterOf(gateway: Gateway, series: NumberSeries, index: KeyIndex): NumberCounter {
		const name = series.numberAt(series.first);
		const counter = this.counters.get(name) ?? new NumberCounter(gateway, series, index);
		this.counters.set(name, counter);
		return counter;
	}
}
