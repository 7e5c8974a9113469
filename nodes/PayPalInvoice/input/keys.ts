// A key that has lost its value would be one key for many orders, or none at all.
import { requireField } from '../../invoice/input/rules';
import { nearest } from '../../invoice/input/shape';
import { at, type Fields, textAt } from '../../reading/json';
import { pathsIn, valueAt } from '../../reading/paths';
import { isBlank, quote, unwrapped } from '../../reading/reader';
import { readText } from '../../reading/texts';
import { locatorValue } from './locators';
import type { ItemInput } from './parameters';

const STAND_IN = /undefined|\[object |\[Object: |Invalid Date|(?<![A-Za-z])(null|NaN)(?![A-Za-z])/;
/** A short word and its separator, such as `deal-`. */
const PREFIX_ALONE = /^[\p{L} ]{0,12}[-_:/#.]+$/u;
const EXPRESSION = /\{\{.*?\}\}/s;
const FIELD = /\$json((?:\??\.[\p{L}\p{N}_$]+|\[\s*(?:'[^']*'|"[^"]*"|\d+)\s*\])+)/gu;

/** Whether one of the expressions in a text such as `deal-{{ $json.id }}-{{ $json.month }}` gave nothing. */
function hasEmptyPart(untrimmed: string, written: string): boolean {
	const key = untrimmed.trim();
	const literals = written.slice(1).trim().split(EXPRESSION);
	return literals.slice(1).some((after, index) => {
		const before = literals[index];
		const [isFirst, isLast] = [index === 0, index === literals.length - 2];
		// Side by side, one of two may well be empty.
		if ((!isFirst && !before) || (!isLast && !after)) return false;
		const joined = before + after;
		if (isFirst && isLast) return key === joined.trim();
		// Where only a space parts them, it is left over at the key's edge.
		if ((isFirst || isLast) && !joined.trim()) return (isFirst ? /^ / : / $/).test(untrimmed);
		return isFirst
			? key.startsWith(joined.trimStart())
			: isLast
				? key.endsWith(joined.trimEnd())
				: key.includes(joined);
	});
}

function adviceFor(written: string, row: Fields): string {
	const paths = Array.from(written.matchAll(FIELD), ([, steps]) =>
		steps
			.replace(/\??\.|\[\s*['"]?/g, '.')
			.replace(/['"]?\s*\]/g, '')
			.slice(1),
	);
	const absent = paths.find((path) => valueAt(row, path) === undefined);
	const known = pathsIn(row).filter(Boolean);
	if (absent && known.length > 0) {
		const likeliest = nearest(absent, known);
		if (!likeliest)
			return `The item has no field ${quote(absent)}. Drag the field that holds the ID into the key.`;
		const hidden = /\p{Cf}/u.test(likeliest) ? ', whose name holds an invisible character' : '';
		return `The item has no field ${quote(absent)}. Its nearest is ${quote(likeliest)}${hidden}: drag that into the key.`;
	}
	const [used = 'that you mapped'] = paths.map(quote);
	return `Fill in the field ${used}, or map one that always holds an ID.`;
}

/** Reads a key wherever one is taken. `written` is the parameter as it stands in the workflow. */
export function readKey(
	input: ItemInput,
	name: string,
	value: unknown,
	written: unknown,
): string | undefined {
	const { run, problems, settings } = input;
	const single = unwrapped(value, settings) ?? null;
	const isMapped = typeof written === 'string' && written.startsWith('=');
	const text = textAt(single)?.trim() ?? '';
	const isLost = isMapped
		? text === '' ||
			STAND_IN.test(text) ||
			PREFIX_ALONE.test(text) ||
			hasEmptyPart(textAt(single) ?? '', written)
		: STAND_IN.test(text);
	if (!run.behaviours.refusesEmptyKey || !isLost) return input.optional(name, readText, single);
	const outcome = isBlank(single)
		? 'came out empty'
		: `came out as ${quote(single)}, which names nothing`;
	problems.add(
		name,
		`the key ${outcome} for this item. ${adviceFor(isMapped ? written : '', run.rows[input.index])}`,
	);
	return undefined;
}

/** Where the key names something on an invoice, and not the invoice, it has a label of its own. */
const KEY_NAMES: Partial<Record<string, string>> = {
	markAsPaid: 'paymentKey',
	markAsRefunded: 'refundKey',
	refund: 'refundKey',
	adjust: 'adjustmentKey',
};

export const keyNameIn = (input: ItemInput): string =>
	KEY_NAMES[String(input.value('operation'))] ?? 'deduplicationKey';

/** The key in the parameter `deduplicationKey`, or under that name in a collection. */
export function keyIn(input: ItemInput, collection?: string): string | undefined {
	const name = 'deduplicationKey';
	const [value, written] = [
		input.value(collection ?? name),
		input.run.asWritten(collection ?? name).value,
	];
	return collection
		? readKey(input, keyNameIn(input), at(value, name), at(written, name))
		: readKey(input, keyNameIn(input), value, written);
}

/** Notes a problem if there is no key. */
export function requiredKey(input: ItemInput, name: string, key: string | undefined): string {
	requireField(key, name, input.problems, 'is empty. Enter a value.');
	return key ?? '';
}

/** The key in a locator whose mode is By Deduplication Key. */
export function keyInLocator(input: ItemInput, name: string): string {
	return requiredKey(
		input,
		name,
		readKey(
			input,
			name,
			locatorValue(input.value(name)),
			locatorValue(input.run.asWritten(name).value),
		),
	);
}
