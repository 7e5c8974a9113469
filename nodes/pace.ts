// n8n runs every workflow on one thread, so long work must give the others a turn.
import { sleep } from 'n8n-workflow';

const SLICE_MS = 40;

// One clock for all loops, since many short ones in a row hold the thread as long as one long one.
let restedAt = Date.now();

const isRestDue = (): boolean => Math.abs(Date.now() - restedAt) > SLICE_MS;

export async function rest(): Promise<void> {
	await sleep(0);
	restedAt = Date.now();
}

export async function restIfDue(): Promise<void> {
	if (isRestDue()) await rest();
}

export async function forEachPaced<T>(
	entries: Iterable<T>,
	work: (entry: T) => unknown,
): Promise<void> {
	for (const entry of entries) {
		work(entry);
		if (isRestDue()) await rest();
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

export const filterPaced = async <T>(
	entries: Iterable<T>,
	holds: (entry: T) => unknown,
): Promise<T[]> => await mapPaced(entries, (entry) => (holds(entry) ? entry : undefined));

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
