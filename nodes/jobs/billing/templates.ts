import type { Receipt, Template } from '../../invoice/model';
import type { RestGateway, TemplateDraft } from '../../paypal/gateway';
import { writeOnce } from '../once';
import { SAFE_TO_REPEAT, whenGone } from '../results';

export async function createTemplateOnce(
	gateway: RestGateway,
	draft: TemplateDraft,
): Promise<Template> {
	const { templates } = gateway;
	const earlier = new Set((await templates.list()).map((template) => template.templateId));
	return await writeOnce(gateway, {
		perform: async () => await templates.create(draft),
		find: async () =>
			(await templates.list()).find(
				({ name, templateId }) => name === draft.name && !earlier.has(templateId),
			),
		// PayPal takes each name once.
		repeat: 'refused',
		doubt: { message: `The template "${draft.name}" may have been created`, fix: SAFE_TO_REPEAT },
	});
}

export async function updateTemplateOnce(
	gateway: RestGateway,
	current: Template,
	draft: TemplateDraft,
): Promise<Template> {
	return await writeOnce(gateway, {
		perform: async () => await gateway.templates.update(current, draft),
		repeat: 'harmless',
		doubt: {
			message: `The template ${current.templateId} may have been updated`,
			fix: SAFE_TO_REPEAT,
		},
	});
}

export async function deleteTemplateOnce(
	gateway: RestGateway,
	{ templateId }: Template,
): Promise<Receipt> {
	return await writeOnce(gateway, {
		perform: async () => await gateway.templates.delete(templateId),
		find: whenGone(async () => await gateway.templates.get(templateId)),
		repeat: 'harmless',
		doubt: { message: `The template ${templateId} may have been deleted`, fix: SAFE_TO_REPEAT },
	});
}
