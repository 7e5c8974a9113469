import { onSeries, seriesLocator } from '../../fields/series';
import type { RestOperation } from '../../run/operation';
import { seriesOutput, untagged } from '../../run/output';

export const getSeries: RestOperation = {
	choice: {
		name: 'Get',
		value: 'get',
		action: 'Get recurring invoice',
		description: 'Retrieve one series with its lines and its next date',
	},
	fields: [seriesLocator],
	isRestOnly: true,
	prepare: (input) =>
		onSeries(input, async (_, series) =>
			seriesOutput(series, input.shape, { invoice: untagged(series.fields) }),
		),
};
