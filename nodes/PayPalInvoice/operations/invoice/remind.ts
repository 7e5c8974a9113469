import { remindOnce } from '../../../jobs/billing/lifecycle';
import { asDoneBefore } from '../../../jobs/results';
import { only } from '../../fields/build';
import { invoiceLocator } from '../../fields/locators';
import { ccOption, copyMerchantOption, noteOption, subjectOption } from '../../fields/notice';
import { dryRunOption } from '../../fields/options';
import { readNotice } from '../../input/notice';
import type { Operation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';
import { onInvoice } from '../../run/picked';

export const remind: Operation = {
	choice: {
		name: 'Remind',
		value: 'remind',
		action: 'Send payment reminder',
		description: 'Have PayPal email the customer about an unpaid invoice',
	},
	fields: [invoiceLocator],
	options: [subjectOption, noteOption, only('rest', copyMerchantOption), ccOption, dryRunOption],
	writes: ['reminded', 'alreadyReminded'],
	prepare(input) {
		const notice = readNotice(input);
		return onInvoice(input, async (gateway, invoice, turn) => {
			const reminded = await turn.once(
				invoice.invoiceId,
				async () => await remindOnce(gateway, invoice, notice),
			);
			return invoiceOutput(
				reminded ??
					asDoneBefore(
						invoice,
						'An earlier item is for the same invoice, so no second reminder went out.',
					),
				input.shape,
			);
		});
	},
};
