// What becomes of a bill whose invoice exists. The item against the tag's fingerprint tells a
// changed deal, and the invoice against the item tells what a person has edited.
import { adjustingItems, withoutAdjustments } from '../../invoice/adjustments';
import { billingDifferences, dateDifferences, editedDates } from '../../invoice/compare';
import { dueDateOf, PAYPAL_ZONE } from '../../invoice/days';
import type { FullInvoice, Invoice, InvoiceFields } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import { withDiscountOnLines } from '../../invoice/sale/parts';
import { statusName } from '../../invoice/status';
import {
	fingerprintOf,
	INVOICE_AMOUNTS,
	INVOICE_WORDS,
	plainWords,
	SWITCHES,
} from '../../invoice/stored/fingerprint';
import { orderInKey } from '../../invoice/stored/orderKey';
import { hasKey } from '../../invoice/stored/tag';
import { totalOf } from '../../invoice/totals';
import { ifFound, refusedError, type PayPalError } from '../../paypal/errors';
import type { Gateway, Notice } from '../../paypal/gateway';
import { daysBetween, today } from '../../reading/calendar';
import { quote, Refusal } from '../../reading/reader';
import { sameEmail } from '../../reading/texts';
import { inFull } from '../invoiceReader';
import { nameOf, withWarning } from '../results';
import { howToBillAgain, type Bill, type Billed } from './bill';
import { asFirstBilled } from './follow';
import { updateOnce } from './lifecycle';

const MAX_DIFFERENCES_NAMED = 5;
const SHORTEST_PERIOD_DAYS = 6;

const bothSides = ({ payerEmail, total, currencyCode }: Invoice, fields: InvoiceFields): string =>
	`bills ${payerEmail} ${total} ${currencyCode}, and this item would bill ${fields.payerEmail} ${totalOf(fields)} ${fields.currencyCode}`;

const listed = (differences: string[]): string =>
	`This item was not sent. They differ: ${differences.slice(0, MAX_DIFFERENCES_NAMED).join('; ')}.`;

/** Revising last month's invoice into this month's would lose a bill. */
function mayBeAnotherPeriod(
	{ items, invoiceDate = today(PAYPAL_ZONE) }: InvoiceFields,
	existing: Invoice & Partial<FullInvoice>,
): boolean {
	const [now, then] = [items, existing.fields?.items ?? items].map((lines) =>
		lines.map(({ name, date }) => plainWords(`${name} ${date}`)),
	);
	const isSameWork =
		now.every((line) => then.includes(line)) || then.every((line) => now.includes(line));
	return (
		!isSameWork ||
		daysBetween(existing.invoiceDate ?? invoiceDate, invoiceDate) >= SHORTEST_PERIOD_DAYS
	);
}

function notTheSame(
	bill: Bill,
	existing: Invoice,
	differences: string[],
	obstacle?: string,
): PayPalError {
	const { fields, key } = bill;
	const isKeys = key && hasKey(existing, key);
	const what = isKeys ? `Deduplication Key ${quote(key)}` : `number ${existing.number}`;
	const canBeUpdated = !obstacle && (existing.status === 'draft' || existing.status === 'sent');
	const isNewBill = isKeys && !bill.order && mayBeAnotherPeriod(fields, existing);
	const update = `To correct the existing invoice, ${isKeys && fields.tag ? 'set When Changed to Revise in Options, or ' : ''}use Update.`;
	const replace =
		existing.status === 'canceled'
			? 'To bill again'
			: `To replace it, first ${existing.status === 'draft' ? 'delete' : 'cancel'} it, or the customer has two invoices. Then, or if this is a further bill`;
	const advice = [
		listed(differences),
		obstacle && `The invoice was not revised, as ${obstacle}.`,
		isKeys &&
			orderInKey(key) &&
			!sameEmail(existing.payerEmail, fields.payerEmail) &&
			'If this order comes from a second shop, set Shop Name in Options.',
		isNewBill &&
			`That invoice is dated ${existing.invoiceDate}. If this item bills another period, put the period in the key, such as ${quote(`${key} ${(fields.invoiceDate ?? today(PAYPAL_ZONE)).slice(0, 7)}`)}.`,
		canBeUpdated && (isNewBill ? 'If it corrects that invoice, use Update.' : update),
		existing.amountPaid && !sameAmount(existing.amountPaid, '0')
			? `It has a payment, so correct it with Adjust. For a further bill, use ${howToBillAgain(bill)}.`
			: `${replace}, use ${howToBillAgain(bill)}.`,
		!isKeys &&
			bill.preferredNumber &&
			'If this order has not been billed yet, set a Number Series.',
	];
	return refusedError(
		`The ${what} belongs to another invoice: ${existing.invoiceId} ${bothSides(existing, fields)}`,
		advice.filter(Boolean).join(' '),
		{ correlationId: existing.correlationId },
	);
}

/** Throws if the draft has any of these differences from what was asked for. */
export function requireUnedited(
	draft: FullInvoice,
	fields: InvoiceFields,
	differences: string[],
	what = 'has been edited at PayPal',
): void {
	if (differences.length === 0) return;
	throw refusedError(
		`The draft ${nameOf(draft)} ${what}: it ${bothSides(draft, fields)}`,
		`${listed(differences)} To send the draft as it is, use Send. To bill this item instead, delete the draft and run this again.`,
		{ correlationId: draft.correlationId },
	);
}

