import { deleteTransactionOnce } from '../../../jobs/payments/transactions';
import { readText } from '../../../reading/texts';
import { text } from '../../fields/build';
import { invoiceLocator } from '../../fields/locators';
import type { Operation, RestOperation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';

function deletion(list: 'payments' | 'refunds', choice: Operation['choice']): RestOperation {
	return {
		choice,
		fields: [
			invoiceLocator,
			text('transactionId', {
				required: true,
				description: `The ID of the entry to remove. Get lists it under "${list}".`,
			}),
		],
		isRestOnly: true,
		writes: [list === 'payments' ? 'paymentDeleted' : 'refundDeleted'],
		prepare(input) {
			const transactionId = input.required('transactionId', readText);
			return onInvoice(input, async (gateway, invoice) =>
				invoiceOutput(
					await deleteTransactionOnce(gateway, invoice, list, transactionId),
					input.shape,
				),
			);
		},
	};
}

export const deletePayment = deletion('payments', {
	name: 'Delete Recorded Payment',
	value: 'deletePayment',
	action: 'Delete recorded payment',
	description: 'Remove one payment that was recorded with Mark as Paid',
});

export const deleteRefund = deletion('refunds', {
	name: 'Delete Recorded Refund',
	value: 'deleteRefund',
	action: 'Delete recorded refund',
	description: 'Remove one refund that was recorded with Mark as Refunded',
});
