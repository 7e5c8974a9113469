import { CHARGED_INVOICE } from '../../invoice/input/chargedLines';
import { isOwnOutput, readFields } from '../../invoice/input/invoice';
import { INVOICE } from '../../invoice/input/invoiceShape';
import { checkLimits } from '../../invoice/input/limits';
import { hasCharges, nameTaxes } from '../../invoice/input/lineMapping';
import { labelOf } from '../../invoice/input/problems';
import { mergeRows } from '../../invoice/input/rows';
import { requireField } from '../../invoice/input/rules';
import type { InvoiceFields, Tag } from '../../invoice/model';
import { isNumberOfKey } from '../../invoice/stored/derivedNumber';
import { fingerprintOf, plainWords } from '../../invoice/stored/fingerprint';
import { encodeKey, MAX_KEY_LENGTH } from '../../invoice/stored/tag';
import { inCurrency, readUnsignedAmount } from '../../reading/amounts';
import { cellOf } from '../../reading/columns';
import type { Decimal } from '../../reading/decimals';
import { textAt } from '../../reading/json';
import { isBlank, quote } from '../../reading/reader';
import { readText } from '../../reading/texts';
import type { Big } from '../../vendor';
import { newInput } from './invoiceInput';
import { keyIn, readKey } from './keys';
import { linePaths } from './lineItems';
import { ItemInput } from './parameters';

export type MappedBill = Partial<InvoiceFields> & {
	deduplicationKey?: string;
	expectedTotal?: Decimal;
	expectedTax?: Decimal;
	amountPaid?: Decimal;
	/** How far an order's lines are from its total, which its own system's rounding explains. */
	roundingGap?: Big;
};

const UP_FRONT = ['payerEmail', 'currencyCode', 'number'];

/** Notes that the order bills under this key or number, even if it goes on to fail. */
export function claim(order: ItemInput, name: string, value: string | undefined): void {
	if (name === 'deduplicationKey') order.key ??= value;
	if (value && order.run.behaviours.stopsRivals)
		order.claims.add(`${labelOf(name)} ${JSON.stringify(value)}`);
}

interface Row {
	order: MappedBill;
	/** Whether the user has mapped an Expected Total, though it may be empty here. */
	expectsTotal: boolean;
}

function readRow(input: ItemInput, first: ItemInput, currencyCode?: string): Row {
	const { run, settings, problems } = input;
	let key = keyIn(input);
	claim(first, 'deduplicationKey', key);
	const { expectedTotal: inJson, ...given } = newInput(input, UP_FRONT);
	const onForm = input.value('expectedTotal');
	const expectsTotal =
		inJson !== undefined || run.isExpression('expectedTotal') || !isBlank(onForm);

	if (run.behaviours.reportsKey && 'deduplicationKey' in given) {
		const reported = readKey(
			input,
			'deduplicationKey',
			given.deduplicationKey,
			isOwnOutput(given) || key ? '' : '=',
		);
		// In the output of Get or Preview, such a number is the key's and not the user's.
		if (reported && isNumberOfKey(textAt(given.number), reported)) delete given.number;
		delete given.deduplicationKey;
		claim(first, 'deduplicationKey', (key ??= reported));
	}
	const paths = linePaths(input);
	const rounding = expectsTotal ? 'allowed' : run.behaviours.offersRounding ? 'offered' : undefined;
	const order: MappedBill = readFields(given, { ...settings, currencyCode, rounding }, problems, {
		shape: hasCharges(paths) ? CHARGED_INVOICE : INVOICE,
	});
	if (paths && !hasCharges(paths)) nameTaxes(order.items);
	claim(first, 'number', order.number);

	const readFigure = inCurrency(readUnsignedAmount, order.currencyCode ?? currencyCode);
	const [total, ...others] = [onForm, inJson].flatMap(
		(value) => input.optional('expectedTotal', readFigure, value ?? null) ?? [],
	);
	if (others.some((other) => other !== total))
		problems.add(
			'expectedTotal',
			`is ${total} here and ${others[0]} in the JSON. Keep one of them.`,
		);
	if (key) order.deduplicationKey = key;
	if (total) order.expectedTotal = total;
	for (const name of ['expectedTax', 'amountPaid'] as const) {
		const figure = input.optional(name, readFigure);
		if (figure) order[name] = figure;
	}
	return { order, expectsTotal };
}

function readRows(first: ItemInput, items: number[]): Row {
	const column = first.option('groupBy', readText);
	if (!column) return readRow(first, first);
	// A sheet may give the currency in only one of an order's rows, and all amounts depend on it.
	const inputs = items.map((index) => new ItemInput(first.run, index));
	let currencyCode: string | undefined;
	for (const index of items.length > 1 ? items : [])
		currencyCode ??= readRow(new ItemInput(first.run, index), first).order.currencyCode;
	const rows = inputs.map((input) => readRow(input, first, currencyCode));
	const customer = rows.find(({ order }) => order.payerEmail)?.order.payerEmail;
	for (const { index, problems } of inputs) {
		// A sheet's first line is its header.
		const row = first.run.rows[index];
		const place = `Row ${textAt(row, 'row_number') ?? index + 2} of the sheet (item ${index}, ${quote(cellOf(row, column))}${customer ? `, ${customer}` : ''})`;
		first.problems.list.push(
			...problems.list.map((problem) => `${place}, ${problem.replace(/ on line 1\b/, '')}`),
		);
		first.problems.warn(...problems.warnings);
	}
	// Line numbers would be off in any further message.
	first.problems.throwIfAny();
	// Whichever row comes first, the key is spelt the same way.
	const [key] = rows.flatMap(({ order }) => order.deduplicationKey ?? []).sort();
	for (const { order } of first.run.behaviours.groupsLoosely ? rows : [])
		if (key && order.deduplicationKey && plainWords(order.deduplicationKey) === plainWords(key))
			order.deduplicationKey = key;
	return {
		order: mergeRows(
			rows.map(({ order }) => order),
			first.problems,
		),
		expectsTotal: rows.some(({ expectsTotal }) => expectsTotal),
	};
}

export function readMapped(input: ItemInput, items: number[]): MappedBill {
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
	if (run.isExpression('expectedTax'))
		requireField(
			order.expectedTax,
			'expectedTax',
			problems,
			'is mapped, but empty for this item. Map a field that holds the tax, or clear it.',
		);
	return order;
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
