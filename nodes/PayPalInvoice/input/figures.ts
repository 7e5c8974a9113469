// From what was mapped to a sound invoice that agrees with the figures of the user's own system.
import { causeOfGap } from '../../invoice/charges/causes';
import { paidLine } from '../../invoice/charges/show';
import { atExpectedTotal } from '../../invoice/expectedTotal';
import { withChargedLines } from '../../invoice/input/chargedLines';
import { completeInvoice } from '../../invoice/input/invoice';
import { hasCharges } from '../../invoice/input/lineMapping';
import type { InvoiceFields, LineItem } from '../../invoice/model';
import { sameAmount, ZERO } from '../../invoice/money';
import { breakdownOf, totalOf } from '../../invoice/totals';
import { readUnsignedAmount } from '../../reading/amounts';
import { coinOf, type Decimal, formatMoney, minorUnitsIn } from '../../reading/decimals';
import { compact } from '../../reading/json';
import type { Reader } from '../../reading/reader';
import { readBoolean, readText } from '../../reading/texts';
import { Big } from '../../vendor';
import { linePaths } from './lineItems';
import type { MappedBill } from './mapped';
import type { ItemInput } from './parameters';

export interface Checked {
	fields: InvoiceFields;
	/** What PayPal's own total must be before the invoice is sent. */
	expectedTotal?: Decimal;
}

function checkTax(
	fields: InvoiceFields,
	expected: Decimal,
	{ run, index, settings, problems }: ItemInput,
): void {
	const { currencyCode, items, shippingTaxRate } = fields;
	const { tax } = breakdownOf(fields);
	const gap = new Big(expected).minus(tax).abs();
	const slack = coinOf(currencyCode).times(items.length + (shippingTaxRate ? 1 : 0));
	if (gap.lte(slack)) return;
	const unit = settings.amountUnit === 'minor' ? minorUnitsIn(currencyCode) : 1;
	const advice =
		(sameAmount(tax, '0') ? undefined : causeOfGap(run.rows[index], gap, ZERO, unit)) ??
		'Map the Tax Rate or the Tax Amount of each line, and check Tax Inclusive in Additional Fields.';
	problems.add(
		'expectedTax',
		`is ${expected}, but the invoice shows ${tax} ${currencyCode} of tax, so nothing was sent. ${advice}`,
	);
}

/** With an Amount Paid, an Expected Total may be the order's total or what is left of it. */
function owedOf(expectedTotal: Decimal, paid: Decimal | undefined, fields: InvoiceFields): Decimal {
	const rest = new Big(expectedTotal).minus(paid ?? 0);
	const distance = (total: Big): Big => total.minus(totalOf(fields)).abs();
	return distance(rest).lte(distance(new Big(expectedTotal)))
		? formatMoney(rest, fields.currencyCode)
		: expectedTotal;
}

/** The options that go onto the invoice. Classic has none of them. */
function withOptions(fields: Partial<InvoiceFields>, input: ItemInput): Partial<InvoiceFields> {
	if (input.settings.api !== 'rest') return fields;
	const taxNote = input.option('taxNote', readText);
	const isTaxed = fields.items?.some(({ taxRate }) => taxRate);
	// A note belongs to a line's tax, so where no tax is charged the lines get one of 0%.
	const noted = (item: LineItem): LineItem =>
		isTaxed && !item.taxRate ? item : { taxName: 'Tax', taxRate: '0', ...item, taxNote };
	return {
		...fields,
		...compact({
			payByBank: input.option('payByBank', readBoolean),
			saveItems:
				input.option('saveItems', readBoolean) ??
				(input.run.behaviours.keepsItemsUnsaved ? false : undefined),
		}),
		...(taxNote && { items: fields.items?.map((item) => noted(compact(item) ?? item)) }),
	};
}

/** Throws all the problems noted. */
export function checkedInvoice(
	input: ItemInput,
	{ deduplicationKey, expectedTotal, expectedTax, amountPaid, ...mapped }: MappedBill,
): Checked {
	const { run, settings, problems } = input;
	const inMajorUnits: Reader<Decimal> = (value) =>
		readUnsignedAmount(value, { ...settings, amountUnit: 'major', currencyCode: undefined });
	const charged = hasCharges(linePaths(input)) ? withChargedLines(mapped, problems) : undefined;
	const allowance = new Big(input.option('roundingAllowance', inMajorUnits) ?? 0)
		.plus(charged?.allowance ?? 0)
		.toFixed();
	const given = charged?.fields ?? mapped;

	const isPartPaid = amountPaid && !sameAmount(amountPaid, '0');
	if (isPartPaid && (given.discountPercent ?? given.discountAmount))
		problems.add(
			'amountPaid',
			'cannot go with a discount on the whole invoice, which PayPal would take off it too. Put the discount on the lines.',
		);
	const paid =
		isPartPaid && given.items?.length
			? [paidLine(new Big(amountPaid), given.currencyCode ?? '')]
			: [];
	const fields = completeInvoice(
		withOptions({ ...given, items: given.items && [...given.items, ...paid] }, input),
		settings,
		problems,
	);
	if (isPartPaid && sameAmount(totalOf(fields), '0'))
		problems.add(
			'amountPaid',
			'is the whole total, so there is nothing left to bill. Filter out the orders that are paid.',
		);
	if (expectedTax) checkTax(fields, expectedTax, input);

	const total = expectedTotal && owedOf(expectedTotal, amountPaid, fields);
	const expectation = total && {
		total,
		allowance,
		amountUnit: settings.amountUnit,
		item: run.rows[input.index],
	};
	const exact = expectation
		? problems.take('expectedTotal', atExpectedTotal(fields, expectation, settings.notes ?? []))
		: fields;
	problems.throwIfAny();
	return { fields: exact ?? fields, expectedTotal: total };
}
