import { recurringLocator } from '../../fields/recurring';
import type { RestOperation } from '../../run/operation';
import { recurringOutput, untagged } from '../../run/output';
import { onRecurring } from '../../run/picked';

export const getRecurring: RestOperation = {
	choice: {
		name: 'Get',
		value: 'get',
		action: 'Get recurring invoice',
		description: 'Retrieve one recurring invoice with its lines and its next date',
	},
	fields: [recurringLocator],
	isRestOnly: true,
	prepare: (input) =>
		onRecurring(input, async (_, recurring) =>
			recurringOutput(recurring, input.shape, { invoice: untagged(recurring.fields) }),
		),
};
