import { cancelSeriesOnce } from '../../../paypal/once/series';
import { onSeries, seriesLocator } from '../../fields/series';
import type { RestOperation } from '../../run/operation';
import { seriesOutput } from '../../run/output';

export const cancelSeries: RestOperation = {
	choice: {
		name: 'Cancel',
		value: 'cancel',
		action: 'Cancel recurring invoice',
		description: 'End series for good. The invoices that it has sent stay as they are.',
	},
	fields: [seriesLocator],
	isRestOnly: true,
	writes: true,
	prepare: (input) =>
		onSeries(input, async (gateway, series) =>
			seriesOutput(await cancelSeriesOnce(gateway, series), input.shape),
		),
};
