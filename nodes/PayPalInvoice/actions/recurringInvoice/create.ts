import { requireReusable } from '../../../invoice/input/limits';
import { cautions, requireField } from '../../../invoice/input/rules';
import { rhythmOf } from '../../../invoice/series';
import { totalOf } from '../../../invoice/totals';
import { createSeriesOnce } from '../../../paypal/once/newSeries';
import { readBoolean } from '../../../reading/texts';
import { toggle } from '../../fields/build';
import { additionalFields, termsFields } from '../../fields/invoice';
import {
	groupRows,
	invoiceOf,
	orderFields,
	orderOptions,
	readOrder,
	tagged,
} from '../../fields/order';
import { planFields, readPlan } from '../../fields/series';
import type { RestOperation } from '../../run/operation';
import { seriesOutput } from '../../run/output';

const NO_KEY_HINT =
	'Without a Deduplication Key, running this again starts a second series, which bills the customer twice each time. Map your contract ID to the key.';

export const createSeries: RestOperation = {
	choice: {
		name: 'Create',
		value: 'create',
		action: 'Create recurring invoice',
		description: 'Have PayPal bill customer again and again',
	},
	fields: [
		...orderFields,
		...planFields,
		toggle('activate', 'Whether to start billing. If not, the series stays a draft.', {
			default: true,
		}),
		...additionalFields(termsFields),
	],
	options: orderOptions,
	isRestOnly: true,
	writes: true,
	group: groupRows,
	prepare(input, items) {
		const { run, problems } = input;
		const plan = readPlan(
			input,
			Object.fromEntries(planFields.map(({ name }) => [name, input.value(name)])),
		);
		const activate = input.required('activate', readBoolean);
		const order = readOrder(input, items);
		const { deduplicationKey: key, expectedTotal } = order;
		if (run.isExpression('deduplicationKey'))
			requireField(
				key,
				'deduplicationKey',
				problems,
				'is mapped, but empty for this item. Map a field that identifies the contract.',
			);
		if (run.isExpression('startDate'))
			requireField(
				plan.startDate,
				'startDate',
				problems,
				'is mapped, but empty for this item. Map a field that holds the date, or clear it to start today.',
			);
		if (!key) run.hints.add(NO_KEY_HINT);
		requireReusable(order, 'series', problems);
		const plain = invoiceOf(input, order);
		const fields = key ? tagged(input, plain, 'series', key, rhythmOf(plan)) : plain;

		return {
			lane: key,
			write: key ?? [fields.payerEmail?.toLowerCase(), totalOf(fields), rhythmOf(plan)],
			content: [fields.tag?.fingerprint, plan.startDate].join(),
			async run(gateway) {
				const { series, alreadyExisted } = await createSeriesOnce(gateway, {
					plan,
					fields,
					expectedTotal,
					activate,
				});
				const warnings = [
					...new Set(input.settings.notes),
					...cautions(fields, input.settings),
					...series.warnings,
				];
				return [seriesOutput({ ...series, warnings }, input.shape, { alreadyExisted })];
			},
		};
	},
};
