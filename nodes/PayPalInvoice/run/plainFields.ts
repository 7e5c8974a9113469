// Dragging a field into a parameter writes `{{ $json.name }}`. n8n builds a whole sandbox for each
// such expression, which for a long sheet takes longer than all else before the first call.
import type { Fields } from '../../reading/json';

const PLAIN_FIELD =
	/^=\{\{ *\$json((?:\.[A-Za-z_]\w*|\[(?:\d+|'[^'\\{}]+'|"[^"\\{}]+")\])+) *\}\}$/;
const STEP = /\.(\w+)|\[(\d+)\]|\[['"](.+?)['"]\](?=[.[]|$)/g;

/** Gives the parameter's value for an item, or undefined where only n8n can say. */
export type Lookup = (json: Fields) => unknown;

function fieldLookup(expression: string): Lookup | undefined {
	const path = PLAIN_FIELD.exec(expression)?.[1];
	if (!path) return undefined;
	const keys = Array.from(
		path.matchAll(STEP),
		([, name, index, quoted]) => name ?? index ?? quoted,
	);
	return (json) => {
		let value: unknown = json;
		for (const key of keys)
			value =
				typeof value === 'object' && value !== null && Object.hasOwn(value, key)
					? (value as Fields)[key]
					: undefined;
		return ['string', 'number', 'boolean'].includes(typeof value) ? value : undefined;
	};
}

/** Undefined unless every expression in the parameter is a plain field. */
export function lookupFor(written: unknown): Lookup | undefined {
	if (typeof written === 'string' && written.startsWith('=')) return fieldLookup(written);
	if (typeof written !== 'object' || written === null) return () => written;
	const parts = Object.entries(written).map(([key, child]) => [key, lookupFor(child)] as const);
	if (parts.some(([, lookup]) => !lookup)) return undefined;
	return (json) => {
		const entries = parts.map(([key, lookup]) => [key, lookup?.(json)] as const);
		if (entries.some(([, value]) => value === undefined)) return undefined;
		return Array.isArray(written) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
	};
}
