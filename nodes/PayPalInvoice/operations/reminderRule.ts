import type { INodeProperties } from 'n8n-workflow';
import { REMINDER_TYPES } from '../../invoice/reminders';
import { setReminderRuleOnce } from '../../jobs/billing/reminders';
import { wholeNumber } from '../../reading/amounts';
import { oneOf, readBoolean } from '../../reading/texts';
import { choice, count, notice, shownWhen, toggle } from '../fields/build';
import { copyMerchantOption } from '../fields/notice';
import type { RestOperation } from '../run/operation';
import { reminderRuleOutput } from '../run/output';
import { gives, RULE_FIELDS } from '../run/shapes';

export const getReminderRules: RestOperation = {
	choice: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many reminder rules',
		description: 'See when PayPal reminds your customers by itself',
	},
	output: gives(RULE_FIELDS),
	fields: [],
	isRestOnly: true,
	prepare: ({ shape }) => ({
		run: async (gateway) =>
			(await gateway.reminders.list()).map((rule) => reminderRuleOutput(rule, shape)),
	}),
};

const MOST = 7;

const whenOn = (field: INodeProperties): INodeProperties => shownWhen({ enabled: [true] }, field);

export const setReminderRule: RestOperation = {
	choice: {
		name: 'Set',
		value: 'set',
		action: 'Set reminder rule',
		description: 'Have PayPal remind your customers before or after the due date',
	},
	output: gives(RULE_FIELDS),
	fields: [
		notice(
			'accountNotice',
			'This applies to the whole PayPal account: every unpaid invoice, also those not sent from n8n. To exempt one, use Invoice → Stop Reminders.',
		),
		choice(
			'ruleType',
			[
				{ name: 'After the Due Date', value: 'afterDue' },
				{ name: 'Before the Due Date', value: 'beforeDue' },
			],
			'afterDue',
		),
		toggle('enabled', 'Whether PayPal sends these reminders', { default: true }),
		whenOn(
			count(
				'days',
				3,
				'The number of days between the due date and the reminder, and between one reminder and the next',
				{
					minValue: 1,
					maxValue: MOST,
				},
			),
		),
		shownWhen(
			{ ruleType: ['afterDue'] },
			whenOn(
				count('repetitions', 1, 'How many reminders to send', { minValue: 1, maxValue: MOST }),
			),
		),
	],
	options: [copyMerchantOption],
	isRestOnly: true,
	writes: ['set'],
	prepare(input) {
		const type = input.required('ruleType', oneOf(REMINDER_TYPES));
		const enabled = input.required('enabled', readBoolean);
		const timing = enabled && {
			days: input.required('days', wholeNumber(1, MOST)),
			repetitions: type === 'afterDue' ? input.required('repetitions', wholeNumber(1, MOST)) : 1,
			copyMerchant: input.option('copyMerchant', readBoolean) ?? false,
		};
		return {
			// The first rule set makes both, so they go one after the other.
			lane: '',
			run: async (gateway) => [
				reminderRuleOutput(
					await setReminderRuleOnce(gateway, { type, enabled, ...timing }),
					input.shape,
				),
			],
		};
	},
};
