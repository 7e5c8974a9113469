import { cautions, requireField } from '../../invoice/input/rules';
import { onlyOn } from '../../invoice/input/shape';
import { type NumberSeries, readNumberSeries } from '../../invoice/numberSeries';
import { numberFromKey } from '../../invoice/stored/derivedNumber';
import type { Bill } from '../../jobs/billing/bill';
import { quote } from '../../reading/reader';
import { invoiceOf, type MappedBill, readMapped, tagged } from './mapped';
import type { ItemInput } from './parameters';

function checkNumbering(
	input: ItemInput,
	{ deduplicationKey: key, number }: MappedBill,
	series?: NumberSeries,
): void {
	const { problems, run, settings } = input;
	if (key && number && !run.isRevised) {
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

/** The bill that these items describe, with what the user should know about how it was read. */
export function readBill(input: ItemInput, items: number[]): { bill: Bill; warnings: string[] } {
	const { run, settings } = input;
	const order = readMapped(input, items);
	const series = input.optional('numberSeries', readNumberSeries);
	checkNumbering(input, order, series);
	const { deduplicationKey: key, expectedTotal } = order;
	if (key && !series) order.number ??= numberFromKey(key);
	const plain = invoiceOf(input, order);
	const fields = key && run.isRevised ? tagged(input, plain, 'key', key) : plain;

	const warnings = [...new Set(settings.notes), ...cautions(fields, settings)];
	if (
		!fields.number &&
		!series &&
		(run.isExpression('deduplicationKey') || run.isExpression('number'))
	) {
		warnings.push(
			'The Deduplication Key and Invoice Number are empty for this item, so running it again would bill twice.',
		);
	}
	return { bill: { fields, key, series, expectedTotal, mayBeRedated: run.isRevised }, warnings };
}
