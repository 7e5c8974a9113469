import { compact, type Fields, isRecord, parseTree, textAt } from '../../../reading/json';
import { decodeNv, encodeNv } from './nv';
import { decodeXml, encodeSoap, encodeXml } from './xml';

export type Format = 'JSON' | 'NV' | 'XML' | 'SOAP';

interface Encoder {
	contentType: string;
	encode(operation: string, message: Fields): string;
}

export const ENCODERS: Record<Format, Encoder> = {
	JSON: {
		contentType: 'application/json; charset=UTF-8',
		encode: (_, message) => JSON.stringify(message),
	},
	NV: {
		contentType: 'application/x-www-form-urlencoded; charset=UTF-8',
		encode: (_, message) => encodeNv(message),
	},
	XML: { contentType: 'text/xml; charset=UTF-8', encode: encodeXml },
	SOAP: { contentType: 'text/xml; charset=UTF-8', encode: encodeSoap },
};

/** The schema's repeated elements, as `parent.child`. XML cannot tell one of them from a list. */
const REPEATED = new Set([
	'.error',
	'error.parameter',
	'itemList.item',
	'invoiceList.invoice',
	'paypalPayments.payment',
	'otherPayments.payment',
]);

/** One spelling for all formats: every scalar a string, every repeated element a list. */
function normalize(node: unknown, name: string): unknown {
	// Only XML and some JSON give an error parameter's name beside its value.
	if (name === 'parameter' && isRecord(node)) return textAt(node, 'value') ?? textAt(node, '#text');
	if (Array.isArray(node)) return node.map((entry) => normalize(entry, name));
	if (!isRecord(node)) return textAt(node);
	const children = Object.entries(node).filter(([key]) => key !== '#text');
	return Object.fromEntries(
		children.map(([key, child]) => [
			key,
			normalize(REPEATED.has(`${name}.${key}`) ? [child].flat() : child, key),
		]),
	);
}

function decodeAny(text: string): unknown {
	if (text.startsWith('{')) return parseTree(text);
	try {
		return text.startsWith('<') ? decodeXml(text) : decodeNv(text);
	} catch {
		// The XML parser throws on reserved names and on absurd nesting.
		return undefined;
	}
}

/** Goes by what the reply is, since PayPal may refuse a call before it reads the format headers. */
export function decodeReply(text: string): Fields | undefined {
	const message = compact(normalize(decodeAny(text.trim()), ''));
	return isRecord(message) ? message : undefined;
}
