import { draftOf } from '../../../invoice/draft';
import { breakdownOf } from '../../../invoice/totals';
import { creationOptions, newInvoiceFields, orderDetails } from '../../fields/bill';
import { choice } from '../../fields/build';
import { readBill } from '../../input/bill';
import { groupRows } from '../../input/grouping';
import type { Operation } from '../../run/operation';
import { invoiceOutput, originOutput, skippedOutput, untagged } from '../../run/output';
import { givesInvoice, SKIPPED_FIELDS } from '../../run/shapes';
import { skippedAsUnknown } from './create';

export const preview: Operation = {
	choice: {
		name: 'Preview',
		value: 'preview',
		action: 'Preview invoice',
		description: 'Check an invoice and work out its total, without contacting PayPal',
	},
	output: givesInvoice({
		items: 'array',
		breakdown: 'object',
		...SKIPPED_FIELDS,
		readFrom: 'object',
	}),
	fields: newInvoiceFields,
	lastFields: orderDetails,
	options: [
		...creationOptions,
		choice(
			'checkFor',
			[
				{ name: 'REST API', value: 'rest' },
				{ name: 'Classic API', value: 'classic' },
			],
			'rest',
			{ description: 'The API that will send the invoice' },
		),
	],
	hintsOn: skippedAsUnknown,
	group: groupRows,
	prepare(input, items) {
		const { bill, origin, warnings } = readBill(input, items);
		if (!bill) return [skippedOutput(origin)];
		const fields = {
			...bill.fields,
			...(bill.preferredNumber && { number: bill.preferredNumber }),
		};
		const breakdown = breakdownOf(fields);
		const invoice = { ...draftOf(fields), invoiceId: null, status: null, warnings };
		return [
			invoiceOutput(invoice, input.shape, {
				...untagged(fields),
				breakdown,
				...originOutput(origin),
				...(origin && { readFrom: origin.readFrom }),
			}),
		];
	},
};
