import { templateLocator } from '../../fields/locators';
import { readTemplateId } from '../../input/locators';
import type { RestOperation } from '../../run/operation';
import { templateOutput } from '../../run/output';

export const get: RestOperation = {
	choice: {
		name: 'Get',
		value: 'get',
		action: 'Get template',
		description: 'Retrieve one template with its fields',
	},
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
