import type { FullInvoice, Invoice, InvoiceFields, Receipt, Template } from '../../invoice/model';
import { keyOf } from '../../invoice/tag';
import type { Output } from './operation';

export interface OutputShape {
	simplify: boolean;
	/** Version 1 keeps the fields that it had. */
	isRevised: boolean;
}

/** Any answer from PayPal as an item. */
export function receiptOutput(
	json: object,
	{ correlationId, warnings, raw }: Receipt,
	{ simplify }: OutputShape,
): Output {
	return { json: { ...json, correlationId, warnings, ...(simplify ? {} : { raw: raw ?? null }) } };
}

export function keyOutput(
	invoice: Pick<Invoice, 'tag' | 'number'>,
	{ isRevised }: OutputShape,
): object {
	return isRevised ? { deduplicationKey: keyOf(invoice) } : {};
}

export function invoiceOutput(
	invoice: Omit<Invoice, 'invoiceId'> & { invoiceId: string | null },
	shape: OutputShape,
	more: object = {},
): Output {
	const json = {
		invoiceId: invoice.invoiceId,
		number: invoice.number,
		...keyOutput(invoice, shape),
		status: invoice.status,
		payerEmail: invoice.payerEmail,
		payerName: invoice.payerName,
		currencyCode: invoice.currencyCode,
		total: invoice.total,
		amountPaid: invoice.amountPaid,
		amountRefunded: invoice.amountRefunded,
		amountDue: invoice.amountDue,
		invoiceDate: invoice.invoiceDate,
		dueDate: invoice.dueDate,
		payerViewUrl: invoice.payerViewUrl,
		merchantViewUrl: invoice.merchantViewUrl,
		...(shape.isRevised && { seriesId: invoice.seriesId ?? null }),
		...more,
	};
	return receiptOutput(json, invoice, shape);
}

/** The fields as the user gave them: the tag shows only as `deduplicationKey`. */
export function untagged<T extends Partial<InvoiceFields>>({ tag, ...fields }: T): Omit<T, 'tag'> {
	return fields;
}

/** What reading an invoice singly adds. With its input fields, the output can be fed to Create. */
export function detailsOf({ fields, payments, refunds, createdAt }: FullInvoice): object {
	return { ...untagged(fields), payments, refunds, createdAt };
}

export function templateOutput(template: Template, shape: OutputShape): Output {
	const { templateId, name, isDefault, isStandard, fields } = template;
	return receiptOutput(
		{ templateId, name, isDefault, isStandard, invoice: untagged(fields) },
		template,
		shape,
	);
}
