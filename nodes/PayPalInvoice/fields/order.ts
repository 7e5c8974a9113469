// An order from another system, in one item or in several rows: what invoices and series share.
import type { INodeProperties } from 'n8n-workflow';
import { fingerprintOf } from '../../invoice/compare';
import { atExpectedTotal } from '../../invoice/expectedTotal';
import { completeInvoice, readFields } from '../../invoice/input/invoice';
import { checkLimits } from '../../invoice/input/limits';
import { nameTaxes } from '../../invoice/input/lineMapping';
import { InputError, labelOf } from '../../invoice/input/problems';
import { mergeRows } from '../../invoice/input/rows';
import { requireField } from '../../invoice/input/rules';
import type { InvoiceFields, Tag } from '../../invoice/model';
import { numberFromKey } from '../../invoice/numbers';
import { encodeKey, MAX_KEY_LENGTH } from '../../invoice/tag';
import { readUnsignedAmount } from '../../reading/amounts';
import { cellOf, isEmptyRow, missingColumn } from '../../reading/columns';
import type { Decimal } from '../../reading/decimals';
import { isBlank, type Reader, unwrapped } from '../../reading/reader';
import { readText } from '../../reading/texts';
import { ItemInput } from '../run/input';
import { text } from './build';
import { currencyField, newFields, newInput, payerEmailField } from './invoice';
import { lineItemFields, linePaths } from './lineItems';
import { formatOptions, rateFormatOption } from './options';

export type Order = Partial<InvoiceFields> & { deduplicationKey?: string; expectedTotal?: Decimal };

const UP_FRONT = ['payerEmail', 'currencyCode', 'number'];

const keyField = text('deduplicationKey', {
	placeholder: 'e.g. the deal or order ID',
	hint: 'With a key, running again never bills twice',
	description:
		'Whatever identifies this bill in your own system. The same key always gives the same invoice, and finds it again later.',
});

const expectedTotalField = text('expectedTotal', {
	placeholder: "e.g. the order's own total",
	description:
		'The total that your own system has, with tax. If the line items come to another, nothing is sent.',
});

export const orderFields: INodeProperties[] = newFields(
	[
		{ ...payerEmailField, required: true },
		keyField,
		expectedTotalField,
		currencyField,
		...lineItemFields(),
	],
	[keyField, expectedTotalField],
);

export const orderOptions: INodeProperties[] = [
	...formatOptions,
	rateFormatOption,
	text('roundingAllowance', {
		default: '0',
		placeholder: 'e.g. 0.02',
		description:
			'How far the line items may be from the Expected Total, in whole currency. The difference is shown on the invoice as Rounding.',
	}),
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
		const cell = unwrapped(cellOf(row, column), first.settings);
		// A row without a usable value stands alone, to be refused when it is read.
		const key = isBlank(cell) ? index : readText(cell);
		const order = orders.get(key);
		if (order) order.push(index);
		else orders.set(key, [index]);
	});
	return [...orders.values()];
}

/** Notes that the order bills under this key or number, even if it goes on to fail. */
function claim(order: ItemInput, name: string, value: string | undefined): void {
	if (value && order.run.isRevised) order.claims.add(`${labelOf(name)} ${JSON.stringify(value)}`);
}

interface Row {
	order: Order;
	/** Whether the user has mapped an Expected Total, though it may be empty here. */
	expectsTotal: boolean;
}

