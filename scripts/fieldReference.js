// Writes docs/fields.md from the node descriptions; with --check, fails if it is out of date.
const fs = require('node:fs');
const path = require('node:path');
const {
	credentials,
	invoice,
	leavesOf,
	onlyOn,
	operations,
	trigger,
} = require('../test/support/descriptions');
const { root } = require('./shell');

const FILE = path.join(root, 'docs/fields.md');
const API_NAMES = { rest: 'REST', classic: 'Classic' };
const code = (value) => `\`${value}\``;

function row(field) {
	const { displayName, parents, description, required, options, modes, displayOptions } = field;
	const conditions = Object.entries(
		(parents[0]?.displayOptions ?? displayOptions)?.show ?? {},
	).filter(([name]) => !/resource|operation|authentication/.test(name));
	const choices = (options ?? modes)?.map(
		(choice) =>
			code(choice.value ?? choice.name) + (onlyOn(choice) ? ` (${API_NAMES[onlyOn(choice)]})` : ''),
	);
	const notes = [
		required && 'Required',
		onlyOn(field) && `${API_NAMES[onlyOn(field)]} only`,
		...conditions.map(([name, values]) => `With ${code(name)} ${values.map(code).join(' or ')}`),
		description?.replace(/\.$/, ''),
		choices && `Choices: ${choices.join(', ')}`,
	];
	const hasDefault =
		['boolean', 'number'].includes(typeof field.default) ||
		(typeof field.default === 'string' && /^[^\n]+$/.test(field.default));
	return `| ${displayName} | ${code(field.path)} | ${hasDefault ? code(field.default) : ''} | ${notes
		.filter(Boolean)
		.map((note) => `${note}.`)
		.join(' ')} |`;
}

const table = (rows) =>
	['| Field | Name | Default | Notes |', '| --- | --- | --- | --- |', ...rows].join('\n');
const rowsOf = (fields) =>
	leavesOf(fields)
		.filter(({ type }) => type !== 'hidden')
		.map(row);

function operationSections() {
	const all = operations.map((operation) => ({
		...operation,
		title: `${operation.resource === 'template' ? 'Template: ' : ''}${operation.name}`,
		rows: rowsOf(operation.fields),
	}));
	const common = all[0].rows.filter((line) => all.every(({ rows }) => rows.includes(line)));
	const top = rowsOf(
		invoice.properties.filter(({ name }) => ['authentication', 'resource'].includes(name)),
	);
	const sections = all.map((operation, index) => {
		const own = operation.rows.filter((line) => !common.includes(line));
		// An operation that has all of an earlier one's many fields refers to it.
		const base = all
			.slice(0, index)
			.find(({ rows }) => rows.length > 20 && rows.every((line) => operation.rows.includes(line)));
		const rest = own.filter((line) => !base?.rows.includes(line));
		const facts = [
			`${code(operation.value)}. ${operation.description.replace(/\.$/, '')}.`,
			onlyOn(operation) && 'REST only.',
			base && `It has the fields of ${base.title}${rest.length > 0 ? ', and these' : ''}.`,
		];
		return [
			`### ${operation.title}`,
			facts.filter(Boolean).join(' '),
			rest.length > 0 && table(rest),
		]
			.filter(Boolean)
			.join('\n\n');
	});
	return [
		`## ${invoice.displayName}`,
		'Every operation has these fields.',
		table([...top, ...common]),
		...sections,
	];
}

const text = `${[
	'# Field reference',
	'Generated from the node descriptions by `npm run docs`. A field inside a collection counts only once it has been added; its default is the value that it starts with.',
	...operationSections(),
	`## ${trigger.displayName}`,
	table(rowsOf(trigger.properties)),
	...credentials.flatMap(({ displayName, properties }) => [
		`## ${displayName}`,
		table(rowsOf(properties)),
	]),
].join('\n\n')}\n`;

if (!process.argv.includes('--check')) fs.writeFileSync(FILE, text);
else if (fs.readFileSync(FILE, 'utf8') !== text) {
	console.error('docs/fields.md is out of date: run `npm run docs`');
	process.exit(1);
}
