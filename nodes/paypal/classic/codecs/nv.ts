import { type Fields, isRecord } from '../../../reading/json';

const SEGMENT = /^([A-Za-z]\w*)(?:\((\d{1,4})\))?$/;

export function encodeNv(message: Fields): string {
	const pairs: string[] = [];
	const add = (name: string, value: unknown): void => {
		if (Array.isArray(value)) value.forEach((entry, index) => add(`${name}(${index})`, entry));
		else if (isRecord(value))
			for (const key of Object.keys(value)) add(name ? `${name}.${key}` : key, value[key]);
		else pairs.push(`${name}=${encodeURIComponent(String(value)).replaceAll('%20', '+')}`);
	};
	add('', message);
	return pairs.join('&');
}

/** Undefined if the text is not name-value pairs. */
export function decodeNv(text: string): Fields | undefined {
	const branch = (): Fields => Object.create(null) as Fields;
	const message = branch();
	for (const [name, value] of new URLSearchParams(text.trim())) {
		const segments = name.split('.');
		let node: unknown = message;
		for (const [depth, segment] of segments.entries()) {
			const [, key, index] = SEGMENT.exec(segment) ?? [];
			if (!key || !isRecord(node)) return undefined;
			const fresh = depth === segments.length - 1 ? value : branch();
			const held: unknown = (node[key] ??= index === undefined ? fresh : []);
			if (Array.isArray(held) !== (index !== undefined)) return undefined;
			node = Array.isArray(held) ? (held[Number(index)] ??= fresh) : held;
		}
	}
	return message;
}
