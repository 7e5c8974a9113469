import type { Operation } from '../../run/operation';
import { receiptOutput } from '../../run/output';

export const generateNumber: Operation = {
	choice: {
		name: 'Generate Number',
		value: 'generateNumber',
		action: 'Get next invoice number',
		description: 'See which number PayPal would give next. This does not reserve it.',
	},
	fields: [],
	prepare: ({ shape }) => ({
		async run(gateway) {
			const next = await gateway.nextNumber();
			return [receiptOutput({ number: next.number }, next, shape)];
		},
	}),
};
