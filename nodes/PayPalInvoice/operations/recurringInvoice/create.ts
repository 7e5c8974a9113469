import { requireReusable } from '../../../invoice/input/limits';
import { cautions, requireField } from '../../../invoice/input/rules';
import { rhythmOf } from '../../../invoice/stored/fingerprint';
import { totalOf } from '../../../invoice/totals';
import { createRecurringOnce } from '../../../jobs/recurring/create';
import { readBoolean } from '../../../reading/texts';
import { billFields, billOptions } from '../../fields/bill';
import { toggle } from '../../fields/build';
import { additionalFields, termsFields } from '../../fields/invoice';
import { planFields } from '../../fields/recurring';
import { checkedInvoice } from '../../input/figures';
import { groupRows } from '../../input/grouping';
import { readMapped, tagged } from '../../input/mapped';
import { readPlan } from '../../input/schedule';
import type { RestOperation } from '../../run/operation';
import { recurringOutput } from '../../run/output';

const NO_KEY_HINT =
	'Without a Deduplication Key, running this again starts a second recurring invoice, which bills the customer twice each time. Map your contract ID to the key.';

export const createRecurring: RestOperation = {
	choice: {
		name: 'Create',
		value: 'create',
		action: 'Create recurring invoice',
		description: 'Have PayPal bill a customer on a schedule, such as every month',
	},
	fields: [
		...billFields(),
		...planFields,
		toggle('activate', 'Whether to start billing. If not, the recurring invoice stays a draft.', {
			default: true,
		}),
		...additionalFields(termsFields),
	],
	options: billOptions,
	isRestOnly: true,
	writes: ['created', 'alreadyCreated'],
	group: groupRows,
	prepare(input, items) {
		const { run, problems } = input;
		const plan = readPlan(
			input,
			Object.fromEntries(planFields.map(({ name }) => [name, input.value(name)])),
		);
		const activate = input.required('activate', readBoolean);
		const order = readMapped(input, items);
		const { deduplicationKey: key } = order;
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
		requireReusable(order, 'recurring invoice', problems);
		const { fields: plain, expectedTotal } = checkedInvoice(input, order);
		const fields = key ? tagged(input, plain, 'series', key, rhythmOf(plan)) : plain;

		return {
			lane: key,
			write: key ?? [fields.payerEmail?.toLowerCase(), totalOf(fields), rhythmOf(plan)],
			content: () => [fields.tag?.fingerprint, plan.startDate].join(),
			async run(gateway) {
				const { recurring, alreadyExisted } = await createRecurringOnce(gateway, {
					plan,
					fields,
					expectedTotal,
					activate,
				});
				const warnings = [
					...input.problems.warnings,
					...cautions(fields, input.settings),
					...recurring.warnings,
				];
				return [
					recurringOutput(
						{ ...recurring, warnings, isRepeat: alreadyExisted || undefined },
						input.shape,
						{ alreadyExisted },
					),
				];
			},
		};
	},
};
