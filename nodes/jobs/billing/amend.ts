import { accountOf } from '../../invoice/account';
import { isUnedited, withoutAdjustments } from '../../invoice/adjustments';
import { Allocation } from '../../invoice/allocation';
import { PAYPAL_ZONE } from '../../invoice/days';
import { checkLimits } from '../../invoice/input/limits';
import { Problems } from '../../invoice/input/problems';
import type { FullInvoice, InvoiceFields, LineItem } from '../../invoice/model';
import { sameAmount, ZERO } from '../../invoice/money';
import { linesFor, withDiscountOnLines } from '../../invoice/sale/parts';
import type { Share } from '../../invoice/shares';
import { withFingerprint } from '../../invoice/stored/fingerprint';
import { writeLineMark, type LineMark } from '../../invoice/stored/lineMarks';
import { totalOf, totalsOf } from '../../invoice/totals';
import { attempt, PayPalError, refusedError } from '../../paypal/errors';
import { isRest, type Gateway, type Notice } from '../../paypal/gateway';
import { today, type Day } from '../../reading/calendar';
import { formatMoney } from '../../reading/decimals';
import { Refusal, type Warned } from '../../reading/reader';
import { nameOf, SAFE_TO_REPEAT } from '../results';
import { updateOnce } from './lifecycle';

// Changing what a sent invoice bills, and seeing that the change has stayed.

/** PayPal has no lock, and of two changes at one moment it keeps only the later. */
const MOST_TRIES = 4;

export interface Amendment {
	/** What it is called in a message. */
	noun: string;
	/** Asked again whenever another run has changed the invoice in between. */
	fieldsFor(invoice: FullInvoice): Warned<InvoiceFields>;
	isKeptOn(invoice: FullInvoice): boolean;
	notice: Notice;
	refusesRedating: boolean;
}

export interface NewLines extends Omit<LineMark, 'onCharge' | 'paidBefore' | 'refundedBefore'> {
	name: string;
	day: Day;
	/** What they add to the total, so a credit's are negative. */
	shares: Share[];
}

/** The invoice with the lines of one more adjustment. `removed` was paid before them, and is no longer on the invoice. */
export function withLines(
	invoice: FullInvoice,
	{ name, day, shares, ...mark }: NewLines,
	removed = ZERO,
): Warned<InvoiceFields> {
	const plain = withDiscountOnLines(invoice.fields);
	if (plain instanceof Refusal)
		throw refusedError(
			`Invoice ${nameOf(invoice)} was not adjusted, as ${plain.reason}`,
			'Do that with Update, and run this again.',
		);
	const { currencyCode, items } = plain.value;
	const account = accountOf(invoice);
	const [paidBefore, refundedBefore] = [
		account.sumOf('payment').plus(removed),
		account.refunded,
	].map((amount) => (amount.gt(0) ? formatMoney(amount, currencyCode) : undefined));
	const wordingFor = (onCharge?: string): Pick<LineItem, 'name' | 'description' | 'date'> => ({
		name,
		date: day,
		description: writeLineMark({ ...mark, onCharge, paidBefore, refundedBefore }),
	});
	const { standing } = new Allocation(invoice.fields, account);

	const lines = mark.returned
		? [{ ...wordingFor(), quantity: '1', unitPrice: formatMoney(ZERO, currencyCode) }]
		: [...new Set(shares.map(({ keyHash }) => keyHash))].flatMap((charge) => {
				const [own, billed] = [shares, standing].map((all) =>
					all.filter(({ keyHash }) => keyHash === charge),
				);
				return linesFor(plain.value, own, wordingFor(charge), billed);
			});

	// Payments finds a returned payment by this mark, as PayPal's search no longer does.
	const memoMark =
		mark.returned || invoice.memoMark === 'payment history' ? 'payment history' : 'adjusted';
	const value: InvoiceFields = { ...plain.value, memoMark, items: [...items, ...lines] };
	// Moving the discount is no edit by a person, and must not look like one.
	if (plain.value !== invoice.fields && isUnedited(invoice.fields))
		value.tag = withFingerprint(withoutAdjustments(value)).tag;
	// PayPal refuses a minimum payment above the total.
	if (totalsOf(value).total.lt(value.minimumAmountDue ?? 0))
		value.minimumAmountDue = totalOf(value);
	return { ...plain, value };
}

export function requireWithinLimits(
	gateway: Gateway,
	invoice: FullInvoice,
	fields: InvoiceFields,
): void {
	const problems = new Problems();
	problems.excuse((stored) => checkLimits(invoice.fields, gateway.api, stored));
	checkLimits(fields, gateway.api, problems);
	problems.throwIfAny();
}

/** Classic dates an older invoice today when it is changed. Gives a warning if that may move it into another month. */
function checkRedating(
	gateway: Gateway,
	invoice: FullInvoice,
	{ noun, refusesRedating }: Amendment,
): string[] {
	const now = today(PAYPAL_ZONE);
	const { invoiceDate, dueDate } = invoice;
	if (isRest(gateway) || invoice.status === 'draft' || !invoiceDate || invoiceDate >= now)
		return [];
	const refuse = (why: string): PayPalError =>
		refusedError(
			`The ${noun} was not made, as PayPal's Classic API would date invoice ${nameOf(invoice)} today, ${why}`,
			'For this, use the REST API, which keeps both dates.',
		);
	if (dueDate && dueDate < now) throw refuse(`after its due date of ${dueDate}`);
	if (invoiceDate.slice(0, 7) === now.slice(0, 7)) return [];
	if (refusesRedating) throw refuse(`and so move its sale out of ${invoiceDate.slice(0, 7)}`);
	return [
		`On the Classic API this can move the sale out of ${invoiceDate.slice(0, 7)}, and change that month's reports.`,
	];
}

export async function amendOnce(
	gateway: Gateway,
	first: FullInvoice,
	amendment: Amendment,
): Promise<FullInvoice> {
	for (let [invoice, tries] = [first, 0]; tries < MOST_TRIES; tries++) {
		const { value: fields, warnings } = amendment.fieldsFor(invoice);
		warnings.push(...checkRedating(gateway, invoice, amendment));
		requireWithinLimits(gateway, invoice, fields);
		const updated = await updateOnce(gateway, invoice, fields, amendment.notice);

		// Another process that read the invoice before this change may be about to write over it.
		await gateway.pause(tries);
		const now = await attempt(async () => await gateway.get(invoice.invoiceId));
		if (now instanceof PayPalError) break;
		invoice = { ...now, isCopy: first.isCopy };
		if (!amendment.isKeptOn(invoice)) continue;

		if (!sameAmount(invoice.total, totalOf(invoice.fields)))
			warnings.push(
				`PayPal's total is ${invoice.total}, but the lines add up to ${totalOf(invoice.fields)}. Check the invoice.`,
			);
		if (invoice.amountDue?.startsWith('-'))
			warnings.push(
				'A payment arrived at the same moment, so the customer has now paid too much. Give the difference back with Refund.',
			);
		return { ...invoice, warnings: [...warnings, ...updated.warnings] };
	}
	throw refusedError(
		`It is not certain that invoice ${nameOf(first)} has kept the ${amendment.noun}`,
		SAFE_TO_REPEAT,
		{ outcome: 'unknown' },
	);
}
