import { formatMoney } from '../reading/decimals';
import { balanceOf } from './balance';
import { dueDateOf } from './days';
import { fullName, type Invoice, type InvoiceFields } from './model';
import { totalsOf } from './totals';

/** The invoice that these fields would give, before PayPal has seen it. */
export function draftOf(fields: InvoiceFields): Omit<Invoice, 'invoiceId'> {
	const { currencyCode, billingInfo: payer, tag, merchantMemo } = fields;
	const { total, tax } = totalsOf(fields);
	const core = { status: 'draft', total: formatMoney(total, currencyCode), currencyCode } as const;
	return {
		...core,
		...balanceOf(core),
		tag,
		merchantMemo,
		tax: formatMoney(tax, currencyCode),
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
