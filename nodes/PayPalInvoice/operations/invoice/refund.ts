import { labelOf } from '../../../invoice/input/problems';
import { noteNumberOf } from '../../../invoice/notes';
import { keyOf } from '../../../invoice/stored/tag';
import { refundOnce } from '../../../jobs/payments/refund';
import { inCurrency, readPositiveAmount } from '../../../reading/amounts';
import type { Decimal } from '../../../reading/decimals';
import { Refusal } from '../../../reading/reader';
import { fromText, oneOf, readText } from '../../../reading/texts';
import { choice, longText, notice, shownWhen, text } from '../../fields/build';
import { invoiceLocator } from '../../fields/locators';
import { formatOptions } from '../../fields/options';
import { keyIn, keyNameIn, requiredKey } from '../../input/keys';
import type { RestOperation } from '../../run/operation';
import { receiptOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';
import { cutTo, gives, REFUND_FIELDS } from '../../run/shapes';

const MAX_NOTE_LENGTH = 255;

const readNote = fromText((note) =>
	note.length > MAX_NOTE_LENGTH
		? new Refusal(`is longer than PayPal's ${MAX_NOTE_LENGTH} characters. Shorten it.`)
		: note.replace(/\s+/g, ' '),
);

export const refund: RestOperation = {
	choice: {
		name: 'Refund',
		value: 'refund',
		action: 'Refund money to customer',
		description: 'Send real money back to the customer, out of your PayPal account',
	},
	output: gives(REFUND_FIELDS),
	fields: [
		notice(
			'moneyNotice',
			'This moves real money from your PayPal account to the customer, and cannot be undone. To note a refund that you made some other way, use Mark as Refunded.',
		),
		invoiceLocator,
		text('deduplicationKey', {
			displayName: labelOf('refundKey'),
			required: true,
			placeholder: "e.g. the return's or credit note's ID",
			hint: 'One key refunds an invoice once, however often this runs',
			description: 'Your own ID for this refund, such as the number of the return',
		}),
		choice(
			'refundScope',
			[
				{ name: 'An Amount', value: 'amount' },
				{ name: 'Everything', value: 'all', description: 'All that is left of the payment' },
			],
			'amount',
		),
		shownWhen(
			{ refundScope: ['amount'] },
			text('amount', { required: true, placeholder: 'e.g. 50.00' }),
		),
		text('paymentId', {
			hint: 'You need this only if the invoice has several payments',
			description: 'The ID of the payment to send back. Get lists it under "payments".',
		}),
	],
	options: [...formatOptions, longText('note', 'A message that the customer sees with the refund')],
	isRestOnly: true,
	writes: ['refunded', 'alreadyRefunded'],
	prepare(input) {
		const isAll = input.required('refundScope', oneOf(['amount', 'all'])) === 'all';
		const readAsked = (currencyCode?: string | null): Decimal | undefined =>
			isAll ? undefined : input.required('amount', inCurrency(readPositiveAmount, currencyCode));
		const asked = {
			key: requiredKey(input, keyNameIn(input), keyIn(input)),
			paymentId: input.optional('paymentId', readText),
			note: input.option('note', readNote),
		};
		// Read once now, to fail before any call, and again when the invoice's currency is known.
		readAsked();
		return onInvoice(
			input,
			async (gateway, invoice) => {
				const amount = readAsked(invoice.currencyCode);
				input.problems.throwIfAny();
				const { refund: made, alreadyExisted } = await refundOnce(gateway, invoice, {
					...asked,
					amount,
				});
				return receiptOutput(
					cutTo(REFUND_FIELDS, {
						...invoice,
						...made,
						deduplicationKey: keyOf(invoice),
						documentNumber: noteNumberOf(
							invoice,
							({ transactionId }) => transactionId === made.refundId,
							[made],
						),
						alreadyExisted,
					}),
					{ ...made, isRepeat: alreadyExisted || undefined },
					input.shape,
				);
			},
			asked.key,
		);
	},
};
