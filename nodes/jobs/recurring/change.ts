// Changing a recurring invoice that exists.
import { untakenChanges } from '../../invoice/changes';
import { PAYPAL_ZONE } from '../../invoice/days';
import type { Receipt } from '../../invoice/model';
import type {
	Plan,
	RecurringDraft,
	RecurringInvoice,
	RecurringStatus,
} from '../../invoice/recurring';
import { attempt, PayPalError, refusedError } from '../../paypal/errors';
import type { RestGateway } from '../../paypal/gateway';
import { today } from '../../reading/calendar';
import { writeOnce, type Write } from '../once';
import { asDoneBefore, SAFE_TO_REPEAT, whenGone, withWarning } from '../results';

function whenRecurring(
	gateway: RestGateway,
	{ seriesId }: RecurringInvoice,
	status: RecurringStatus,
): () => Promise<RecurringInvoice | undefined> {
	return async () => {
		const now = await gateway.recurring.get(seriesId);
		return now.status === status ? now : undefined;
	};
}

/** Once it is done the item must not fail, so a recurring invoice that cannot be read back is given as `expected`. */
async function changeRecurring(
	gateway: RestGateway,
	expected: RecurringInvoice,
	done: string,
	write: Pick<Write<Receipt | RecurringInvoice>, 'perform' | 'find'>,
): Promise<RecurringInvoice> {
	const { seriesId } = expected;
	const result = await writeOnce(gateway, {
		...write,
		repeat: 'harmless',
		doubt: {
			message: `The recurring invoice ${seriesId} may have been ${done}`,
			fix: SAFE_TO_REPEAT,
		},
	});
	if ('seriesId' in result) return result;
	const after = await attempt(async () => await gateway.recurring.get(seriesId));
	return after instanceof PayPalError
		? withWarning(
				{ ...expected, nextDate: null },
				`This was done, but the recurring invoice could not be read afterwards: ${after.message}`,
			)
		: { ...after, warnings: [...result.warnings, ...after.warnings] };
}

export async function activateRecurringOnce(
	gateway: RestGateway,
	recurring: RecurringInvoice,
): Promise<RecurringInvoice> {
	if (recurring.status === 'active')
		return asDoneBefore(recurring, 'The recurring invoice was already active.');
	return await changeRecurring(gateway, { ...recurring, status: 'active' }, 'activated', {
		perform: async () => await gateway.recurring.activate(recurring.seriesId),
		find: whenRecurring(gateway, recurring, 'active'),
	});
}

export async function cancelRecurringOnce(
	gateway: RestGateway,
	recurring: RecurringInvoice,
): Promise<RecurringInvoice> {
	if (recurring.status === 'canceled')
		return asDoneBefore(recurring, 'The recurring invoice was already canceled.');
	if (recurring.status === 'draft')
		throw refusedError(
			`The recurring invoice ${recurring.seriesId} is a draft, which bills nobody and cannot be canceled`,
			'Use Delete to remove it.',
		);
	return await changeRecurring(gateway, { ...recurring, status: 'canceled' }, 'canceled', {
		perform: async () => await gateway.recurring.cancel(recurring.seriesId),
		find: whenRecurring(gateway, recurring, 'canceled'),
	});
}

export async function updateRecurringOnce(
	gateway: RestGateway,
	recurring: RecurringInvoice,
	draft: RecurringDraft,
): Promise<RecurringInvoice> {
	if (recurring.status === 'canceled' || recurring.status === 'expired')
		throw refusedError(
			`The recurring invoice ${recurring.seriesId} is ${recurring.status}, so it cannot be changed`,
			'To bill the customer again, create a new one with a new Deduplication Key.',
		);
	const isStartKept = draft.plan.startDate === recurring.plan.startDate;
	if (!isStartKept) requireFutureStart(draft.plan);
	// PayPal refuses a start that has passed, even the one that it has, and counts from today without one.
	if (isStartKept && hasPassed(draft.plan))
		throw refusedError(
			`The recurring invoice ${recurring.seriesId} started on ${recurring.plan.startDate}, and PayPal would move its dates with any change, so nothing was changed`,
			recurring.status === 'draft'
				? 'Add a Start Date of today or later.'
				: `Cancel it, and create a new one with a new Deduplication Key and the Start Date ${recurring.nextDate ?? 'of its next invoice'}.`,
		);
	const updated = await changeRecurring(
		gateway,
		{ ...recurring, ...draft, total: null },
		'updated',
		{
			perform: async () => await gateway.recurring.update(recurring, draft),
		},
	);
	const differences = [
		...untakenChanges(
			gateway.asStored(recurring.fields),
			gateway.asStored(draft.fields),
			gateway.asStored(updated.fields),
		),
		...untakenChanges(recurring.plan, draft.plan, updated.plan),
	];
	if (differences.length > 0)
		throw refusedError(
			`PayPal accepted the update of the recurring invoice ${recurring.seriesId}, but did not make all of it`,
			`These are not as you set them: ${differences.join(', ')}. Check it in PayPal. If it cannot be changed there, cancel it and create a new one.`,
		);
	if (updated.plan.startDate === draft.plan.startDate)
		return recurring.nextDate && updated.nextDate && updated.nextDate !== recurring.nextDate
			? withWarning(
					updated,
					`The next invoice now goes out on ${updated.nextDate}, and not on ${recurring.nextDate}.`,
				)
			: updated;
	return withWarning(
		updated,
		`PayPal moved the Start Date from ${draft.plan.startDate} to ${updated.plan.startDate}. The next invoice goes out on ${updated.nextDate}.`,
	);
}

const hasPassed = ({ startDate }: Plan): boolean =>
	startDate !== undefined && startDate < today(PAYPAL_ZONE);

/** Asked only before a write, as a repeat on a later day has the start of the first. */
export function requireFutureStart(plan: Plan): void {
	if (hasPassed(plan))
		throw refusedError(
			`The Start Date, ${plan.startDate}, has passed, so nothing was sent to PayPal`,
			'Enter today or a later day, or leave it empty to start today.',
		);
}

export async function deleteRecurringOnce(
	gateway: RestGateway,
	{ seriesId, status }: RecurringInvoice,
): Promise<Receipt> {
	if (status !== 'draft')
		throw refusedError(
			`The recurring invoice ${seriesId} is ${status}, and only a draft can be deleted`,
			'Use Cancel to end one that is active.',
		);
	return await writeOnce(gateway, {
		perform: async () => await gateway.recurring.delete(seriesId),
		find: whenGone(async () => await gateway.recurring.get(seriesId)),
		repeat: 'harmless',
		doubt: {
			message: `The draft recurring invoice ${seriesId} may have been deleted`,
			fix: SAFE_TO_REPEAT,
		},
	});
}
