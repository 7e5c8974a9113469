import { sameAmount } from '../../../invoice/money';
import { recordKeyed } from '../../../jobs/payments/keyedTransactions';
import { refusedError } from '../../../paypal/errors';
import { isRest } from '../../../paypal/gateway';
import { collection, day, longText, notice, only, text } from '../../fields/build';
import { invoiceLocator } from '../../fields/locators';
import { formatOptions } from '../../fields/options';
import { methodField, transactionKeyField } from '../../fields/transaction';
import { readTransaction } from '../../input/transaction';
import type { Operation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';

export const markAsRefunded: Operation = {
	choice: {
		name: 'Mark as Refunded',
		value: 'markAsRefunded',
		action: 'Mark invoice as refunded',
		description: 'Record a refund that you made outside PayPal. This moves no money.',
	},
	fields: [
		notice(
			'refundNotice',
			'This moves no money. It only notes on the invoice a refund that you have made some other way. To send money back through PayPal, use Refund.',
		),
		invoiceLocator,
		collection('additionalFields', 'Add Field', [
			text('amount', {
				placeholder: 'e.g. 50.00',
				description:
					'The amount of a partial refund, which only the REST API can record. Without this field, all that was paid is marked as refunded.',
			}),
			day('date', 'The day on which the money went back, which is today unless you set it'),
			only('classic', longText('note', 'A note that PayPal keeps with the refund')),
			only('rest', methodField('Other', 'Refund Method')),
			transactionKeyField(
				'Your own ID for this refund. A later run with the same key records nothing. On REST that run may stop and ask you to check, as PayPal keeps no key with a refund.',
			),
		]),
	],
	options: formatOptions,
	writes: ['refundRecorded', 'alreadyRecorded'],
	prepare(input) {
		const asked = readTransaction(input);
		return onInvoice(
			input,
			async (gateway, invoice) => {
				const refund = asked.on(invoice);
				if (
					input.run.behaviours.refusesPartialClassicRefunds &&
					!isRest(gateway) &&
					refund.amount &&
					!sameAmount(refund.amount, invoice.amountPaid)
				) {
					throw refusedError(
						`PayPal's Classic API records full refunds only, and ${refund.amount} is not the ${invoice.amountPaid} that was paid`,
						'Leave the Amount out, or use the REST API.',
						{ field: 'amount' },
					);
				}
				return invoiceOutput(
					await recordKeyed(gateway, invoice, 'refunds', refund, asked.key),
					input.shape,
				);
			},
			asked.write,
		);
	},
};
