import { formatMoney, minorUnitOf, type Decimal } from '../reading/decimals';
import { Refusal, type Warned } from '../reading/reader';
import { Big } from '../vendor';
import type { InvoiceFields } from './model';
import { sameAmount, sum } from './money';
import { withRounding } from './sale/rounding';
import { breakdownOf, type Priced } from './totals';

export function describeTotals(fields: InvoiceFields): string {
	const { subtotal, itemDiscount, invoiceDiscount, shipping, customAmount, tax } =
		breakdownOf(fields);
	const parts = {
		'line discounts': itemDiscount,
		discount: invoiceDiscount,
		shipping,
		'custom amount': customAmount,
		[fields.taxInclusive ? 'included tax' : 'tax']: tax,
	};
	const others = Object.entries(parts).filter(([, amount]) => !sameAmount(amount, '0'));
	return [['lines', subtotal], ...others].map((part) => part.join(' ')).join(', ');
}

/** The invoice at exactly the expected total, with a difference within the tolerance shown as rounding; or why not. */
export function atExpectedTotal(
	{ fields, total }: Priced,
	expected: Decimal,
	tolerance: Big,
): Warned<InvoiceFields> | Refusal {
	const { currencyCode, items } = fields;
	const gap = new Big(expected).minus(total);
	if (gap.abs().lte(tolerance)) return withRounding(fields, gap);
	// Systems round at different steps, which can cost the minor unit on each line and unit.
	const minorUnits = sum(items.map(({ quantity }) => new Big(quantity).abs())).plus(items.length);
	const advice = gap.abs().lte(minorUnitOf(currencyCode).times(minorUnits))
		? `If that is only rounding, set Rounding Allowance in Options to ${formatMoney(gap.abs(), currencyCode)} or more.`
		: 'Check that every line, discount, tax and shipping charge is mapped, and check Tax Inclusive and Tax Calculated After Discount in Additional Fields, and Amount Unit and Rate Format in Options.';
	return new Refusal(
		`is ${expected}, but the invoice comes to ${total} ${currencyCode} (${describeTotals(fields)}), a difference of ${formatMoney(gap.abs(), currencyCode)}, so nothing was sent. ${advice}`,
	);
}
