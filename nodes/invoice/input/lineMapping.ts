import { isEmptyRow } from '../../reading/columns';
import { type Fields, isRecord, textAt } from '../../reading/json';
import { pathsIn, valueAt } from '../../reading/paths';
import { isBlank, quote } from '../../reading/reader';
import { parseJson, squash } from '../../reading/texts';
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

/** What only a new invoice's lines can have: what was charged and taxed, and a rule for the entries to leave out. */
export const CHARGE_FIELDS = ['lineTotal', 'taxAmount', 'leaveOut'] as const;

/** The path to each field in another system's line items. */
export type LinePaths = Partial<
	Record<(typeof MAPPED_FIELDS | typeof CHARGE_FIELDS)[number], string>
>;

export const hasCharges = (paths?: LinePaths): boolean =>
	Boolean(paths?.lineTotal ?? paths?.taxAmount);

/** Reads rules such as `parent_item_id, type = subtotal`: an entry is left out if it meets any. */
function leavingOut(rules: string): (entry: Fields) => boolean {
	const tests = rules.split(/[,;\n]/).flatMap((rule) => {
		const [, path, operator, wanted] =
			/^\s*(.*?)\s*(?:(!=|==?)\s*["']?(.*?)["']?\s*)?$/.exec(rule) ?? [];
		return path ? { path, operator, wanted } : [];
	});
	return (entry) =>
		tests.some(({ path, operator, wanted }) => {
			const value = valueAt(entry, path);
			if (!operator) return !isBlank(value) && value !== false && textAt(value) !== '0';
			return (squash(textAt(value) ?? '') === squash(wanted)) !== (operator === '!=');
		});
}

/** What every line needs is looked for under its own name, unless it has a path. */
const OWN_NAMES: LinePaths = { name: 'name', quantity: 'quantity', unitPrice: 'unitPrice' };
const MAX_PATHS_NAMED = 40;

/** Another system's list as our line items. Keys that no path names are ignored. */
export function mapLines(
	list: unknown,
	{ leaveOut = '', ...given }: LinePaths,
	problems: Problems,
): unknown[] {
	const isLeftOut = leavingOut(leaveOut);
	const entries = [problems.take('items', parseJson(list)) ?? []]
		.flat()
		.filter((entry) => !isRecord(entry) || !isLeftOut(entry));
	const records = entries.filter(isRecord);
	// With its total, a line can do without a quantity and a price.
	const own = Object.entries(OWN_NAMES).filter(
		([field, path]) =>
			!given.lineTotal || field === 'name' || records.some((entry) => path in entry),
	);
	const paths = Object.entries({ ...Object.fromEntries(own), ...given });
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
