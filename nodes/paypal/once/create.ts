import { billingDifferences } from '../../invoice/compare';
import type { FullInvoice, Invoice, InvoiceFields } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import { totalOf } from '../../invoice/totals';
import { attempt, PayPalError, refusal } from '../errors';
import type { Gateway, Notice } from '../gateway';
import { sendOnce } from './lifecycle';
import { nameOf, withWarning } from './results';

const CREATE_ROUNDS = 4;
/** About six seconds in all, for a search that lags behind a create. */
const PATIENT_LOOKS = 6;
const CLOCK_SKEW_MS = 2000;

export interface Created {
	invoice: Invoice;
	alreadyExisted: boolean;
}

/** Kept by the caller across Retry On Fail, so that a draft is finished rather than made again. */
export interface Progress {
	created?: Created;
}

async function lookFor(
	gateway: Gateway,
	number: string,
	looks: number,
): Promise<FullInvoice | undefined> {
	for (let look = 0; look < looks; look++) {
		if (look > 0) await gateway.pause(look - 1);
		const found = await attempt(async () => await gateway.findByNumber(number));
		if (found instanceof PayPalError) return undefined;
		if (found) return found;
	}
	return undefined;
}

function requireSame(asked: InvoiceFields, existing: FullInvoice): void {
	const differences = billingDifferences(asked, existing.fields);
	if (differences.length === 0) return;
	throw refusal(
		`The number ${asked.number} belongs to another invoice: ${existing.invoiceId} bills ${existing.payerEmail} ${existing.total} ${existing.currencyCode}, and this item would bill ${asked.payerEmail} ${totalOf(asked)} ${asked.currencyCode}`,
		`Nothing was sent. They differ: ${differences.slice(0, 5).join('; ')}. For a new invoice use another Invoice Number or Deduplication Key; to change the existing one use Update.`,
		{ field: 'number', correlationId: existing.correlationId },
	);
}

/** PayPal refuses a number that is in use, so with one, trying again cannot bill twice. */
async function createNumbered(
	gateway: Gateway,
	fields: InvoiceFields,
	number: string,
	andSend: boolean,
): Promise<Created> {
	const startedAt = Date.now();
	let lost: PayPalError | undefined;
	for (let round = 0; round < CREATE_ROUNDS; round++) {
		const result = await attempt(async () => await gateway.create(fields, andSend));
		if (!(result instanceof PayPalError)) return { invoice: result, alreadyExisted: false };
		const { outcome, kind, httpStatus } = result.facts;
		if (!lost && (outcome === 'notDone' || kind === 'denied')) throw result;
		if (outcome === 'unknown') lost = result;

		// Any refusal may hide a used number: REST documents no error for one, and a repeat on a
		// later day trips over its invoice date first.
		const isLikelyThere =
			outcome === 'refused' && (kind === 'numberTaken' || lost !== undefined || httpStatus === 422);
		const existing = await lookFor(gateway, number, isLikelyThere ? PATIENT_LOOKS : 1);
		if (existing) {
			requireSame(fields, existing);
			const isOurs =
				lost !== undefined && Date.parse(existing.createdAt ?? '') >= startedAt - CLOCK_SKEW_MS;
			return { invoice: existing, alreadyExisted: !isOurs };
		}
		if (kind === 'numberTaken') {
			throw result.retold(
				`The number ${number} is in use, but PayPal does not show its invoice yet`,
				{
					fix: 'Run this again in a minute: it will find that invoice, and will not bill twice.',
				},
			);
		}
		if (outcome === 'refused' && !lost) {
			const hint = isLikelyThere
				? ` If the number ${number} was used moments ago, run this again in a minute.`
				: '';
			throw new PayPalError(result.message, { ...result.facts, fix: result.facts.fix + hint });
		}
		if (outcome !== 'unknown') {
			lost = result;
			break;
		}
		await gateway.pause(round);
	}
	throw lost!.retold(`Invoice ${number} may exist, as PayPal's reply was lost`, {
		outcome: 'unknown',
		fix: 'Run this again with the same number or Deduplication Key: it will not bill twice.',
	});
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

function withCautions(invoice: Invoice, fields: InvoiceFields): Invoice {
	if (invoice.status === 'canceled') {
		return withWarning(
			invoice,
			'The invoice with this number has been canceled. To bill again, use a new number or Deduplication Key.',
		);
	}
	const expected = totalOf(fields);
	if (invoice.total === null || sameAmount(invoice.total, expected)) return invoice;
	return withWarning(
		invoice,
		`PayPal's total is ${invoice.total}, but the lines add up to ${expected}. Check the invoice.`,
	);
}

/** Creates an invoice at most once and, given a `notice`, sends it. */
export async function createOnce(
	gateway: Gateway,
	fields: InvoiceFields,
	notice: Notice | undefined,
	progress: Progress,
): Promise<Created> {
	const andSend = notice !== undefined;
	progress.created ??= fields.number
		? await createNumbered(gateway, fields, fields.number, andSend)
		: await createUnnumbered(gateway, fields, andSend);
	const { invoice, alreadyExisted } = progress.created;

	const result =
		andSend && invoice.status === 'draft'
			? await attempt(async () => await sendOnce(gateway, invoice, notice))
			: invoice;
	if (!(result instanceof PayPalError))
		return { invoice: withCautions(result, fields), alreadyExisted };
	const state = result.facts.outcome === 'unknown' ? 'may not have been sent' : 'was not sent';
	throw result.retold(`The draft ${nameOf(invoice)} was created, but ${state}`, {
		fix: `${result.facts.fix} Use Send with the ID ${invoice.invoiceId} rather than creating it again.`,
		mustNotRepeat: !fields.number,
	});
}
