import type { FullInvoice, Invoice, Receipt, Template } from '../../invoice/model';
import type { Output } from './operation';

/** Any answer from PayPal as an item. */
export function receiptOutput(
	json: object,
	{ correlationId, warnings, raw }: Receipt,
	simplify: boolean,
): Output {
	return { json: { ...json, correlationId, warnings, ...(simplify ? {} : { raw }) } };
}

export function invoiceOutput(
	invoice: Omit<Invoice, 'invoiceId'> & { invoiceId: string | null },
	simplify: boolean,
	more: object = {},
): Output {
	const {
		invoiceId,
		number,
		status,
		payerEmail,
		payerName,
		currencyCode,
		total,
		amountPaid,
		amountRefunded,
		amountDue,
	} = invoice;
	const { invoiceDate, dueDate, payerViewUrl, merchantViewUrl } = invoice;
	const json = {
		invoiceId,
		number,
		status,
		payerEmail,
		payerName,
		currencyCode,
		total,
		amountPaid,
		amountRefunded,
		amountDue,
		invoiceDate,
		dueDate,
		payerViewUrl,
		merchantViewUrl,
		...more,
	};
	return receiptOutput(json, invoice, simplify);
}

/** What reading an invoice singly adds. With its input fields, the output can be fed to Create. */
export function detailsOf({ fields, payments, refunds, createdAt }: FullInvoice): object {
	return { ...fields, payments, refunds, createdAt };
}

export function templateOutput(template: Template, simplify: boolean): Output {
	const { templateId, name, isDefault, isStandard, fields } = template;
	return receiptOutput(
		{ templateId, name, isDefault, isStandard, invoice: fields },
		template,
		simplify,
	);
}
