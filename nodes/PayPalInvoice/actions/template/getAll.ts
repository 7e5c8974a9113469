import { limitFields, readLimit } from '../../fields/options';
import type { Operation } from '../../run/operation';
import { templateOutput } from '../../run/output';

export const getAll: Operation = {
	choice: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many templates',
		description: "List your templates and PayPal's own",
	},
	fields: limitFields,
	isRestOnly: true,
	prepare(input) {
		const limit = readLimit(input);
		return {
			run: async (gateway) =>
				(await gateway.extras.listTemplates())
					.slice(0, limit)
					.map((template) => templateOutput(template, input.simplify)),
		};
	},
};
