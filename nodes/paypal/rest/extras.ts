import type { Extras, QrCodeRequest, TemplateDraft } from '../gateway';
import type { Receipt, Template } from '../invoice/model';
import { compact, type Fields, overlay } from '../invoice/records';
import { at, listAt } from '../tree';
import { anyObject, having, type RestClient, segment } from './client';
import { replacementBody } from './replacement';
import { template } from './replies';
import { invoiceBody } from './requests';

export const INVOICES = '/v2/invoicing/invoices';
const TEMPLATES = '/v2/invoicing/templates';
const TEMPLATES_PER_PAGE = 100;
const PNG_START = Buffer.from('89504e470d0a1a0a', 'hex');
const PNG_END = Buffer.from('49454e44ae426082', 'hex');

/** The whole PNG in a body that holds it raw or as Base64, bare or inside multipart or JSON. */
export function pngIn(body: Buffer): Buffer | undefined {
	const encoded = /iVBORw0KGgo[A-Za-z0-9+/\\\s]*/.exec(body.toString('latin1'))?.[0] ?? '';
	const bytes = body.includes(PNG_START)
		? body
		: Buffer.from(encoded.replace(/\\[rn]/g, ''), 'base64');
	const [start, end] = [bytes.indexOf(PNG_START), bytes.lastIndexOf(PNG_END)];
	return start >= 0 && end > start ? bytes.subarray(start, end + PNG_END.length) : undefined;
}

export class RestExtras implements Extras {
	constructor(private readonly client: RestClient) {}

	async qrCode(
		invoiceId: string,
		{ size, action }: QrCodeRequest,
	): Promise<Receipt & { png: Buffer }> {
		const { raw, ...receipt } = await this.client.read({
			method: 'POST',
			path: `${INVOICES}/${segment(invoiceId)}/generate-qr-code`,
			body: compact({ width: size, height: size, action }) ?? {},
			accept: (_, bytes) => pngIn(bytes),
		});
		return { ...receipt, raw: null, png: raw as Buffer };
	}

	async deleteTransaction(
		invoiceId: string,
		list: 'payments' | 'refunds',
		transactionId: string,
	): Promise<Receipt> {
		return await this.client.write({
			method: 'DELETE',
			path: `${INVOICES}/${segment(invoiceId)}/${list}/${segment(transactionId)}`,
		});
	}

	async createTemplate({ name, isDefault, fields }: TemplateDraft): Promise<Template> {
		const body = { name, default_template: isDefault, template_info: invoiceBody(fields) };
		const answer = await this.client.write({
			method: 'POST',
			path: TEMPLATES,
			body,
			accept: having('id'),
		});
		return template(answer, answer.raw);
	}

	async getTemplate(templateId: string): Promise<Template> {
		const answer = await this.client.read({
			method: 'GET',
			path: `${TEMPLATES}/${segment(templateId)}`,
			accept: having('id', 'template_info'),
		});
		return { ...template(answer, answer.raw), templateId };
	}

	async listTemplates(): Promise<Template[]> {
		// An account holds at most 50 templates beside PayPal's three, so one page has them all.
		const answer = await this.client.read({
			method: 'GET',
			path: `${TEMPLATES}?page_size=${TEMPLATES_PER_PAGE}`,
			accept: anyObject,
		});
		return listAt(answer.raw, 'templates').map((node) => template(answer, node));
	}

	async updateTemplate(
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
		const answer = await this.client.write({
			method: 'PUT',
			path: `${TEMPLATES}/${segment(templateId)}`,
			body,
			accept: having('id', 'template_info'),
		});
		return { ...template(answer, answer.raw), templateId };
	}

	async deleteTemplate(templateId: string): Promise<Receipt> {
		return await this.client.write({
			method: 'DELETE',
			path: `${TEMPLATES}/${segment(templateId)}`,
		});
	}
}
