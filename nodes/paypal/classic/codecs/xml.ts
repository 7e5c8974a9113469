import { decodeEntities } from '../../../reading/entities';
import { at, type Fields, isRecord } from '../../../reading/json';
import { XMLParser, XMLValidator } from '../../../vendor';

const NAMESPACE = 'http://svcs.paypal.com/types/pt';
const SOAP_NAMESPACE = 'http://schemas.xmlsoap.org/soap/envelope/';
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
// A bare carriage return would reach PayPal as a line feed.
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };

const escape = (text: string): string =>
	text.replace(/[&<>\r]/g, (character) => ESCAPES[character]);

// Entities are decoded here in one pass, so that the parser expands nothing.
const parser = new XMLParser({
	removeNSPrefix: true,
	parseTagValue: false,
	trimValues: false,
	processEntities: false,
	ignoreDeclaration: true,
	ignorePiTags: true,
	ignoreAttributes: (name) => name !== 'name',
	attributeNamePrefix: '',
	tagValueProcessor: (_, text) => decodeEntities(text),
});

function element(name: string, value: unknown): string {
	if (Array.isArray(value)) return value.map((entry) => element(name, entry)).join('');
	return `<${name}>${isRecord(value) ? children(value) : escape(String(value))}</${name}>`;
}

function children(message: Fields): string {
	return Object.keys(message)
		.map((name) => element(name, message[name]))
		.join('');
}

function request(operation: string, message: Fields): string {
	return `<pt:${operation}Request xmlns:pt="${NAMESPACE}">${children(message)}</pt:${operation}Request>`;
}

export function encodeXml(operation: string, message: Fields): string {
	return DECLARATION + request(operation, message);
}

export function encodeSoap(operation: string, message: Fields): string {
	return `${DECLARATION}<soap:Envelope xmlns:soap="${SOAP_NAMESPACE}"><soap:Body>${request(operation, message)}</soap:Body></soap:Envelope>`;
}

function withoutCdata(xml: string): string {
	const [head, ...sections] = xml.split('<![CDATA[');
	let plain = head;
	let open = '';
	for (const section of sections) {
		const end = section.indexOf(']]>');
		if (end < 0) open += `${section}<![CDATA[`;
		else {
			plain += escape(open + section.slice(0, end)) + section.slice(end + 3);
			open = '';
		}
	}
	return plain;
}

export function hasDoctype(xml: string): boolean {
	return /<!(DOCTYPE|ENTITY)/i.test(withoutCdata(xml));
}

const onlyChild = (node: unknown): unknown =>
	isRecord(node) ? Object.values(node).find(isRecord) : undefined;

/** The message in an XML or SOAP reply; undefined if it is not well-formed or has a DOCTYPE. */
export function decodeXml(text: string): unknown {
	const xml = withoutCdata(text.trim());
	if (hasDoctype(xml) || XMLValidator.validate(xml) !== true) return undefined;
	const document: unknown = parser.parse(xml);
	const body = at(document, 'Envelope', 'Body');
	return onlyChild(at(body, 'Fault', 'detail') ?? body ?? document);
}
