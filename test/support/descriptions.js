// Walks the editor's fields, for the field reference and the test of public names.
const pack = require('../..');
const { RESOURCES } = require('../../dist/nodes/PayPalInvoice/operations');
const { behavioursOf, NEWEST_VERSION } = require('../../dist/nodes/PayPalInvoice/versions');

const invoice = new pack.PayPalInvoice().description;
const trigger = new pack.PayPalInvoiceTrigger().description;
const poller = new pack.PayPalInvoicePollTrigger().description;
const credentials = [new pack.PayPalInvoicingRestApi(), new pack.PayPalInvoicingClassicApi()];

const isGroup = ({ type }) => type === 'collection' || type === 'fixedCollection';

/** Every field that holds a value, with its path and the fields above it. */
function leavesOf(fields, parents = []) {
	return fields
		.filter(({ type }) => type !== 'notice')
		.flatMap((field) => {
			if (field.values || isGroup(field))
				return leavesOf(field.values ?? field.options, [...parents, field]);
			return [{ ...field, parents, path: [...parents, field].map(({ name }) => name).join('.') }];
		});
}

const operations = invoice.properties
	.filter(({ name }) => name === 'operation')
	.flatMap(({ options, displayOptions: { show } }) =>
		options.map((option) => ({
			...option,
			resource: show.resource[0],
			fields: invoice.properties.filter(
				({ displayOptions }) =>
					displayOptions?.show.resource?.[0] === show.resource[0] &&
					displayOptions.show.operation?.[0] === option.value,
			),
		})),
	);

/** The one API that shows this field or choice, if not both. */
const onlyOn = ({ displayOptions }) => displayOptions?.show?.['/authentication']?.[0];

/** The fields that an operation says it gives, in the newest version. */
const outputOf = (resource, operation) =>
	RESOURCES.find(({ choice }) => choice.value === resource)
		.operations.find(({ choice }) => choice.value === operation)
		.output(behavioursOf(NEWEST_VERSION));

module.exports = {
	outputOf,
	invoice,
	trigger,
	poller,
	credentials,
	operations,
	isGroup,
	leavesOf,
	onlyOn,
};
