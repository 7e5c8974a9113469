const xml2js = require('xml2js');
const { Invalid } = require('./schema');

const NAMESPACES = {
	message: 'http://svcs.paypal.com/types/pt',
	fault: 'http://svcs.paypal.com/types/common',
};
const CONTENT_TYPES = {
	JSON: 'application/json',
	NV: 'text/plain',
	XML: 'text/xml',
	SOAP: 'text/xml',
};

function readNv(text) {
	const tree = {};
	for (const [name, value] of new URLSearchParams(text)) {
		const steps = name.replace(/\((\d+)\)/g, '.$1').split('.');
		if (!steps.every((step) => /^[a-z\d]+$/i.test(step) && !(step in Object.prototype)))
			throw new Invalid(name, 'is unknown');
		const last = steps.length - 1;
		const parent = steps
			.slice(0, last)
			.reduce((node, step, at) => (node[step] ??= /^\d/.test(steps[at + 1]) ? [] : {}), tree);
		parent[steps[last]] = value;
	}
	return tree;
}

/** Gives the root element's local name and its content. */
function readXml(text, isSoap) {
	if (/<!DOCTYPE/.test(text)) throw new Invalid('body', 'has a DOCTYPE');
	let parsed;
	const options = {
		explicitArray: false,
		ignoreAttrs: true,
		tagNameProcessors: [xml2js.processors.stripPrefix],
	};
	// An XML reader turns every bare line ending into a line feed.
	xml2js.parseString(
		text.replace(/\r\n?/g, '\n'),
		options,
		(error, result) => (parsed = error ? undefined : result),
	);
	const body = isSoap ? parsed?.Envelope?.Body : parsed;
	if (!body) throw new Invalid('body', 'is not well-formed XML');
	const [[root, tree]] = Object.entries(body.Fault?.detail ?? body);
	return { root, tree };
}

function read(format, text) {
	if (format === 'NV') return { tree: readNv(text) };
	if (format !== 'JSON') return readXml(text, format === 'SOAP');
	try {
		return { tree: JSON.parse(text) };
	} catch {
		throw new Invalid('body', 'is not JSON');
	}
}

function nvPairs(value, name) {
	if (Array.isArray(value))
		return value.flatMap((entry, index) => nvPairs(entry, `${name}(${index})`));
	if (typeof value !== 'object')
		return [`${name}=${encodeURIComponent(value).replaceAll('%20', '+')}`];
	return Object.entries(value).flatMap(([key, child]) =>
		nvPairs(child, name ? `${name}.${key}` : key),
	);
}

// Numeric references, where the node's own writer uses named ones.
const escapeXml = (text) =>
	text.replace(/[&<>"\r]/g, (character) => `&#${character.charCodeAt(0)};`);

function xmlOf(value, name) {
	if (Array.isArray(value)) return value.map((entry) => xmlOf(entry, name)).join('');
	const attribute = name === 'parameter' ? ' name="Parameter"' : '';
	return `<${name}${attribute}>${typeof value === 'object' ? xmlChildren(value) : escapeXml(value)}</${name}>`;
}

const xmlChildren = (tree) =>
	Object.entries(tree)
		.map(([key, child]) => xmlOf(child, key))
		.join('');

/** `root` is the reply's type. Every scalar goes out as text, as PayPal's JSON has it. */
function write(format, root, message) {
	const json = JSON.stringify(message, (_, value) =>
		['number', 'boolean'].includes(typeof value) ? String(value) : value,
	);
	const isFault = root === 'FaultMessage';
	const reply = {
		status: isFault && format === 'SOAP' ? 500 : 200,
		headers: { 'Content-Type': `${CONTENT_TYPES[format]};charset=UTF-8` },
	};
	if (format === 'JSON') return { ...reply, body: json };
	if (format === 'NV') return { ...reply, body: nvPairs(JSON.parse(json), '').join('&') };

	let xml = `<ns2:${root} xmlns:ns2="${NAMESPACES[isFault ? 'fault' : 'message']}">${xmlChildren(JSON.parse(json))}</ns2:${root}>`;
	if (format === 'SOAP') {
		if (isFault)
			xml = `<env:Fault><faultcode>env:Server</faultcode><faultstring>Fault</faultstring><detail>${xml}</detail></env:Fault>`;
		xml = `<env:Envelope xmlns:env="http://schemas.xmlsoap.org/soap/envelope/"><env:Header/><env:Body>${xml}</env:Body></env:Envelope>`;
	}
	return { ...reply, body: `<?xml version='1.0' encoding='UTF-8'?>\n${xml}` };
}

module.exports = { read, write };
