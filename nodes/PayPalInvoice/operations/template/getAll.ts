import { limitFields } from '../../fields/options';
import { readLimit } from '../../input/filters';
import type { RestOperation } from '../../run/operation';
import { templateOutput } from '../../run/output';

export const getAll: RestOperation = {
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
				(await gateway.templates.list())
					.slice(0, limit)
					.map((template) => templateOutput(template, input.shape)),
		};
	},
};
