import type { Receipt, Template } from '../../invoice/model';
import { at, type Fields, listAt, overlay } from '../../reading/json';
import type { TemplateDraft, Templates } from '../gateway';
import { anyObject, having, type RestClient, segment } from './client';
import { putBack, replacementBody } from './replacement';
import { template } from './replies';
import { invoiceBody } from './requests';

const TEMPLATES = '/v2/invoicing/templates';
const TEMPLATES_PER_PAGE = 100;

export class RestTemplates implements Templates {
	constructor(private readonly client: RestClient) {}

	async create({ name, isDefault, fields }: TemplateDraft): Promise<Template> {
		const body = { name, default_template: isDefault, template_info: invoiceBody(fields) };
		const answer = await this.client.write({
			method: 'POST',
			path: TEMPLATES,
			body,
			accept: having('id'),
		});
		return template(answer, answer.raw);
	}

	async get(templateId: string): Promise<Template> {
		const answer = await this.client.read({
			method: 'GET',
			path: `${TEMPLATES}/${segment(templateId)}`,
			accept: having('id', 'template_info'),
		});
		return { ...template(answer, answer.raw), templateId };
	}

	async list(): Promise<Template[]> {
		// An account holds at most 50 templates beside PayPal's three, so one page has them all.
		const answer = await this.client.read({
			method: 'GET',
			path: `${TEMPLATES}?page_size=${TEMPLATES_PER_PAGE}`,
			accept: anyObject,
		});
		return listAt(answer.raw, 'templates').map((node) => template(answer, node));
	}

	async update(
		{ templateId, raw }: Template,
		{ name, isDefault, fields }: TemplateDraft,
	): Promise<Template> {
		const kept = overlay(raw as Fields, { id: null, standard_template: null, links: null });
		const body = {
			...kept,
			name,
			default_template: isDefault,
			template_info: replacementBody(at(raw, 'template_info'), fields),
		};
		const answer = await putBack(this.client, {
			path: `${TEMPLATES}/${segment(templateId)}`,
			body,
			accept: having('id', 'template_info'),
		});
		return { ...template(answer, answer.raw), templateId };
	}

	async delete(templateId: string): Promise<Receipt> {
		return await this.client.write({
			method: 'DELETE',
			path: `${TEMPLATES}/${segment(templateId)}`,
		});
	}
}
