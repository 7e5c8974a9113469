import { countOf, type Report } from '../../documents/report';
import { reportHtml, reportPage, reportText } from '../../documents/reportFormats';
import type { FullInvoice, Invoice, InvoiceFields, Receipt, Template } from '../../invoice/model';
import type { RecurringInvoice } from '../../invoice/recurring';
import type { ReminderRule } from '../../invoice/reminders';
import { orderInKey } from '../../invoice/stored/orderKey';
import { keyOf } from '../../invoice/stored/tag';
import { totalOf } from '../../invoice/totals';
import { forEachPaced } from '../../pace';
import { type Fields, listAt, textAt } from '../../reading/json';
import { words } from '../../reading/texts';
import type { OrderOrigin } from '../input/order';
import type { OutputShape } from '../input/parameters';
import type { Operation, Output } from './operation';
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
	{ correlationId, warnings, raw, isRepeat }: Receipt,
	{ simplify, picked }: OutputShape,
): Output {
	const all = { ...json, correlationId, warnings, ...(simplify ? {} : { raw: raw ?? null }) };
	if (!picked?.length) return { json: all, isRepeat };
	// An output's ID stands first.
	const kept = new Set([Object.keys(all)[0], ...picked, 'warnings', 'raw']);
	return {
		isRepeat,
		json: Object.fromEntries(Object.entries(all).filter(([name]) => kept.has(name))),
	};
}

/** What a person looks for first, as the editor's table shows only the first columns. */
const LEADING = ['warnings', 'number', 'payerEmail', 'total', 'amountDue'];

const MOST_HINTS = 3;

/** A write's warnings, to stand above the output, where nobody has to scroll for them. */
export async function warningHints(outputs: object[]): Promise<string[]> {
	const shown = new Map<string, string | undefined>();
	let rest = 0;
	await forEachPaced(outputs, (json) => {
		for (const warning of listAt(json, 'warnings').map(String))
			if (shown.size === MOST_HINTS || shown.has(warning)) rest++;
			else shown.set(warning, textAt(json, 'number'));
	});
	return [
		...[...shown].map(([warning, number]) => words(number && `Invoice ${number}:`, warning)),
		...(rest > 0
			? [`The output has ${countOf(rest, 'more warning')}, in its column "warnings".`]
			: []),
	];
}

/** A write's item, which says first what happened. */
export function withResult(
	{ json, result, isRepeat }: Output,
	[done, repeated = done]: NonNullable<Operation['writes']>,
): Fields {
	const leading: Fields = { result: result ?? (isRepeat ? repeated : done) };
	for (const name of 'skipped' in json && json.skipped ? ['reason', ...LEADING] : LEADING)
		if (name in json) leading[name] = null;
	return Object.assign(leading, json);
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
export function skippedOutput(origin?: OrderOrigin, warning = origin?.followed.warning): Output {
	const skippedFor = origin?.followed.skippedFor;
	return {
		result: 'skipped',
		json: {
			invoiceId: null,
			deduplicationKey: origin?.key,
			order: origin?.name,
			skipped: true,
			reason: origin?.followed.reason,
			...(skippedFor && { skippedFor }),
			warnings: warning ? [warning] : [],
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
	memoMark,
	saveItems,
	...fields
}: T): Omit<T, 'tag' | 'memoMark' | 'saveItems'> {
	return fields;
}

/** What reading an invoice singly adds. With its input fields, the output can be fed to Create. */
export function detailsOf({ fields, payments, refunds, createdAt }: FullInvoice): object {
	return { ...untagged(fields), payments, refunds, createdAt };
}

/** A report for an email or a chat, and as a file that opens from the editor. */
export function reportOutput(report: Report, fileName: string, more: object = {}): Output {
	return {
		json: { subject: report.subject, html: reportHtml(report), text: reportText(report), ...more },
		files: [
			{
				field: 'data',
				name: `${fileName}.html`,
				mimeType: 'text/html',
				bytes: Buffer.from(reportPage(report)),
			},
		],
	};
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
