// The charges, credits and write-offs among an invoice's lines.
import type { Day } from '../reading/calendar';
import { formatMoney } from '../reading/decimals';
import type { Big } from '../vendor';
import type { InvoiceFields, LineItem } from './model';
import { sum } from './money';
import { grossOf, saleOf, type SoldLine } from './sale/fromInvoice';
import { type AdjustmentKind, adjustmentKindOf } from './stored/lineMarks';

export interface Adjustment {
	kind: AdjustmentKind;
	mark: string;
	name: string;
	day: Day | null;
	/** What it adds to the total, so a credit's is negative. */
	change: Big;
	lines: SoldLine[];
}

export const adjustingItems = ({ items }: InvoiceFields): LineItem[] =>
	items.filter(adjustmentKindOf);

export const withoutAdjustments = (fields: InvoiceFields): InvoiceFields => ({
	...fields,
	items: fields.items.filter((item) => !adjustmentKindOf(item)),
});

export function adjustmentsOf(fields?: InvoiceFields): Adjustment[] {
	if (!fields || adjustingItems(fields).length === 0) return [];
	const byMark = new Map<string, Adjustment>();
	for (const line of saleOf(fields).lines) {
		const { name, description: mark = '', date: day = null } = line;
		const kind = adjustmentKindOf(line);
		const lines = [...(byMark.get(mark)?.lines ?? []), line];
		if (kind) byMark.set(mark, { kind, mark, name, day, lines, change: grossOf(lines) });
	}
	return [...byMark.values()];
}

export const showAdjustment = (
	{ kind, name, day, change, lines }: Adjustment,
	currencyCode: string | null,
): object => ({
	kind,
	name,
	date: day,
	amount: formatMoney(change, currencyCode),
	tax: formatMoney(sum(lines.map(({ charged }) => charged)), currencyCode),
});
