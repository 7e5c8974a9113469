import { balanceOf } from './balance';
import { dueDateOf } from './days';
import { fullName, type Invoice, type InvoiceFields } from './model';
import { priced, type Sums } from './totals';

/** The invoice that these fields would give, before PayPal has seen it. */
export function draftOf(
	fields: InvoiceFields,
	{ total, tax }: Sums = priced(fields),
): Omit<Invoice, 'invoiceId'> {
	const { currencyCode, billingInfo: payer, tag, merchantMemo } = fields;
	const core = { status: 'draft', total, currencyCode } as const;
	return {
		...core,
		...balanceOf(core),
		tag,
		merchantMemo,
		tax,
		number: fields.number ?? null,
		payerEmail: fields.payerEmail ?? null,
		payerName: fullName(payer?.firstName, payer?.lastName, payer?.businessName),
		invoiceDate: fields.invoiceDate ?? null,
		dueDate: dueDateOf(fields),
		payerViewUrl: null,
		merchantViewUrl: null,
		correlationId: null,
		warnings: [],
		raw: null,
	};
}
