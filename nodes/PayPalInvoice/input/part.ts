// Whether a bill is for the whole sale, for a deposit, or for the rest.
import { requireField } from '../../invoice/input/rules';
import type { InvoiceFields } from '../../invoice/model';
import { sameAmount } from '../../invoice/money';
import { saleOf } from '../../invoice/sale/fromInvoice';
import { depositOf } from '../../invoice/sale/parts';
import { totalOf } from '../../invoice/totals';
import type { Bill } from '../../jobs/billing/bill';
import { readRate } from '../../reading/amounts';
import type { Decimal } from '../../reading/decimals';
import { type Reader, Refusal } from '../../reading/reader';
import { oneOf } from '../../reading/texts';
import type { ItemInput } from './parameters';

const readPart = oneOf(['whole', 'deposit', 'final']);

/** A share in percent. Unlike a tax rate it is never a fraction, so 0.5 is half a percent. */
export const readPercentage: Reader<Decimal> = (value, settings) => {
	const percent = readRate(value, { ...settings, rateFormat: 'percent' });
	return percent instanceof Refusal || !sameAmount(percent, '0')
		? percent
		: new Refusal('is 0. Enter a percentage, such as 30.');
};

interface Part {
	part: Bill['part'];
	/** Turns the whole sale into what is billed now, as far as that takes no call. */
	of(sale: InvoiceFields): InvoiceFields;
}

export function readPartToBill(input: ItemInput, key: string | undefined): Part {
	const { problems, options } = input;
	const chosen =
		input.option('partToBill', readPart) ?? ('depositPercentage' in options ? 'deposit' : 'whole');
	if (chosen === 'whole') return { part: undefined, of: (sale) => sale };
	requireField(
		key,
		'deduplicationKey',
		problems,
		'is needed for a deposit and its final invoice. Map the deal or order ID to it.',
	);
	if (chosen === 'final') {
		if (input.value('operation') === 'preview')
			problems.warn(
				'This shows the whole sale, as Preview does not ask PayPal for the deposit. To see the final invoice, use Dry Run.',
			);
		return { part: chosen, of: (sale) => sale };
	}
	const percent = input.required(
		'depositPercentage',
		readPercentage,
		options.depositPercentage ?? null,
	);
	return {
		part: chosen,
		of(sale) {
			const deposit = depositOf(sale, percent);
			const { total, owed } = saleOf(sale);
			if (!total.eq(owed))
				problems.add(
					'partToBill',
					'is Deposit, but some of this sale is already paid. Bill the whole sale, which takes that amount off.',
				);
			else if (deposit.items.length === 0 || total.lte(totalOf(deposit)))
				problems.add(
					'depositPercentage',
					'leaves nothing for one of the two invoices. Enter another percentage, or bill the whole sale.',
				);
			return deposit;
		},
	};
}
