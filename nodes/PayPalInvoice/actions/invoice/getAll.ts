import { daysOverdue } from '../../../invoice/balance';
import type { Invoice } from '../../../invoice/model';
import { findInvoices, inFull } from '../../../paypal/queries/find';
import { readEach } from '../../../paypal/queries/listing';
import { today } from '../../../reading/calendar';
import { readBoolean } from '../../../reading/texts';
import { toggle } from '../../fields/build';
import { filtersField, readFilter } from '../../fields/filters';
import { formatOptions, limitFields, readLimit } from '../../fields/options';
import type { Operation, Output } from '../../run/operation';
import { detailsOf, invoiceOutput } from '../../run/output';

export const getAll: Operation = {
	choice: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many invoices',
		description: 'Find invoices, such as the overdue ones',
	},
	fields: [...limitFields, filtersField],
	options: [
		...formatOptions,
		toggle(
			'fullDetails',
			'Whether to add the lines, payments and links of each invoice, at one more call for each',
		),
	],
	prepare(input) {
		const { shape, settings } = input;
		const day = today(settings.timezone);
		const filter = readFilter(input, day);
		const limit = readLimit(input);
		const wantsDetails = input.option('fullDetails', readBoolean);
		if (!filter) return [];
		const output = (invoice: Invoice, details?: object): Output =>
			invoiceOutput(invoice, shape, { daysOverdue: daysOverdue(invoice, day), ...details });
		return {
			async run(gateway) {
				const invoices = await findInvoices(gateway, filter, settings.timezone, {
					limit,
					withRaw: !shape.simplify,
				});
				if (!wantsDetails) return invoices.map((invoice) => output(invoice));
				const full = await readEach(invoices, async (invoice) => await inFull(gateway, invoice));
				return full.map((invoice) => output(invoice, detailsOf(invoice)));
			},
		};
	},
};
