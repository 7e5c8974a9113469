import { addDays, today } from '../../reading/calendar';
import { readCurrency } from '../../reading/currency';
import { formatMoney, roundMoney } from '../../reading/decimals';
import { compact, type Fields } from '../../reading/json';
import { Refusal, unwrapped } from '../../reading/reader';
import { Big } from '../../vendor';
import { applyChanges, type Changes } from '../changes';
import { daysToPay, PAYPAL_ZONE } from '../days';
import type { Discount, InvoiceFields } from '../model';
import { percentOf, sameAmount } from '../money';
import { priced, type Priced } from '../totals';
import { INVOICE } from './invoiceShape';
import { checkCurrency, checkLimits, isUnnamed, withNameThatFits } from './limits';
import { missing, type Problems } from './problems';
import { checkConsistency, requireField } from './rules';
import { readShape, type InputSettings, type Shape } from './shape';

/** What this node's output adds to an invoice's fields. */
const REPORTED = new Set([
	'invoiceId',
	'status',
	'payerName',
	'total',
	'tax',
	'result',
	'dryRun',
	'reason',
	'amountPaid',
	'amountRefunded',
	'amountDue',
	'daysOverdue',
	'payments',
	'refunds',
	'adjustments',
	'adjustment',
	'documentNumber',
	'documents',
	'creditNotes',
	'fileName',
	'skippedFor',
	'createdAt',
	'payerViewUrl',
	'merchantViewUrl',
	'correlationId',
	'warnings',
	'alreadyExisted',
	'breakdown',
	'deduplicationKey',
	'seriesId',
	'order',
	'skipped',
	'revised',
	'readFrom',
	'disputes',
	'fee',
	'net',
	'raw',
]);

/** How this node writes amounts and rates, whatever the user's other data does. */
export const OWN_FORMATS = {
	amountUnit: 'major',
	rateFormat: 'percent',
	quantityUnit: undefined,
} as const;

export const isOwnOutput = (input: Fields): boolean => 'invoiceId' in input && 'status' in input;

/** Lets the output of Get or Preview be input. Elsewhere a stray `total` is refused, not ignored. */
function withoutReported(input: Fields): Fields {
	if (!isOwnOutput(input)) return input;
	return Object.fromEntries(Object.entries(input).filter(([key]) => !REPORTED.has(key)));
}

/** A sheet fills both discount columns and leaves 0 in the one not used. */
function dropZeroDiscount(fields: Discount): void {
	if (!fields.discountPercent || !fields.discountAmount) return;
	if (sameAmount(fields.discountAmount, '0')) delete fields.discountAmount;
	else if (sameAmount(fields.discountPercent, '0')) delete fields.discountPercent;
}

/** Reads each field by itself. The input's own currency, if it has one, governs its amounts. */
export function readFields(
	input: Fields,
	settings: InputSettings,
	problems: Problems,
	{ keepsNull = false, shape = INVOICE }: { keepsNull?: boolean; shape?: Shape } = {},
): Partial<InvoiceFields> {
	const own = readCurrency(unwrapped(input.currencyCode, settings));
	const currencyCode = own instanceof Refusal ? settings.currencyCode : own;
	const reading = {
		settings: { ...settings, ...(isOwnOutput(input) && OWN_FORMATS), currencyCode },
		problems,
		keepsNull,
	};
	const fields = readShape('', withoutReported(input), shape, reading) as Partial<InvoiceFields>;
	for (const discounted of [fields, ...(fields.items ?? [])]) dropZeroDiscount(discounted);
	return fields;
}

/** Checks the fields together; a template may lack what an invoice must have. */
export function checkFields(
	fields: Partial<InvoiceFields>,
	settings: InputSettings,
	problems: Problems,
): void {
	requireField(fields.currencyCode, 'currencyCode', problems, missing('currencyCode'));
	if (settings.refusesUnknownCurrency) checkCurrency(fields.currencyCode, problems);
	checkConsistency(fields, problems);
	checkLimits(fields, settings.api, problems);
}

