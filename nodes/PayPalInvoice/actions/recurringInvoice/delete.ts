import { deleteSeriesOnce } from '../../../paypal/once/series';
import { onSeries, seriesLocator } from '../../fields/series';
import type { RestOperation } from '../../run/operation';
import { receiptOutput } from '../../run/output';

export const deleteSeries: RestOperation = {
	choice: {
		name: 'Delete',
		value: 'delete',
		action: 'Delete draft recurring invoice',
		description: 'Delete series that has not been activated',
	},
	fields: [seriesLocator],
	isRestOnly: true,
	writes: true,
	prepare: (input) =>
		onSeries(input, async (gateway, series) =>
			receiptOutput(
				{
					deleted: true,
					seriesId: series.seriesId,
					deduplicationKey: series.fields.tag?.key ?? null,
				},
				await deleteSeriesOnce(gateway, series),
				input.shape,
			),
		),
};
