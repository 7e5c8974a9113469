// Newer than PayPal's specification, and no reply is recorded: this follows its documentation alone.
import type { Receipt } from '../../invoice/model';
import { REMINDER_TYPES, type ReminderRule, type ReminderSetting } from '../../invoice/reminders';
import { countAt, type Fields, flagAt, listAt, nameFinder, textAt } from '../../reading/json';
import { ifFound } from '../errors';
import type { Reminders } from '../gateway';
import { anyPage, type RestClient, segment } from './client';
import { constant } from './requests';
import { INVOICES } from './search';

const REMINDERS = '/v2/invoicing/reminders';
const typeNamed = nameFinder(REMINDER_TYPES);

function ruleBody({ type, days, repetitions, copyMerchant = false }: ReminderSetting): Fields {
	return {
		type: constant(type),
		interval: { unit: 'DAY', value: days },
		repetition: repetitions,
		notification: { send_to_invoicer: copyMerchant },
	};
}

export class RestReminders implements Reminders {
	constructor(private readonly client: RestClient) {}

	async list(): Promise<ReminderRule[]> {
		const answer = await ifFound(
			async () => await this.client.read({ method: 'GET', path: REMINDERS, accept: anyPage }),
		);
		return listAt(answer?.raw, 'configurations').flatMap((node) => {
			const type = typeNamed(textAt(node, 'type'));
			if (!type) return [];
			return {
				ruleId: textAt(node, 'id') ?? null,
				type,
				enabled: textAt(node, 'status') === 'ACTIVE',
				days: countAt(node, 'interval', 'value'),
				repetitions: countAt(node, 'repetition'),
				copyMerchant: flagAt(node, 'notification', 'send_to_invoicer') ?? false,
				correlationId: answer?.correlationId ?? null,
				warnings: [],
				raw: node,
			};
		});
	}

	async setUp(setting: ReminderSetting): Promise<Receipt> {
		return await this.client.write({
			method: 'POST',
			path: '/v2/invoicing/setup-reminders',
			body: { configurations: [ruleBody(setting)] },
		});
	}

	async change(ruleId: string, setting: ReminderSetting): Promise<Receipt> {
		return await this.client.write({
			method: 'PUT',
			path: `${REMINDERS}/${segment(ruleId)}`,
			body: ruleBody(setting),
		});
	}

	async turn(ruleId: string, enabled: boolean): Promise<Receipt> {
		return await this.client.write({
			method: 'POST',
			path: `${REMINDERS}/${segment(ruleId)}/${enabled ? 'resume' : 'suspend'}`,
		});
	}

	async stopFor(invoiceId: string): Promise<Receipt> {
		return await this.client.write({
			method: 'POST',
			path: `${INVOICES}/${segment(invoiceId)}/cancel-reminders`,
		});
	}
}
