export type Fields = Record<string, unknown>;

export function isRecord(value: unknown): value is Fields {
	return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A copy without unset values, and without the objects and lists that this leaves empty. */
export function compact<T>(value: T): T | undefined {
	if (Array.isArray(value)) {
		const kept = value.map<unknown>(compact).filter((entry) => entry !== undefined);
		return kept.length > 0 ? (kept as T) : undefined;
	}
	if (!isRecord(value)) return value === null || value === '' ? undefined : value;
	let copy: Fields | undefined;
	for (const key of Object.keys(value)) {
		const kept = key === '__proto__' ? undefined : compact(value[key]);
		if (kept !== undefined) (copy ??= {})[key] = kept;
	}
	return copy as T | undefined;
}

export function deepEqual(a: unknown, b: unknown): boolean {
	if (Array.isArray(a) && Array.isArray(b)) {
		return a.length === b.length && a.every((entry, index) => deepEqual(entry, b[index]));
	}
	if (!isRecord(a) || !isRecord(b)) return a === b;
	return Object.keys({ ...a, ...b }).every((key) => deepEqual(a[key], b[key]));
}

/** Lays `changes` over `base`: objects merge, null removes, anything else replaces. */
export function overlay(base: object, changes: object): Fields {
	const merged: Fields = { ...base };
	for (const [key, change] of Object.entries(changes) as Array<[string, unknown]>) {
		const old = merged[key];
		if (change !== undefined)
			merged[key] = isRecord(change) ? overlay(isRecord(old) ? old : {}, change) : change;
	}
	return compact(merged) ?? {};
}
