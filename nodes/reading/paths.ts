// Dotted paths into another system's data, such as `price.net` or `taxes[0].rate`.
import { type Fields, isRecord } from './json';

const MAX_DEPTH = 5;

function step(value: unknown, key: string): unknown {
	// What is empty here may have the key elsewhere.
	if (value === null || (Array.isArray(value) && value.length === 0)) return null;
	if (!Array.isArray(value))
		return isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined;
	if (/^\d+$/.test(key)) return value[Number(key)];
	const found = value.map((entry) => step(entry, key)).filter((each) => each !== undefined);
	return found.length > 0 ? found : undefined;
}

/** Undefined if there is no such path. One that leads through a list gives a list. */
export function valueAt(entry: Fields, path: string): unknown {
	if (Object.hasOwn(entry, path)) return entry[path];
	return path
		.replace(/\[(\d+)\]/g, '.$1')
		.split('.')
		.reduce(step, entry);
}

/** The path of every value in an entry; of a list, only its first entry's. */
export function pathsIn(value: unknown, steps: string[] = []): string[] {
	const children = Array.isArray(value)
		? Object.entries(value.slice(0, 1))
		: isRecord(value)
			? Object.entries(value)
			: [];
	if (children.length === 0 || steps.length === MAX_DEPTH) return [steps.join('.')];
	return children.flatMap(([key, child]) => pathsIn(child, [...steps, key]));
}
