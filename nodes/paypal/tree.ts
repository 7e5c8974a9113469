// Reading PayPal's messages, in which anything may be absent and any scalar may be a string.
import { isRecord } from './invoice/records';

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
	return Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];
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
