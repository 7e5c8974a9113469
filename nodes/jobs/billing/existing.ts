// What becomes of a bill whose invoice exists. The item against the tag's fingerprint tells a
// changed deal, and the invoice against the item tells what a person has edited.
import { adjustmentsOf, asIssued, withoutAdjustments } from '../../invoice/adjustments';
import { isAt } from '../../invoice/balance';
import { billingDifferences, dateDifferences, editedDates } from '../../invoice/compare';
import { dueDateOf, PAYPAL_ZONE } from '../../invoice/days';
import {
	isInFull,
	type FullInvoice,
	type Invoice,
	type InvoiceFields,
	type KnownInvoice,
} from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import { partOf } from '../../invoice/sale/parts';
import { plainWords } from '../../invoice/stored/fingerprint';
import { orderInKey } from '../../invoice/stored/orderKey';
import { hasKey } from '../../invoice/stored/tag';
import { priced, totalOf } from '../../invoice/totals';
import { refusedError, type PayPalError } from '../../paypal/errors';
import type { Gateway, Notice } from '../../paypal/gateway';
import { daysBetween, today } from '../../reading/calendar';
import { quote } from '../../reading/reader';
import { sameEmail, words } from '../../reading/texts';
import { findById } from '../invoiceReader';
import { nameOf, withWarning } from '../results';
import { howToBillAgain, type Bill, type Billed } from './bill';
import { asFirstBilled } from './follow';
import { agreesAfterCredits, obstacleToRevising, reviseOnce, type Obstacle } from './revise';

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

/** What to do about an item that bills something else, where nobody has asked for a revision. */
function adviceOn(bill: Bill, existing: Invoice & Partial<FullInvoice>, isKeys: boolean): string {
	const { fields, key } = bill;
	const again = howToBillAgain(bill);
	if (existing.status === 'canceled') return `To bill again, use ${again}.`;
	const isNewBill = isKeys && !bill.order && mayBeAnotherPeriod(fields, existing);
	const hasMoney = !sameAmount(existing.amountPaid, '0');
	const revise =
		isKeys && fields.tag
			? `set When Changed to ${hasMoney ? 'Adjust' : 'Revise'} in Options, or `
			: '';
	return words(
		isNewBill &&
			`That invoice is dated ${existing.invoiceDate}. If this item bills another period, put the period in the key, such as ${quote(`${key} ${(fields.invoiceDate ?? today(PAYPAL_ZONE)).slice(0, 7)}`)}.`,
		isAt(existing.status, 'unsent', 'awaiting') &&
			(isNewBill
				? 'If it corrects that invoice, use Update.'
				: `To correct the existing invoice, ${revise}use Update.`),
		// An order is one sale, and a second key would bill it twice.
		!(isKeys && (bill.order ?? bill.part)) &&
			(hasMoney
				? `For a further bill, use ${again}.`
				: `To replace it, first ${existing.status === 'draft' ? 'delete' : 'cancel'} it, or the customer has two invoices. Then, or if this is a further bill, use ${again}.`),
		!isKeys &&
			bill.preferredNumber &&
			'If this order has not been billed yet, set a Number Series.',
	);
}

