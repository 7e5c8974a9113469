import { remindOnce } from '../../../paypal/once/lifecycle';
import { only } from '../../fields/build';
import { invoiceLocator, onInvoice } from '../../fields/locators';
import {
	ccOption,
	copyMerchantOption,
	noteOption,
	readNotice,
	subjectOption,
} from '../../fields/notice';
import type { Operation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';

export const remind: Operation = {
	choice: {
		name: 'Remind',
		value: 'remind',
		action: 'Send payment reminder',
		description: 'Have PayPal email the customer about an unpaid invoice',
	},
	fields: [invoiceLocator],
	options: [subjectOption, noteOption, only('rest', copyMerchantOption), ccOption],
	writes: true,
	prepare(input) {
		const notice = readNotice(input);
		return onInvoice(input, async (gateway, invoice) =>
			invoiceOutput(await remindOnce(gateway, invoice, notice), input.shape),
		);
	},
};
