import { accountOf } from '../../invoice/account';
import { type Adjustment, adjustmentsOf } from '../../invoice/adjustments';
import { allocationOf } from '../../invoice/allocation';
import { isAt } from '../../invoice/balance';
import { PAYPAL_ZONE } from '../../invoice/days';
import type { FullInvoice, Invoice } from '../../invoice/model';
import { percentOf, ZERO } from '../../invoice/money';
import { grossOf, type SoldLine } from '../../invoice/sale/fromInvoice';
import { allocateAcrossDebts, isSales, negated, type Share, sharesOn } from '../../invoice/shares';
import { statusName } from '../../invoice/status';
import { type AdjustmentKind, hashOfKey } from '../../invoice/stored/lineMarks';
import { type PayPalError, refusedError } from '../../paypal/errors';
import { type Gateway, isRest, type Notice } from '../../paypal/gateway';
import { type Day, today } from '../../reading/calendar';
import { type Decimal, formatMoney, roundMoney } from '../../reading/decimals';
import { quote } from '../../reading/reader';
import { Big } from '../../vendor';
import { asDoneBefore, nameOf, withWarning } from '../results';
import { amendOnce, withLines } from './amend';
import { cancelOnce, howToCloseRefunded, updateOnce } from './lifecycle';

// Adding a charge, a credit, a waiver or a write-off to a sent invoice, once for each key.

export interface AskedAdjustment {
	kind: Exclude<AdjustmentKind, 'changed' | 'returned'>;
	key?: string;
	name: string;
	day: Day;
	/** With neither, it is all that is open. */
	amount?: Decimal;
	percent?: Decimal;
	/** The tax that a charge includes, or the one rate that a credit lowers. */
	tax?: SoldLine['tax'];
	refusesRedating: boolean;
}

export interface Adjusted {
	invoice: Invoice;
	adjustment?: Adjustment;
}

const notAdjusted = (invoice: Invoice, why: string, fix: string): PayPalError =>
	refusedError(`Invoice ${nameOf(invoice)} was not adjusted, as ${why}`, fix);

/** 1,070.00 at the rate of 7 takes off 1,000.00 and 70.00 of tax, however much of those goods is paid. */
function atOneRate(invoice: FullInvoice, standing: Share[], amount: Big, rate: Big): Share[] {
	const own = standing.filter((share) => isSales(share) && rate.eq(share.tax?.rate ?? 0));
	if (amount.lte(grossOf(own))) return own;
	const rates = new Set(standing.map(({ tax }) => tax?.rate.toFixed() ?? '0'));
	throw notAdjusted(
		invoice,
		`it bills only ${formatMoney(grossOf(own), invoice.currencyCode)} at ${rate.toFixed()}%`,
		`Lower the Amount, or set Tax Rate in Options to another of its rates: ${[...rates].join(', ')}.`,
	);
}

function sharesFor(
	invoice: FullInvoice,
	{ kind, amount: given, percent, tax }: AskedAdjustment,
): Share[] {
	const { currencyCode } = invoice.fields;
	const { open, standing } = allocationOf(invoice);
	const due = grossOf(open);
	if (kind === 'waived') return negated(sharesOn('charge', open));
	if (kind === 'writtenOff' || kind === 'forgiven') return negated(open);

	const amount = percent
		? roundMoney(percentOf(due, percent), currencyCode)
		: new Big(given ?? due);
	if (amount.eq(0))
		throw notAdjusted(invoice, 'the amount comes to nothing', 'Enter a larger Percentage.');
	if (kind === 'charged') return [{ debt: 'charge', tax, net: amount, charged: ZERO }];
	if (amount.gt(due))
		throw notAdjusted(
			invoice,
			`the credit of ${formatMoney(amount, currencyCode)} is more than the ${formatMoney(due, currencyCode)} that is due`,
			'Credit what is due, and give the rest back with Refund or Mark as Refunded.',
		);
	return negated(
		allocateAcrossDebts(
			amount,
			tax ? atOneRate(invoice, standing, amount, tax.rate) : open,
			currencyCode,
		),
	);
}

function requireOpen(invoice: FullInvoice): void {
	if (isAt(invoice.status, 'awaiting')) return;
	throw refusedError(
		`Invoice ${nameOf(invoice)} has the status ${statusName(invoice)}, so it was not adjusted`,
		isAt(invoice.status, 'unsent')
			? 'It has not gone out, so change it with Update.'
			: (howToCloseRefunded(invoice) ??
					'Only an invoice that is waiting for a payment can be adjusted. To give money back, use Refund. To charge more, send a new invoice.'),
	);
}

/** Nothing has been paid, and PayPal would call an invoice for nothing paid. */
async function writeOffWhole(
	gateway: Gateway,
	invoice: FullInvoice,
	notice: Notice,
): Promise<Invoice> {
	requireOpen(invoice);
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
		`This Adjustment Key belongs to the adjustment ${quote(adjustment.name)} of ${formatMoney(adjustment.change, invoice.currencyCode)} on invoice ${nameOf(invoice)}`,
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
	const { kind, key, name, day, refusesRedating } = asked;
	if (kind === 'writtenOff' && (accountOf(first).writtenOff ?? first.status === 'canceled'))
		return {
			invoice: asDoneBefore(
				first,
				'The invoice was already written off or canceled, so nothing was changed.',
			),
		};
	if (kind === 'writtenOff' && first.payments.length === 0)
		return { invoice: await writeOffWhole(gateway, first, notice) };
	if (kind === 'waived' && grossOf(sharesFor(first, asked)).gte(0))
		return {
			adjustment: adjustmentsOf(first.fields).findLast((each) => each.kind === kind),
			invoice: asDoneBefore(
				first,
				'The invoice has no open charge, so nothing was changed. To give back one that was paid, use Refund.',
			),
		};

	// A waiver or a write-off needs no key, as it leaves nothing for a second one.
	const keyHash = hashOfKey(
		key ?? `${kind === 'waived' ? 'waiver on ' : ''}${first.fields.items.length} lines`,
	);
	const ownOn = ({ fields }: FullInvoice): Adjustment | undefined =>
		adjustmentsOf(fields).find((each) => each.keyHash === keyHash);
	const earlier = ownOn(first);
	if (earlier) return asMadeBefore(first, earlier, asked);

	const invoice = await amendOnce(gateway, first, {
		noun: 'adjustment',
		notice,
		refusesRedating,
		isKeptOn: (now) => ownOn(now) !== undefined,
		fieldsFor(now) {
			requireOpen(now);
			const shares = sharesFor(now, asked);
			if (
				grossOf(shares)
					.plus(now.total ?? 0)
					.eq(0)
			)
				throw notAdjusted(
					now,
					'the credit would leave an invoice for nothing',
					'Use Cancel instead.',
				);
			return withLines(now, { kind, keyHash, name, day, shares });
		},
	});
	return { invoice, adjustment: ownOn(invoice) };
}
