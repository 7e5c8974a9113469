import { ZERO } from '../../../invoice/money';
import { forEachPaced } from '../../../pace';
import { formatMoney } from '../../../reading/decimals';
import { placeOf, type TableRow } from '../../../reading/tables/table';
import { Big } from '../../../vendor';
import type { RowReader } from './rowReader';
import { isFurniture, type SkipReason } from './skipping';

const MAX_WARNINGS = 5;
const CUT_SHORT = 'The file may be cut short, or filtered: export it again.';

/** One way to add a column up, with its value at each point where a section may have begun. */
class RunningSum {
	value = ZERO;
	private readonly starts = new Set(['0']);

	startSection(): void {
		this.starts.add(this.value.toFixed());
	}

	endsSectionOf(total: Big): boolean {
		return this.starts.has(this.value.minus(total).toFixed());
	}
}

/** The totals rows that no way of adding up explains. Reports differ in what they count. */
async function unexplainedTotals(
	rows: TableRow[],
	reasons: Array<SkipReason | undefined>,
	reader: RowReader,
): Promise<string[]> {
	const sums = new Map<string, RunningSum>();
	const sumOf = (way: string): RunningSum =>
		sums.get(way) ?? sums.set(way, new RunningSum()).get(way)!;
	const counted = new Set<string>();
	const doubted: Array<{ row: TableRow; total: Big }> = [];

	await forEachPaced(rows.entries(), ([index, row]) => {
		const reason = reasons[index];
		const amount = reader.total(row);
		if (amount instanceof Big && reason === 'total') {
			if (![...sums.values()].some((running) => running.endsSectionOf(amount)))
				doubted.push({ row, total: amount });
		} else if (amount instanceof Big) {
			const number = reader.textOf(row, 'numberField');
			const ways = [
				'rows',
				!reason && 'invoices',
				!reason && !counted.has(number) && 'once each',
				!reason && `in ${reader.textOf(row, 'currencyField')}`,
			];
			for (const way of ways) if (way) sumOf(way).value = sumOf(way).value.plus(amount);
			counted.add(number);
		}
		if (isFurniture(reason)) for (const running of sums.values()) running.startSection();
	});

	const read = sumOf(reader.how.repeatedRows === 'lines' ? 'once each' : 'invoices').value;
	// A total may also stand above its rows.
	return doubted
		.filter(({ total }) => !total.eq(0) && ![...sums.values()].some(({ value }) => value.eq(total)))
		.slice(0, MAX_WARNINGS)
		.map(
			({ row, total }) =>
				`${placeOf(row)} gives a total of ${formatMoney(total, undefined)}, which its rows do not add up to; all invoices read come to ${formatMoney(read, undefined)}. ${CUT_SHORT}`,
		);
}

/** What suggests that the ledger has lost rows on its way here. */
export async function signsOfLoss(
	rows: TableRow[],
	reasons: Array<SkipReason | undefined>,
	reader: RowReader,
): Promise<string[]> {
	if (reasons.every(Boolean))
		return ['The books have no invoices. Check the period that was exported.'];
	const short = rows.filter(({ surplus = 0 }, index) => surplus < 0 && !reasons[index]);
	const breaksOff = rows.length > 2 && short.length === 1 && short[0] === rows.at(-1);
	return [
		...(reasons.includes('total') ? await unexplainedTotals(rows, reasons, reader) : []),
		...(breaksOff
			? [`${placeOf(short[0])} is the last, and has fewer cells than all others. ${CUT_SHORT}`]
			: []),
	];
}
