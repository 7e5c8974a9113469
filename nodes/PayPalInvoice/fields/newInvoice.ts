import type { INodeProperties } from 'n8n-workflow';
import { cautions, requireField } from '../../invoice/input/rules';
import { onlyOn } from '../../invoice/input/shape';
import { numberFromKey } from '../../invoice/numbers';
import { type NumberSeries, readNumberSeries } from '../../invoice/numberSeries';
import type { Bill } from '../../paypal/once/bill';
import { quote } from '../../reading/reader';
import type { ItemInput } from '../run/input';
import { revised, shownWhen, text } from './build';
import { additionalFields, numberField, optionalFields } from './invoice';
import { invoiceOf, type Order, orderFields, readOrder, tagged } from './order';

export const newInvoiceFields: INodeProperties[] = [
	...orderFields,
	// Shown on Classic too: hidden, it would be dropped without a word and the numbers would change.
	revised(
		text('numberSeries', {
			placeholder: 'e.g. 2031-0001',
			description:
				'For consecutive numbers: the first one, whose last digits count up. Needs a Deduplication Key and the REST API.',
		}),
	),
	shownWhen(
		{ inputMode: ['fields'] },
		{
			...numberField,
			description:
				'Your own number. Without one it is made from the Deduplication Key, and without that PayPal takes its next.',
		},
	),
	...additionalFields(optionalFields),
];

function checkNumbering(
	input: ItemInput,
	{ deduplicationKey: key, number }: Order,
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
	const order = readOrder(input, items);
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
