// A part of a sale, rate by rate: an adjustment's lines, a deposit, and the deposit's deduction.
import { formatMoney, minorUnitOf, roundMoney, type Decimal } from '../../reading/decimals';
import { compact } from '../../reading/json';
import { Refusal, type Warned } from '../../reading/reader';
import type { Big } from '../../vendor';
import type { InvoiceFields, LineItem } from '../model';
import { allocate, percentOf, sameAmount, sum } from '../money';
import { added, allocateAcrossTaxRates, byRate, negated, taxKeyOf, type Share } from '../shares';
import { DEDUCTION_LINE, DEPOSIT_LINE } from '../stored/lineMarks';
import { dealKeyOf } from '../stored/orderKey';
import { taxOn, totalOf, totalsOf } from '../totals';
import { grossOf, ratesOf, saleOf, type RateSum } from './fromInvoice';
import { SETTLEMENTS } from './model';
import { withRounding } from './rounding';

type Wording = Pick<LineItem, 'name' | 'description' | 'date'>;

const MAX_DESCRIPTION_LENGTH = 200;

function lineAt(
	{ tax }: Pick<RateSum, 'tax'>,
	price: Big,
	{ currencyCode }: InvoiceFields,
	wording: Wording,
): LineItem {
	return {
		...wording,
		quantity: '1',
		unitPrice: formatMoney(price, currencyCode),
		...(tax && { taxName: tax.name, taxRate: tax.rate.toFixed() }),
		...(tax?.note && { taxNote: tax.note }),
	};
}

/** PayPal would take a discount on the whole invoice off any line that is added. This moves it to the lines, and keeps the total and every tax. */
export function withDiscountOnLines(fields: InvoiceFields): Warned<InvoiceFields> | Refusal {
	const { discountAmount, discountPercent, ...rest } = fields;
	const { currencyCode, taxCalculatedAfterDiscount, taxInclusive = false } = fields;
	if (sameAmount(discountAmount, '0') && sameAmount(discountPercent, '0'))
		return { value: fields, warnings: [] };
	const { lines, invoiceDiscount, total } = totalsOf(fields);
	if (lines.some(({ net }) => net.lt(0)))
		return new Refusal(
			'it has both a discount on the whole invoice and a negative line. Put the discount on the lines',
		);
	const minorUnit = minorUnitOf(currencyCode);
	const shares = allocate(
		invoiceDiscount,
		lines.map(({ net }) => net),
		currencyCode,
	);
	const items = fields.items.map(({ discountPercent: replaced, ...item }, index) => {
		const { net, tax, discount } = lines[index];
		const keepsTax = (share: Big): boolean =>
			share.gte(0) &&
			(!taxCalculatedAfterDiscount ||
				taxOn(net.minus(share), item.taxRate ?? '0', taxInclusive, currencyCode).eq(tax));
		const share =
			[0, 1, -1, 2, -2]
				.map((minorUnits) => shares[index].plus(minorUnit.times(minorUnits)))
				.find(keepsTax) ?? shares[index];
		return {
			...item,
			discountAmount: discount.plus(share).eq(0)
				? undefined
				: formatMoney(discount.plus(share), currencyCode),
		};
	});
	const moved = { ...rest, items: items.map((item) => compact(item) as LineItem) };
	const { value, warnings } = withRounding(moved, total.minus(totalOf(moved)));
	return {
		value,
		warnings: [
			'The discount on the whole invoice was moved to its lines, with the same total and tax.',
			...warnings,
		],
	};
}

/**
 * The lines that change the total by exactly these shares. PayPal works out a line's tax itself, so
 * an untaxed line holds the minor unit that no price can give: 10.00 at 19% is 8.40 and 1.60, but
 * 10.02 is 8.42 and 1.60, and 10.05 is 8.45 and 1.61 less 0.01.
 */
