import { deleteTemplateOnce } from '../../../jobs/billing/templates';
import { templateLocator } from '../../fields/locators';
import { readTemplateId } from '../../input/locators';
import type { RestOperation } from '../../run/operation';
import { receiptOutput } from '../../run/output';

export const deleteTemplate: RestOperation = {
	choice: {
		name: 'Delete',
		value: 'delete',
		action: 'Delete template',
		description: 'Delete one of your templates',
	},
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
