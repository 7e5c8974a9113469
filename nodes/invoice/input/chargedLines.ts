// Mapped lines that say what each was charged or taxed. They are shown as an order's are.
import { readExactAmount, readQuantity } from '../../reading/amounts';
import { minorUnitOf, type Decimal, roundMoney } from '../../reading/decimals';
import { Refusal } from '../../reading/reader';
import { Big } from '../../vendor';
import type { InvoiceFields, LineItem } from '../model';
import { percentOf, sum, ZERO } from '../money';
import type { Charge } from '../sale/model';
import { showCharges, type Shown } from '../sale/show';
import { INVOICE, LINE_ITEM, MAX_LINE_ITEMS } from './invoiceShape';
import { InputError, type Problems } from './problems';
import type { Field, Shape } from './shape';

const readExact: Field = {
	read(value, settings) {
		const amount = readExactAmount(value, settings);
		return amount instanceof Refusal ? amount : amount.toFixed();
	},
};

export const CHARGED_INVOICE: Shape = {
	...INVOICE,
	items: {
		max: MAX_LINE_ITEMS,
		rows: {
			...LINE_ITEM,
			quantity: { read: readQuantity },
			unitPrice: readExact,
			lineTotal: readExact,
			taxAmount: readExact,
		},
	},
};

type ChargedLine = Partial<LineItem> & { name: string; lineTotal?: Decimal; taxAmount?: Decimal };

function chargeOf(
	line: ChargedLine,
	index: number,
	includesTax: boolean,
	currencyCode: string,
	problems: Problems,
): Charge {
	const big = (value?: Decimal): Big | undefined =>
		value === undefined ? undefined : new Big(value);
	const [quantity = new Big(1), unitPrice, total, tax] = [
		line.quantity,
		line.unitPrice,
		line.lineTotal,
		line.taxAmount,
	].map(big);
	const listed = unitPrice?.times(quantity);
	const discounted = listed?.minus(
		line.discountPercent ? percentOf(listed, line.discountPercent) : (line.discountAmount ?? 0),
	);
	// A price that was rounded can be off by a minor unit for each unit.
	const slack = minorUnitOf(currencyCode).times(quantity.abs().plus(1));
	const hasTaxAdded =
		!includesTax &&
		discounted &&
		tax?.gt(slack) &&
		total?.minus(tax).minus(discounted).abs().lte(slack);
	const amount = (hasTaxAdded && tax ? total?.minus(tax) : total) ?? discounted;
	if (!amount)
		problems.add(
			`items[${index}].unitPrice`,
			'is missing, and so is the Line Total. Map one of them.',
		);
	else if (listed?.gt(0) && amount.gt(listed.plus(slack)))
		problems.add(
			`items[${index}].lineTotal`,
			`${line.lineTotal} is more than ${quantity.toFixed()} × ${line.unitPrice}. Map the line's total without its tax, or leave the Unit Price out.`,
		);
	const { name, description, date, taxName, taxRate } = line;
	return {
		name,
		description,
		date,
		quantity,
		unitPrice,
		amount: amount ?? ZERO,
		includesTax,
		taxes: [{ name: taxName, rate: big(taxRate), amount: tax }],
	};
}

/** The fields with such lines turned into line items, and the rounding that this may take. Throws the problems noted. */
export function withChargedLines(
	given: Partial<InvoiceFields>,
	problems: Problems,
	taxAfterDiscount?: boolean,
): Shown {
	const {
		currencyCode = '',
		taxInclusive = false,
		discountAmount,
		discountPercent,
		...rest
	} = given;
	const lines = (given.items ?? []).map((line, index) =>
		chargeOf(line, index, taxInclusive, currencyCode, problems),
	);
	problems.throwIfAny();
	const discount = discountPercent
		? roundMoney(percentOf(sum(lines.map(({ amount }) => amount)), discountPercent), currencyCode)
		: new Big(discountAmount ?? 0);
	const shown = problems.take(
		'items',
		showCharges({ lines, discount }, currencyCode, taxAfterDiscount),
	);
	if (!shown) throw new InputError(problems.list);
	const isTaxed = shown.fields.items.some(({ taxRate }) => taxRate);
	return { ...shown, fields: { ...rest, ...shown.fields, ...(!isTaxed && { taxInclusive }) } };
}
