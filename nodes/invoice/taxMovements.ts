// Each movement of an invoice's account, split into the net and the tax of each rate.
import type { Big } from '../vendor';
import { accountOf, type Movement } from './account';
import { adjustmentsOf, withoutAdjustments } from './adjustments';
import type { FullInvoice } from './model';
import { allocate, ZERO } from './money';
import { grossOf, ratesOf, type RateSum, saleOf } from './sale/fromInvoice';

export interface TaxMovement extends Movement {
	/** Signed as the movement counts towards sales, or towards receipts. */
	rates: RateSum[];
}

const negated = (rates: RateSum[]): RateSum[] =>
	rates.map(({ tax, amount, net, charged }) => ({
		tax,
		amount: amount.neg(),
		net: net.neg(),
		charged: charged.neg(),
	}));

/** Such a share of these as the amount is. What is beyond them, such as a tip, is no sale. */
export function shareOfRates(amount: Big, rates: RateSum[], currencyCode: string): RateSum[] {
	if (amount.gte(grossOf(rates))) return rates;
	const parts = allocate(
		amount,
		rates.flatMap(({ net, charged }) => [net, charged]),
		currencyCode,
	);
	return rates.map(({ tax }, index) => ({
		tax,
		amount: parts[2 * index],
		net: parts[2 * index],
		charged: parts[2 * index + 1],
	}));
}

/** A payment settles a share of what was open on its day, so that nothing later changes it. */
export function taxMovementsOf(invoice: FullInvoice): TaxMovement[] {
	const { currencyCode } = invoice.fields;
	const { lines, rounding, total, owed } = saleOf(withoutAdjustments(invoice.fields));
	const adjustments = adjustmentsOf(invoice.fields);
	const [billed, ...later] = accountOf(invoice);
	const prepaid: Movement[] = total.gt(owed)
		? [{ kind: 'paid', day: billed.day, amount: total.minus(owed) }]
		: [];
	// PayPal gives one day's payments in any order, which must not move a minor unit from one run to the next.
	const turnOf = ({ day, kind, transactionId, amount, mark }: Movement): string =>
		mark
			? `${day} 0`
			: `${day ?? ''} ${kind === 'paid' ? 1 : 2} ${transactionId} ${amount.toFixed()}`;
	const movements = [...prepaid, ...later].sort((a, b) => turnOf(a).localeCompare(turnOf(b)));
	let open = ratesOf([
		...lines,
		...(rounding.eq(0) ? [] : [{ amount: rounding, net: rounding, charged: ZERO }]),
	]);
	let held: RateSum[] = [];
	const result = [{ ...billed, rates: open }];
	for (const movement of movements) {
		const { kind, amount, mark } = movement;
		let rates: RateSum[] = ratesOf(adjustments.find((each) => each.mark === mark)?.lines ?? []);
		if (kind === 'paid') rates = shareOfRates(amount, open, currencyCode);
		else if (kind === 'refunded') rates = negated(shareOfRates(amount, held, currencyCode));
		else if (!mark && kind !== 'charged')
			rates = negated(
				shareOfRates(invoice.status === 'canceled' ? grossOf(open) : amount, open, currencyCode),
			);
		if (kind === 'paid' || kind === 'refunded') held = ratesOf([...held, ...rates]);
		if (kind !== 'refunded')
			open = ratesOf([...open, ...(kind === 'paid' ? negated(rates) : rates)]);
		result.push({ ...movement, rates });
		// A credit that settles the invoice may be spread over the rates otherwise than what was open.
		if (mark && grossOf(open).eq(0)) {
			result.push({ kind: 'paid', day: movement.day, amount: ZERO, rates: open });
			[held, open] = [ratesOf([...held, ...open]), []];
		}
	}
	return result;
}
