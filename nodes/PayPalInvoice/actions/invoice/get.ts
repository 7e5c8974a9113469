import { daysOverdue } from '../../../invoice/balance';
import { today } from '../../../reading/calendar';
import { feesOption, feesReader } from '../../fields/fees';
import { invoiceLocator, onInvoice } from '../../fields/locators';
import type { Operation } from '../../run/operation';
import { detailsOf, invoiceOutput } from '../../run/output';

export const get: Operation = {
	choice: {
		name: 'Get',
		value: 'get',
		action: 'Get invoice',
		description: 'Retrieve one invoice with its lines, payments and refunds',
	},
	fields: [invoiceLocator],
	options: [feesOption],
	prepare(input) {
		const readFees = feesReader(input);
		return onInvoice(input, async (gateway, invoice) =>
			invoiceOutput(invoice, input.shape, {
				daysOverdue: daysOverdue(invoice, today(input.settings.timezone)),
				...(await readFees?.(gateway, [invoice]))?.get(invoice.invoiceId),
				...detailsOf(invoice),
			}),
		);
	},
};
