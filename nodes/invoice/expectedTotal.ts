import { coinOf, type Decimal, formatMoney, minorUnitsIn } from '../reading/decimals';
import type { Fields } from '../reading/json';
import { Refusal, type Settings } from '../reading/reader';
import { Big } from '../vendor';
import { causeOfGap } from './charges/causes';
import { labelOf } from './input/problems';
import type { InvoiceFields } from './model';
import { sameAmount, sum } from './money';
import { breakdownOf, totalOf } from './totals';

export interface Expectation {
	total: Decimal;
	allowance: Decimal;
	amountUnit?: Settings['amountUnit'];
	/** The input item, in which a field may explain a difference. */
	item?: Fields;
}

const MAX_LABEL_LENGTH = 50;

function withRates(fields: InvoiceFields, change: (rate: Big) => Big): InvoiceFields {
	const rate = (value?: Decimal): Decimal | undefined => value && change(new Big(value)).toFixed();
	return {
		...fields,
		discountPercent: rate(fields.discountPercent),
		shippingTaxRate: rate(fields.shippingTaxRate),
		items: fields.items.map((item) => ({
			...item,
			taxRate: rate(item.taxRate),
			discountPercent: rate(item.discountPercent),
		})),
	};
}

function withDiscountPerUnit(fields: InvoiceFields): InvoiceFields {
	const items = fields.items.map((item) => ({
		...item,
		discountAmount:
			item.discountAmount && new Big(item.discountAmount).times(item.quantity).toFixed(),
	}));
	return { ...fields, items };
}

/** The usual misreadings: the total that each would have given, and what to change. */
function alternatives(
	fields: InvoiceFields,
	{ amountUnit }: Expectation,
): Array<[Big | Decimal, string]> {
	const total = new Big(totalOf(fields));
	const perUnit = minorUnitsIn(fields.currencyCode);
	const turned = (name: 'taxInclusive' | 'taxCalculatedAfterDiscount'): [Decimal, string] => [
		totalOf({ ...fields, [name]: !fields[name] }),
		`They agree with ${labelOf(name)} turned ${fields[name] ? 'off' : 'on'} in Additional Fields.`,
	];
	const unit =
		amountUnit === 'minor'
			? 'Amount Unit is Minor, which covers both, so'
			: 'Set Amount Unit to Minor in Options, and';
	return [
		[
			total.div(perUnit),
			`They agree if the prices are in cents and Expected Total is not. ${unit} give Expected Total in cents too.`,
		],
		[
			total.times(perUnit),
			'They agree if Expected Total is in cents and the prices are not. Give both in the same unit, and set Amount Unit in Options to it.',
		],
		[
			totalOf(withRates(fields, (rate) => (rate.lte(1) ? rate.times(100) : rate))),
			'They agree with Rate Format set to Fraction in Options.',
		],
		[
			totalOf(withRates(fields, (rate) => rate.div(100))),
			'They agree with Rate Format set to Percent in Options.',
		],
		turned('taxInclusive'),
		turned('taxCalculatedAfterDiscount'),
		[
			totalOf(withDiscountPerUnit(fields)),
			"They agree if each Discount Amount is per unit. Multiply it by the line's quantity.",
		],
	];
}

function advice(fields: InvoiceFields, expected: Expectation, gap: Big): string {
	// Systems round at different steps, which can cost the smallest coin on each line and unit.
	const coin = coinOf(fields.currencyCode);
	const units = sum(fields.items.map(({ quantity }) => new Big(quantity).abs()));
	const distance = ([total]: [Big | Decimal, string]): Big =>
		new Big(total).minus(expected.total).abs();
	const [best] = alternatives(fields, expected).sort((a, b) => distance(a).cmp(distance(b)));
	const slack = coin.times(fields.items.length).plus(expected.allowance);
	const unit = expected.amountUnit === 'minor' ? minorUnitsIn(fields.currencyCode) : 1;
	const cause =
		expected.item && gap.gt(slack) ? causeOfGap(expected.item, gap, slack, unit) : undefined;
	if (distance(best).lt(gap) && distance(best).lte(slack)) return best[1];
	if (cause) return cause;
	return gap.lte(coin.times(units.plus(fields.items.length)))
		? `If that is only rounding, set Rounding Allowance in Options to ${formatMoney(gap, fields.currencyCode)} or more.`
		: 'Check that every line, discount, tax and shipping charge of the order is mapped.';
}

export function figuresOf(fields: InvoiceFields): string {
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

/** The invoice at exactly the expected total, a small difference shown as rounding; or why not. */
export function atExpectedTotal(
	fields: InvoiceFields,
	expected: Expectation,
	notes: string[],
): InvoiceFields | Refusal {
	const { currencyCode } = fields;
	const total = totalOf(fields);
	const gap = new Big(expected.total).minus(total);

	if (gap.abs().gt(expected.allowance)) {
		return new Refusal(
			`is ${expected.total}, but the invoice comes to ${total} ${currencyCode} (${figuresOf(fields)}), so nothing was sent. ${advice(fields, expected, gap.abs())}`,
		);
	}
	return withRounding(fields, gap, notes);
}

/** The invoice with this much added, in sight as a rounding amount. */
export function withRounding(fields: InvoiceFields, gap: Big, notes: string[]): InvoiceFields {
	if (gap.eq(0)) return fields;
	const { currencyCode, customAmountLabel: label, customAmountValue } = fields;
	const rounding = formatMoney(gap, currencyCode);
	notes.push(`A rounding amount of ${rounding} was added, so that the total is exact.`);
	// An invoice has room for one custom amount.
	const addition = ` (with rounding ${rounding})`;
	return {
		...fields,
		customAmountLabel: label
			? [...label].slice(0, MAX_LABEL_LENGTH - addition.length).join('') + addition
			: 'Rounding',
		customAmountValue: formatMoney(gap.plus(customAmountValue ?? 0), currencyCode),
	};
}
