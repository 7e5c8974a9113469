import type { RestOperation } from '../../run/operation';
import { reminderRuleOutput } from '../../run/output';

export const getReminderRules: RestOperation = {
	choice: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many reminder rules',
		description: 'See when PayPal reminds your customers by itself',
	},
	fields: [],
	isRestOnly: true,
	prepare: ({ shape }) => ({
		run: async (gateway) =>
			(await gateway.reminders.list()).map((rule) => reminderRuleOutput(rule, shape)),
	}),
};
