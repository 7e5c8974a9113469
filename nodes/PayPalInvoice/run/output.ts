import type { FullInvoice, Invoice, InvoiceFields, Receipt, Template } from '../../invoice/model';
import type { RecurringInvoice } from '../../invoice/recurring';
import type { ReminderRule } from '../../invoice/reminders';
import { orderInKey } from '../../invoice/stored/orderKey';
import { keyOf } from '../../invoice/stored/tag';
import { totalOf } from '../../invoice/totals';
import type { OrderOrigin } from '../input/order';
import type { OutputShape } from '../input/parameters';
import type { Output } from './operation';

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
			reason: origin?.reasonToSkip,
			warnings: [],
		},
	};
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
		...(shape.behaviours.reportsKey && { seriesId: invoice.seriesId ?? null }),
		...more,
	};
	return receiptOutput(json, invoice, shape);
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
	const { templateId, name, isDefault, isStandard, fields } = template;
	return receiptOutput(
		{ templateId, name, isDefault, isStandard, invoice: untagged(fields) },
		template,
		shape,
	);
}

export function reminderRuleOutput(rule: ReminderRule, shape: OutputShape): Output {
	const {
		ruleId,
		type: ruleType,
		enabled,
		days = null,
		repetitions = null,
		copyMerchant = false,
	} = rule;
	return receiptOutput({ ruleId, ruleType, enabled, days, repetitions, copyMerchant }, rule, shape);
}

export function recurringOutput(
	recurring: RecurringInvoice,
	shape: OutputShape,
	more: object = {},
): Output {
	const { seriesId, status, fields, plan, total, nextDate, completedCycles } = recurring;
	const json = {
		seriesId,
		deduplicationKey: fields.tag?.key ?? null,
		status,
		payerEmail: fields.payerEmail ?? null,
		currencyCode: fields.currencyCode || null,
		total: total ?? (fields.items.length > 0 ? totalOf(fields) : null),
		nextDate,
		intervalUnit: plan.intervalUnit ?? null,
		intervalCount: plan.intervalCount ?? null,
		startDate: plan.startDate ?? null,
		totalCycles: plan.totalCycles ?? null,
		completedCycles,
		...more,
	};
	return receiptOutput(json, recurring, shape);
}
