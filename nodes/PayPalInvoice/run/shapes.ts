// The fields of each kind of output, in their order. Items are cut to these, and the editor is told of them.
import { at, type Fields } from '../../reading/json';
import { type OutputFields, typed } from '../../shared/outputFields';
import type { Behaviours } from '../versions';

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
		'refundId status amount currencyCode paymentId invoiceId number deduplicationKey payerEmail',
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

/** The fields of an invoice that a node of this version does not give. */
export const absentFields = ({ reportsKey, reportsOrder, reportsResult }: Behaviours): string[] => [
	...(reportsResult ? [] : ['tax']),
	...(reportsOrder ? [] : ['order']),
	...(reportsKey ? [] : ['deduplicationKey', 'seriesId']),
];

/** These fields of the values, in this order. What is not known is null. */
export function cutTo(fields: OutputFields, values: object, absent: string[] = []): Fields {
	const json: Fields = {};
	for (const name in fields) if (!absent.includes(name)) json[name] = at(values, name) ?? null;
	return json;
}
