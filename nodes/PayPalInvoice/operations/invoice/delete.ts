import { deleteOnce } from '../../../jobs/billing/lifecycle';
import { invoiceLocator } from '../../fields/locators';
import type { Operation } from '../../run/operation';
import { keyOutput, receiptOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';

export const deleteInvoice: Operation = {
	choice: {
		name: 'Delete',
		value: 'delete',
		action: 'Delete draft invoice',
		description: 'Delete an invoice that has not been sent',
	},
	fields: [invoiceLocator],
	writes: ['deleted'],
	prepare: (input) =>
		onInvoice(input, async (gateway, invoice) => {
			const { invoiceId, number } = invoice;
			return receiptOutput(
				{ deleted: true, invoiceId, number, ...keyOutput(invoice, input.shape) },
				await deleteOnce(gateway, invoice),
				input.shape,
			);
		}),
};
