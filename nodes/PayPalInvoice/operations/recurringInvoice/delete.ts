import { deleteRecurringOnce } from '../../../jobs/recurring/change';
import { recurringLocator } from '../../fields/recurring';
import type { RestOperation } from '../../run/operation';
import { receiptOutput } from '../../run/output';
import { onRecurring } from '../../run/picked';

export const deleteRecurring: RestOperation = {
	choice: {
		name: 'Delete',
		value: 'delete',
		action: 'Delete draft recurring invoice',
		description: 'Delete a recurring invoice that has not been activated',
	},
	fields: [recurringLocator],
	isRestOnly: true,
	writes: ['deleted'],
	prepare: (input) =>
		onRecurring(input, async (gateway, recurring) =>
			receiptOutput(
				{
					deleted: true,
					seriesId: recurring.seriesId,
					deduplicationKey: recurring.fields.tag?.key ?? null,
				},
				await deleteRecurringOnce(gateway, recurring),
				input.shape,
			),
		),
};
