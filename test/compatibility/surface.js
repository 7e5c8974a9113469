// All that a saved workflow or a program can depend on, one fact a line.
const pack = require('../..');

const manifest = require('../../package.json');
const {
	credentials,
	invoice,
	leavesOf,
	operations,
	outputOf,
	poller,
	trigger,
} = require('../support/descriptions');

function fieldFacts(owner, fields) {
	return leavesOf(fields).flatMap(({ path, type, default: initial, options, modes }) => [
		`${owner} ${path}: ${type} = ${JSON.stringify(initial)}`,
		...(options ?? modes ?? []).map(
			(choice) => `${owner} ${path} accepts ${choice.value ?? choice.name}`,
		),
	]);
}

function currentSurface() {
	return [
		...Object.keys(pack).map((name) => `export ${name}`),
		...Object.keys(manifest.scripts).map((name) => `script ${name}`),
		...[invoice, trigger, poller].flatMap(({ name, version }) =>
			[version].flat().map((each) => `node ${name} version ${each}`),
		),
		...trigger.webhooks.map(({ httpMethod, path }) => `webhook ${httpMethod} ${path}`),
		...fieldFacts(
			invoice.name,
			invoice.properties.filter(({ displayOptions }) => !displayOptions?.show.operation),
		),
		...operations.flatMap(({ resource, value, fields }) =>
			fieldFacts(`${resource}.${value}`, fields),
		),
		...fieldFacts(trigger.name, trigger.properties),
		...fieldFacts(poller.name, poller.properties),
		...operations.flatMap(({ resource, value }) =>
			Object.keys(outputOf(resource, value) ?? {}).map(
				(name) => `${resource}.${value} gives ${name}`,
			),
		),
		...credentials.flatMap(({ name, properties }) => fieldFacts(name, properties)),
	];
}

module.exports = { currentSurface };
