import type { InvoiceFields } from '../../../invoice/model';
import { numberKey } from '../../../invoice/numbers';
import { totalOf } from '../../../invoice/totals';
import type { Notice } from '../../../paypal/gateway';
import { createOnce } from '../../../paypal/once/create';
import { requireQuietSendIsPossible } from '../../../paypal/once/lifecycle';
import {
	groupRows,
	newInvoiceFields,
	newInvoiceOptions,
	readNewInvoice,
} from '../../fields/newInvoice';
import { readNotice, sendOptions } from '../../fields/notice';
import type { ItemInput } from '../../run/input';
import type { Operation, Task } from '../../run/operation';
import { invoiceOutput } from '../../run/output';

/** What a second try at one bill has in common with the first. An agent may reword its lines. */
function essenceOf(fields: InvoiceFields, isTool: boolean): unknown {
	const names = isTool ? [] : fields.items.map(({ name }) => name);
	return [fields.payerEmail?.toLowerCase(), fields.currencyCode, totalOf(fields), names];
}

function creation(input: ItemInput, items: number[], notice?: Notice): Task {
	const { fields, warnings } = readNewInvoice(input, items);
	if (notice) requireQuietSendIsPossible(fields.invoiceDate, notice);
	const { simplify } = input;
	// PayPal numbers invoices as they arrive, so those go one at a time unless the user says otherwise.
	const sharedLane = 'concurrency' in input.options ? undefined : '';
	return {
		lane: fields.number ? numberKey(fields.number) : sharedLane,
		write: fields.number ?? essenceOf(fields, input.run.isTool),
		async run(gateway, progress) {
			const { invoice, alreadyExisted } = await createOnce(gateway, fields, notice, progress);
			return [
				invoiceOutput({ ...invoice, warnings: [...warnings, ...invoice.warnings] }, simplify, {
					alreadyExisted,
				}),
			];
		},
	};
}

export const create: Operation = {
	choice: {
		name: 'Create',
		value: 'create',
		action: 'Create a draft invoice',
		description: 'Save an invoice as a draft, without sending it',
	},
	fields: newInvoiceFields,
	options: newInvoiceOptions,
	writes: true,
	group: groupRows,
	prepare: (input, items) => creation(input, items),
};

export const createAndSend: Operation = {
	...create,
	choice: {
		name: 'Create and Send',
		value: 'createAndSend',
		action: 'Create and send an invoice',
		description: 'Bill a customer: PayPal emails them the invoice',
	},
	options: [...newInvoiceOptions, ...sendOptions],
	prepare: (input, items) => creation(input, items, readNotice(input)),
};
