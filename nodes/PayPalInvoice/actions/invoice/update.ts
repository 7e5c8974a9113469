import { changedInvoice, readChanges } from '../../../invoice/input/invoice';
import { cautions } from '../../../invoice/input/rules';
import { updateOnce } from '../../../paypal/once/lifecycle';
import { readBoolean } from '../../../reading/texts';
import { only, toggle } from '../../fields/build';
import {
	changeFields,
	changeInput,
	currencyField,
	numberField,
	optionalFields,
	payerEmailField,
} from '../../fields/invoice';
import { invoiceLocator, onInvoice } from '../../fields/locators';
import { copyMerchantOption, readNotice } from '../../fields/notice';
import { formatOptions } from '../../fields/options';
import type { Operation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';

export const update: Operation = {
	choice: {
		name: 'Update',
		value: 'update',
		action: 'Update an invoice',
		description: 'Change some fields of an invoice and keep the rest',
	},
	fields: [
		invoiceLocator,
		only(
			'rest',
			toggle(
				'notifyPayer',
				'Whether PayPal emails the customer about the change to a sent invoice',
			),
		),
		only('classic', {
			displayName:
				'On the Classic API, PayPal may email the customer when a sent invoice changes. That cannot be turned off.',
			name: 'emailNotice',
			type: 'notice',
			default: '',
		}),
		...changeFields([payerEmailField, numberField, currencyField, ...optionalFields]),
	],
	options: [...formatOptions, only('rest', copyMerchantOption)],
	writes: true,
	prepare(input) {
		const { settings, problems } = input;
		const changes = changeInput(input);
		const notice = {
			...readNotice(input),
			notifyPayer: input.optional('notifyPayer', readBoolean),
		};
		// Read once now, to fail before any call, and again when the invoice's currency is known.
		if (
			Object.keys(readChanges(changes, settings, problems)).length === 0 &&
			problems.list.length === 0
		) {
			problems.add(
				'updateFields',
				'is empty, so there is nothing to change. Set at least one field.',
			);
		}
		return onInvoice(
			input,
			async (gateway, invoice) => {
				const fields = changedInvoice(invoice.fields, changes, settings, problems);
				const updated = await updateOnce(gateway, invoice, fields, notice);
				return invoiceOutput(
					{ ...updated, warnings: [...cautions(fields), ...updated.warnings] },
					input.simplify,
				);
			},
			changes,
		);
	},
};
