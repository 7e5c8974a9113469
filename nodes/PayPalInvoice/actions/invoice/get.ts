import { daysOverdue } from '../../../invoice/balance';
import { today } from '../../../reading/calendar';
import { invoiceLocator, onInvoice } from '../../fields/locators';
import type { Operation } from '../../run/operation';
import { detailsOf, invoiceOutput } from '../../run/output';

export const get: Operation = {
	choice: {
		name: 'Get',
		value: 'get',
		action: 'Get an invoice',
		description: 'Retrieve one invoice with its lines, payments and refunds',
	},
	fields: [invoiceLocator],
	prepare: (input) =>
		onInvoice(input, async (_, invoice) =>
			invoiceOutput(invoice, input.shape, {
				daysOverdue: daysOverdue(invoice, today(input.settings.timezone)),
				...detailsOf(invoice),
			}),
		),
};
