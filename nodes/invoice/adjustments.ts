import type { Day } from '../reading/calendar';
import { formatMoney } from '../reading/decimals';
import { quote, Refusal } from '../reading/reader';
import type { Big } from '../vendor';
import type { InvoiceFields, LineItem } from './model';
import { sum } from './money';
import { grossOf, saleOf, type SoldLine } from './sale/fromInvoice';
import { withDiscountOnLines } from './sale/parts';
import { fingerprintOf } from './stored/fingerprint';
import {
	type AdjustmentKind,
	hashOfChange,
	type LineMark,
	readLineMark,
	writeLineMark,
} from './stored/lineMarks';

// The lines that were added to an invoice after it went out, each under its own day.

export interface Adjustment extends Omit<LineMark, 'onCharge'> {
	/** How the description of each of its lines starts. */
	mark: string;
	name: string;
	day: Day | null;
	/** What it adds to the total, so a credit's is negative. */
	change: Big;
	lines: SoldLine[];
}

export const adjustingItems = ({ items }: InvoiceFields): LineItem[] => items.filter(readLineMark);

/** With the lines that were first billed, and those of the adjustments of this one kind. */
export const withoutAdjustments = (fields: InvoiceFields, but?: AdjustmentKind): InvoiceFields => ({
	...fields,
	items: fields.items.filter((item) => (readLineMark(item)?.kind ?? but) === but),
});

/** The invoice as it was issued, in the form that its first adjustment gives it, so that none moves a minor unit. */
export function asIssued(fields: InvoiceFields): InvoiceFields {
	const moved = withDiscountOnLines(withoutAdjustments(fields));
	return moved instanceof Refusal ? withoutAdjustments(fields) : moved.value;
}

export function adjustmentsOf(fields?: InvoiceFields): Adjustment[] {
	if (!fields || adjustingItems(fields).length === 0) return [];
	const byMark = new Map<string, Adjustment>();
	for (const line of saleOf(fields).lines) {
		const read = readLineMark(line);
		if (!read) continue;
		const mark = writeLineMark({ kind: read.kind, keyHash: read.keyHash });
		const lines = [...(byMark.get(mark)?.lines ?? []), line];
		byMark.set(mark, {
			...read,
			mark,
			name: line.name,
			day: line.date ?? null,
			lines,
			change: grossOf(lines),
		});
	}
	return [...byMark.values()];
}

/** Whether it still bills what this node wrote on it. */
export function isUnedited(fields: InvoiceFields): boolean {
	const changes = adjustmentsOf(fields).filter(({ kind }) => kind === 'changed');
	const [firstBilled, fingerprint = ''] = [
		fingerprintOf(withoutAdjustments(fields)),
		fields.tag?.fingerprint,
	];
	return changes.length === 0
		? firstBilled === fingerprint
		: changes.at(-1)?.keyHash === hashOfChange(firstBilled, changes.length, fingerprint);
}

export const showAdjustment = (
	{ kind, name, day, change, lines }: Adjustment,
	currencyCode: string | null,
): object => ({
	kind: kind === 'forgiven' ? 'writtenOff' : kind,
	name,
	date: day,
	amount: formatMoney(change, currencyCode),
	tax: formatMoney(sum(lines.map(({ charged }) => charged)), currencyCode),
});

export const describeAdjustment = (
	{ name, change, day }: Adjustment,
	currencyCode: string | null,
): string => `${quote(name)} of ${formatMoney(change, currencyCode)} from ${day}`;
