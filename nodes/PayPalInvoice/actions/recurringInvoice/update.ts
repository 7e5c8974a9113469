import { changedInvoice, readChanges, requireSomeChange } from '../../../invoice/input/invoice';
import { requireReusable } from '../../../invoice/input/limits';
import { updateSeriesOnce } from '../../../paypal/once/series';
import { collection } from '../../fields/build';
import {
	changeFields,
	changeInput,
	currencyField,
	payerEmailField,
	termsFields,
} from '../../fields/invoice';
import { formatOptions, rateFormatOption } from '../../fields/options';
import { onSeries, planFields, readPlan, seriesLocator } from '../../fields/series';
import type { RestOperation } from '../../run/operation';
import { seriesOutput } from '../../run/output';

export const updateSeries: RestOperation = {
	choice: {
		name: 'Update',
		value: 'update',
		action: 'Update recurring invoice',
		description: 'Change invoices that series will send, or when it sends them',
	},
	fields: [
		seriesLocator,
		collection('schedule', 'Change the Schedule', planFields),
		...changeFields([payerEmailField, currencyField, ...termsFields]),
	],
	options: [...formatOptions, rateFormatOption],
	isRestOnly: true,
	writes: true,
	prepare(input) {
		const { settings, problems } = input;
		const plan = readPlan(input, input.collection('schedule'));
		const changes = changeInput(input);
		// Read once now, to fail before any call, and again when the series' currency is known.
		const read = readChanges(changes, settings, problems);
		requireReusable(read, 'series', problems);
		requireSomeChange({ ...read, ...plan }, problems);
		return onSeries(input, async (gateway, series) => {
			const draft = {
				plan: { ...series.plan, ...plan },
				fields: changedInvoice(series.fields, changes, settings, problems),
			};
			return seriesOutput(await updateSeriesOnce(gateway, series, draft), input.shape);
		});
	},
};
