import { sendOnce } from '../../../jobs/billing/lifecycle';
import { invoiceLocator } from '../../fields/locators';
import { ccOption, sendOptions } from '../../fields/notice';
import { readNotice } from '../../input/notice';
import type { Operation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';

export const send: Operation = {
	choice: {
		name: 'Send',
		value: 'send',
		action: 'Send draft invoice',
		description: 'Have PayPal email a draft to the customer',
	},
	fields: [invoiceLocator],
	options: [...sendOptions, ccOption],
	writes: ['sent', 'alreadySent'],
	prepare(input) {
		const notice = readNotice(input);
		return onInvoice(input, async (gateway, invoice) => {
			const sent = await sendOnce(gateway, invoice, notice);
			return {
				...invoiceOutput(sent, input.shape),
				result: sent.status === 'scheduled' && !sent.isRepeat ? 'scheduled' : undefined,
			};
		});
	},
};
