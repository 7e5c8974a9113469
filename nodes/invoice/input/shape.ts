import { type Fields, isRecord } from '../../reading/json';
import {
	isBlank,
	quote,
	type Reader,
	readWith,
	Refusal,
	type Settings,
	unwrapped,
} from '../../reading/reader';
import { parseJson, squash } from '../../reading/texts';
import { editDistance } from '../../vendor';
import type { Api } from '../model';
import { missing, type Problems } from './problems';

export type Field = { only?: Api; required?: boolean } & (
	{ read: Reader<unknown> } | { shape: Shape } | { rows: Shape; max: number }
);
export type Shape = Record<string, Field>;

export interface InputSettings extends Settings {
	api: Api;
	taxAfterDiscount?: boolean;
	refusesUnknownCurrency?: boolean;
}

export interface Reading {
	settings: InputSettings;
	problems: Problems;
	/** Whether null is kept, to clear its field, rather than taken as "not set". */
	keepsNull?: boolean;
}

const API_NAMES: Record<Api, string> = { classic: 'Classic', rest: 'REST' };

export function onlyOn(api: Api): string {
	return `only PayPal's ${API_NAMES[api]} API has this. Remove it, or change Authentication.`;
}

/** The name that was probably meant, if any is near enough. */
export function nearest(name: string, names: string[]): string | undefined {
	const typed = squash(name.slice(0, 60));
	const cost = (candidate: string): number => {
		const known = squash(candidate);
		// "price" is nearer to "unitPrice" than counting edits says.
		const isPart = typed.length > 2 && (known.includes(typed) || typed.includes(known));
		return editDistance(typed, known) * (isPart ? 0.3 : 1);
	};
	const likeliest = names.reduce((best, candidate) =>
		cost(candidate) < cost(best) ? candidate : best,
	);
	return cost(likeliest) <= Math.max(2, typed.length * 0.4) ? likeliest : undefined;
}

function readRows(
	path: string,
	value: unknown,
	shape: Shape,
	max: number,
	reading: Reading,
): Fields[] | undefined {
	const parsed = reading.problems.take(path, parseJson(value));
	if (parsed === undefined) return undefined;
	const rows = [parsed]
		.flat()
		.filter((row) => !(isRecord(row) ? Object.values(row).every(isBlank) : isBlank(row)));
	if (rows.length > max) {
		reading.problems.add(
			path,
			`has ${rows.length} entries, and the most is ${max}. Split the invoice.`,
		);
		return undefined;
	}
	// A list is replaced whole, so inside it there is nothing to clear.
	return rows.map((row, index) =>
		readShape(`${path}[${index}]`, row, shape, { ...reading, keepsNull: false }),
	);
}

function readField(path: string, value: unknown, field: Field, reading: Reading): unknown {
	const { settings, problems } = reading;
	if ('rows' in field) return readRows(path, value, field.rows, field.max, reading);
	if ('shape' in field) {
		const nested = readShape(path, value, field.shape, reading);
		return Object.keys(nested).length > 0 ? nested : undefined;
	}
	const result = problems.take(path, readWith(field.read, value, settings));
	if (!field.only || field.only === settings.api) return result;
	// Switched off, a feature that this API lacks asks for nothing.
	if (result !== false && !(Array.isArray(result) && result.length === 0))
		problems.add(
			path,
			path === 'billingInfo.taxId'
				? "PayPal's REST API has no such field for a customer. Put it in Custom Value, which is printed with their address."
				: onlyOn(field.only),
		);
	return undefined;
}

/** Reads an object field by field, noting every problem and returning what could be read. */
export function readShape(path: string, input: unknown, shape: Shape, reading: Reading): Fields {
	const { problems } = reading;
	const at = (key: string): string => (path ? `${path}.${key}` : key);
	const given = parseJson(input);
	if (given instanceof Refusal || !isRecord(given)) {
		problems.add(
			path,
			given instanceof Refusal
				? given.reason
				: `${quote(given)} is not an object with named fields.`,
		);
		return {};
	}

	const result: Fields = {};
	for (const key of Object.keys(given)) {
		const isList = Object.hasOwn(shape, key) && 'rows' in shape[key];
		const value = isList ? given[key] : unwrapped(given[key], reading.settings);
		if (!Object.hasOwn(shape, key)) {
			const meant = nearest(key, Object.keys(shape));
			problems.list.push(
				`${quote(at(key))} is not a field. ${meant ? `Did you mean "${meant}"?` : 'Remove it.'}`,
			);
		} else if (!isBlank(value)) {
			const read = readField(at(key), value, shape[key], reading);
			if (read !== undefined) result[key] = read;
		} else if (given[key] === null && reading.keepsNull) {
			result[key] = null;
		}
	}
	for (const key in shape) {
		if (shape[key].required && isBlank(unwrapped(given[key], reading.settings)))
			problems.add(at(key), missing(key, given[key]));
	}
	return result;
}
