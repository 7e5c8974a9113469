// JSON from outside, in which anything may be absent and any scalar may be a string.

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

export function at(tree: unknown, ...path: string[]): unknown {
	let node = tree;
	for (const key of path) node = isRecord(node) ? node[key] : undefined;
	return node;
}

export function textAt(tree: unknown, ...path: string[]): string | undefined {
	const value = at(tree, ...path);
	if (typeof value === 'number' || typeof value === 'boolean') return String(value);
	return typeof value === 'string' && value !== '' ? value : undefined;
}

export function flagAt(tree: unknown, ...path: string[]): boolean | undefined {
	const text = textAt(tree, ...path);
	return text === undefined ? undefined : /^(true|1)$/i.test(text);
}

export function countAt(tree: unknown, ...path: string[]): number | undefined {
	const text = textAt(tree, ...path) ?? '';
	return /^\d+$/.test(text) ? Number(text) : undefined;
}

export function listAt(tree: unknown, ...path: string[]): unknown[] {
	const value = at(tree, ...path);
	return (Array.isArray(value) ? (value as unknown[]) : [value]).filter(
		(entry) => entry !== undefined && entry !== null,
	);
}

/** The parsed text, or undefined if it is not JSON. */
export function parseTree(text: string): unknown {
	try {
		return JSON.parse(text.trim());
	} catch {
		return undefined;
	}
}

/** Finds one of our names from PayPal's spelling of it, such as `NET_30` for `Net30`. */
export function nameFinder<T extends string>(
	names: readonly T[],
	aliases: Record<string, T> = {},
): (spelling: string | undefined) => T | undefined {
	const known = new Map([
		...names.map((name): [string, T] => [name.toLowerCase(), name]),
		...Object.entries(aliases),
	]);
	return (spelling) => known.get(spelling?.replaceAll('_', '').toLowerCase() ?? '');
}
