// Validates a Classic exchange against types.json.
const { formatsOf } = require('../../simulator/classic');
const { conform } = require('../../simulator/classic/schema');
const wire = require('../../simulator/classic/wire');

function classicFaults(spec, { operation, request, reply }) {
	// Only XML can carry an error parameter's name, so here it is its value alone.
	const { ErrorParameter, ...types } = spec.types;
	types.ErrorData = types.ErrorData.map((field) =>
		field.type === 'ErrorParameter' ? { ...field, type: 'string' } : field,
	);
	const check = (format, body, typeOf) => {
		try {
			const { root, tree } = wire.read(format, body.toString());
			const type = typeOf(tree);
			if (root && root !== type) return [`${operation}: the root element is ${root}, not ${type}`];
			conform(tree, type, format, { types, enums: spec.enums });
			return [];
		} catch (error) {
			return [`${operation} in ${format}: ${error.message}`];
		}
	};
	const [format, replyFormat] = formatsOf(request);
	return [
		...check(format, request.body, () => `${operation}Request`),
		...check(replyFormat, reply.body, (tree) =>
			tree.responseEnvelope.ack === 'Failure' ? 'FaultMessage' : `${operation}Response`,
		),
	];
}

module.exports = { classicFaults };