/** Terms such as Net 14 as a due date, with the invoice date that it was counted from. */
function withNamedTerms(
	fields: Partial<InvoiceFields>,
	{ api, readsAnyNetTerms }: InputSettings,
): Partial<InvoiceFields> {
	if (!readsAnyNetTerms || !isUnnamed(fields.paymentTerms, api)) return fields;
	const invoiceDate = fields.invoiceDate ?? today(PAYPAL_ZONE);
	const dueDate = addDays(invoiceDate, daysToPay(fields.paymentTerms) ?? 0);
	// A due date that contradicts the terms is left for the rules to name.
	return (fields.dueDate ?? dueDate) === dueDate
		? { ...fields, invoiceDate, dueDate, paymentTerms: 'DueOnDateSpecified' }
		: fields;
}

function checkInvoice(
	given: Partial<InvoiceFields>,
	settings: InputSettings,
	problems: Problems,
): Priced {
	const fields = withNamedTerms(given, settings);
	if (settings.readsShopValues)
		fields.items &&= fields.items.map((item) => withNameThatFits(item, settings.api));
	requireField(fields.items?.[0], 'items', problems, 'is empty. Add at least one line item.');
	checkFields(fields, settings, problems);
	problems.throwIfAny();

	// This needs every amount, so it waits until the rest is sound.
	const invoice = priced(fields as InvoiceFields);
	if (invoice.total.startsWith('-'))
		problems.add(
			'total',
			`comes to ${invoice.total}, and an invoice cannot be negative. Check the prices and discounts.`,
		);
	problems.throwIfAny();
	return { ...invoice, fields: withMinimumAsAmount(invoice) };
}

function withMinimumAsAmount({ fields, total }: Priced): InvoiceFields {
	const { minimumAmountDue: minimum, currencyCode } = fields;
	if (!minimum?.endsWith('%')) return fields;
	const amount = roundMoney(percentOf(new Big(total), minimum.slice(0, -1)), currencyCode);
	return { ...fields, minimumAmountDue: formatMoney(amount, currencyCode) };
}

/** A new invoice from fields already read. Throws all the problems noted, its own included. */
export function completeInvoice(
	fields: Partial<InvoiceFields>,
	settings: InputSettings,
	problems: Problems,
): Priced {
	requireField(
		fields.payerEmail,
		'payerEmail',
		problems,
		"is missing. Enter the customer's email address.",
	);
	const paymentTerms =
		fields.paymentTerms ?? (fields.dueDate ? 'DueOnDateSpecified' : 'DueOnReceipt');
	// PayPal's default for these differs by API and account, so ours is always stated.
	const { taxCalculatedAfterDiscount = settings.taxAfterDiscount ?? false, taxInclusive = false } =
		fields;
	return checkInvoice(
		{ ...fields, paymentTerms, taxCalculatedAfterDiscount, taxInclusive },
		settings,
		problems,
	);
}

const NEVER_CLEARED = [
	'merchantEmail',
	'payerEmail',
	'number',
	'currencyCode',
	'items',
	'invoiceDate',
	'paymentTerms',
] as const;

export function readChanges(input: Fields, settings: InputSettings, problems: Problems): Changes {
	const changes: Changes = readFields(input, settings, problems, { keepsNull: true });
	if (changes.items?.length === 0)
		problems.add('items', 'is empty. Give at least one line item, or leave it out.');
	for (const key of NEVER_CLEARED) {
		if (changes[key] === null)
			problems.add(key, 'cannot be cleared. Give a value, or leave it out.');
	}
	return changes;
}

export function requireSomeChange(changes: object, problems: Problems): void {
	if (Object.keys(changes).length === 0 && problems.list.length === 0)
		problems.add(
			'updateFields',
			'is empty, so there is nothing to change. Set at least one field.',
		);
}

/** An existing invoice's fields with the user's changes. Throws if the result is not sound. */
export function changedInvoice(
	current: InvoiceFields,
	input: Fields,
	settings: InputSettings,
	problems: Problems,
): InvoiceFields {
	const changes = readChanges(input, { ...settings, currencyCode: current.currencyCode }, problems);
	const merged = applyChanges(current, changes);
	problems.excuse((stored) => checkFields(current, settings, stored));
	if (merged.currencyCode === current.currencyCode)
		return checkInvoice(merged, settings, problems).fields;
	// The amounts that stay must suit the new currency too.
	const { tag, memoMark, ...written } = merged;
	const suited = readFields({ ...compact(written) }, { ...settings, ...OWN_FORMATS }, problems);
	return checkInvoice({ ...suited, tag, ...(memoMark && { memoMark }) }, settings, problems).fields;
}
