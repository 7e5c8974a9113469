import { labelOf } from '../../../invoice/input/problems';
import { RECURRING_STATUSES } from '../../../invoice/recurring';
import { listRecurring, recurringInFull } from '../../../jobs/recurring/list';
import { listOf, oneOf, readText } from '../../../reading/texts';
import { collection, text } from '../../fields/build';
import { limitFields } from '../../fields/options';
import { readLimit } from '../../input/filters';
import type { RestOperation } from '../../run/operation';
import { recurringOutput } from '../../run/output';

export const getManyRecurring: RestOperation = {
	choice: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many recurring invoices',
		description: 'List your recurring invoices, such as the active ones',
	},
	fields: [
		...limitFields,
		collection('filters', 'Add Filter', [
			text('payerEmail', { description: "The customer's email address, or how it starts" }),
			text('status', {
				type: 'multiOptions',
				default: [],
				options: RECURRING_STATUSES.toSorted().map((value) => ({ name: labelOf(value), value })),
			}),
		]),
	],
	isRestOnly: true,
	prepare(input) {
		const { payerEmail = null, status = null } = input.collection('filters');
		const query = {
			payerEmail: input.optional('payerEmail', readText, payerEmail),
			status: input.optional(
				'status',
				listOf(oneOf(RECURRING_STATUSES, { cancelled: 'canceled' })),
				status,
			),
		};
		const limit = readLimit(input);
		return {
			run: async (gateway) =>
				(await recurringInFull(gateway, await listRecurring(gateway, query, limit))).map(
					(recurring) => recurringOutput(recurring, input.shape),
				),
		};
	},
};
