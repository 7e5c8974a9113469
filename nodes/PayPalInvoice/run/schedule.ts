import { pLimit } from '../../vendor';

/**
 * Runs the jobs in order, at most `concurrency` at a time. Within a lane, a job starts when the one
 * before it has ended or called `release`, and waits without taking up a place. `work` must not throw.
 */
export async function inLanes<T>(
	jobs: T[],
	concurrency: number,
	laneOf: (job: T) => string | undefined,
	work: (job: T, release: () => void) => Promise<void>,
): Promise<void> {
	const places = pLimit(concurrency);
	const lastIn = new Map<string | undefined, Promise<void>>();
	await Promise.all(
		jobs.map(async (job) => {
			const lane = laneOf(job);
			const before = lastIn.get(lane);
			let release = (): void => undefined;
			if (lane !== undefined) lastIn.set(lane, new Promise((resolve) => (release = resolve)));
			await before;
			await places(work, job, release);
			release();
		}),
	);
}
