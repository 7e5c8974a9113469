// From what another system charged to the lines that show it at PayPal.
import { minorUnitOf, type Decimal, formatMoney, roundMoney } from '../../reading/decimals';
import { quote, Refusal } from '../../reading/reader';
import { Big } from '../../vendor';
import type { InvoiceFields, LineItem } from '../model';
import { sum, ZERO } from '../money';
import { breakdownOf } from '../totals';
import { type Charge, type Charges, type Settlement, SETTLEMENTS, type TaxedCharge } from './model';
import { pricedLine, withSharedDiscount } from './prices';
import { chargedTaxes, TaxRates } from './taxRates';

export interface Shown {
	fields: InvoiceFields;
	total: Decimal;
	/** What rounding may account for: a minor unit for each line. */
	tolerance: Big;
}

const isTaxed = (line: Charge): boolean => chargedTaxes(line).length > 0;

/** An invoice's prices all include their tax, or none does. */
function inOneStyle(lines: Charge[]): { lines: Charge[]; taxInclusive: boolean } {
	const taxed = lines.filter(isTaxed);
	const taxInclusive = taxed.length > 0 && taxed.every(({ includesTax }) => includesTax);
	const withoutTax = (line: Charge): Charge => ({
		...line,
		includesTax: false,
		unitPrice: undefined,
		listed: undefined,
		amount: line.amount.minus(sum(line.taxes?.map(({ amount }) => amount ?? ZERO) ?? [])),
	});
	return {
		taxInclusive,
		lines: taxInclusive
			? lines
			: lines.map((line) => (line.includesTax && isTaxed(line) ? withoutTax(line) : line)),
	};
}

/** PayPal has a row for one shipping charge. How that treats an included tax is not known, so such a charge is a line. */
function shippingRowOf(lines: TaxedCharge[]): TaxedCharge | undefined {
	const [shipping, ...others] = lines.filter(({ isShipping }) => isShipping);
	const fits =
		shipping &&
		others.length === 0 &&
		lines.length > 1 &&
		shipping.amount.gte(0) &&
		!(shipping.tax && shipping.includesTax);
	return fits ? shipping : undefined;
}

/** Lines that come to each charge exactly, and to its tax within a minor unit a line; or why there are none. */
export function showCharges(
	{ lines: given, discount = ZERO, tax, isInWholeUnits }: Charges,
	currencyCode: string,
	taxAfterDiscount?: boolean,
): Shown | Refusal {
	const rounded = given
		.map((line) => ({ ...line, amount: roundMoney(line.amount, currencyCode) }))
		.filter(({ quantity, amount }) => !(quantity?.eq(0) && amount.eq(0)));
	const { lines: styled, taxInclusive } = inOneStyle(
		withSharedDiscount(rounded, discount, currencyCode),
	);
	const all = new TaxRates(currencyCode).apply(styled);
	const shipping = shippingRowOf(all);
	const lines = all.filter((line) => line !== shipping);
	const fields: InvoiceFields = {
		currencyCode,
		taxInclusive,
		items: lines.map((line) => ({
			...pricedLine(line, currencyCode),
			taxName: line.tax?.name,
			taxRate: line.tax?.rate.toFixed(),
		})),
		...(shipping && {
			shippingAmount: formatMoney(shipping.amount, currencyCode),
			shippingTaxName: shipping.tax?.name,
			shippingTaxRate: shipping.tax?.rate.toFixed(),
		}),
	};

	const tolerance = (isInWholeUnits ? new Big(1) : minorUnitOf(currencyCode)).times(
		all.filter(({ amount }) => !amount.eq(0)).length,
	);
	const charged =
		tax ??
		(all.every((line) => line.charged) ? sum(all.map((line) => line.charged ?? ZERO)) : undefined);
	const isNear = (shown: Decimal, stated?: Big): boolean =>
		!stated || stated.minus(shown).abs().lte(tolerance);
	// Some systems tax the price before its discount.
	for (const taxCalculatedAfterDiscount of taxAfterDiscount === undefined
		? [true, false]
		: [taxAfterDiscount]) {
		const breakdown = breakdownOf({ ...fields, taxCalculatedAfterDiscount });
		if (
			isNear(breakdown.tax, charged) &&
			lines.every((line, index) => isNear(breakdown.lines[index].tax, line.charged))
		)
			return {
				fields: { ...fields, taxCalculatedAfterDiscount },
				total: breakdown.total,
				tolerance,
			};
	}
	const breakdown = breakdownOf({
		...fields,
		taxCalculatedAfterDiscount: taxAfterDiscount ?? true,
	});
	const off = lines.findIndex((line, index) => !isNear(breakdown.lines[index].tax, line.charged));
	const [stated, shown] =
		off < 0 ? [charged, breakdown.tax] : [lines[off].charged, breakdown.lines[off].tax];
	return new Refusal(
		`the tax charged${off < 0 ? '' : ` on ${quote(lines[off].name)}`} is ${formatMoney(stated ?? ZERO, currencyCode)}, but the lines and their rates give ${shown}. PayPal works out tax from a rate, so it cannot show this truly.`,
	);
}

/** What was paid before the invoice, as a line that changes no tax. */
export function paidLine(amount: Big, currencyCode: string, kind: Settlement = 'paid'): LineItem {
	return {
		name: SETTLEMENTS[kind],
		quantity: '1',
		unitPrice: formatMoney(amount.neg(), currencyCode),
	};
}
