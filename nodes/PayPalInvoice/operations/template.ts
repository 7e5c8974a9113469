import { applyChanges } from '../../invoice/changes';
import { readChanges, readFields } from '../../invoice/input/invoice';
import {
	createTemplateOnce,
	deleteTemplateOnce,
	updateTemplateOnce,
} from '../../jobs/billing/templates';
import { readBoolean, readText } from '../../reading/texts';
import { additionalFields, changeFields, currencyField, newFields } from '../fields/invoice';
import { lineItemFields } from '../fields/lineItems';
import { templateLocator } from '../fields/locators';
import { formatOptions, limitFields, rateFormatOption } from '../fields/options';
import { defaultOption, templateFields, templateNameField } from '../fields/template';
import { readLimit } from '../input/filters';
import { changeInput, newInput } from '../input/invoiceInput';
import { readTemplateId } from '../input/locators';
import { checkTemplate } from '../input/template';
import type { RestOperation } from '../run/operation';
import { receiptOutput, templateOutput } from '../run/output';
import { gives, TEMPLATE_FIELDS } from '../run/shapes';

const create: RestOperation = {
	choice: {
		name: 'Create',
		value: 'create',
		action: 'Create template',
		description: 'Save invoice fields under a name',
	},
	output: gives(TEMPLATE_FIELDS),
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

const deleteTemplate: RestOperation = {
	choice: {
		name: 'Delete',
		value: 'delete',
		action: 'Delete template',
		description: 'Delete one of your templates',
	},
	output: gives({ deleted: 'boolean', templateId: 'string' }),
	fields: [{ ...templateLocator, required: true }],
	isRestOnly: true,
	writes: ['deleted'],
	prepare(input) {
		const templateId = readTemplateId(input);
		return {
			lane: templateId,
			async run(gateway) {
				const receipt = await deleteTemplateOnce(gateway, await gateway.templates.get(templateId));
				return [receiptOutput({ deleted: true, templateId }, receipt, input.shape)];
			},
		};
	},
};

const get: RestOperation = {
	choice: {
		name: 'Get',
		value: 'get',
		action: 'Get template',
		description: 'Retrieve one template with its fields',
	},
	output: gives(TEMPLATE_FIELDS),
	fields: [{ ...templateLocator, required: true }],
	isRestOnly: true,
	prepare(input) {
		const templateId = readTemplateId(input);
		return {
			run: async (gateway) => [
				templateOutput(await gateway.templates.get(templateId), input.shape),
			],
		};
	},
};

const getAll: RestOperation = {
	choice: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many templates',
		description: "List your templates and PayPal's own",
	},
	output: gives(TEMPLATE_FIELDS),
	fields: limitFields,
	isRestOnly: true,
	prepare(input) {
		const limit = readLimit(input);
		return {
			run: async (gateway) =>
				(await gateway.templates.list())
					.slice(0, limit)
					.map((template) => templateOutput(template, input.shape)),
		};
	},
};

const update: RestOperation = {
	choice: {
		name: 'Update',
		value: 'update',
		action: 'Update template',
		description: 'Change some fields of a template and keep the rest',
	},
	output: gives(TEMPLATE_FIELDS),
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

export const templateOperations = [create, deleteTemplate, get, getAll, update];
