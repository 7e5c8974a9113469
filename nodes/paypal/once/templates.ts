import type { Gateway, TemplateDraft } from '../gateway';
import type { Receipt, Template } from '../invoice/model';
import { SAFE_TO_REPEAT, whenGone } from './results';
import { writeOnce } from './write';

export async function createTemplateOnce(
	gateway: Gateway,
	draft: TemplateDraft,
): Promise<Template> {
	const { extras } = gateway;
	const earlier = new Set((await extras.listTemplates()).map((template) => template.templateId));
	return await writeOnce(gateway, {
		perform: async () => await extras.createTemplate(draft),
		find: async () =>
			(await extras.listTemplates()).find(
				({ name, templateId }) => name === draft.name && !earlier.has(templateId),
			),
		// PayPal takes each name once.
		repeat: 'refused',
		doubt: { message: `The template "${draft.name}" may have been created`, fix: SAFE_TO_REPEAT },
	});
}

export async function updateTemplateOnce(
	gateway: Gateway,
	current: Template,
	draft: TemplateDraft,
): Promise<Template> {
	return await writeOnce(gateway, {
		perform: async () => await gateway.extras.updateTemplate(current, draft),
		// Replacing a template emails nobody, so doing it again is as good as looking.
		find: async () => undefined,
		repeat: 'harmless',
		doubt: {
			message: `The template ${current.templateId} may have been updated`,
			fix: SAFE_TO_REPEAT,
		},
	});
}

export async function deleteTemplateOnce(
	gateway: Gateway,
	{ templateId }: Template,
): Promise<Receipt> {
	return await writeOnce(gateway, {
		perform: async () => await gateway.extras.deleteTemplate(templateId),
		find: whenGone(async () => await gateway.extras.getTemplate(templateId)),
		repeat: 'harmless',
		doubt: { message: `The template ${templateId} may have been deleted`, fix: SAFE_TO_REPEAT },
	});
}
