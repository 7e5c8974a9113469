// Adding a charge, a credit or a write-off to a sent invoice, once for each key.
import { accountOf, owedOn, sumOf, writtenOffOn } from '../../invoice/account';
import { adjustmentsOf, type Adjustment } from '../../invoice/adjustments';
import { AWAITING_PAYMENT } from '../../invoice/balance';
import { PAYPAL_ZONE } from '../../invoice/days';
import { checkLimits } from '../../invoice/input/limits';
import { Problems } from '../../invoice/input/problems';
import type { FullInvoice, Invoice, InvoiceFields } from '../../invoice/model';
import { percentOf, sameAmount } from '../../invoice/money';
import type { SoldLine } from '../../invoice/sale/fromInvoice';
import { creditLines, linesFor, withDiscountOnLines } from '../../invoice/sale/parts';
import { statusName } from '../../invoice/status';
import { adjustmentMark, type AdjustmentKind } from '../../invoice/stored/lineMarks';
import { totalOf, totalsOf } from '../../invoice/totals';
import { attempt, PayPalError, refusedError } from '../../paypal/errors';
import { isRest, type Gateway, type Notice } from '../../paypal/gateway';
import { today, type Day } from '../../reading/calendar';
import { formatMoney, roundMoney, type Decimal } from '../../reading/decimals';
import { quote, Refusal, type Warned } from '../../reading/reader';
import { Big } from '../../vendor';
import { asDoneBefore, nameOf, SAFE_TO_REPEAT, withWarning } from '../results';
import { cancelOnce, updateOnce } from './lifecycle';

/** PayPal has no lock, and of two changes at one moment it keeps only the later. */
const MOST_TRIES = 4;

export interface AskedAdjustment {
	kind: AdjustmentKind;
	key?: string;
	name: string;
	day: Day;
	/** With neither, it is all that is due. */
	amount?: Decimal;
	percent?: Decimal;
	tax?: SoldLine['tax'];
}

export interface Adjusted {
	invoice: Invoice;
	adjustment?: Adjustment;
}

function adjustedFields(
	invoice: FullInvoice,
	asked: AskedAdjustment,
	mark: string,
): Warned<InvoiceFields> {
	const { kind, name, day, percent } = asked;
	const { currencyCode } = invoice.fields;
	const account = accountOf(invoice);
	const due = owedOn(account);
	const amount = percent
		? roundMoney(percentOf(due, percent), currencyCode)
		: new Big(asked.amount ?? due);
	const refuse = (why: string, fix: string): PayPalError =>
		refusedError(`Invoice ${nameOf(invoice)} was not adjusted, as ${why}`, fix);
	if (amount.eq(0)) throw refuse('the amount comes to nothing', 'Enter a larger Percentage.');
	if (kind === 'credited' && amount.gt(due))
		throw refuse(
			`the credit of ${formatMoney(amount, currencyCode)} is more than the ${formatMoney(due, currencyCode)} that is due`,
			'Credit what is due, and give the rest back with Refund or Mark as Refunded.',
		);
	if (kind === 'credited' && amount.eq(due) && sumOf(account, 'paid').eq(0))
		throw refuse('the credit would leave an invoice for nothing', 'Use Cancel instead.');
	const plain = withDiscountOnLines(invoice.fields);
	if (plain instanceof Refusal)
		throw refuse(plain.reason, 'Do that with Update, and run this again.');
	const wording = { name, description: mark, date: day };
	const lines =
		kind === 'charged'
			? linesFor(plain.value, amount, [{ tax: asked.tax, amount }], wording)
			: creditLines(plain.value, amount, wording);
	const value: InvoiceFields = {
		...plain.value,
		memoMark: 'adjusted',
		items: [...plain.value.items, ...lines],
	};
	// PayPal refuses a minimum payment above the total.
	if (totalsOf(value).total.lt(value.minimumAmountDue ?? 0))
		value.minimumAmountDue = totalOf(value);
	return { ...plain, value };
}

function requireOpen(invoice: Invoice): void {
	if (invoice.status && AWAITING_PAYMENT.includes(invoice.status)) return;
	throw refusedError(
		`Invoice ${nameOf(invoice)} has the status ${statusName(invoice)}, so it was not adjusted`,
		invoice.status === 'draft' || invoice.status === 'scheduled'
			? 'It has not gone out, so change it with Update.'
			: 'Only an invoice that is waiting for a payment can be adjusted. To give money back, use Refund. To charge more, send a new invoice.',
	);
}

