import { daysOverdue } from '../../../invoice/balance';
import { today } from '../../../reading/calendar';
import { invoiceLocator } from '../../fields/locators';
import { feesOption } from '../../fields/options';
import { feesReader } from '../../input/extras';
import type { Operation } from '../../run/operation';
import { detailsOf, invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';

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
