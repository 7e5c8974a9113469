// Whether a bill is for the whole sale, for a deposit, or for the rest.
import { requireField } from '../../invoice/input/rules';
import { sameAmount } from '../../invoice/money';
import { saleOf } from '../../invoice/sale/fromInvoice';
import { buildDeposit } from '../../invoice/sale/parts';
import { priced, type Priced } from '../../invoice/totals';
import type { Bill } from '../../jobs/billing/bill';
import { readRate } from '../../reading/amounts';
import type { Decimal } from '../../reading/decimals';
import { Refusal, type Reader } from '../../reading/reader';
import { readBoolean } from '../../reading/texts';
import { Big } from '../../vendor';
import type { ItemInput } from './parameters';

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
	of: (sale: Priced) => Priced;
}

export function readPartToBill(input: ItemInput, key: string | undefined): Part {
	const { problems, options } = input;
	const [isDeposit, isFinal] = [
		'depositPercent' in options,
		input.option('deductDeposit', readBoolean),
	];
	if (!isDeposit && !isFinal) return { part: undefined, of: (sale) => sale };
	const chosen = isFinal ? 'final' : 'deposit';
	if (isDeposit && isFinal)
		problems.add(
			'deductDeposit',
			'cannot go with a Deposit Percent. Bill the deposit and the rest with two nodes.',
		);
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
	const percent = input.required('depositPercent', readPercentage, options.depositPercent ?? null);
	if (input.run.behaviours.refusesFractionalDeposit && percent && new Big(percent).lt(1))
		problems.add(
			'depositPercent',
			`is ${percent}, which would bill less than one hundredth of the sale. If you mean ${new Big(percent).times(100).toFixed()}%, enter ${new Big(percent).times(100).toFixed()}.`,
		);
	return {
		part: chosen,
		of(sale) {
			const deposit = priced(buildDeposit(sale.fields, percent));
			const { total, owed } = saleOf(sale.fields);
			if (!total.eq(owed))
				problems.add(
					'depositPercent',
					'is set, but some of this sale is already paid. Bill the whole sale, which takes that amount off.',
				);
			else if (deposit.fields.items.length === 0 || total.lte(deposit.total))
				problems.add(
					'depositPercent',
					'leaves nothing for one of the two invoices. Enter another percentage, or bill the whole sale.',
				);
			return deposit;
		},
	};
}
