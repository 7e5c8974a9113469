import { sleep } from 'n8n-workflow';
import { InputError } from '../../invoice/input/problems';
import { onlyOn } from '../../invoice/input/shape';
import { isEmptyRow } from '../../reading/columns';
import type { Job } from './failure';
import { ItemInput, type RunInput } from './input';
import type { Operation, Output, Task } from './operation';

/** Reading is synchronous, so other executions get a turn after this many items. */
const ITEMS_PER_TURN = 500;

export interface PlannedJob extends Job {
	work?: Task | Output[];
}

function planJob(run: RunInput, operation: Operation, items: number[]): PlannedJob {
	try {
		if (operation.isRestOnly && run.api !== 'rest')
			throw new InputError([`${operation.choice.name}: ${onlyOn('rest')}`]);
		const input = new ItemInput(run, items[0]);
		const work = operation.prepare(input, items);
		input.problems.throwIfAny();
		return { items, work };
	} catch (failure) {
		return { items, failure };
	}
}

/** Reads every item before any call is made. */
export async function plan(run: RunInput, operation: Operation): Promise<PlannedJob[]> {
	const everyItem = run.rows.map((_, index) => index);
	let groups: number[][];
	try {
		groups = operation.group?.(new ItemInput(run, 0)) ?? [];
	} catch (failure) {
		return [{ items: everyItem, failure }];
	}
	if (groups.length === 0) groups = everyItem.map((index) => [index]);

	const hasFilledRow = run.rows.some((row) => !isEmptyRow(row));
	const jobs: PlannedJob[] = [];
	for (const [count, items] of groups.entries()) {
		const job = planJob(run, operation, items);
		// An empty item can also be a mere signal to start, so it is skipped only as a sheet's gap.
		const isGap =
			job.failure && hasFilledRow && items.every((index) => isEmptyRow(run.rows[index]));
		if (!isGap) jobs.push(job);
		if (count % ITEMS_PER_TURN === ITEMS_PER_TURN - 1) await sleep(0);
	}
	return jobs;
}
