// From what was mapped to a sound invoice that agrees with the figures of the user's own system.
import { atExpectedTotal } from '../../invoice/expectedTotal';
import { withChargedLines } from '../../invoice/input/chargedLines';
import { completeInvoice } from '../../invoice/input/invoice';
import { hasCharges } from '../../invoice/input/lineMapping';
import type { Problems } from '../../invoice/input/problems';
import type { InvoiceFields, LineItem } from '../../invoice/model';
import { sameAmount, sum } from '../../invoice/money';
import { paidLine } from '../../invoice/sale/show';
import type { Priced } from '../../invoice/totals';
import { readUnsignedAmount } from '../../reading/amounts';
import { formatMoney, minorUnitOf, type Decimal } from '../../reading/decimals';
import { compact } from '../../reading/json';
import type { Reader } from '../../reading/reader';
import { readBoolean, readText } from '../../reading/texts';
import { Big } from '../../vendor';
import { linePaths } from './lineItems';
import type { MappedBill } from './mapped';
import type { ItemInput } from './parameters';

export interface Checked extends Priced {
	/** What PayPal's own total must be before the invoice is sent. */
	expectedTotal?: Decimal;
}

function checkTax({ fields, tax }: Priced, expected: Decimal, problems: Problems): void {
	const { currencyCode, items, shippingTaxRate } = fields;
	const gap = new Big(expected).minus(tax).abs();
	const slack = minorUnitOf(currencyCode).times(items.length + (shippingTaxRate ? 1 : 0));
	if (gap.lte(slack)) return;

	problems.add(
		'expectedTax',
		`is ${expected}, but the invoice shows ${tax} ${currencyCode} of tax, so nothing was sent. Map the Tax Rate or the Tax Amount of each line, and check Tax Inclusive in Additional Fields.`,
		'notSent',
	);
}

/** Older versions take an Expected Total for the total before the Amount Paid, or after it, whichever is nearer. */
function owedOf(
	expectedTotal: Decimal,
	paid: Decimal | undefined,
	{ fields, total }: Priced,
): Decimal {
	const rest = new Big(expectedTotal).minus(paid ?? 0);
	const distance = (amount: Big): Big => amount.minus(total).abs();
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

/** Checks the bill, and fits it to its Expected Total. Throws all the problems noted. */
export function checkedInvoice(
	input: ItemInput,
	{ deduplicationKey, expectedTotal, expectedTax, amountPaid, roundingGap, ...mapped }: MappedBill,
): Checked {
	const { run, settings, problems } = input;
	const inMajorUnits: Reader<Decimal> = (value) =>
		readUnsignedAmount(value, { ...settings, amountUnit: 'major', currencyCode: undefined });
	const charged = hasCharges(linePaths(input))
		? withChargedLines(
				mapped,
				problems,
				run.behaviours.keepsTaxSwitch ? mapped.taxCalculatedAfterDiscount : undefined,
			)
		: undefined;
	const tolerance = new Big(input.option('roundingAllowance', inMajorUnits) ?? 0).plus(
		charged?.tolerance ?? roundingGap ?? 0,
	);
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
	const invoice = completeInvoice(
		withOptions({ ...given, items: given.items && [...given.items, ...paid] }, input),
		settings,
		problems,
	);
	if (isPartPaid && sameAmount(invoice.total, '0'))
		problems.add(
			'amountPaid',
			'is the whole total, so there is nothing left to bill. Filter out the orders that are paid.',
		);
	if (expectedTax) checkTax(invoice, expectedTax, problems);

	const total =
		expectedTotal &&
		(run.behaviours.expectsOneTotal ? expectedTotal : owedOf(expectedTotal, amountPaid, invoice));
	if (total && isPartPaid && sameAmount(sum([invoice.total, amountPaid]).toFixed(), total))
		problems.add(
			'expectedTotal',
			`is ${total}, but with the Amount Paid taken off the invoice asks for ${invoice.total}. Map what is left to pay.`,
		);
	const exact =
		total && !problems.has('expectedTotal')
			? problems.take('expectedTotal', atExpectedTotal(invoice, total, tolerance), 'notSent')
			: undefined;
	problems.throwIfAny();
	problems.warn(...(exact?.warnings ?? []));
	return exact && total
		? {
				fields: exact.value,
				total: formatMoney(new Big(total), exact.value.currencyCode),
				tax: invoice.tax,
				expectedTotal: total,
			}
		: invoice;
}
