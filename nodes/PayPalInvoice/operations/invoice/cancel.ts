import { cancelOnce } from '../../../jobs/billing/lifecycle';
import { toggle } from '../../fields/build';
import { invoiceLocator } from '../../fields/locators';
import { ccOption, copyMerchantOption, noteOption, subjectOption } from '../../fields/notice';
import { readNotice } from '../../input/notice';
import type { Operation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';

export const cancel: Operation = {
	choice: {
		name: 'Cancel',
		value: 'cancel',
		action: 'Cancel invoice',
		description: 'Withdraw a sent invoice, so that it can no longer be paid',
	},
	fields: [invoiceLocator],
	options: [
		subjectOption,
		noteOption,
		copyMerchantOption,
		ccOption,
		toggle('notifyPayer', 'Whether PayPal emails the customer about it', { default: true }),
	],
	writes: ['canceled', 'alreadyCanceled'],
	prepare(input) {
		const notice = readNotice(input);
		return onInvoice(input, async (gateway, invoice) =>
			invoiceOutput(await cancelOnce(gateway, invoice, notice), input.shape),
		);
	},
};
