// A part of a sale, rate by rate: a credit, a deposit, and the deposit's deduction.
import { minorUnitOf, type Decimal, formatMoney, roundMoney } from '../../reading/decimals';
import { compact } from '../../reading/json';
import { Refusal, type Warned } from '../../reading/reader';
import type { Big } from '../../vendor';
import type { InvoiceFields, LineItem } from '../model';
import { percentOf, sameAmount, allocate } from '../money';
import { DEDUCTION_LINE, DEPOSIT_LINE } from '../stored/lineMarks';
import { dealKeyOf } from '../stored/orderKey';
import { taxOn, totalOf, totalsOf } from '../totals';
import { grossOf, ratesOf, type RateSum, saleOf } from './fromInvoice';
import { withRounding } from './rounding';

type Wording = Pick<LineItem, 'name' | 'description' | 'date'>;

const MAX_DESCRIPTION_LENGTH = 200;

function lineAt(
	{ tax }: Pick<RateSum, 'tax'>,
	price: Big,
	{ currencyCode, items }: InvoiceFields,
	wording: Wording,
): LineItem {
	const { taxNote } = items.find(({ taxRate }) => taxRate && tax?.rate.eq(taxRate)) ?? {};
	return {
		...wording,
		quantity: '1',
		unitPrice: formatMoney(price, currencyCode),
		...(tax && { taxName: tax.name, taxRate: tax.rate.toFixed() }),
		...(taxNote && { taxNote }),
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

/** The lines that change the total by exactly this much, with these taxed shares of it. */
export function linesFor(
	fields: InvoiceFields,
	change: Big,
	shares: Array<Pick<RateSum, 'tax' | 'amount'>>,
	wording: Wording,
): LineItem[] {
	const { currencyCode, taxInclusive } = fields;
	const taxed = shares.flatMap(({ tax, amount }) =>
		!tax || amount.eq(0)
			? []
			: lineAt(
					{ tax },
					taxInclusive ? amount : amount.minus(taxOn(amount, tax.rate, true, currencyCode)),
					fields,
					wording,
				),
	);
	// Beside the untaxed share this holds the minor unit that no taxed price can give.
	const rest = change.minus(totalOf({ currencyCode, taxInclusive, items: taxed }));
	return rest.eq(0) ? taxed : [...taxed, lineAt({}, rest, fields, wording)];
}

/** The lines that lower the total by exactly this much, and each tax in proportion. */
export function creditLines(fields: InvoiceFields, amount: Big, wording: Wording): LineItem[] {
	const rates = ratesOf(saleOf(fields).lines);
	const whole = grossOf(rates);
	const shares = allocate(
		amount.gt(whole) ? whole : amount,
		rates.map((rate) => grossOf([rate])),
		fields.currencyCode,
	);
	return linesFor(
		fields,
		amount.neg(),
		rates.map(({ tax }, index) => ({ tax, amount: shares[index].neg() })),
		wording,
	);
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
