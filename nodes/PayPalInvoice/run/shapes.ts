// The fields of each kind of output, in their order. Items are cut to these, and the editor is told of them.
import { at, type Fields } from '../../reading/json';
import { typed, type OutputFields } from '../../shared/outputFields';
import type { Behaviour, Behaviours } from '../versions';

export const INVOICE_FIELDS: OutputFields = {
	...typed('string', 'invoiceId number deduplicationKey'),
	order: 'object',
	...typed(
		'string',
		'status payerEmail payerName currencyCode total tax amountPaid amountRefunded amountDue invoiceDate dueDate payerViewUrl merchantViewUrl seriesId',
	),
};
export const RECURRING_FIELDS: OutputFields = {
	...typed(
		'string',
		'seriesId deduplicationKey status payerEmail currencyCode total nextDate intervalUnit',
	),
	intervalCount: 'number',
	startDate: 'string',
	...typed('number', 'totalCycles completedCycles'),
};
export const REFUND_FIELDS: OutputFields = {
	...typed(
		'string',
		'refundId status amount currencyCode paymentId invoiceId number deduplicationKey payerEmail documentNumber',
	),
	alreadyExisted: 'boolean',
};
export const RULE_FIELDS: OutputFields = {
	...typed('string', 'ruleId ruleType'),
	enabled: 'boolean',
	...typed('number', 'days repetitions'),
	copyMerchant: 'boolean',
};
export const TEMPLATE_FIELDS: OutputFields = {
	...typed('string', 'templateId name'),
	...typed('boolean', 'isDefault isStandard'),
	invoice: 'object',
};

export const SKIPPED_FIELDS: OutputFields = {
	skipped: 'boolean',
	reason: 'string',
	skippedFor: 'string',
};

/** The fields about an invoice that older node versions do not give, each with the behaviour that brought it. */
const BROUGHT_BY: Partial<Record<string, Behaviour>> = {
	deduplicationKey: 'reportsKey',
	seriesId: 'reportsKey',
	skipped: 'reportsKey',
	reason: 'reportsKey',
	revised: 'reportsKey',
	readFrom: 'reportsKey',
	order: 'reportsOrder',
	skippedFor: 'billsKnownOnly',
	tax: 'reportsResult',
	adjustments: 'reportsResult',
};

export const absentFields = (behaviours: Behaviours): string[] =>
	Object.entries(BROUGHT_BY).flatMap(([name, behaviour]) =>
		behaviour && !behaviours[behaviour] ? name : [],
	);

/** What an operation puts out in one node version. The editor's field picker and its preview of a node that has not run yet are made from it. */
export type DeclaredOutput = (behaviours: Behaviours) => OutputFields;

export const gives =
	(fields: OutputFields): DeclaredOutput =>
	() => ({ ...fields, correlationId: 'string', warnings: 'array' });

export const givesByVersion =
	(fields: OutputFields): DeclaredOutput =>
	(behaviours) =>
		gives(cutTo(fields, fields, absentFields(behaviours)) as OutputFields)(behaviours);

export const givesInvoice = (more: OutputFields = {}): DeclaredOutput =>
	givesByVersion({ ...INVOICE_FIELDS, ...more });

/** These fields of the values, in this order. What is not known is null. */
export function cutTo(fields: OutputFields, values: object, absent: string[] = []): Fields {
	const json: Fields = {};
	for (const name in fields) if (!absent.includes(name)) json[name] = at(values, name) ?? null;
	return json;
}
