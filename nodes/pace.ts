// n8n runs every workflow on one thread, so long work must give the others a turn.
import { sleep } from 'n8n-workflow';

const SLICE_MS = 40;

export class Pace {
	private since = Date.now();

	get isDue(): boolean {
		return Date.now() - this.since > SLICE_MS;
	}

	async rest(): Promise<void> {
		if (!this.isDue) return;
		await sleep(0);
		this.since = Date.now();
	}
}

export async function forEachPaced<T>(
	entries: Iterable<T>,
	work: (entry: T) => unknown,
): Promise<void> {
	const pace = new Pace();
	for (const entry of entries) {
		work(entry);
		if (pace.isDue) await pace.rest();
	}
}

/** Leaves out the entries that give undefined. */
export async function mapPaced<T, R>(
	entries: Iterable<T>,
	work: (entry: T) => R | undefined,
): Promise<R[]> {
	const results: R[] = [];
	await forEachPaced(entries, (entry) => {
		const result = work(entry);
		if (result !== undefined) results.push(result);
	});
	return results;
}

/** The entries under their names, each list in the order given. */
export async function groupPaced<T, K>(
	entries: Iterable<T>,
	nameOf: (entry: T) => K,
): Promise<Map<K, T[]>> {
	const groups = new Map<K, T[]>();
	await forEachPaced(entries, (entry) => {
		const name = nameOf(entry);
		addTo(groups, name, entry);
	});
	return groups;
}

export function addTo<K, T>(groups: Map<K, T[]>, name: K, entry: T): void {
	if (!groups.get(name)?.push(entry)) groups.set(name, [entry]);
}
