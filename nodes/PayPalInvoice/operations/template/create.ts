import { readFields } from '../../../invoice/input/invoice';
import { createTemplateOnce } from '../../../jobs/billing/templates';
import { readBoolean, readText } from '../../../reading/texts';
import { additionalFields, currencyField, newFields } from '../../fields/invoice';
import { lineItemFields } from '../../fields/lineItems';
import { formatOptions, rateFormatOption } from '../../fields/options';
import { defaultOption, templateFields, templateNameField } from '../../fields/template';
import { newInput } from '../../input/invoiceInput';
import { checkTemplate } from '../../input/template';
import type { RestOperation } from '../../run/operation';
import { templateOutput } from '../../run/output';

export const create: RestOperation = {
	choice: {
		name: 'Create',
		value: 'create',
		action: 'Create template',
		description: 'Save invoice fields under a name',
	},
	fields: [
		{ ...templateNameField, required: true },
		...newFields([currencyField, ...lineItemFields('None')]),
		...additionalFields(templateFields),
	],
	options: [...formatOptions, rateFormatOption, defaultOption],
	isRestOnly: true,
	writes: ['created'],
	prepare(input) {
		const draft = {
			name: input.required('name', readText),
			isDefault: input.option('isDefault', readBoolean) ?? false,
			fields: readFields(newInput(input, ['currencyCode']), input.settings, input.problems),
		};
		checkTemplate(draft.fields, input.settings, input.problems);
		return {
			lane: draft.name,
			run: async (gateway) => [
				templateOutput(await createTemplateOnce(gateway, draft), input.shape),
			],
		};
	},
};