function notTheSame(
	bill: Bill,
	existing: Invoice,
	differences: string[],
	obstacle?: Obstacle,
): PayPalError {
	const { fields, key } = bill;
	const isKeys = Boolean(key && hasKey(existing, key));
	const isOrders = isKeys && orderInKey(key ?? null) !== null;
	const isPayers = sameEmail(existing.payerEmail, fields.payerEmail);
	// Whoever sets When Changed has said that one key is one sale.
	const isSameSale = isPayers && (isOrders || (isKeys && bill.whenChanged !== 'fail'));
	const what = isSameSale
		? `The ${isOrders ? 'order' : 'sale'} has changed since it was billed`
		: `The ${isKeys ? `Deduplication Key ${quote(key)}` : `number ${existing.number}`} belongs to another invoice`;
	return refusedError(
		`${what}: ${existing.invoiceId} ${bothSides(existing, fields)}`,
		words(
			listed(differences),
			obstacle &&
				`The invoice ${bill.whenChanged === 'fail' ? 'cannot be' : 'was not'} revised, as ${obstacle.why}.`,
			isOrders && !isPayers && 'If this order comes from a second shop, set Shop Name in Options.',
			obstacle?.advice ?? adviceOn(bill, existing, isKeys),
		),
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

function withRemarks(existing: Invoice, { fields, askedDates }: Bill): Invoice {
	const asked = {
		...fields,
		invoiceDate: undefined,
		dueDate: undefined,
		paymentTerms: undefined,
		...askedDates,
	};
	const { invoiceDate, dueDate, payerEmail } = existing;
	const askedDue = dueDateOf({
		...asked,
		invoiceDate: asked.invoiceDate ?? invoiceDate ?? undefined,
	});
	const kept = [
		asked.invoiceDate &&
			asked.invoiceDate !== invoiceDate &&
			`its invoice date, ${invoiceDate}, rather than ${asked.invoiceDate}`,
		(asked.dueDate ?? asked.paymentTerms) &&
			askedDue !== dueDate &&
			`its due date, ${dueDate ?? 'none'}, rather than ${askedDue ?? 'none'}`,
		!sameEmail(payerEmail, asked.payerEmail) &&
			`its payer, ${payerEmail}, rather than ${asked.payerEmail}`,
		existing.currencyCode !== asked.currencyCode &&
			`its currency, ${existing.currencyCode}, rather than ${asked.currencyCode}`,
	].filter(Boolean);
	return kept.length > 0
		? withWarning(existing, `The invoice existed already, and keeps ${kept.join(', and ')}.`)
		: existing;
}

const isSameDeal = ({ fields }: Bill, { tag }: Invoice): boolean =>
	tag !== undefined && tag.fingerprint === fields.tag?.fingerprint;

/** The bill in the form in which its invoice was first written. */
function asFirstWritten(bill: Bill, invoice: KnownInvoice): Bill {
	const other = bill.otherForm && { ...bill, ...priced(bill.otherForm) };
	if (other && isSameDeal(other, invoice)) return other;
	const mayBePaidSince =
		isInFull(invoice) &&
		['record', 'ask'].includes(bill.order?.withInvoice ?? '') &&
		!isSameDeal(bill, invoice);
	return mayBePaidSince ? asFirstBilled(bill, invoice) : bill;
}

function differencesFrom({ fields, total, rules }: Bill, invoice: FullInvoice): string[] {
	const adjustments = adjustmentsOf(invoice.fields);
	if (adjustments.some(({ kind }) => kind === 'changed'))
		return [
			`the sale is ${totalOf(withoutAdjustments(invoice.fields, 'changed'))} at PayPal, with its changes, and ${total} here`,
		];
	return [
		...billingDifferences(
			adjustments.length > 0 ? asIssued(fields) : fields,
			withoutAdjustments(invoice.fields),
		),
		...(rules.allowsOtherDates ? [] : dateDifferences(fields, invoice.fields)),
	];
}

/** The invoice as the answer to a bill that may differ from it. */
async function compared(
	gateway: Gateway,
	bill: Bill,
	invoice: FullInvoice,
	notice?: Notice,
): Promise<Billed> {
	const { fields, key, whenChanged } = bill;
	const differences = isSameDeal(bill, invoice) ? [] : differencesFrom(bill, invoice);
	const billsOther = differences.length > 0;
	const isKeys = Boolean(key && hasKey(invoice, key));
	if (billsOther && isKeys && agreesAfterCredits(bill, invoice))
		return {
			outcome: 'alreadyBilled',
			invoice: withWarning(
				invoice,
				'The sale has shrunk by what was credited or refunded on its invoice, so nothing was changed.',
			),
		};
	const mayRevise = whenChanged !== 'fail' && isKeys;
	if (billsOther && !mayRevise) {
		// The advice to revise must not lead to a second refusal.
		const obstacle =
			isKeys && (bill.order ?? bill.part ?? partOf(null, invoice.fields))
				? obstacleToRevising(
						gateway,
						{ ...bill, whenChanged: invoice.payments.length > 0 ? 'adjust' : 'revise' },
						invoice,
					)
				: undefined;
		throw notTheSame(bill, invoice, differences, obstacle);
	}

	if (notice && invoice.status === 'draft') {
		if (!billsOther) requireUnedited(invoice, fields, billingDifferences(fields, invoice.fields));
		if (bill.rules.refusesEditedDates)
			requireUnedited(
				invoice,
				fields,
				editedDates(fields, invoice, today(PAYPAL_ZONE)),
				'has other dates at PayPal',
			);
	}
	if (!mayRevise || !(billsOther || isAt(invoice.status, 'unsent', 'awaiting')))
		return { invoice, outcome: 'alreadyBilled' };
	const refuse = (now: FullInvoice, obstacle: Obstacle): PayPalError =>
		notTheSame(bill, now, differences, obstacle);
	return await reviseOnce(gateway, bill, invoice, { billsOther, notice, refuse });
}

/**
 * The existing invoice as the answer to this bill, or undefined if it has been deleted. Throws if
 * it bills something else. Given a `notice`, a draft is about to be sent.
 */
export async function asRepeat(
	gateway: Gateway,
	given: Bill,
	known: Invoice,
	notice?: Notice,
): Promise<Billed | undefined> {
	const { key, fields, rules, whenChanged } = given;
	if (key && known.tag && !hasKey(known, key))
		throw notTheSame(given, known, [`its Deduplication Key is ${quote(known.tag.key)}`]);
	const mayBeUnsent = isAt(known.status, 'unsent');
	// A fingerprint holds no name and no address, and a listing no address.
	const mayHaveMoved =
		rules.revisesMore &&
		whenChanged === 'revise' &&
		isAt(known.status, 'awaiting') &&
		(fields.billingInfo ?? fields.shippingInfo);
	let bill = asFirstWritten(given, known);
	let billed: Billed = { invoice: known, outcome: 'alreadyBilled' };
	if (!isSameDeal(bill, known) || mayBeUnsent || mayHaveMoved) {
		// Only what has not gone out can be deleted, so for any other a 404 is a slip of PayPal's.
		const invoice = await (mayBeUnsent
			? findById(gateway, known.invoiceId)
			: gateway.get(known.invoiceId));
		if (!invoice) return undefined;
		bill = asFirstWritten(given, invoice);
		billed = await compared(gateway, bill, invoice, notice);
	}
	return {
		...billed,
		...(rules.allowsOtherDates && { invoice: withRemarks(billed.invoice, bill) }),
		...(bill !== given && { firstBill: bill }),
	};
}
