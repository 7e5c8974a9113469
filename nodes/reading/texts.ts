import { isBlank, quote, type Reader, Refusal } from './reader';

/** Far above every limit of PayPal's; it only keeps a stray file from being processed. */
const MAX_TEXT_LENGTH = 20_000;
// What XML cannot carry, refused in every format so that all behave alike.
const UNPRINTABLE = /[^\P{Cc}\t\n\r]|[\p{Cs}\ufffe\uffff]/u;
const EMAIL = /^[^\s@<>,;"]+@[^\s@<>,;".]+(\.[^\s@<>,;".]+)+$/;

export function readText(value: unknown): string | Refusal {
	if (typeof value === 'number' && Number.isFinite(value)) {
		if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return String(value);
		return new Refusal(`${quote(value)} is a number too long to be exact. Pass it as text.`);
	}
	if (typeof value !== 'string')
		return new Refusal(`${quote(value)} is not text. Pick a single text value.`);
	if (value.length > MAX_TEXT_LENGTH)
		return new Refusal(`is over ${MAX_TEXT_LENGTH} characters long. Shorten it.`);
	const text = value.trim();
	return UNPRINTABLE.test(text)
		? new Refusal(`${quote(text)} holds an unprintable character. Remove it.`)
		: text;
}

/** A reader that goes on from the trimmed text. */
export function fromText<T>(read: (text: string) => T | Refusal): (value: unknown) => T | Refusal {
	return (value) => {
		const text = readText(value);
		return text instanceof Refusal ? text : read(text);
	};
}

export const readEmail = fromText((text) => {
	const named = /^(?:"[^"]*"|[^<>@]*|[^\s<>,;]*) ?<([^<>]*)>$/.exec(text.slice(0, 500))?.[1];
	const address = (named ?? text)
		.replace(/[\u200b-\u200f]/g, '')
		.trim()
		.replace(/^mailto:/i, '');
	if (text.length <= 500 && address.length <= 254 && EMAIL.test(address)) return address;
	return new Refusal(
		`${quote(text)} is not one email address. Enter one such as name@example.com.`,
	);
});

/** Reads a list: an array, or text with commas, semicolons or line breaks between the entries. */
export function listOf<T>(read: Reader<T>): Reader<T[]> {
	return (value, settings) => {
		const given =
			typeof value === 'string' && value.trim().startsWith('[') ? parseJson(value) : value;
		if (given instanceof Refusal) return given;
		const split =
			typeof given === 'string' ? (given.match(/(?:"[^"]*"|[^,;\n])+/g) ?? []) : [given].flat();
		const entries = split.filter((entry) => !isBlank(entry)).map((entry) => read(entry, settings));
		return entries.find((entry) => entry instanceof Refusal) ?? (entries as T[]);
	};
}

export const readUrl = fromText((text) =>
	/^https?:\/\//i.test(text) && URL.canParse(text)
		? text
		: new Refusal(`${quote(text)} is not a web address. Enter one that starts with https://.`),
);

const YES = /^(true|yes|y|1|on|x)$/i;
const NO = /^(false|no|n|0|off)$/i;

export function readBoolean(value: unknown): boolean | Refusal {
	if (typeof value === 'boolean') return value;
	const text = readText(value);
	if (typeof text === 'string' && (YES.test(text) || NO.test(text))) return YES.test(text);
	return new Refusal(`${quote(value)} is neither yes nor no. Enter true or false.`);
}

/** A name without its letter case, spaces and punctuation. */
export const squash = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** Reads one of a fixed set of names, however it is spaced or cased. */
export function oneOf<const T extends string>(
	names: readonly T[],
	aliases: Record<string, NoInfer<T>> = {},
): (value: unknown) => T | Refusal {
	const known = new Map([
		...names.map((name): [string, T] => [squash(name), name]),
		...Object.entries(aliases),
	]);
	return fromText(
		(text) =>
			known.get(squash(text)) ??
			new Refusal(`${quote(text)} is not known. Use one of: ${names.join(', ')}.`),
	);
}

const MAX_JSON_LENGTH = 2_000_000;

/** Passes anything but text through; text must be JSON. */
export function parseJson(value: unknown): unknown {
	if (typeof value !== 'string') return value;
	if (value.length > MAX_JSON_LENGTH)
		return new Refusal(`is over ${MAX_JSON_LENGTH} characters long. Shorten it.`);
	try {
		return JSON.parse(value.trim());
	} catch {
		const fix = value.includes('[object Object]')
			? 'Make the expression the whole value, with no text around it.'
			: 'Check its quotes, commas and brackets.';
		return new Refusal(`${quote(value)} is not valid JSON. ${fix}`);
	}
}

export const sameEmail = (a?: string | null, b?: string | null): boolean =>
	a?.toLowerCase() === b?.toLowerCase();

/** The parts that are there, with a space between them. */
export const words = (...parts: unknown[]): string => parts.filter(Boolean).join(' ');
