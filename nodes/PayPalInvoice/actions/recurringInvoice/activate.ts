import { clearRivals } from '../../../paypal/once/newSeries';
import { activateSeriesOnce } from '../../../paypal/once/series';
import { seriesWithKey } from '../../../paypal/queries/series';
import { onSeries, seriesLocator } from '../../fields/series';
import type { RestOperation } from '../../run/operation';
import { seriesOutput } from '../../run/output';

export const activateSeries: RestOperation = {
	choice: {
		name: 'Activate',
		value: 'activate',
		action: 'Activate recurring invoice',
		description: 'Start billing with series that is draft',
	},
	fields: [seriesLocator],
	isRestOnly: true,
	writes: true,
	prepare: (input) =>
		onSeries(input, async (gateway, series) => {
			const key = series.fields.tag?.key;
			if (key && series.status === 'draft')
				await clearRivals(gateway, series, await seriesWithKey(gateway, key));
			return seriesOutput(await activateSeriesOnce(gateway, series), input.shape);
		}),
};
