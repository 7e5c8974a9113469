import { activateRecurringOnce } from '../../../jobs/recurring/change';
import { clearRivals } from '../../../jobs/recurring/create';
import { recurringWithKey } from '../../../jobs/recurring/list';
import { recurringLocator } from '../../fields/recurring';
import type { RestOperation } from '../../run/operation';
import { recurringOutput } from '../../run/output';
import { onRecurring } from '../../run/picked';

export const activateRecurring: RestOperation = {
	choice: {
		name: 'Activate',
		value: 'activate',
		action: 'Activate recurring invoice',
		description: 'Start billing with a recurring invoice that is still a draft',
	},
	fields: [recurringLocator],
	isRestOnly: true,
	writes: ['activated', 'alreadyActive'],
	prepare: (input) =>
		onRecurring(input, async (gateway, recurring) => {
			const key = recurring.fields.tag?.key;
			if (key && recurring.status === 'draft')
				await clearRivals(
					gateway,
					recurring,
					await recurringWithKey(gateway, key, recurring.fields.payerEmail),
				);
			return recurringOutput(await activateRecurringOnce(gateway, recurring), input.shape);
		}),
};
