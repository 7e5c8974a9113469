// What each operation puts out. The editor's field picker and its preview of a node that has not
// run yet are both made from this.
import { type OutputFields, typed } from '../../shared/outputFields';
import {
	INVOICE_FIELDS,
	RECURRING_FIELDS,
	REFUND_FIELDS,
	RULE_FIELDS,
	TEMPLATE_FIELDS,
} from '../run/shapes';
import { type Behaviours, behavioursOf, NEWEST_VERSION } from '../versions';

const RECEIPT: OutputFields = { correlationId: 'string', warnings: 'array' };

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

const CREATED: OutputFields = { alreadyExisted: 'boolean' };
const DELETED: OutputFields = { deleted: 'boolean' };
const READ: OutputFields = {
	...INVOICE_FIELDS,
	daysOverdue: 'number',
	...typed('string', 'fee net'),
	disputes: 'array',
};

/** By operation, or else by resource. */
const OUTPUTS: Record<string, OutputFields | undefined> = {
	invoice: INVOICE_FIELDS,
	'invoice.adjust': { ...INVOICE_FIELDS, adjustment: 'object' },
	'invoice.create': { ...INVOICE_FIELDS, ...CREATED, ...SKIPPED, revised: 'boolean' },
	'invoice.createAndSend': { ...INVOICE_FIELDS, ...CREATED, ...SKIPPED, revised: 'boolean' },
	balance: {
		...typed('string', 'currencyCode total available withheld asOf'),
		isPrimary: 'boolean',
	},
	'invoice.delete': { ...DELETED, ...typed('string', 'invoiceId number deduplicationKey') },
	'invoice.generateNumber': { number: 'string' },
	'invoice.get': {
		...READ,
		...typed('array', 'items payments refunds adjustments'),
		createdAt: 'string',
	},
	'invoice.getAll': READ,
	'invoice.getDocument': {
		...INVOICE_FIELDS,
		...typed('string', 'documentNumber fileName'),
		creditNotes: 'array',
	},
	'invoice.matchBankPayments': {
		...typed('string', 'reason date amount currencyCode payerName text'),
		allocations: 'array',
	},
	'invoice.preview': {
		...INVOICE_FIELDS,
		items: 'array',
		breakdown: 'object',
		...SKIPPED,
		readFrom: 'object',
	},
	'invoice.refund': REFUND_FIELDS,
	recurringInvoice: RECURRING_FIELDS,
	'recurringInvoice.create': { ...RECURRING_FIELDS, ...CREATED },
	'recurringInvoice.delete': { ...DELETED, ...typed('string', 'seriesId deduplicationKey') },
	'recurringInvoice.get': { ...RECURRING_FIELDS, invoice: 'object' },
	reminderRule: RULE_FIELDS,
	'report.payments': {
		...typed(
			'string',
			'date kind number amount fee net currencyCode payerName payerEmail deduplicationKey method transactionId invoiceId feeNote',
		),
		viaPayPal: 'boolean',
	},
	'report.receivables': {
		...typed('string', 'payerEmail payerName currencyCode owed asOf'),
		ageing: 'object',
		invoices: 'array',
	},
	'report.tax': typed('string', 'currencyCode taxRate net tax gross basis from to'),
	template: TEMPLATE_FIELDS,
	'template.delete': { ...DELETED, templateId: 'string' },
	transaction: typed(
		'string',
		'transactionId parentTransactionId eventCode kind status occurredAt amount fee net currencyCode payerEmail payerName invoiceId number deduplicationKey',
	),
};

export function outputOf(
	resource: string,
	operation: string,
	{ reportsKey, reportsOrder, reportsResult, detailsFindings }: Behaviours = behavioursOf(
		NEWEST_VERSION,
	),
	writes = false,
): OutputFields {
	const name = `${resource}.${operation}`;
	const isReconcile = name === 'invoice.reconcile';
	const fields = isReconcile ? FINDING : { ...(OUTPUTS[name] ?? OUTPUTS[resource]), ...RECEIPT };
	const absent = [
		...(reportsOrder ? [] : ['order']),
		...(reportsResult || resource !== 'invoice' ? [] : ['tax', 'adjustments']),
		...(reportsKey || resource !== 'invoice' || operation === 'refund'
			? []
			: ['deduplicationKey', 'seriesId', 'skipped', 'reason', 'revised', 'readFrom']),
		...(isReconcile && !detailsFindings
			? ['ledgerLine', 'ledgerDate', 'ledgerAmountDue', 'warnings']
			: []),
	];
	return {
		...(writes && reportsResult && { result: 'string' }),
		...Object.fromEntries(Object.entries(fields).filter(([field]) => !absent.includes(field))),
	};
}
