// What each operation puts out. The editor's field picker and its preview of a node that has not
// run yet are both made from this.
import { type OutputFields, typed } from '../../shared/outputFields';
import { type Behaviours, behavioursOf, NEWEST_VERSION } from '../versions';

const RECEIPT: OutputFields = { correlationId: 'string', warnings: 'array' };
const INVOICE: OutputFields = {
	...typed(
		'string',
		'invoiceId number deduplicationKey status payerEmail payerName currencyCode total amountPaid amountRefunded amountDue invoiceDate dueDate payerViewUrl merchantViewUrl seriesId',
	),
	order: 'object',
};
const SKIPPED: OutputFields = { skipped: 'boolean', reason: 'string' };

/** Its findings, which are what it gives unless another Output is chosen. */
const FINDING: OutputFields = {
	...typed(
		'string',
		'finding number deduplicationKey difference note ledgerNumber ledgerDate ledgerAmount ledgerCurrencyCode ledgerPaidState ledgerAmountPaid ledgerAmountDue',
	),
	...typed(
		'string',
		'invoiceId payPalStatus payPalAmount payPalCurrencyCode payPalAmountPaid payPalAmountRefunded payerEmail invoiceDate dueDate merchantViewUrl',
	),
	...typed('number', 'daysOverdue ledgerItem ledgerLine'),
	overdue: 'boolean',
	warnings: 'array',
};
const RECURRING = {
	...typed(
		'string',
		'seriesId deduplicationKey status payerEmail currencyCode total nextDate intervalUnit startDate',
	),
	...typed('number', 'intervalCount totalCycles completedCycles'),
};
const CREATED: OutputFields = { alreadyExisted: 'boolean' };
const DELETED: OutputFields = { deleted: 'boolean' };
const READ: OutputFields = {
	...INVOICE,
	daysOverdue: 'number',
	...typed('string', 'fee net'),
	disputes: 'array',
};

/** By operation, or else by resource. */
const OUTPUTS: Record<string, OutputFields | undefined> = {
	invoice: INVOICE,
	'invoice.create': { ...INVOICE, ...CREATED, ...SKIPPED, revised: 'boolean' },
	'invoice.createAndSend': { ...INVOICE, ...CREATED, ...SKIPPED, revised: 'boolean' },
	balance: {
		...typed('string', 'currencyCode total available withheld asOf'),
		isPrimary: 'boolean',
	},
	'invoice.delete': { ...DELETED, ...typed('string', 'invoiceId number deduplicationKey') },
	'invoice.generateNumber': { number: 'string' },
	'invoice.get': { ...READ, ...typed('array', 'items payments refunds'), createdAt: 'string' },
	'invoice.getAll': READ,
	'invoice.preview': {
		...INVOICE,
		items: 'array',
		breakdown: 'object',
		...SKIPPED,
		readFrom: 'object',
	},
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
		'transactionId parentTransactionId eventCode kind status occurredAt amount fee net currencyCode payerEmail payerName invoiceId number deduplicationKey',
	),
};

export function outputOf(
	resource: string,
	operation: string,
	{ reportsKey, reportsOrder, detailsFindings }: Behaviours = behavioursOf(NEWEST_VERSION),
): OutputFields {
	const name = `${resource}.${operation}`;
	const isReconcile = name === 'invoice.reconcile';
	const fields = isReconcile ? FINDING : { ...(OUTPUTS[name] ?? OUTPUTS[resource]), ...RECEIPT };
	const absent = [
		...(reportsOrder ? [] : ['order']),
		...(reportsKey || resource !== 'invoice' || operation === 'refund'
			? []
			: ['deduplicationKey', 'seriesId', 'skipped', 'reason', 'revised', 'readFrom']),
		...(isReconcile && !detailsFindings
			? ['ledgerLine', 'ledgerDate', 'ledgerAmountDue', 'warnings']
			: []),
	];
	return Object.fromEntries(Object.entries(fields).filter(([field]) => !absent.includes(field)));
}
