// What each operation puts out. The editor's field picker and its preview of a node that has not
// run yet are both made from this.

type JsonType = 'string' | 'number' | 'boolean' | 'array' | 'object';
export type OutputFields = Record<string, JsonType>;

const typed = (type: JsonType, names: string): OutputFields =>
	Object.fromEntries(names.split(' ').map((name) => [name, type]));

const RECEIPT: OutputFields = { correlationId: 'string', warnings: 'array' };
const INVOICE = typed(
	'string',
	'invoiceId number deduplicationKey status payerEmail payerName currencyCode total amountPaid amountRefunded amountDue invoiceDate dueDate payerViewUrl merchantViewUrl seriesId',
);
const RECURRING = {
	...typed(
		'string',
		'seriesId deduplicationKey status payerEmail currencyCode total nextDate intervalUnit startDate',
	),
	...typed('number', 'intervalCount totalCycles completedCycles'),
};
const CREATED: OutputFields = { alreadyExisted: 'boolean' };
const DELETED: OutputFields = { deleted: 'boolean' };
const READ: OutputFields = { ...INVOICE, daysOverdue: 'number', ...typed('string', 'fee net') };

/** By operation, or else by resource. Reconcile's fields depend on its Output, so it has none here. */
const OUTPUTS: Record<string, OutputFields | undefined> = {
	invoice: INVOICE,
	'invoice.create': { ...INVOICE, ...CREATED },
	'invoice.createAndSend': { ...INVOICE, ...CREATED },
	'invoice.delete': { ...DELETED, ...typed('string', 'invoiceId number deduplicationKey') },
	'invoice.generateNumber': { number: 'string' },
	'invoice.get': { ...READ, ...typed('array', 'items payments refunds'), createdAt: 'string' },
	'invoice.getAll': READ,
	'invoice.preview': { ...INVOICE, items: 'array', breakdown: 'object' },
	'invoice.reconcile': undefined,
	'invoice.refund': {
		...typed(
			'string',
			'refundId status amount currencyCode paymentId invoiceId number deduplicationKey payerEmail',
		),
		...CREATED,
	},
	recurringInvoice: RECURRING,
	'recurringInvoice.create': { ...RECURRING, ...CREATED },
	'recurringInvoice.delete': { ...DELETED, ...typed('string', 'seriesId deduplicationKey') },
	'recurringInvoice.get': { ...RECURRING, invoice: 'object' },
	reminderRule: {
		...typed('string', 'ruleId ruleType'),
		...typed('boolean', 'enabled copyMerchant'),
		...typed('number', 'days repetitions'),
	},
	template: {
		...typed('string', 'templateId name'),
		...typed('boolean', 'isDefault isStandard'),
		invoice: 'object',
	},
	'template.delete': { ...DELETED, templateId: 'string' },
	transaction: typed(
		'string',
		'transactionId parentTransactionId eventCode status occurredAt amount fee net currencyCode payerEmail payerName invoiceId number deduplicationKey',
	),
};

export function outputOf(
	resource: string,
	operation: string,
	isRevised = true,
): OutputFields | undefined {
	const name = `${resource}.${operation}`;
	const fields = OUTPUTS[name in OUTPUTS ? name : resource];
	if (!fields) return undefined;
	const { deduplicationKey, seriesId, ...original } = fields;
	return {
		...(isRevised || resource !== 'invoice' || operation === 'refund' ? fields : original),
		...RECEIPT,
	};
}
