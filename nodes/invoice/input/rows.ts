import { deepEqual, type Fields, isRecord } from '../../reading/json';
import { quote } from '../../reading/reader';
import type { InvoiceFields } from '../model';
import type { Problems } from './problems';

function mergeInto(
	merged: Fields,
	row: Fields,
	prefix: string,
	disagree: (path: string, a: unknown, b: unknown) => void,
): void {
	for (const [key, value] of Object.entries(row)) {
		const earlier = merged[key];
		const isSameEmail =
			key === 'payerEmail' && String(earlier).toLowerCase() === String(value).toLowerCase();
		if (earlier === undefined) merged[key] = value;
		else if (isRecord(earlier) && isRecord(value))
			mergeInto(earlier, value, `${prefix}${key}.`, disagree);
		else if (!isSameEmail && !deepEqual(earlier, value)) disagree(prefix + key, earlier, value);
	}
}

/** One invoice from an order's rows: their line items in order, and the rest, on which they agree. */
export function mergeRows<T extends Partial<InvoiceFields>>(rows: T[], problems: Problems): T {
	if (rows.length === 1) return rows[0];
	const merged: Fields = {};
	const reported = new Set<string>();
	for (const { items, ...row } of rows) {
		mergeInto(merged, row, '', (path, a, b) => {
			if (!reported.has(path))
				problems.add(
					path,
					`the rows of this order disagree: ${quote(a)} and ${quote(b)}. Make them the same.`,
				);
			reported.add(path);
		});
	}
	return { ...merged, items: rows.flatMap((row) => row.items ?? []) } as T;
}
