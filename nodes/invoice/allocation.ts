import type { Day } from '../reading/calendar';
import type { Big } from '../vendor';
import { type Account, accountOf, type Calendar } from './account';
import { type Adjustment, asIssued } from './adjustments';
import { inOrder } from './chronology';
import type { FullInvoice, InvoiceFields } from './model';
import { ZERO } from './money';
import type { Movement } from './movement';
import { grossOf, saleOf } from './sale/fromInvoice';
import {
	added,
	allocateAcrossDebts,
	allocateAcrossTaxRates,
	isWithin,
	less,
	negated,
	type Share,
	sharesOn,
	untaxed,
} from './shares';
import { readLineMark } from './stored/lineMarks';

// Each movement of an account, split by debt and tax rate. A split rests only on the movements
// before it, which is what keeps a closed month closed.

export interface Split extends Movement {
	/** What it adds to the sales: tax by invoice date. */
	rates: Share[];
	/** What it adds to the receipts: tax by payment date. */
	paidRates: Share[];
}

/** What was sold, with its rounding, and less a shop's refund that stands on it as an untaxed line. */
export function saleShares(fields: InvoiceFields): Share[] {
	const { lines, rounding, total, owed, settledBy } = saleOf(fields);
	return added(
		lines.map((line) => ({ ...line, debt: 'sale' })),
		[untaxed('sale', settledBy === 'refunded' ? rounding.plus(owed).minus(total) : rounding)],
	);
}

/** Lines keep the rates that they have at PayPal. */
const adjustedShares = ({ kind, keyHash: own, lines }: Adjustment): Share[] =>
	added(
		lines.map((line) => {
			const keyHash = kind === 'charged' ? own : readLineMark(line)?.onCharge;
			return { ...line, debt: keyHash ? 'charge' : 'sale', keyHash };
		}),
	);

export class Allocation {
	readonly splits: Split[] = [];
	/** All that is billed, as it now stands, and the part of that which is paid. */
	standing: Share[] = [];
	private held: Share[] = [];
	/** The sale before the first of one day's refunds. */
	private refundBase?: { day: Day | null; sale: Share[] };

	constructor(
		private readonly fields: InvoiceFields,
		private readonly account: Account,
	) {
		for (const movement of inOrder(account.movements)) {
			this.book({ rates: [], paidRates: [], ...movement, ...this.split(movement) });
			this.reallocate(movement.day);
			if (movement.adjustment) this.refundBase = undefined;
		}
	}

	get open(): Share[] {
		return less(this.standing, this.held).filter(({ debt }) => debt !== 'unplaced');
	}

	private book(split: Split): void {
		this.splits.push(split);
		this.standing = added(this.standing, split.rates);
		this.held = added(this.held, split.paidRates);
	}

	private spread(amount: Big, shares: Share[]): Share[] {
		return allocateAcrossDebts(amount, shares, this.fields.currencyCode);
	}

	private split(movement: Movement): Partial<Split> {
		const { kind, amount, owedChange, adjustment, isOpening } = movement;
		if (kind === 'payment' || kind === 'prepayment') {
			const tip = added([untaxed('tip', amount.plus(owedChange))]);
			return { rates: tip, paidRates: added(this.spread(owedChange.neg(), this.open), tip) };
		}
		if (kind === 'returnedPayment')
			return { paidRates: this.respread(grossOf(this.held).minus(amount)) };
		if (kind === 'refund') {
			const rates = negated(this.refunded(movement));
			return { rates, paidRates: rates };
		}
		if (adjustment) return { rates: adjustedShares(adjustment) };
		if (kind === 'invoice') return { rates: this.billed(owedChange) };
		if (isOpening) return { rates: [untaxed('sale', owedChange)] };
		return {
			rates: owedChange.gt(0)
				? [untaxed('charge', amount)]
				: negated(this.spread(amount, this.open)),
		};
	}

	/** What PayPal asks for beyond the lines, such as an earlier balance, is owed but is no sale. */
	private billed(amount: Big): Share[] {
		const shopsRefund =
			this.account.ofKind('credit').find(({ isOpening }) => isOpening)?.amount ?? ZERO;
		const sale = added(saleShares(asIssued(this.fields)), [untaxed('sale', shopsRefund)]);
		return added(sale, [untaxed('balance', amount.minus(grossOf(sale)))]);
	}

	/** A refund lowers the sale as it stands, in proportion: 23.80 of 100.00 and 19.00 of tax takes back 20.00 and 3.80. */
	private refunded({ amount, day }: Movement): Share[] {
		const [sale, tip] = [sharesOn('sale', this.standing), sharesOn('tip', this.standing)];
		if (amount.eq(grossOf(tip))) return tip;
		if (amount.gte(grossOf(sale))) return this.spread(amount, this.standing);
		// PayPal does not say which of one day's recorded refunds came first, so none may rest on another.
		if (this.refundBase?.day !== day) this.refundBase = { day, sale };
		const share = added(
			allocateAcrossTaxRates(amount, this.refundBase.sale, this.fields.currencyCode),
		);
		return isWithin(share, sale) ? share : this.spread(amount, sale);
	}

	/** What takes the paid shares to where one payment of this amount would put them. */
	private respread(amount: Big): Share[] {
		return less(this.spread(amount, this.standing), this.held);
	}

	/** Half is paid of 1,190.00 at 19% and 1,070.00 at 7%, and then the goods at 7% come back. Their 535.00 now pays the others. */
	private reallocate(day: Day | null): void {
		const isSettled = grossOf(this.held).eq(grossOf(this.standing));
		if (!isSettled && isWithin(this.held, this.standing)) return;
		const paidRates = this.respread(grossOf(this.held));
		if (paidRates.length > 0)
			this.book({
				kind: 'reallocation',
				day,
				amount: ZERO,
				owedChange: ZERO,
				rates: [],
				paidRates,
			});
	}
}

export const allocationOf = (invoice: FullInvoice, calendar?: Calendar): Allocation =>
	new Allocation(invoice.fields, accountOf(invoice, calendar));
