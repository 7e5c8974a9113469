import { billingDifferences } from '../../invoice/compare';
import type { Invoice, InvoiceFields } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import { breakdownOf, totalOf } from '../../invoice/totals';
import { attempt, PayPalError, refusedError } from '../../paypal/errors';
import { isRest, type Gateway, type Notice } from '../../paypal/gateway';
import type { Decimal } from '../../reading/decimals';
import { inFull } from '../invoiceReader';
import { nameOf, withWarning } from '../results';
import type { Batch } from './batch';
import { howToBillAgain, type Bill, type Created } from './bill';
import { requireUnedited } from './existing';
import { followOrder } from './follow';
import { sendOnce } from './lifecycle';

/** Kept by the caller across Retry On Fail, so that a draft is finished rather than made again. */
export interface Progress {
	created?: Created;
	/** What the draft was made from. */
	fields?: InvoiceFields;
}

/** A bill's place in its run. */
export interface Turn {
	batch: Batch;
	progress: Progress;
	/** Lets the next bill start, once this one has its number. */
	release(): void;
	/** Does this work once in the run, whichever items ask for it. Undefined for all but the first. */
	once<T>(name: string, work: () => Promise<T>): Promise<T | undefined>;
}

/** Without a number, this order's invoice cannot be told from an identical order's. */
async function createUnnumbered(
	gateway: Gateway,
	fields: InvoiceFields,
	andSend: boolean,
): Promise<Created> {
	const result = await attempt(async () => await gateway.create(fields, andSend));
	if (!(result instanceof PayPalError)) return { invoice: result, alreadyExisted: false };
	if (result.facts.outcome !== 'unknown') throw result;
	throw result.retold("The invoice may exist, as PayPal's reply was lost", {
		fix: `It was not tried again. Before you run this again, check in PayPal, or with Get Many, for an invoice or draft of ${totalOf(fields)} ${fields.currencyCode} to ${fields.payerEmail} created at about ${new Date().toISOString()}. With a Deduplication Key the node settles this by itself.`,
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
	const expected = totalOf(bill.fields);
	// A listing has no tax. With the bill's total, it has the bill's.
	if (invoice.total === null || sameAmount(invoice.total, expected))
		return invoice.tax ? invoice : { ...invoice, tax: breakdownOf(bill.fields).tax };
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

/** Creates an invoice at most once and, given a `notice`, sends it. */
export async function createOnce(
	gateway: Gateway,
	bill: Bill,
	notice: Notice | undefined,
	turn: Turn,
): Promise<Created> {
	const { batch, progress } = turn;
	const isLocked = Boolean(bill.fields.number ?? bill.series);
	if (progress.created && progress.fields && notice) {
		const draft = await gateway.get(progress.created.invoice.invoiceId);
		if (draft.status === 'draft')
			requireUnedited(draft, progress.fields, billingDifferences(progress.fields, draft.fields));
	}
	progress.created ??= await (isLocked
		? batch.create(gateway, bill, notice)
		: createUnnumbered(gateway, bill.fields, notice !== undefined && !bill.expectedTotal));
	progress.fields ??= bill.fields;
	turn.release();
	const { invoice, alreadyExisted, isElsewhere, firstBill = bill } = progress.created;
	const followed = async (now: Invoice): Promise<Created> => ({
		alreadyExisted,
		...progress.created,
		isSentNow: invoice.status === 'draft' && now.status !== 'draft',
		invoice: now,
		...(bill.order &&
			alreadyExisted &&
			(now.tag ?? !isElsewhere) &&
			(await followOrder(gateway, now, bill.order, notice))),
	});
	if (isElsewhere) return await followed(invoice);

	const result =
		invoice.status === 'draft'
			? await attempt(async () => await finish(gateway, firstBill, invoice, notice))
			: invoice;
	if (!(result instanceof PayPalError)) return await followed(withCautions(result, firstBill));
	const state = result.facts.outcome === 'unknown' ? 'may not have been sent' : 'was not sent';
	throw result.retold(`The draft ${nameOf(invoice)} was created, but ${state}`, {
		fix: `${result.facts.fix} To send it, use Send with the ID ${invoice.invoiceId} rather than creating it again.`,
		mustNotRepeat: !isLocked,
	});
}
