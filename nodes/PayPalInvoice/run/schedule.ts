/**
 * Runs the jobs in order, at most `concurrency` at a time and one at a time within a lane.
 * A job whose lane is busy waits for it without taking up a place. `work` must not throw.
 */
export async function inLanes<T>(
	jobs: T[],
	concurrency: number,
	laneOf: (job: T) => string | undefined,
	work: (job: T) => Promise<void>,
): Promise<void> {
	const busyLanes = new Map<string | undefined, T[]>();
	const remaining = jobs.values();
	const worker = async (): Promise<void> => {
		for (const job of remaining) {
			const lane = laneOf(job);
			const queue = busyLanes.get(lane) ?? [];
			if (queue.push(job) > 1) continue;
			if (lane !== undefined) busyLanes.set(lane, queue);
			for (const queued of queue) await work(queued);
			busyLanes.delete(lane);
		}
	};
	await Promise.all(Array.from({ length: concurrency }, worker));
}
