// Validates an exchange against PayPal's OpenAPI files.
const Ajv = require('ajv');
const addFormats = require('ajv-formats');

const isObject = (value) => typeof value === 'object' && value !== null;

class OpenApi {
	constructor(document) {
		this.document = document;
		this.validators = new Map();
		// The spec's patterns are Java's, with (?i) for "ignore case".
		const regExp = (pattern) =>
			pattern.startsWith('(?i)') ? new RegExp(pattern.slice(4), 'i') : new RegExp(pattern);
		this.ajv = addFormats(
			// One of PayPal's lists of carriers has a name twice, which Ajv would take for a broken schema.
			new Ajv({
				strict: false,
				validateSchema: false,
				allErrors: true,
				logger: false,
				code: { regExp },
			}),
		);
		this.queryAjv = new Ajv({ strict: false, logger: false, coerceTypes: true, code: { regExp } });
		this.operations = Object.entries(document.paths).flatMap(([path, methods]) =>
			Object.entries(methods).map(([method, operation]) => ({
				...operation,
				method: method.toUpperCase(),
				pattern: new RegExp(`^${path.replace(/\{\w+\}/g, '[^/]+')}$`),
			})),
		);
	}

	resolve(node) {
		if (!node?.$ref) return node;
		const { $ref, ...own } = node;
		return {
			...this.resolve(
				$ref
					.split('/')
					.slice(1)
					.reduce((parent, key) => parent[key], this.document),
			),
			...own,
		};
	}

	inline(node) {
		if (Array.isArray(node)) return node.map((entry) => this.inline(entry));
		if (!isObject(node)) return node;
		const entries = Object.entries(this.resolve(node)).filter(([key]) => key !== 'example');
		return Object.fromEntries(entries.map(([key, value]) => [key, this.inline(value)]));
	}

	/** The schema with unknown fields forbidden, and in a request read-only ones too. */
	closed(schema, isRequest) {
		const parts = (node) => [node, ...(node.allOf ?? []).flatMap(parts)];
		const all = parts(schema);
		const fields = all.flatMap((part) => Object.entries(part.properties ?? {}));
		if (schema.items) return { items: this.closed(schema.items, isRequest) };
		if (fields.length === 0) return {};
		const allowed = fields.filter(([, field]) => !(isRequest && field.readOnly));
		// PayPal's event goes back to it as it came.
		return {
			additionalProperties: false,
			properties: Object.fromEntries(
				allowed.map(([name, field]) => [
					name,
					name === 'webhook_event' ? {} : this.closed(field, isRequest),
				]),
			),
		};
	}

	faultsOf(label, schema, value, closing) {
		if (!this.validators.has(label)) {
			const open = this.inline(schema);
			this.validators.set(
				label,
				this.ajv.compile({
					allOf: [open, closing ? this.closed(open, closing === 'request') : {}],
				}),
			);
		}
		const validate = this.validators.get(label);
		return validate(value)
			? []
			: validate.errors.map(
					({ instancePath, message, params }) =>
						`${label}: ${instancePath} ${message} ${params.additionalProperty ?? ''}`,
				);
	}

	find({ method, path }) {
		return this.operations.find(
			(operation) => operation.method === method && operation.pattern.test(path),
		);
	}

	requestFaults(operation, { query, body }) {
		const { operationId: id, parameters = [], requestBody } = operation;
		const faults = [...query].flatMap(([name, value]) => {
			const parameter = parameters
				.map((each) => this.resolve(each))
				.find((each) => each.in === 'query' && each.name === name);
			return parameter && this.queryAjv.validate(parameter.schema, value)
				? []
				: [`${id}: the query ${name}=${value} is not allowed`];
		});
		const schema = requestBody?.content['application/json'].schema;
		if (body.length === 0)
			return requestBody?.required ? [...faults, `${id}: the body is missing`] : faults;
		return [
			...faults,
			...(schema
				? this.faultsOf(`${id} request`, schema, JSON.parse(body), 'request')
				: [`${id}: takes no body`]),
		];
	}

	replyFaults({ operationId: id, responses }, { status, headers, body }) {
		const response = this.resolve(
			responses[status] ?? (status >= 400 ? responses.default : undefined),
		);
		if (!response) return [`${id}: the status ${status} is not in the spec`];
		const schema = response.content?.['application/json']?.schema;
		if (!schema)
			return headers['Content-Type'] === 'application/json'
				? [`${id}: ${status} has no JSON body in the spec`]
				: [];
		return this.faultsOf(`${id} ${status}`, schema, JSON.parse(body), status < 300 && 'reply');
	}
}

module.exports = { OpenApi };
