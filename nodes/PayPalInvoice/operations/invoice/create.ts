import { countOf } from '../../../documents/report';
import { numberKey } from '../../../invoice/numbers';
import { numberFromKeyStart } from '../../../invoice/stored/derivedNumber';
import { fingerprintOf } from '../../../invoice/stored/fingerprint';
import { Batch } from '../../../jobs/billing/batch';
import type { Bill, Billed, Outcome } from '../../../jobs/billing/bill';
import { createOnce } from '../../../jobs/billing/create';
import { asFinal } from '../../../jobs/billing/deposits';
import { requireQuietSendIsPossible } from '../../../jobs/billing/lifecycle';
import { followUnbilled } from '../../../jobs/billing/unbilled';
import { withWarning } from '../../../jobs/results';
import type { Notice } from '../../../paypal/gateway';
import { at, flagAt, textAt } from '../../../reading/json';
import { readBoolean } from '../../../reading/texts';
import { creationOptions, newInvoiceFields, orderDetails } from '../../fields/bill';
import { readBill, type ReadBill, whenChangedIn } from '../../input/bill';
import { groupRows } from '../../input/grouping';
import { readNotice } from '../../input/notice';
import type { OrderOrigin } from '../../input/order';
import { ItemInput, type RunInput } from '../../input/parameters';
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

const isRevised = (outcome?: Outcome): boolean =>
	outcome === 'revised' || outcome === 'revisedAndPaid';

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
function billedBefore(outputs: object[]): string[] {
	const repeats = outputs.filter((json) =>
		'result' in json ? json.result === 'alreadyBilled' : flagAt(json, 'alreadyExisted'),
	);
	if (repeats.length === 0) return [];
	const days = [...new Set(repeats.flatMap((json) => textAt(json, 'invoiceDate') ?? []))].sort();
	const when =
		days.length > 1
			? `, from ${days[0]} to ${days.at(-1)},`
			: days.length > 0
				? `, on ${days[0]},`
				: '';
	// An order has no periods, and another key would bill it twice.
	const advice = repeats.every((json) => at(json, 'order'))
		? ''
		: ' To bill a new period, put that period in the Deduplication Key.';
	return [
		`${repeats.length === 1 ? '1 item was' : `${repeats.length} items were`} billed before${when} and not billed again.${advice}`,
	];
}

/** A new user meets this skip first, and it must not pass for "nothing to bill". */
export function skippedAsUnknown(outputs: object[]): string[] {
	const unknown = outputs.filter((json) => textAt(json, 'skippedFor'));
	return unknown.length === 0
		? []
		: [
				`${countOf(unknown.length, 'order')} with a payment method or a status that the node does not know ${unknown.length === 1 ? 'was' : 'were'} not billed. ${textAt(unknown[0], 'reason')}`,
			];
}

/** An order that is not to be billed. It may have been billed before. */
function following(input: ItemInput, origin: OrderOrigin, notice?: Notice): Task | Output[] {
	const { run, shape, index } = input;
	const { followed: order, key } = origin;
	const unbilled = skippedOutput(
		origin,
		origin.isSaidPaid ? `${order.reason} Check that it has really been paid.` : undefined,
	);
	if (order.withInvoice === 'leave') return [unbilled];
	const { tiesDeposits, revisesMore } = run.behaviours;
	const whenChanged = whenChangedIn(input);
	const isFinal = input.option('deductDeposit', readBoolean);
	const readAnyway = (own = new ItemInput(run, index)): ReadBill => {
		const read = readBill(own, [index], true);
		own.problems.throwIfAny();
		return read;
	};
	batchOf(run).expectUnbilled(order);
	return {
		lane: numberKey(numberFromKeyStart(key)),
		write: key,
		async run(gateway, turn) {
			const found = await batchOf(run).invoicesOf(gateway, order);
			// A project may well run longer than Max Age, and its deposit shows that it is ours to bill.
			const final =
				order.isTooOld && found.deposit && isFinal && tiesDeposits ? readAnyway() : undefined;
			if (final?.bill)
				return await billing(input, new Batch(), { ...final, bill: final.bill }, notice).run(
					gateway,
					turn,
				);

			const takesChanges = whenChanged === 'adjust' || (whenChanged === 'revise' && revisesMore);
			const deposit = order.isTooOld && !isFinal ? undefined : found.deposit;
			const { invoice, outcome } =
				(await followUnbilled(
					gateway,
					order,
					{ ...found, deposit },
					{ notice, tiesDeposits, readBill: takesChanges ? () => readAnyway().bill : undefined },
				)) ?? {};
			if (!invoice) return [unbilled];
			if (!outcome && invoice.warnings.length === 0) return [skippedOutput(origin)];
			const more = {
				order: origin.name,
				alreadyExisted: true,
				skipped: !outcome,
				reason: order.reason,
				...(order.skippedFor && !outcome && { skippedFor: order.skippedFor }),
				...(isRevised(outcome) && { revised: true }),
			};
			const output = invoiceOutput(
				order.warning ? withWarning(invoice, order.warning) : invoice,
				shape,
				more,
			);
			return [{ ...output, result: outcome ? resultOf({ invoice, outcome }) : 'skipped' }];
		},
	};
}

function creation(input: ItemInput, items: number[], notice?: Notice): Task | Output[] {
	const { bill, origin, warnings } = readBill(input, items);
	if (bill) return billing(input, batchOf(input.run), { bill, origin, warnings }, notice);
	return origin ? following(input, origin, notice) : [];
}

function billing(
	input: ItemInput,
	batch: Batch,
	{ bill, origin, warnings }: ReadBill & { bill: Bill },
	notice?: Notice,
): Task {
	const { run, shape } = input;
	const { fields, series } = bill;
	if (notice) requireQuietSendIsPossible(fields.invoiceDate, notice);
	const lock = fields.number ?? bill.key;
	if (!lock) run.hints.add(NO_KEY_HINT);
	batch.expect(bill);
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
			const end = origin && batch.endOf(bill.key);
			if (end) return [skippedOutput({ ...origin, followed: end })];
			// A second item with the same number waits until the first is sent.
			const place = {
				...turn,
				batch,
				...(fields.number && { release: () => undefined }),
			};
			const own =
				bill.part === 'final' ? await asFinal(gateway, bill) : { value: bill, warnings: [] };
			const created = await createOnce(gateway, own.value, notice, place);
			const { invoice, outcome } = created;
			const more = {
				...originOutput(origin),
				alreadyExisted: outcome !== 'created',
				...(bill.whenChanged !== 'fail' && { revised: isRevised(outcome) }),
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
	hintsOn: (outputs) => [...billedBefore(outputs), ...skippedAsUnknown(outputs)],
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
