import { daysOverdue } from '../../../invoice/account';
import { todayIn } from '../../../invoice/days';
import type { Invoice } from '../../../invoice/model';
import { inFull, KeyLookup } from '../../../jobs/find';
import { findInvoices } from '../../../jobs/search';
import { readEach } from '../../../paypal/listing';
import { flagAt } from '../../../reading/json';
import { isBlank } from '../../../reading/reader';
import { readBoolean } from '../../../reading/texts';
import { toggle } from '../../fields/build';
import { filtersField } from '../../fields/filters';
import { disputesOption, feesOption, formatOptions, limitFields } from '../../fields/options';
import { extrasReader } from '../../input/extras';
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
		disputesOption,
		toggle(
			'fullDetails',
			'Whether to add the lines, payments and links of each invoice, at one more call for each',
		),
	],
	prepare(input) {
		const { shape, settings } = input;
		const today = todayIn(settings.timezone);
		const filter = readFilter(input, today.here);
		const limit = readLimit(input);
		const wantsDetails = input.option('fullDetails', readBoolean);
		const readExtras = extrasReader(input);
		if (!filter) return [];
		// East of PayPal, its search takes an invoice that has only just been sent for an overdue one.
		const isOverdueOnly =
			flagAt(input.collection('filters'), 'overdue') &&
			isBlank(input.collection('filters').dueWithinDays);
		const keep =
			isOverdueOnly && today.atPayPal < today.here
				? (invoice: Invoice) => daysOverdue(invoice, today) > 0
				: undefined;
		return {
			async run(gateway) {
				const lookup = new KeyLookup(gateway);
				// One more than the limit shows whether there are more.
				const found = await findInvoices(gateway, lookup, filter, settings.timezone, {
					limit: limit && limit + 1,
					keep,
					withRaw: !shape.simplify,
				});
				const listed = found.slice(0, limit);
				if (found.length > listed.length)
					input.run.hints.add(
						`More than ${limit} invoices match. To get them all, turn on Return All.`,
					);
				const full = wantsDetails
					? await readEach(listed, async (invoice) => await inFull(gateway, invoice))
					: undefined;
				const invoices = full ?? listed;
				if (shape.behaviours.reportsKey) await lookup.markCopies(invoices);
				const extras = await readExtras(gateway, invoices);
				return invoices.map((invoice, index) =>
					invoiceOutput(invoice, shape, { ...extras[index], ...(full && detailsOf(full[index])) }),
				);
			},
		};
	},
};
