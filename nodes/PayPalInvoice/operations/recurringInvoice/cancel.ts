import { cancelRecurringOnce } from '../../../jobs/recurring/change';
import { recurringLocator } from '../../fields/recurring';
import type { RestOperation } from '../../run/operation';
import { recurringOutput } from '../../run/output';
import { onRecurring } from '../../run/picked';

export const cancelRecurring: RestOperation = {
	choice: {
		name: 'Cancel',
		value: 'cancel',
		action: 'Cancel recurring invoice',
		description:
			'End a recurring invoice for good. The invoices that it has sent stay as they are.',
	},
	fields: [recurringLocator],
	isRestOnly: true,
	writes: ['canceled', 'alreadyCanceled'],
	prepare: (input) =>
		onRecurring(input, async (gateway, recurring) =>
			recurringOutput(await cancelRecurringOnce(gateway, recurring), input.shape),
		),
};
