import { changedInvoice, readChanges, requireSomeChange } from '../../../invoice/input/invoice';
import { requireReusable } from '../../../invoice/input/limits';
import { updateRecurringOnce } from '../../../jobs/recurring/change';
import { updateGuardFields } from '../../fields/bill';
import { collection } from '../../fields/build';
import { changeFields, currencyField, payerEmailField, termsFields } from '../../fields/invoice';
import { formatOptions, rateFormatOption } from '../../fields/options';
import { planFields, recurringLocator } from '../../fields/recurring';
import { changeInput } from '../../input/invoiceInput';
import { totalGuard } from '../../input/newTotal';
import { readPlan } from '../../input/schedule';
import type { RestOperation } from '../../run/operation';
import { recurringOutput } from '../../run/output';
import { onRecurring } from '../../run/picked';

export const updateRecurring: RestOperation = {
	choice: {
		name: 'Update',
		value: 'update',
		action: 'Update recurring invoice',
		description: 'Change what a recurring invoice will bill, or when it does',
	},
	fields: [
		recurringLocator,
		collection('schedule', 'Change the Schedule', planFields),
		...updateGuardFields,
		...changeFields([payerEmailField, currencyField, ...termsFields]),
	],
	options: [...formatOptions, rateFormatOption],
	isRestOnly: true,
	writes: ['updated'],
	prepare(input) {
		const { settings, problems } = input;
		const plan = readPlan(input, input.collection('schedule'));
		const checkTotal = totalGuard(input);
		const changes = changeInput(input);
		// Read once now, to fail before any call, and again when its currency is known.
		const read = readChanges(changes, settings, problems);
		requireReusable(read, 'recurring invoice', problems);
		requireSomeChange({ ...read, ...plan }, problems);
		return onRecurring(input, async (gateway, recurring) => {
			const draft = {
				plan: { ...recurring.plan, ...plan },
				fields: changedInvoice(recurring.fields, changes, settings, problems),
			};
			checkTotal(recurring.fields, draft.fields);
			const updated = await updateRecurringOnce(gateway, recurring, draft);
			return recurringOutput(
				{ ...updated, warnings: [...problems.warnings, ...updated.warnings] },
				input.shape,
			);
		});
	},
};
