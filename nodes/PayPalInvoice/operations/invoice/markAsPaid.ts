import { recordKeyed } from '../../../jobs/payments/keyedTransactions';
import { collection, day, longText, text } from '../../fields/build';
import { invoiceLocator } from '../../fields/locators';
import { formatOptions } from '../../fields/options';
import { methodField, transactionKeyField } from '../../fields/transaction';
import { readTransaction } from '../../input/transaction';
import type { Operation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';

const KEY_MEANING =
	"Your own ID for this payment, such as the bank's reference. A later run with the same key records nothing.";

export const markAsPaid: Operation = {
	choice: {
		name: 'Mark as Paid',
		value: 'markAsPaid',
		action: 'Mark invoice as paid',
		description: 'Record a payment that you received outside PayPal',
	},
	fields: [
		invoiceLocator,
		methodField('BankTransfer', 'Payment Method'),
		{
			...transactionKeyField(KEY_MEANING),
			hint: 'With a key, a part payment is never recorded twice',
		},
		collection('additionalFields', 'Add Field', [
			text('amount', {
				placeholder: 'e.g. 50.00',
				description:
					'The amount of a partial payment, such as 40.00. Without this field, all that is due is marked as paid.',
			}),
			day('date', 'The day on which the money arrived, which is today unless you set it'),
			longText('note', 'A note that PayPal keeps with the payment'),
			transactionKeyField(KEY_MEANING),
		]),
	],
	options: formatOptions,
	writes: ['paymentRecorded', 'alreadyRecorded'],
	prepare(input) {
		const asked = readTransaction(input);
		return onInvoice(
			input,
			async (gateway, invoice) =>
				invoiceOutput(
					await recordKeyed(gateway, invoice, 'payments', asked.on(invoice), asked.key),
					input.shape,
				),
			asked.write,
		);
	},
};
