import { cautions, requireField } from '../../invoice/input/rules';
import { onlyOn } from '../../invoice/input/shape';
import { sameAmount } from '../../invoice/money';
import { readNumberSeries, type NumberSeries } from '../../invoice/numberSeries';
import { settlementIn } from '../../invoice/sale/fromInvoice';
import { withTaxedRefund } from '../../invoice/sale/parts';
import { numberFromKey, numberFromKeyStart } from '../../invoice/stored/derivedNumber';
import { depositKey } from '../../invoice/stored/orderKey';
import { priced } from '../../invoice/totals';
import type { Bill } from '../../jobs/billing/bill';
import { depositNumber } from '../../jobs/billing/deposits';
import { quote } from '../../reading/reader';
import { oneOf } from '../../reading/texts';
import { checkedInvoice } from './figures';
import { readMapped, tagged, type MappedBill } from './mapped';
import { readOrder, type OrderOrigin } from './order';
import type { ItemInput } from './parameters';
import { readPartToBill } from './part';

function checkNumbering(
	input: ItemInput,
	{ deduplicationKey: key, number }: MappedBill,
	series?: NumberSeries,
): void {
	const { problems, run, settings } = input;
	if (key && number && !run.behaviours.tagsKey) {
		problems.add(
			'deduplicationKey',
			`cannot be used with the Invoice Number ${quote(number)}, as the number is made from the key. Keep one of them.`,
		);
	}
	if (!series) return;
	if (settings.api !== 'rest') problems.add('numberSeries', onlyOn('rest'));
	if (number)
		problems.add(
			'numberSeries',
			`cannot be used with the Invoice Number ${quote(number)}. Keep one of them.`,
		);
	requireField(
		key,
		'deduplicationKey',
		problems,
		'is needed with a Number Series. Map the deal or order ID to it.',
	);
}

const readWhenChanged = oneOf(['fail', 'revise', 'adjust']);

export const whenChangedIn = (input: ItemInput): Bill['whenChanged'] =>
	input.option('whenChanged', readWhenChanged) ?? 'fail';

export interface ReadBill {
	/** Unset for an order that is not to be billed. */
	bill?: Bill;
	origin?: OrderOrigin;
	/** What the user should know about how it was read. */
	warnings: string[];
}

/** The bill that these items describe. With `isForced`, an order gives one although it is not to be billed. */
export function readBill(input: ItemInput, items: number[], isForced = false): ReadBill {
	if (input.value('inputMode') !== 'order') return finishBill(input, readMapped(input, items));
	const { mapped, origin } = readOrder(input, isForced);
	return mapped ? finishBill(input, mapped, origin) : { origin, warnings: [] };
}

/** The one way from a sale to its bill: number it, check it and fit its total, take its deposit, and tag it. */
function finishBill(input: ItemInput, mapped: MappedBill, origin?: OrderOrigin): ReadBill {
	const { run, settings } = input;
	const { behaviours } = run;
	const series = input.optional('numberSeries', readNumberSeries);
	checkNumbering(input, mapped, series);
	const { part, of: partOfSale } = readPartToBill(input, mapped.deduplicationKey);
	if (part === 'deposit') mapped.deduplicationKey &&= depositKey(mapped.deduplicationKey);
	const { deduplicationKey: key } = mapped;
	const orderNumber = series || mapped.number ? undefined : origin?.number;
	const preferredNumber =
		part !== 'deposit'
			? orderNumber
			: behaviours.tiesDeposits
				? depositNumber(orderNumber)
				: undefined;
	if (key && !series)
		mapped.number ??= (behaviours.numbersByKeyStart ? numberFromKeyStart : numberFromKey)(key);

	const { expectedTotal, ...sale } = checkedInvoice(input, mapped);
	// A shop's refund stands as one untaxed line in older versions, and lowers each tax in newer ones.
	const forms =
		origin && settlementIn(sale.fields).settledBy === 'refunded' && !part
			? [sale, priced(withTaxedRefund(sale.fields))]
			: [partOfSale(sale)];
	if (behaviours.taxesShopRefunds) forms.reverse();
	const [{ total, tax }] = forms;
	const [fields, otherForm] = forms.map((form) =>
		key && behaviours.tagsKey ? tagged(input, form.fields, 'key', key) : form.fields,
	);
	const warnings = [...input.problems.warnings, ...cautions(fields, settings)];
	if (
		!fields.number &&
		!series &&
		(run.isExpression('deduplicationKey') || run.isExpression('number'))
	) {
		warnings.push(
			'The Deduplication Key and Invoice Number are empty for this item, so running it again would bill twice.',
		);
	}
	if (behaviours.warnsOfOddInput && sameAmount(total, '0'))
		warnings.push('The invoice is for nothing. Check its prices and quantities.');
	const { invoiceDate, dueDate, paymentTerms } = mapped;
	return {
		bill: {
			fields,
			total,
			tax,
			key,
			series,
			preferredNumber,
			// What an order says is paid or owed is of the whole sale.
			order: part ? undefined : origin?.followed,
			part,
			expectedTotal: part && expectedTotal ? total : expectedTotal,
			otherForm,
			askedDates: { invoiceDate, dueDate, paymentTerms },
			whenChanged: whenChangedIn(input),
			timezone: settings.timezone,
			rules: behaviours,
		},
		origin,
		warnings,
	};
}
