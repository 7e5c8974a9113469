import { applyChanges } from '../../../invoice/changes';
import { readChanges } from '../../../invoice/input/invoice';
import { updateTemplateOnce } from '../../../jobs/billing/templates';
import { readBoolean, readText } from '../../../reading/texts';
import { changeFields, currencyField } from '../../fields/invoice';
import { templateLocator } from '../../fields/locators';
import { formatOptions, rateFormatOption } from '../../fields/options';
import { defaultOption, templateFields, templateNameField } from '../../fields/template';
import { changeInput } from '../../input/invoiceInput';
import { readTemplateId } from '../../input/locators';
import { checkTemplate } from '../../input/template';
import type { RestOperation } from '../../run/operation';
import { templateOutput } from '../../run/output';

export const update: RestOperation = {
	choice: {
		name: 'Update',
		value: 'update',
		action: 'Update template',
		description: 'Change some fields of a template and keep the rest',
	},
	fields: [
		{ ...templateLocator, required: true },
		...changeFields([currencyField, ...templateFields]),
	],
	options: [
		...formatOptions,
		rateFormatOption,
		defaultOption,
		{ ...templateNameField, displayName: 'New Name' },
	],
	isRestOnly: true,
	writes: ['updated'],
	prepare(input) {
		const { settings, problems } = input;
		const templateId = readTemplateId(input);
		const name = input.option('name', readText);
		const isDefault = input.option('isDefault', readBoolean);
		const changes = changeInput(input);
		// Read once now, to fail before any call, and again when the template's currency is known.
		readChanges(changes, settings, problems);
		return {
			lane: templateId,
			async run(gateway) {
				const current = await gateway.templates.get(templateId);
				const fields = applyChanges(
					current.fields,
					readChanges(
						changes,
						{ ...settings, currencyCode: current.fields.currencyCode },
						problems,
					),
				);
				problems.excuse((stored) => checkTemplate(current.fields, settings, stored));
				checkTemplate(fields, settings, problems);
				problems.throwIfAny();
				const draft = {
					name: name ?? current.name ?? '',
					isDefault: isDefault ?? current.isDefault,
					fields,
				};
				return [templateOutput(await updateTemplateOnce(gateway, current, draft), input.shape)];
			},
		};
	},
};
