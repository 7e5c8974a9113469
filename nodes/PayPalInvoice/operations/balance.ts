import { typed } from '../../shared/outputFields';
import type { RestOperation } from '../run/operation';
import { receiptOutput } from '../run/output';
import { gives } from '../run/shapes';

export const getBalances: RestOperation = {
	choice: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many balances',
		description: 'See how much money your PayPal account holds in each currency',
	},
	output: gives({
		...typed('string', 'currencyCode total available withheld asOf'),
		isPrimary: 'boolean',
	}),
	fields: [],
	isRestOnly: true,
	prepare: ({ shape }) => ({
		run: async (gateway) =>
			(await gateway.payments.balances()).map(({ correlationId, warnings, raw, ...balance }) =>
				receiptOutput(balance, { correlationId, warnings, raw }, shape),
			),
	}),
};
