import { isEmptyRow } from '../../reading/columns';
import { isRecord } from '../../reading/json';
import { pathsIn, valueAt } from '../../reading/paths';
import { quote } from '../../reading/reader';
import { parseJson } from '../../reading/texts';
import type { LineItem } from '../model';
import type { Problems } from './problems';

export const MAPPED_FIELDS = [
	'name',
	'quantity',
	'unitPrice',
	'description',
	'date',
	'taxName',
	'taxRate',
	'discountPercent',
	'discountAmount',
] as const;

/** The path to each field in another system's line items. */
export type LinePaths = Partial<Record<(typeof MAPPED_FIELDS)[number], string>>;

/** What every line needs is looked for under its own name, unless it has a path. */
const OWN_NAMES: LinePaths = { name: 'name', quantity: 'quantity', unitPrice: 'unitPrice' };
const MAX_PATHS_NAMED = 40;

/** Another system's list as our line items. Keys that no path names are ignored. */
export function mapLines(list: unknown, given: LinePaths, problems: Problems): unknown[] {
	const entries = [problems.take('items', parseJson(list)) ?? []].flat();
	const records = entries.filter(isRecord);
	const paths = Object.entries({ ...OWN_NAMES, ...given });
	for (const [field, path] of records.length > 0 ? paths : []) {
		if (records.some((entry) => valueAt(entry, path) !== undefined)) continue;
		const known = [...new Set(records.slice(0, 100).flatMap((entry) => pathsIn(entry)))];
		problems.add(
			`itemFields.${field}`,
			`no line item has ${quote(path)}; they have ${known.slice(0, MAX_PATHS_NAMED).map(quote).join(', ')}. Enter one of these under Line Item Fields.`,
		);
	}
	problems.throwIfAny();
	return entries.map((entry) => {
		if (!isRecord(entry) || isEmptyRow(entry)) return entry;
		const line = Object.fromEntries(paths.map(([field, path]) => [field, valueAt(entry, path)]));
		// Left blank, it would pass for an empty row and be dropped.
		if (isEmptyRow(line))
			problems.add(
				'items',
				`the entry ${quote(entry)} has none of the mapped fields. Remove it, or correct Line Item Fields.`,
			);
		return line;
	});
}

/** Shops give a tax's rate without a name, which PayPal needs: one for each rate. */
export function nameTaxes(items: LineItem[] = []): void {
	for (const item of items) if (item.taxRate) item.taxName ??= `Tax ${item.taxRate}%`;
}
