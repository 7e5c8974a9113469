import { balanceOf } from '../../../invoice/balance';
import { dueDateOf } from '../../../invoice/days';
import { fullName } from '../../../invoice/model';
import { breakdownOf } from '../../../invoice/totals';
import {
	groupRows,
	newInvoiceFields,
	newInvoiceOptions,
	readNewInvoice,
} from '../../fields/newInvoice';
import type { Operation } from '../../run/operation';
import { invoiceOutput } from '../../run/output';

export const preview: Operation = {
	choice: {
		name: 'Preview',
		value: 'preview',
		action: 'Preview an invoice',
		description: 'Check an invoice and work out its total, without contacting PayPal',
	},
	fields: newInvoiceFields,
	options: newInvoiceOptions,
	group: groupRows,
	prepare(input, items) {
		const { fields, warnings } = readNewInvoice(input, items);
		const breakdown = breakdownOf(fields);
		const { currencyCode, billingInfo: payer } = fields;
		const invoice = {
			invoiceId: null,
			number: fields.number ?? null,
			status: null,
			payerEmail: fields.payerEmail ?? null,
			payerName: fullName(payer?.firstName, payer?.lastName, payer?.businessName),
			currencyCode,
			total: breakdown.total,
			...balanceOf({ status: 'draft', total: breakdown.total, currencyCode }),
			invoiceDate: fields.invoiceDate ?? null,
			dueDate: dueDateOf(fields),
			payerViewUrl: null,
			merchantViewUrl: null,
			correlationId: null,
			warnings,
			raw: null,
		};
		return [invoiceOutput(invoice, input.simplify, { ...fields, breakdown })];
	},
};
