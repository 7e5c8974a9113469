import { withoutAdjustments } from '../../invoice/adjustments';
import { saleShares } from '../../invoice/allocation';
import { isAt } from '../../invoice/balance';
import type { Invoice } from '../../invoice/model';
import { ZERO } from '../../invoice/money';
import { grossOf } from '../../invoice/sale/fromInvoice';
import { partOf } from '../../invoice/sale/parts';
import type { Gateway, Notice } from '../../paypal/gateway';
import { inFull } from '../invoiceReader';
import { withWarning } from '../results';
import type { OrderInvoices } from './batch';
import { type Bill, type Billed, type FollowedOrder, isPaidInFull, type Outcome } from './bill';
import { asRepeat } from './existing';
import { type Followed, followOrder } from './follow';

// What is done about an order that is not to be billed, but may have an invoice or a deposit.

/** An order may have grown and been paid between two runs. Its change comes first, as a paid invoice takes none. */
async function withChange(
	gateway: Gateway,
	known: Invoice,
	order: FollowedOrder,
	readBill: () => Bill | undefined,
): Promise<Billed | undefined> {
	const isSameTotal = (order.owed ?? ZERO).plus(order.received ?? 0).eq(known.total ?? 0);
	if (isSameTotal || order.isTooOld || !['record', 'keep'].includes(order.withInvoice))
		return undefined;
	const bill =
		known.tag?.key === order.key && isAt(known.status, 'unsent', 'awaiting')
			? readBill()
			: undefined;
	if (!bill || bill.part) return undefined;
	const { fields } = await inFull(gateway, known);
	const isSameSale = grossOf(saleShares(bill.fields)).eq(
		grossOf(saleShares(withoutAdjustments(fields, 'changed'))),
	);
	return isSameSale || partOf(null, fields) === 'final'
		? undefined
		: await asRepeat(gateway, bill, known, { notifyPayer: false });
}

async function followDeposit(
	gateway: Gateway,
	deposit: Invoice,
	order: FollowedOrder,
	tiesDeposits: boolean,
	notice?: Notice,
): Promise<Followed> {
	if (order.withInvoice === 'cancel' && tiesDeposits)
		return await followOrder(gateway, deposit, order, notice);
	const advice =
		order.withInvoice === 'cancel'
			? 'Cancel it, or decide whether to refund it.'
			: isPaidInFull(order)
				? "It is not paid at PayPal, so the customer is still asked for it. If the order's payment covers it, use Mark as Paid."
				: 'Its final invoice has not been sent.';
	return {
		invoice: withWarning(
			deposit,
			`${order.reason} Its deposit, ${deposit.number}, still stands. ${advice}`,
		),
	};
}

/** Undefined if there is nothing to say of it. `readBill` is given where a change is to be taken. */
export async function followUnbilled(
	gateway: Gateway,
	order: FollowedOrder,
	{ invoice, deposit, ofDraft }: OrderInvoices,
	{
		notice,
		tiesDeposits,
		readBill,
	}: { notice?: Notice; tiesDeposits: boolean; readBill?: () => Bill | undefined },
): Promise<{ invoice: Invoice; outcome?: Outcome } | undefined> {
	const changed = invoice && readBill && (await withChange(gateway, invoice, order, readBill));
	const own = invoice && (await followOrder(gateway, changed?.invoice ?? invoice, order, notice));
	const part =
		deposit && (order.withInvoice === 'cancel' || isPaidInFull(order) || !invoice)
			? await followDeposit(gateway, deposit, order, tiesDeposits, notice)
			: undefined;
	if (own) {
		const warnings = [
			...own.invoice.warnings,
			...(part?.invoice.warnings ?? []),
			...(part?.outcome ? [`Its deposit, ${part.invoice.number}, was canceled.`] : []),
		];
		const revised = own.outcome ? 'revisedAndPaid' : 'revised';
		return {
			invoice: { ...own.invoice, warnings },
			outcome: changed?.outcome === 'revised' ? revised : (own.outcome ?? part?.outcome),
		};
	}
	return ofDraft && !part && isAt(ofDraft.status, 'awaiting')
		? {
				invoice: withWarning(
					ofDraft,
					`${order.reason} It was made from a draft, and the invoice of its payer's draft is still open. Check whether that is the same sale.`,
				),
			}
		: part;
}
