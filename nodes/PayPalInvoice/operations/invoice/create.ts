import { numberKey } from '../../../invoice/numbers';
import { numberFromKeyStart } from '../../../invoice/stored/derivedNumber';
import { fingerprintOf } from '../../../invoice/stored/fingerprint';
import { Batch } from '../../../jobs/billing/batch';
import type { Bill, Billed } from '../../../jobs/billing/bill';
import { createOnce } from '../../../jobs/billing/create';
import { asFinal } from '../../../jobs/billing/deposits';
import { followOrder } from '../../../jobs/billing/follow';
import { requireQuietSendIsPossible } from '../../../jobs/billing/lifecycle';
import type { Notice } from '../../../paypal/gateway';
import { flagAt, textAt } from '../../../reading/json';
import { creationOptions, newInvoiceFields, orderDetails } from '../../fields/bill';
import { readBill } from '../../input/bill';
import { groupRows } from '../../input/grouping';
import { readNotice } from '../../input/notice';
import type { OrderOrigin } from '../../input/order';
import { RunInput, type ItemInput } from '../../input/parameters';
import type { Operation, Output, Task } from '../../run/operation';
import { invoiceOutput, originOutput, skippedOutput } from '../../run/output';
import { givesInvoice, SKIPPED_FIELDS } from '../../run/shapes';

const NO_KEY_HINT =
	'Without a Deduplication Key or an Invoice Number, running this again bills the customer again. Map your deal or order ID to the key.';

/** What a second try at one bill has in common with the first. An agent may reword its lines. */
function identityOf({ fields, total }: Bill, isTool: boolean): unknown {
	const names = isTool ? [] : fields.items.map(({ name }) => name);
	return [fields.payerEmail?.toLowerCase(), fields.currencyCode, total, names];
}

function resultOf({ invoice: { status }, outcome }: Billed): string {
	if (outcome === 'revisedAndPaid') return 'paymentRecorded';
	if (outcome === 'billedElsewhere') return 'alreadyBilled';
	if (outcome !== 'created' && outcome !== 'draftSent') return outcome;
	return status === 'draft' ? 'drafted' : status === 'scheduled' ? 'scheduled' : 'sent';
}

const batches = new WeakMap<RunInput, Batch>();

function batchOf(run: RunInput): Batch {
	const batch = batches.get(run) ?? new Batch();
	batches.set(run, batch);
	return batch;
}

/** A repeat can pass for a new invoice, as when last month's key is used again. */
function billedBefore(outputs: object[]): string | undefined {
	const repeats = outputs.filter((json) =>
		'result' in json ? json.result === 'alreadyBilled' : flagAt(json, 'alreadyExisted'),
	);
	if (repeats.length === 0) return undefined;
	const days = [...new Set(repeats.flatMap((json) => textAt(json, 'invoiceDate') ?? []))].sort();
	const when =
		days.length > 1
			? `, from ${days[0]} to ${days.at(-1)},`
			: days.length > 0
				? `, on ${days[0]},`
				: '';
	return `${repeats.length === 1 ? '1 item was' : `${repeats.length} items were`} billed before${when} and not billed again. To bill a new period, put that period in the Deduplication Key.`;
}

/** An order that is not to be billed. It may have been billed before. */
function following(
	{ run, shape }: ItemInput,
	origin: OrderOrigin,
	notice?: Notice,
): Task | Output[] {
	const { followed: order, key } = origin;
	if (order.withInvoice === 'leave') return [skippedOutput(origin)];
	batchOf(run).expectUnbilled(order);
	return {
		lane: numberKey(numberFromKeyStart(key)),
		write: key,
		async run(gateway) {
			const known = await batchOf(run).invoiceOf(gateway, order);
			const { invoice, outcome } = known ? await followOrder(gateway, known, order, notice) : {};
			if (!invoice || (!outcome && invoice.warnings.length === 0)) return [skippedOutput(origin)];
			const more = {
				order: origin.name,
				alreadyExisted: true,
				skipped: !outcome,
				reason: order.reason,
			};
			return [{ ...invoiceOutput(invoice, shape, more), result: outcome ?? 'skipped' }];
		},
	};
}

function creation(input: ItemInput, items: number[], notice?: Notice): Task | Output[] {
	const { run, shape } = input;
	const { bill, origin, warnings } = readBill(input, items);
	if (!bill) return origin ? following(input, origin, notice) : [];
	const { fields, series } = bill;
	if (notice) requireQuietSendIsPossible(fields.invoiceDate, notice);
	const lock = fields.number ?? bill.key;
	if (!lock) run.hints.add(NO_KEY_HINT);
	batchOf(run).expect(bill);
	// Numbers are given as invoices arrive, so those go in order: PayPal's unless the user says otherwise.
	const sharedLane = 'concurrency' in input.options && !series ? undefined : '';
	return {
		lane: fields.number ? numberKey(fields.number) : sharedLane,
		write: lock ?? identityOf(bill, run.isTool),
		content: () =>
			[
				fields.tag?.fingerprint ?? fingerprintOf(fields),
				bill.key,
				fields.number,
				fields.invoiceDate,
				fields.dueDate,
				fields.paymentTerms,
				bill.preferredNumber,
				bill.part,
			].join(),
		async run(gateway, turn) {
			const end = origin && batchOf(run).endOf(bill.key);
			if (end) return [skippedOutput({ ...origin, followed: end })];
			// A second item with the same number waits until the first is sent.
			const place = {
				...turn,
				batch: batchOf(run),
				...(fields.number && { release: () => undefined }),
			};
			const own =
				bill.part === 'final' ? await asFinal(gateway, bill) : { value: bill, warnings: [] };
			const created = await createOnce(gateway, own.value, notice, place);
			const { invoice, outcome } = created;
			const more = {
				...originOutput(origin),
				alreadyExisted: outcome !== 'created',
				...(bill.revises && { revised: outcome === 'revised' || outcome === 'revisedAndPaid' }),
			};
			return [
				{
					...invoiceOutput(
						{ ...invoice, warnings: [...warnings, ...own.warnings, ...invoice.warnings] },
						shape,
						more,
					),
					result: resultOf(created),
				},
			];
		},
	};
}

export const create: Operation = {
	choice: {
		name: 'Create',
		value: 'create',
		action: 'Create draft invoice',
		description: 'Save an invoice as a draft, without sending it',
	},
	output: givesInvoice({ alreadyExisted: 'boolean', ...SKIPPED_FIELDS, revised: 'boolean' }),
	fields: newInvoiceFields,
	options: creationOptions,
	hintOn: billedBefore,
	lastFields: orderDetails,
	writes: ['sent'],
	group: groupRows,
	prepare: (input, items) => creation(input, items),
};

export const createAndSend: Operation = {
	...create,
	choice: {
		name: 'Create and Send',
		value: 'createAndSend',
		action: 'Create and send invoice',
		description: 'Bill a customer: PayPal emails them the invoice',
	},

	prepare: (input, items) => creation(input, items, readNotice(input)),
};
