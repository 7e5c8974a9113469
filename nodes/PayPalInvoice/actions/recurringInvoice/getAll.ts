import { labelOf } from '../../../invoice/input/problems';
import { SERIES_STATUSES } from '../../../invoice/series';
import { listSeries, seriesInFull } from '../../../paypal/queries/series';
import { listOf, oneOf, readText } from '../../../reading/texts';
import { collection, text } from '../../fields/build';
import { limitFields, readLimit } from '../../fields/options';
import type { RestOperation } from '../../run/operation';
import { seriesOutput } from '../../run/output';

export const getManySeries: RestOperation = {
	choice: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many recurring invoices',
		description: 'List series, such as active ones',
	},
	fields: [
		...limitFields,
		collection('filters', 'Add Filter', [
			text('payerEmail', { description: 'The address, or its start' }),
			text('status', {
				type: 'multiOptions',
				default: [],
				options: SERIES_STATUSES.toSorted().map((value) => ({ name: labelOf(value), value })),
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
				listOf(oneOf(SERIES_STATUSES, { cancelled: 'canceled' })),
				status,
			),
		};
		const limit = readLimit(input);
		return {
			run: async (gateway) =>
				(await seriesInFull(gateway, await listSeries(gateway, query, limit))).map((series) =>
					seriesOutput(series, input.shape),
				),
		};
	},
};
