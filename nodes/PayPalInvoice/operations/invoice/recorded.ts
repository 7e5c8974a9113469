import { sameAmount } from '../../../invoice/money';
import { recordKeyed } from '../../../jobs/payments/keyedTransactions';
import { returnOnce } from '../../../jobs/payments/returns';
import { deleteTransactionOnce, markUnpaidOnce } from '../../../jobs/payments/transactions';
import { refusedError } from '../../../paypal/errors';
import { isRest } from '../../../paypal/gateway';
import { readPositiveAmount } from '../../../reading/amounts';
import { today } from '../../../reading/calendar';
import { readDay } from '../../../reading/dates';
import type { Reader } from '../../../reading/reader';
import { oneOf, readText } from '../../../reading/texts';
import {
	choice,
	collection,
	day,
	longText,
	notice,
	only,
	outOfSight,
	shownWhen,
	since,
	text,
} from '../../fields/build';
import { invoiceLocator } from '../../fields/locators';
import { dryRunOption, formatOptions } from '../../fields/options';
import { methodField, transactionKeyField } from '../../fields/transaction';
import { readTransaction } from '../../input/transaction';
import type { Operation, RestOperation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';
import { givesInvoice } from '../../run/shapes';

// Payments and refunds that were made outside PayPal.
const paymentKeyField = transactionKeyField(
	'paymentKey',
	"Your own ID for this payment, such as the bank's reference. A later run with the same key records nothing.",
);
const paidAmountField = text('amount', {
	placeholder: 'All that is due',
	description:
		'The amount of a part payment, such as 40.00. Without one, all that is due is marked as paid.',
});
const paidDayField = day(
	'date',
	'The day on which the money arrived, which is today unless you set it',
);

export const markAsPaid: Operation = {
	choice: {
		name: 'Mark as Paid',
		value: 'markAsPaid',
		action: 'Mark invoice as paid',
		description: 'Record a payment that you received outside PayPal',
	},
	output: givesInvoice(),
	fields: [
		invoiceLocator,
		...[paidAmountField, paidDayField].map((field) => since('tidiesForms', field)),
		methodField('BankTransfer', 'Payment Method'),
		{ ...paymentKeyField, hint: 'With a key, a part payment is never recorded twice' },
		collection('additionalFields', 'Add Field', [
			...[paidAmountField, paidDayField, paymentKeyField].flatMap(outOfSight),
			longText('note', 'A note that PayPal keeps with the payment'),
		]),
	],
	options: [...formatOptions, dryRunOption],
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

export const markAsRefunded: Operation = {
	choice: {
		name: 'Mark as Refunded',
		value: 'markAsRefunded',
		action: 'Mark invoice as refunded',
		description: 'Record a refund that you made outside PayPal. This moves no money.',
	},
	output: givesInvoice(),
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
				'refundKey',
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

export const markAsUnpaid: Operation = {
	choice: {
		name: 'Mark as Unpaid',
		value: 'markAsUnpaid',
		action: 'Mark invoice as unpaid',
		description: 'Undo Mark as Paid, because it was a mistake or because the money came back',
	},
	output: givesInvoice(),
	fields: [
		invoiceLocator,
		choice(
			'reason',
			[
				{
					name: 'Mistake',
					value: 'mistake',
					description:
						'No money came. Every recorded payment is removed, also from the month that it was in.',
				},
				{
					name: 'Payment Returned',
					value: 'returned',
					description:
						'One payment came back, as a bounced cheque does. It stays in its month, and is reversed today.',
				},
			],
			'mistake',
		),
		shownWhen(
			{ reason: ['returned'] },
			collection('returnedPayment', 'Name the Payment', [
				text('transactionId', {
					description:
						'Get lists it under "payments". You need to name the payment only if the invoice has had several.',
				}),
				text('paymentKey', { description: 'The key that the payment was recorded with' }),
				day('date', 'The day on which the payment had arrived'),
				text('amount', {
					placeholder: 'e.g. 50.00',
					description: 'The amount of the payment, without any fee that the bank took',
				}),
			]),
		),
	],
	options: formatOptions,
	writes: ['markedAsUnpaid', 'alreadyMarkedAsUnpaid'],
	prepare(input) {
		const isReturned = input.optional('reason', oneOf(['mistake', 'returned'])) === 'returned';
		const given = input.collection('returnedPayment');
		// A name that was mapped and came out empty must not turn into "the only payment".
		const read = <T>(name: string, reader: Reader<T>): T | undefined =>
			isReturned && name in given
				? input.required(`returnedPayment.${name}`, reader, given[name] ?? null)
				: undefined;
		const named = {
			transactionId: read('transactionId', readText),
			key: read('paymentKey', readText),
			day: read('date', readDay),
			amount: read('amount', readPositiveAmount),
		};
		return onInvoice(
			input,
			async (gateway, invoice) =>
				invoiceOutput(
					await (isReturned
						? returnOnce(gateway, invoice, named, today(input.settings.timezone))
						: markUnpaidOnce(gateway, invoice)),
					input.shape,
				),
			named,
		);
	},
};

function deletion(list: 'payments' | 'refunds', choice: Operation['choice']): RestOperation {
	return {
		choice,
		output: givesInvoice(),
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
