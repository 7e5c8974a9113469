import type { RestOperation } from '../../run/operation';
import { receiptOutput } from '../../run/output';

export const getBalances: RestOperation = {
	choice: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many balances',
		description: 'See how much money your PayPal account holds in each currency',
	},
	fields: [],
	isRestOnly: true,
	prepare: ({ shape }) => ({
		run: async (gateway) =>
			(await gateway.payments.balances()).map(({ correlationId, warnings, raw, ...balance }) =>
				receiptOutput(balance, { correlationId, warnings, raw }, shape),
			),
	}),
};
