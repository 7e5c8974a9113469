import { recordOnce } from '../../../paypal/once/transactions';
import { collection, day, longText, only, text } from '../../fields/build';
import { invoiceLocator, onInvoice } from '../../fields/locators';
import { formatOptions } from '../../fields/options';
import { methodField, readTransaction } from '../../fields/transaction';
import type { Operation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';

export const markAsRefunded: Operation = {
	choice: {
		name: 'Mark as Refunded',
		value: 'markAsRefunded',
		action: 'Mark an invoice as refunded',
		description: 'Record a refund that you made outside PayPal. This moves no money.',
	},
	fields: [
		{
			displayName:
				'This moves no money. It only notes on the invoice a refund that you have made some other way.',
			name: 'refundNotice',
			type: 'notice',
			default: '',
		},
		invoiceLocator,
		collection('additionalFields', 'Add Field', [
			text('amount', {
				placeholder: 'e.g. 50.00',
				description:
					'For a partial refund. Without this field, all that was paid is marked as refunded.',
			}),
			day('date', 'The day the money went back. Today if not set.'),
			only('classic', longText('note', 'Kept with the refund')),
			only('rest', methodField('Other', 'Refund Method')),
		]),
	],
	options: formatOptions,
	writes: true,
	prepare(input) {
		const asked = readTransaction(input);
		return onInvoice(
			input,
			async (gateway, invoice) =>
				invoiceOutput(
					await recordOnce(gateway, invoice, 'refunds', asked.on(invoice)),
					input.simplify,
				),
			asked.write,
		);
	},
};
