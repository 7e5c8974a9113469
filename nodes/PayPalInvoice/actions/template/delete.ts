import { deleteTemplateOnce } from '../../../paypal/once/templates';
import { readTemplateId, templateLocator } from '../../fields/locators';
import type { Operation } from '../../run/operation';
import { receiptOutput } from '../../run/output';

export const deleteTemplate: Operation = {
	choice: {
		name: 'Delete',
		value: 'delete',
		action: 'Delete a template',
		description: 'Delete one of your templates',
	},
	fields: [{ ...templateLocator, required: true }],
	isRestOnly: true,
	writes: true,
	prepare(input) {
		const templateId = readTemplateId(input);
		return {
			lane: templateId,
			async run(gateway) {
				const receipt = await deleteTemplateOnce(
					gateway,
					await gateway.extras.getTemplate(templateId),
				);
				return [receiptOutput({ deleted: true, templateId }, receipt, input.simplify)];
			},
		};
	},
};
