import { type LinePaths, mapLines } from '../../invoice/input/lineMapping';
import { isRecord, listAt } from '../../reading/json';
import { isBlank } from '../../reading/reader';
import { readText } from '../../reading/texts';
import type { ItemInput } from './parameters';

/** The paths that the user has mapped, if any. */
export function linePaths(input: ItemInput): LinePaths | undefined {
	const given = Object.entries(input.collection('itemFields')).filter(([, path]) => !isBlank(path));
	if (given.length === 0) return undefined;
	return Object.fromEntries(
		given.map(([name, path]) => [name, input.optional(`itemFields.${name}`, readText, path) ?? '']),
	);
}

export function lineItemsInput(input: ItemInput): unknown {
	const mode = input.value('itemsMode');
	if (mode === 'none') return undefined;
	// Asked for and not there, line items are a problem rather than "not set".
	if (mode === 'array') {
		const [list, paths] = [input.value('itemsJson') || [], linePaths(input)];
		if (!paths) input.problems.inJson = /^items\[/;
		return paths ? mapLines(list, paths, input.problems) : list;
	}
	return listAt(input.value('items'), 'item').map((row) => {
		if (!isRecord(row)) return row;
		const { details, ...line } = row;
		return isRecord(details) ? { ...line, ...details } : line;
	});
}
