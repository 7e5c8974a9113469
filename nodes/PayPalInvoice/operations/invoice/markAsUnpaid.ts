import { markUnpaidOnce } from '../../../jobs/payments/transactions';
import { invoiceLocator } from '../../fields/locators';
import type { Operation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';

export const markAsUnpaid: Operation = {
	choice: {
		name: 'Mark as Unpaid',
		value: 'markAsUnpaid',
		action: 'Mark invoice as unpaid',
		description: 'Remove all payments that were recorded with Mark as Paid',
	},
	fields: [invoiceLocator],
	writes: ['markedAsUnpaid'],
	prepare: (input) =>
		onInvoice(input, async (gateway, invoice) =>
			invoiceOutput(await markUnpaidOnce(gateway, invoice), input.shape),
		),
};
