import type { FullInvoice, Invoice, InvoiceFields, Receipt, Template } from '../../invoice/model';
import type { RecurringInvoice } from '../../invoice/recurring';
import type { ReminderRule } from '../../invoice/reminders';
import { orderInKey } from '../../invoice/stored/orderKey';
import { keyOf } from '../../invoice/stored/tag';
import { totalOf } from '../../invoice/totals';
import type { OrderOrigin } from '../input/order';
import type { OutputShape } from '../input/parameters';
import type { Output } from './operation';
import {
	absentFields,
	cutTo,
	INVOICE_FIELDS,
	RECURRING_FIELDS,
	RULE_FIELDS,
	TEMPLATE_FIELDS,
} from './shapes';

/** Any answer from PayPal as an item. */
export function receiptOutput(
	json: object,
	{ correlationId, warnings, raw }: Receipt,
	{ simplify, picked }: OutputShape,
): Output {
	const all = { ...json, correlationId, warnings, ...(simplify ? {} : { raw: raw ?? null }) };
	if (!picked?.length) return { json: all };
	// An output's ID stands first.
	const kept = new Set([Object.keys(all)[0], ...picked, 'warnings', 'raw']);
	return { json: Object.fromEntries(Object.entries(all).filter(([name]) => kept.has(name))) };
}

export function keyOutput(
	invoice: Pick<Invoice, 'tag' | 'number' | 'isCopy'>,
	{ behaviours }: OutputShape,
): object {
	const key = keyOf(invoice);
	return {
		...(behaviours.reportsKey && { deduplicationKey: key }),
		...(behaviours.reportsOrder && { order: orderInKey(key) }),
	};
}

/** What an output says of the order that it was made from. */
export function originOutput(origin?: OrderOrigin): object {
	return origin ? { order: origin.name, skipped: false } : {};
}

/** An order that is not to be billed. Output Fields has no say here, or it could pass for a sent one. */
export function skippedOutput(origin?: OrderOrigin): Output {
	return {
		json: {
			invoiceId: null,
			deduplicationKey: origin?.key,
			order: origin?.name,
			skipped: true,
			reason: origin?.followed.reason,
			warnings: [],
		},
	};
}

export function invoiceOutput(
	invoice: Omit<Invoice, 'invoiceId'> & { invoiceId: string | null },
	shape: OutputShape,
	more: object = {},
): Output {
	const json = cutTo(
		INVOICE_FIELDS,
		{ ...invoice, ...keyOutput(invoice, shape) },
		absentFields(shape.behaviours),
	);
	return receiptOutput(Object.assign(json, more), invoice, shape);
}

/** The fields as the user gave them: the tag shows only as `deduplicationKey`. */
export function untagged<T extends Partial<InvoiceFields>>({
	tag,
	saveItems,
	...fields
}: T): Omit<T, 'tag' | 'saveItems'> {
	return fields;
}

/** What reading an invoice singly adds. With its input fields, the output can be fed to Create. */
export function detailsOf({ fields, payments, refunds, createdAt }: FullInvoice): object {
	return { ...untagged(fields), payments, refunds, createdAt };
}

export function templateOutput(template: Template, shape: OutputShape): Output {
	return receiptOutput(
		cutTo(TEMPLATE_FIELDS, { ...template, invoice: untagged(template.fields) }),
		template,
		shape,
	);
}

export function reminderRuleOutput(rule: ReminderRule, shape: OutputShape): Output {
	return receiptOutput(
		cutTo(RULE_FIELDS, { ...rule, ruleType: rule.type, copyMerchant: rule.copyMerchant ?? false }),
		rule,
		shape,
	);
}

export function recurringOutput(
	recurring: RecurringInvoice,
	shape: OutputShape,
	more: object = {},
): Output {
	const { fields, plan, total } = recurring;
	const json = cutTo(RECURRING_FIELDS, {
		...recurring,
		...plan,
		deduplicationKey: fields.tag?.key,
		payerEmail: fields.payerEmail,
		currencyCode: fields.currencyCode || null,
		total: total ?? (fields.items.length > 0 ? totalOf(fields) : null),
	});
	return receiptOutput({ ...json, ...more }, recurring, shape);
}
