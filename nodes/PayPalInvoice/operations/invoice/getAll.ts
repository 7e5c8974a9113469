import { daysOverdue } from '../../../invoice/balance';
import { findInvoices, inFull } from '../../../jobs/find';
import { readEach } from '../../../paypal/listing';
import { today } from '../../../reading/calendar';
import { readBoolean } from '../../../reading/texts';
import { toggle } from '../../fields/build';
import { filtersField } from '../../fields/filters';
import { feesOption, formatOptions, limitFields } from '../../fields/options';
import { feesReader } from '../../input/extras';
import { readFilter, readLimit } from '../../input/filters';
import type { Operation } from '../../run/operation';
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
		feesOption,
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
		const readFees = feesReader(input);
		if (!filter) return [];
		return {
			async run(gateway) {
				const listed = await findInvoices(gateway, filter, settings.timezone, {
					limit,
					withRaw: !shape.simplify,
				});
				const full = wantsDetails
					? await readEach(listed, async (invoice) => await inFull(gateway, invoice))
					: undefined;
				const fees = await readFees?.(gateway, full ?? listed);
				return (full ?? listed).map((invoice, index) =>
					invoiceOutput(invoice, shape, {
						daysOverdue: daysOverdue(invoice, day),
						...fees?.get(invoice.invoiceId),
						...(full && detailsOf(full[index])),
					}),
				);
			},
		};
	},
};
