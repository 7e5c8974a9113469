import type { INodeProperties } from 'n8n-workflow';
import { completeInvoice, readFields } from '../../invoice/input/invoice';
import { InputError } from '../../invoice/input/problems';
import { mergeRows } from '../../invoice/input/rows';
import { cautions } from '../../invoice/input/rules';
import type { InvoiceFields } from '../../invoice/model';
import { numberFromKey } from '../../invoice/numbers';
import { cellOf, isEmptyRow, missingColumn } from '../../reading/columns';
import { isBlank, quote } from '../../reading/reader';
import { readText } from '../../reading/texts';
import { ItemInput } from '../run/input';
import { shownWhen, text } from './build';
import {
	additionalFields,
	currencyField,
	newFields,
	newInput,
	numberField,
	optionalFields,
	payerEmailField,
} from './invoice';
import { lineItemFields } from './lineItems';
import { formatOptions } from './options';

const UP_FRONT = ['payerEmail', 'currencyCode', 'number'];

export const newInvoiceFields: INodeProperties[] = [
	...newFields([{ ...payerEmailField, required: true }, currencyField, ...lineItemFields()]),
	text('deduplicationKey', {
		placeholder: 'e.g. the deal or order ID',
		hint: 'With a key or a number, running again never bills twice',
		description:
			"Whatever identifies this bill in your own system. The invoice's number is made from it, so the same key always gives the same invoice.",
	}),
	shownWhen(
		{ inputMode: ['fields'] },
		{
			...numberField,
			description:
				'Your own number, instead of a Deduplication Key. With neither, PayPal takes its next one.',
		},
	),
	...additionalFields(optionalFields),
];

export const newInvoiceOptions: INodeProperties[] = [
	...formatOptions,
	text('groupBy', {
		requiresDataPath: 'single',
		placeholder: 'e.g. Order ID',
		description:
			'The name of an input field. Rows with the same value in it become one invoice, with a line item from each.',
	}),
];

/** The rows of each order, in the order of their first; none if rows are not grouped. */
export function groupRows(first: ItemInput): number[][] {
	const column = first.option('groupBy', readText);
	if (!column) return [];
	const { rows } = first.run;
	const reason = missingColumn(
		rows.filter((row) => !isEmptyRow(row)),
		column,
	);
	if (reason) throw new InputError([`Group Rows By (groupBy): ${reason}`]);

	const orders = new Map<unknown, number[]>();
	rows.forEach((row, index) => {
		if (isEmptyRow(row)) return;
		const cell = cellOf(row, column);
		// A row without a usable value stands alone, to be refused when it is read.
		const key = isBlank(cell) ? index : readText(cell);
		const order = orders.get(key);
		if (order) order.push(index);
		else orders.set(key, [index]);
	});
	return [...orders.values()];
}

function readRow(
	input: ItemInput,
	currencyCode: string | undefined,
): Partial<InvoiceFields> & { deduplicationKey?: string } {
	const fields = readFields(
		newInput(input, UP_FRONT),
		{ ...input.settings, currencyCode },
		input.problems,
	);
	const deduplicationKey = input.optional('deduplicationKey', readText);
	return deduplicationKey ? { ...fields, deduplicationKey } : fields;
}

function readOrder(first: ItemInput, items: number[]): ReturnType<typeof readRow> {
	if (items.length === 1) return readRow(first, undefined);
	// A sheet may give the currency in only one of an order's rows, and all amounts depend on it.
	const inputs = items.map((index) => new ItemInput(first.run, index));
	let currencyCode: string | undefined;
	for (const index of items)
		currencyCode ??= readRow(new ItemInput(first.run, index), undefined).currencyCode;
	const rows = inputs.map((input) => readRow(input, currencyCode));
	for (const { index, problems } of inputs) {
		first.problems.list.push(...problems.list.map((problem) => `Item ${index}, ${problem}`));
	}
	// Line numbers would be off in any further message.
	first.problems.throwIfAny();
	return mergeRows(rows, first.problems);
}

/** The invoice that these items describe, with what the user should know about how it was read. */
export function readNewInvoice(
	input: ItemInput,
	items: number[],
): { fields: InvoiceFields; warnings: string[] } {
	const { problems, run } = input;
	const column = input.option('groupBy', readText);
	if (column) input.required('groupBy', readText, cellOf(run.rows[input.index], column) ?? null);

	const { deduplicationKey, ...given } = readOrder(input, items);
	if (deduplicationKey && given.number) {
		problems.add(
			'deduplicationKey',
			`cannot be used with the Invoice Number ${quote(given.number)}, as the number is made from the key. Keep one of them.`,
		);
	}
	if (deduplicationKey) given.number = numberFromKey(deduplicationKey);
	const fields = completeInvoice(given, input.settings, problems);

	const warnings = cautions(fields);
	if (!fields.number && (run.isExpression('deduplicationKey') || run.isExpression('number'))) {
		warnings.push(
			'The Deduplication Key and Invoice Number are empty for this item, so running it again would bill twice.',
		);
	}
	return { fields, warnings };
}
