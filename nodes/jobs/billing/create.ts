import { billingDifferences } from '../../invoice/compare';
import type { Invoice, InvoiceFields } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import { attempt, PayPalError, refusedError } from '../../paypal/errors';
import { isRest, type Gateway, type Notice } from '../../paypal/gateway';
import type { Decimal } from '../../reading/decimals';
import { inFull } from '../invoiceReader';
import { nameOf, withWarning } from '../results';
import type { Batch } from './batch';
import { howToBillAgain, type Bill, type Billed } from './bill';
import { requireUnedited } from './existing';
import { followOrder } from './follow';
import { sendOnce } from './lifecycle';

/** Kept by the caller across Retry On Fail, so that a draft is finished rather than made again. */
export interface Progress {
	created?: Billed;
	/** What the draft was made from. */
	fields?: InvoiceFields;
}

/** A bill's place in its run. */
export interface Place {
	batch: Batch;
	progress: Progress;
	/** Lets the next bill start, once this one has its number. */
	release: () => void;
}

/** Without a number, this order's invoice cannot be told from an identical order's. */
async function createUnnumbered(
	gateway: Gateway,
	{ fields, total, tax }: Bill,
	andSend: boolean,
): Promise<Billed> {
	const result = await attempt(async () => await gateway.create(fields, andSend, { total, tax }));
	if (!(result instanceof PayPalError)) return { invoice: result, outcome: 'created' };
	if (result.facts.outcome !== 'unknown') throw result;
	throw result.retold("The invoice may exist, as PayPal's reply was lost", {
		fix: `It was not tried again. Before you run this again, check in PayPal, or with Get Many, for an invoice or draft of ${total} ${fields.currencyCode} to ${fields.payerEmail} created at about ${new Date().toISOString()}. With a Deduplication Key the node settles this by itself.`,
		mustNotRepeat: true,
	});
}

function withCautions(invoice: Invoice, bill: Bill): Invoice {
	if (invoice.status === 'canceled')
		return withWarning(
			invoice,
			`This invoice has been canceled, so nobody was billed. To bill again, use ${howToBillAgain(bill)}.`,
		);
	if (invoice.memoMark) return invoice;
	const { total: expected, tax } = bill;
	// A listing has no tax. With the bill's total, it has the bill's.
	if (invoice.total === null || sameAmount(invoice.total, expected))
		return invoice.tax ? invoice : { ...invoice, tax };
	return withWarning(
		invoice,
		`PayPal's total is ${invoice.total}, but the lines add up to ${expected}. Check the invoice.`,
	);
}

/** The draft, once PayPal's own total for it is known to be the expected one. */
async function confirmed(
	gateway: Gateway,
	draft: Invoice,
	expectedTotal: Decimal,
): Promise<Invoice> {
	// Classic's reply to a create has no exact total.
	const read = isRest(gateway) && draft.total !== null ? draft : await inFull(gateway, draft);
	if (read.status !== 'draft' || (read.total !== null && sameAmount(read.total, expectedTotal)))
		return { ...read, warnings: [...new Set([...draft.warnings, ...read.warnings])] };
	throw refusedError(
		`PayPal's total is ${read.total}, and the Expected Total is ${expectedTotal}`,
		'Check the draft in PayPal, and correct or delete it.',
		{ field: 'expectedTotal' },
	);
}

async function finish(
	gateway: Gateway,
	{ expectedTotal }: Bill,
	draft: Invoice,
	notice: Notice | undefined,
): Promise<Invoice> {
	const invoice = expectedTotal ? await confirmed(gateway, draft, expectedTotal) : draft;
	return notice && invoice.status === 'draft' ? await sendOnce(gateway, invoice, notice) : invoice;
}

/** An order that was billed before may have been paid since. */
async function withOrderFollowed(
	gateway: Gateway,
	{ order }: Bill,
	billed: Billed,
	notice?: Notice,
): Promise<Billed> {
	if (!order || billed.outcome === 'created') return billed;
	const { invoice, outcome = billed.outcome } = await followOrder(
		gateway,
		billed.invoice,
		order,
		notice,
	);
	const isBoth = billed.outcome === 'revised' && outcome === 'paymentRecorded';
	return { invoice, outcome: isBoth ? 'revisedAndPaid' : outcome };
}

/** Creates an invoice at most once and, given a `notice`, sends it. */
export async function createOnce(
	gateway: Gateway,
	bill: Bill,
	notice: Notice | undefined,
	{ batch, progress, release }: Place,
): Promise<Billed> {
	const isLocked = Boolean(bill.fields.number ?? bill.series);
	if (progress.created && progress.fields && notice) {
		const draft = await gateway.get(progress.created.invoice.invoiceId);
		if (draft.status === 'draft')
			requireUnedited(draft, progress.fields, billingDifferences(progress.fields, draft.fields));
	}
	progress.created ??= await (isLocked
		? batch.create(gateway, bill, notice)
		: createUnnumbered(gateway, bill, notice !== undefined && !bill.expectedTotal));
	progress.fields ??= bill.fields;
	release();

	const { invoice, outcome, firstBill = bill } = progress.created;
	if (outcome === 'billedElsewhere')
		return bill.order?.earlierKeys.includes(invoice.tag?.key ?? '')
			? await withOrderFollowed(gateway, bill, progress.created, notice)
			: progress.created;
	const result =
		invoice.status === 'draft'
			? await attempt(async () => await finish(gateway, firstBill, invoice, notice))
			: invoice;
	if (!(result instanceof PayPalError)) {
		const isSentNow =
			outcome === 'alreadyBilled' && invoice.status === 'draft' && result.status !== 'draft';
		return await withOrderFollowed(
			gateway,
			bill,
			{ invoice: withCautions(result, firstBill), outcome: isSentNow ? 'draftSent' : outcome },
			notice,
		);
	}
	const state = result.facts.outcome === 'unknown' ? 'may not have been sent' : 'was not sent';
	throw result.retold(`The draft ${nameOf(invoice)} was created, but ${state}`, {
		fix: `${result.facts.fix} To send it, use Send with the ID ${invoice.invoiceId} rather than creating it again.`,
		mustNotRepeat: !isLocked,
	});
}
