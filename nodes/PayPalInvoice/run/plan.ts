import { InputError } from '../../invoice/input/problems';
import { onlyOn } from '../../invoice/input/shape';
import { addTo, forEachPaced } from '../../pace';
import { isEmptyRow } from '../../reading/columns';
import { readBoolean } from '../../reading/texts';
import type { Group } from '../input/grouping';
import type { RunInput } from '../input/parameters';
import { ItemInput } from '../input/parameters';
import type { Job } from './failure';
import { itemRanges } from './failure';
import type { Operation, Output, Task } from './operation';

export interface PlannedJob extends Job {
	work?: Task | Output[];
	key?: string;
	isDryRun?: boolean;
}

function planJob(
	run: RunInput,
	operation: Operation,
	items: number[],
): { job: PlannedJob; claims?: Set<string> } {
	let input: ItemInput | undefined;
	try {
		if (operation.isRestOnly && run.api !== 'rest')
			throw new InputError([`${operation.choice.name}: ${onlyOn('rest')}`]);
		input = new ItemInput(run, items[0]);
		const work = operation.prepare(input, items);
		const isDryRun = input.option('dryRun', readBoolean);
		input.problems.throwIfAny();
		return { job: { items, work, isDryRun, key: input.key }, claims: input.claims };
	} catch (error) {
		// Only input that is nested thousands deep overflows the stack.
		const failure =
			error instanceof RangeError && /call stack/.test(error.message)
				? new InputError([
						'The input is nested too deeply to be read. Pass only the fields that the invoice needs.',
					])
				: error;
		return { job: { items, failure, key: input?.key }, claims: input?.claims };
	}
}

const contentOf = ({ work }: PlannedJob): string | undefined =>
	Array.isArray(work) ? undefined : work?.content?.();

/** Items that share a key but differ are most likely one order's rows, and the first must not go out alone. */
function stopRivals(claimants: Map<string, PlannedJob[]>): void {
	for (const [claim, rivals] of claimants) {
		if (rivals.length === 1 || new Set(rivals.map(contentOf)).size === 1) continue;
		const failure = new InputError(
			[
				`The ${claim} is on ${itemRanges(rivals)}, which differ, so none of them was sent. If they are the rows of one order, set Group Rows By in Options; if not, give each its own.`,
			],
			'notSent',
		);
		for (const job of rivals) job.failure ??= failure;
	}
}

/** Reads every item before any call is made. */
export async function plan(run: RunInput, operation: Operation): Promise<PlannedJob[]> {
	const everyItem = run.rows.map((_, index) => index);
	let groups: Group[];
	try {
		groups = operation.group?.(new ItemInput(run, 0)) ?? [];
	} catch (failure) {
		return [{ items: everyItem, failure }];
	}
	if (groups.length === 0) groups = everyItem.map((index) => ({ items: [index] }));

	const hasFilledRow = run.rows.some((row) => !isEmptyRow(row));
	const jobs: PlannedJob[] = [];
	const claimants = new Map<string, PlannedJob[]>();
	await forEachPaced(groups, ({ items, failure }) => {
		const { job, claims = [] } = planJob(run, operation, items);
		job.failure ??= failure;
		// An empty item is skipped only among filled rows. Alone, it is a trigger's signal to start.
		const isGap =
			job.failure && hasFilledRow && items.every((index) => isEmptyRow(run.rows[index]));
		if (isGap) return;
		jobs.push(job);
		for (const claim of claims) addTo(claimants, claim, job);
	});
	stopRivals(claimants);
	return jobs;
}