function readRow(input: ItemInput, first: ItemInput, currencyCode?: string): Row {
	const { run, settings, problems } = input;
	let key = input.optional('deduplicationKey', readText);
	claim(first, 'deduplicationKey', key);
	const { expectedTotal: inJson, ...given } = newInput(input, UP_FRONT);
	const onForm = input.value('expectedTotal');
	const expectsTotal =
		inJson !== undefined || run.isExpression('expectedTotal') || !isBlank(onForm);

	if (run.isRevised && 'deduplicationKey' in given) {
		const reported = input.optional('deduplicationKey', readText, given.deduplicationKey ?? null);
		// In the output of Get or Preview, such a number is the key's and not the user's.
		if (reported && given.number === numberFromKey(reported)) delete given.number;
		delete given.deduplicationKey;
		claim(first, 'deduplicationKey', (key ??= reported));
	}
	const rounding = expectsTotal ? 'allowed' : run.isRevised ? 'offered' : undefined;
	const order: Order = readFields(
		given,
		{ ...settings, api: first.settings.api, currencyCode, rounding },
		problems,
	);
	if (linePaths(input)) nameTaxes(order.items);
	claim(first, 'number', order.number);

	settings.currencyCode = order.currencyCode ?? currencyCode;
	const [total, ...others] = [onForm, inJson].flatMap(
		(value) => input.optional('expectedTotal', readUnsignedAmount, value ?? null) ?? [],
	);
	if (others.some((other) => other !== total))
		problems.add(
			'expectedTotal',
			`is ${total} here and ${others[0]} in the JSON. Keep one of them.`,
		);
	if (key) order.deduplicationKey = key;
	if (total) order.expectedTotal = total;
	return { order, expectsTotal };
}

function readRows(first: ItemInput, items: number[]): Row {
	if (items.length === 1) return readRow(first, first);
	// A sheet may give the currency in only one of an order's rows, and all amounts depend on it.
	const inputs = items.map((index) => new ItemInput(first.run, index));
	let currencyCode: string | undefined;
	for (const index of items)
		currencyCode ??= readRow(new ItemInput(first.run, index), first).order.currencyCode;
	const rows = inputs.map((input) => readRow(input, first, currencyCode));
	for (const { index, problems, settings } of inputs) {
		first.problems.list.push(...problems.list.map((problem) => `Item ${index}, ${problem}`));
		first.settings.notes?.push(...(settings.notes ?? []));
	}
	// Line numbers would be off in any further message.
	first.problems.throwIfAny();
	return {
		order: mergeRows(
			rows.map(({ order }) => order),
			first.problems,
		),
		expectsTotal: rows.some(({ expectsTotal }) => expectsTotal),
	};
}

export function readOrder(input: ItemInput, items: number[]): Order {
	const { problems, run } = input;
	const column = input.option('groupBy', readText);
	if (column) input.required('groupBy', readText, cellOf(run.rows[input.index], column) ?? null);
	const { order, expectsTotal } = readRows(input, items);
	if (expectsTotal)
		requireField(
			order.expectedTotal,
			'expectedTotal',
			problems,
			'is mapped, but empty for this item. Map a field that holds the total, or clear it.',
		);
	return order;
}

/** The order as a sound invoice, at its Expected Total if it has one. Throws all the problems noted. */
export function invoiceOf(
	input: ItemInput,
	{ deduplicationKey, expectedTotal: total, ...given }: Order,
): InvoiceFields {
	const { settings, problems } = input;
	const inMajorUnits: Reader<Decimal> = (value) =>
		readUnsignedAmount(value, { ...settings, amountUnit: 'major', currencyCode: undefined });
	const allowance = input.option('roundingAllowance', inMajorUnits) ?? '0';
	const fields = completeInvoice(given, settings, problems);
	if (!total) return fields;
	const exact = problems.take(
		'expectedTotal',
		atExpectedTotal(
			fields,
			{ total, allowance, amountUnit: settings.amountUnit },
			settings.notes ?? [],
		),
	);
	problems.throwIfAny();
	return exact ?? fields;
}

/** The fields with the key's tag. `more` is what else defines the bill. */
export function tagged(
	input: ItemInput,
	fields: InvoiceFields,
	kind: Tag['kind'],
	key: string,
	...more: unknown[]
): InvoiceFields {
	const result = { ...fields, tag: { kind, key, fingerprint: fingerprintOf(fields, ...more) } };
	if (encodeKey(key).length > MAX_KEY_LENGTH)
		input.problems.add(
			'deduplicationKey',
			`is over ${MAX_KEY_LENGTH} characters long, a space counting as three. Use a shorter one.`,
		);
	else if (result.merchantMemo) checkLimits(result, input.settings.api, input.problems);
	return result;
}