export function linesFor(
	fields: InvoiceFields,
	shares: Share[],
	wording: Wording,
	standing: Share[] = [],
): LineItem[] {
	const { currencyCode, taxInclusive = false } = fields;
	const taxed = byRate(shares).flatMap((share) => {
		const [{ tax }, gross] = [share, grossOf([share])];
		if (!tax || gross.eq(0)) return [];
		let price = taxInclusive ? gross : gross.minus(taxOn(gross, tax.rate, true, currencyCode));

		// Eight lines of 12.55 bear 19.04 of tax, and one line for them all would take back 19.08.
		const billed = sum(
			standing.filter((each) => taxKeyOf(each) === taxKeyOf(share)).map(({ charged }) => charged),
		);
		if (
			gross.lt(0) &&
			billed.gte(0) &&
			taxOn(price.abs(), tax.rate, taxInclusive, currencyCode).gt(billed)
		)
			price = roundMoney(
				billed.times(taxInclusive ? tax.rate.plus(100) : 100).div(tax.rate),
				currencyCode,
			).neg();
		return lineAt({ tax }, price, fields, wording);
	});
	const rest = grossOf(shares).minus(totalOf({ currencyCode, taxInclusive, items: taxed }));
	return rest.eq(0) ? taxed : [...taxed, lineAt({}, rest, fields, wording)];
}

/** The same total, with a shop's refund taken off each rate in proportion, and no longer as one untaxed line. */
export function withTaxedRefund(fields: InvoiceFields): InvoiceFields {
	const { lines, total, owed } = saleOf(fields);
	const sold = added(lines.map((line) => ({ ...line, debt: 'sale' })));
	const refund = negated(allocateAcrossTaxRates(total.minus(owed), sold, fields.currencyCode));
	return {
		...fields,
		items: [
			...fields.items.slice(0, -1),
			...linesFor(fields, refund, { name: SETTLEMENTS.refunded }, sold),
		],
	};
}

export function buildDeposit(fields: InvoiceFields, percent: Decimal): InvoiceFields {
	const {
		discountAmount,
		discountPercent,
		shippingAmount,
		shippingTaxName,
		shippingTaxRate,
		customAmountLabel,
		customAmountValue,
		minimumAmountDue,
		...rest
	} = fields;
	const names = [...`For: ${fields.items.map(({ name }) => name).join(', ')}`];
	const description =
		names.length > MAX_DESCRIPTION_LENGTH
			? `${names.slice(0, MAX_DESCRIPTION_LENGTH - 3).join('')}...`
			: names.join('');
	const items = ratesOf(saleOf(fields).lines).flatMap((rate) => {
		const price = roundMoney(percentOf(rate.amount, percent), fields.currencyCode);
		return price.eq(0)
			? []
			: lineAt(rate, price, fields, { name: `${DEPOSIT_LINE}${percent}%`, description });
	});
	return { ...rest, items };
}

/** The sale less each line of its deposit, so that the two invoices carry its tax once. */
export function deductDeposit(
	sale: InvoiceFields,
	deposit: InvoiceFields,
): Warned<InvoiceFields> | Refusal {
	if (
		deposit.currencyCode !== sale.currencyCode ||
		Boolean(deposit.taxInclusive) !== Boolean(sale.taxInclusive)
	)
		return new Refusal(
			'its deposit has another currency, or only one of the two has prices that include tax. Bill both in the same way',
		);
	const { settledBy, total, owed } = saleOf(sale);
	// The order's own system may have been told of the deposit, which must not be taken off twice.
	if (settledBy && !total.minus(owed).eq(totalOf(deposit)))
		return new Refusal(
			'an amount other than its deposit is given as paid. Leave out Amount Paid, and use Mark as Paid afterwards',
		);
	const whole = withDiscountOnLines(settledBy ? { ...sale, items: sale.items.slice(0, -1) } : sale);
	if (whole instanceof Refusal) return whole;
	const name = DEDUCTION_LINE + deposit.number;
	const deductions = saleOf(deposit).lines.map((line) =>
		lineAt(line, line.amount.neg(), sale, { name }),
	);
	const value = { ...whole.value, items: [...whole.value.items, ...deductions] };
	return totalsOf(value).total.gt(0)
		? { ...whole, value }
		: new Refusal(
				'its deposit already covers the whole sale. To give some of that back, use Adjust or Refund on the deposit',
			);
}

export function partOf(key: string | null, fields?: InvoiceFields): 'deposit' | 'final' | null {
	if (key && dealKeyOf(key) !== key) return 'deposit';
	return fields?.items.some(({ name }) => name.startsWith(DEDUCTION_LINE)) ? 'final' : null;
}
