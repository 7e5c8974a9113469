// Changing a recurring invoice that exists.
import type { Receipt } from '../../invoice/model';
import type { RecurringDraft, RecurringInvoice, RecurringStatus } from '../../invoice/recurring';
import { attempt, PayPalError, refusal } from '../../paypal/errors';
import type { RestGateway } from '../../paypal/gateway';
import { type Write, writeOnce } from '../once';
import { SAFE_TO_REPEAT, whenGone, withWarning } from '../results';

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
		return withWarning(recurring, 'The recurring invoice was already active.');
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
		return withWarning(recurring, 'The recurring invoice was already canceled.');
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
	return await changeRecurring(gateway, { ...recurring, ...draft, total: null }, 'updated', {
		perform: async () => await gateway.recurring.update(recurring, draft),
		// Replacing a recurring invoice twice is the same as once.
		find: async () => undefined,
	});
}

export async function deleteRecurringOnce(
	gateway: RestGateway,
	{ seriesId, status }: RecurringInvoice,
): Promise<Receipt> {
	if (status !== 'draft')
		throw refusal(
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