function withRemarks(existing: Invoice, asked: InvoiceFields): Invoice {
	const { invoiceDate, dueDate, payerEmail } = existing;
	const askedDue = dueDateOf({
		...asked,
		invoiceDate: asked.invoiceDate ?? invoiceDate ?? undefined,
	});
	const kept = [
		asked.invoiceDate &&
			asked.invoiceDate !== invoiceDate &&
			`its invoice date, ${invoiceDate}, rather than ${asked.invoiceDate}`,
		askedDue !== dueDate && `its due date, ${dueDate ?? 'none'}, rather than ${askedDue ?? 'none'}`,
		!sameEmail(payerEmail, asked.payerEmail) &&
			`its payer, ${payerEmail}, rather than ${asked.payerEmail}`,
		existing.currencyCode !== asked.currencyCode &&
			`its currency, ${existing.currencyCode}, rather than ${asked.currencyCode}`,
	].filter(Boolean);
	return kept.length > 0
		? withWarning(existing, `The invoice existed already, and keeps ${kept.join(', and ')}.`)
		: existing;
}

/** Why the invoice must be left as it is, if it must. */
function obstacleToRevising(
	invoice: FullInvoice,
	{ payerEmail }: InvoiceFields,
): string | undefined {
	if (invoice.payments.length > 0) return 'it has a payment';
	if (!['draft', 'scheduled', 'sent'].includes(invoice.status ?? ''))
		return `its status is ${statusName(invoice)}`;
	if (!invoice.tag) return 'its memo does not say what was billed';
	if (fingerprintOf(withoutAdjustments(invoice.fields)) !== invoice.tag.fingerprint)
		return 'someone has edited it';
	return sameEmail(invoice.payerEmail, payerEmail) ? undefined : 'it is for another payer';
}

/** The bill in the form that an adjustment has given its invoice. */
function asAdjustable(asked: InvoiceFields, { fields }: FullInvoice): InvoiceFields {
	const moved = adjustingItems(fields).length > 0 ? withDiscountOnLines(asked) : undefined;
	if (moved instanceof Refusal)
		throw refusedError(
			`The invoice has an adjustment, and this item cannot go with that, as ${moved.reason}`,
			'Then run this again.',
		);
	return moved?.value ?? asked;
}

/** What a revision takes from the item. The number, dates, memo and contact details stay. */
const REVISED = [
	...INVOICE_WORDS,
	...INVOICE_AMOUNTS,
	...SWITCHES,
	'items',
	'shippingTaxName',
	'customAmountLabel',
	'tag',
] as const;

async function revise(
	gateway: Gateway,
	invoice: FullInvoice,
	asked: InvoiceFields,
	notice?: Notice,
): Promise<Invoice> {
	const adjustments = adjustingItems(invoice.fields);
	const sale = asAdjustable(asked, invoice);
	const fields = {
		...invoice.fields,
		...Object.fromEntries(REVISED.map((name) => [name, sale[name]])),
		items: [...sale.items, ...adjustments],
	};
	return await updateOnce(gateway, invoice, fields, {
		notifyPayer: invoice.status === 'sent' && notice?.notifyPayer !== false,
		copyMerchant: notice?.copyMerchant,
	});
}

/**
 * The existing invoice as the answer to this bill, or undefined if it has been deleted. Throws if
 * it bills something else. Given a `notice`, a draft is about to be sent.
 */
export async function asRepeat(
	gateway: Gateway,
	bill: Bill,
	known: Invoice,
	notice?: Notice,
	isFirstBill = false,
): Promise<Billed | undefined> {
	const { fields, key, allowsOtherDates } = bill;
	const repeat = (invoice: Invoice): Billed => ({
		invoice: allowsOtherDates ? withRemarks(invoice, fields) : invoice,
		outcome: 'alreadyBilled',
	});
	const isSameDeal = ({ tag }: Invoice): boolean =>
		tag !== undefined && tag.fingerprint === fields.tag?.fingerprint;

	if (key && known.tag && !hasKey(known, key))
		throw notTheSame(bill, known, [`its Deduplication Key is ${quote(known.tag.key)}`]);
	const mayBeUnsent = known.status === 'draft' || known.status === 'scheduled';
	if (isSameDeal(known) && !mayBeUnsent) return repeat(known);

	// Only what has not gone out can be deleted, so for any other a 404 is a slip of PayPal's.
	const read = async (): Promise<FullInvoice> =>
		isFirstBill ? await inFull(gateway, known) : await gateway.get(known.invoiceId);
	const invoice = await (mayBeUnsent ? ifFound(read) : read());
	if (!invoice) return undefined;

	if (bill.order?.withInvoice === 'record' && !isSameDeal(invoice) && !isFirstBill) {
		const firstBill = asFirstBilled(bill, invoice);
		const repeated = await asRepeat(gateway, firstBill, invoice, notice, true);
		return repeated && { ...repeated, firstBill };
	}
	const differences = isSameDeal(invoice)
		? []
		: [
				...billingDifferences(asAdjustable(fields, invoice), withoutAdjustments(invoice.fields)),
				...(allowsOtherDates ? [] : dateDifferences(fields, invoice.fields)),
			];
	const mayRevise = bill.revises && key && hasKey(invoice, key);
	const obstacle = mayRevise ? obstacleToRevising(invoice, fields) : undefined;
	if (differences.length > 0 && (!mayRevise || obstacle))
		throw notTheSame(bill, invoice, differences, obstacle);
	const willBeSent = notice !== undefined && invoice.status === 'draft';
	if (willBeSent && differences.length === 0)
		requireUnedited(invoice, fields, billingDifferences(fields, invoice.fields));
	if (willBeSent && bill.refusesEditedDates)
		requireUnedited(
			invoice,
			fields,
			editedDates(fields, invoice, today(PAYPAL_ZONE)),
			'has other dates at PayPal',
		);
	return differences.length > 0
		? { ...repeat(await revise(gateway, invoice, fields, notice)), outcome: 'revised' }
		: repeat(invoice);
}