/** Nothing has been paid, and PayPal would call an invoice for nothing paid. */
async function writeOffWhole(
	gateway: Gateway,
	invoice: FullInvoice,
	notice: Notice,
): Promise<Invoice> {
	if (!isRest(gateway) && (invoice.invoiceDate ?? '') < today(PAYPAL_ZONE))
		return withWarning(
			await cancelOnce(gateway, invoice, notice),
			'The Classic API cannot mark an older invoice without changing its date, so it was only canceled. Triggers and reports show it as canceled.',
		);
	const memoMark = 'written off';
	await updateOnce(gateway, invoice, { ...invoice.fields, memoMark }, { notifyPayer: false });
	return await cancelOnce(gateway, { ...invoice, memoMark }, notice);
}

function asMadeBefore(
	invoice: FullInvoice,
	adjustment: Adjustment,
	{ kind, amount }: AskedAdjustment,
): Adjusted {
	if (adjustment.kind === kind && (!amount || adjustment.change.abs().eq(amount)))
		return {
			adjustment,
			invoice: asDoneBefore(
				invoice,
				'This adjustment had already been made, so nothing was changed.',
			),
		};
	throw refusedError(
		`This Deduplication Key belongs to the adjustment ${quote(adjustment.name)} of ${formatMoney(adjustment.change, invoice.currencyCode)} on invoice ${nameOf(invoice)}`,
		'Give each adjustment its own key.',
		{ field: 'deduplicationKey' },
	);
}

export async function adjustOnce(
	gateway: Gateway,
	first: FullInvoice,
	asked: AskedAdjustment,
	notice: Notice,
): Promise<Adjusted> {
	const { kind, key } = asked;
	if (kind === 'writtenOff' && (writtenOffOn(first) || first.status === 'canceled'))
		return {
			invoice: asDoneBefore(
				first,
				'The invoice was already written off or canceled, so nothing was changed.',
			),
		};
	// A write-off needs no key, as it leaves nothing for a second one.
	const mark = adjustmentMark(kind, key ?? `${first.fields.items.length} lines`);
	const ownOn = ({ fields }: FullInvoice): Adjustment | undefined =>
		adjustmentsOf(fields).find((each) => each.mark.split(',')[1] === mark.split(',')[1]);
	const earlier = ownOn(first);
	if (earlier) return asMadeBefore(first, earlier, asked);

	for (let [invoice, tries] = [first, 0]; tries < MOST_TRIES; tries++) {
		requireOpen(invoice);
		if (kind === 'writtenOff' && invoice.payments.length === 0)
			return { invoice: await writeOffWhole(gateway, invoice, notice) };
		const { value: fields, warnings } = adjustedFields(invoice, asked, mark);
		const problems = new Problems();
		problems.excuse((stored) => checkLimits(invoice.fields, gateway.api, stored));
		checkLimits(fields, gateway.api, problems);
		problems.throwIfAny();
		const updated = await updateOnce(gateway, invoice, fields, notice);
		// Another process that read the invoice before this change may be about to write over it.
		await gateway.pause(tries);
		const now = await attempt(async () => await gateway.get(invoice.invoiceId));
		if (now instanceof PayPalError) break;
		invoice = { ...now, isCopy: first.isCopy };
		const adjustment = ownOn(invoice);
		if (!adjustment) continue;
		if (!sameAmount(invoice.total, totalOf(invoice.fields)))
			warnings.push(
				`PayPal's total is ${invoice.total}, but the lines add up to ${totalOf(invoice.fields)}. Check the invoice.`,
			);
		if (invoice.amountDue?.startsWith('-'))
			warnings.push(
				'A payment arrived at the same moment, so the customer has now paid too much. Give the difference back with Refund.',
			);
		return { adjustment, invoice: { ...invoice, warnings: [...warnings, ...updated.warnings] } };
	}
	throw refusedError(
		`It is not certain that invoice ${nameOf(first)} has kept the adjustment`,
		SAFE_TO_REPEAT,
		{ outcome: 'unknown' },
	);
}
