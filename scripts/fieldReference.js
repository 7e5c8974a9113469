// Writes docs/reference/fields.md from the node descriptions; with --check, fails if it is out of date.
const fs = require('node:fs');
const path = require('node:path');
const {
	credentials,
	invoice,
	isGroup,
	leavesOf,
	onlyOn,
	operations: allOperations,
	poller,
	trigger,
} = require('../test/support/descriptions');
const { root } = require('./shell');

const FILE = path.join(root, 'docs/reference/fields.md');
const API_NAMES = { rest: 'REST', classic: 'Classic' };

/** The fields that the newest version shows. */
const inSight = (fields) =>
	fields
		.filter(
			({ type, displayOptions }) =>
				type !== 'hidden' &&
				(displayOptions?.show?.['@version']?.includes(invoice.defaultVersion) ?? true),
		)
		// A collection that only starts out differently for each format is described once.
		.filter(
			(field, index, all) =>
				!isGroup(field) ||
				all.findIndex(({ name, options }) => name === field.name && options === field.options) ===
					index,
		)
		.map((field) =>
			field.type === 'collection' ? { ...field, options: inSight(field.options) } : field,
		);
const operations = allOperations.map((operation) => ({
	...operation,
	fields: inSight(operation.fields),
}));

/** The collections that several operations share. Each is described once, by its first and fullest use. */
const SHARED = {
	'Invoice details': ({ name, options }) =>
		/^(additional|update)Fields$/.test(name) && options.length > 15,
	'Line item': ({ name }) => name === 'items',
	'Line item paths': ({ name }) => name === 'itemFields',
	Contact: ({ name }) => name.endsWith('Info'),
};
const sharedAs = (field) =>
	isGroup(field) && Object.keys(SHARED).find((title) => SHARED[title](field));

const code = (value) => `\`${value}\``;
const link = (title) => `[${title}](#${title.toLowerCase().replace(/\W+/g, '-')})`;
const sentences = (...parts) =>
	parts
		.filter(Boolean)
		.map((part) => `${part.replace(/\.$/, '')}.`)
		.join(' ');
const table = (rows) =>
	rows.length > 0 &&
	['| Field | Name | Default | Notes |', '| --- | --- | --- | --- |', ...rows].join('\n');
const membersOf = (group) => leavesOf(group.options[0].values ?? group.options);

function choicesOf({ name, options, modes }) {
	if (name === 'clearFields' || name === 'outputFields') return undefined;
	const choices = options ?? modes;
	return (
		choices &&
		`Choices: ${choices.map((choice) => code(choice.value ?? choice.name) + (onlyOn(choice) ? ` (${API_NAMES[onlyOn(choice)]})` : '')).join(', ')}`
	);
}

function row(field, description = field.description) {
	const conditions = Object.entries(field.displayOptions?.show ?? {}).filter(
		([name]) => !/resource|operation|authentication|@version|inputMode/.test(name),
	);
	const notes = sentences(
		field.required && 'Required',
		onlyOn(field) && `${API_NAMES[onlyOn(field)]} only`,
		...conditions.map(([name, values]) => `With ${code(name)} ${values.map(code).join(' or ')}`),
		description,
		!isGroup(field) && choicesOf(field),
	);
	const hasDefault = typeof field.default !== 'object' && /^[^\n]+$/.test(field.default);
	return `| ${field.displayName} | ${code(field.path ?? field.name)} | ${hasDefault ? code(field.default) : ''} | ${notes} |`;
}

const rowsOf = (fields) =>
	leavesOf(fields)
		.filter(({ type }) => type !== 'hidden')
		.map((field) => row(field));

const uses = operations.flatMap(({ fields }) => fields.filter(sharedAs));
const sharedSets = Object.fromEntries(
	Object.keys(SHARED).map((title) => [
		title,
		uses
			.filter((field) => sharedAs(field) === title)
			.map(membersOf)
			.sort((a, b) => b.length - a.length)[0],
	]),
);

function referenceTo(group) {
	const all = sharedSets[sharedAs(group)];
	const own = (member) => membersOf(group).find(({ name }) => name === member.name);
	const names = (members) => members.map(({ name }) => code(name)).join(', ');
	const absent = all.filter((member) => !own(member));
	const limited = all.filter((member) => own(member) && onlyOn(own(member)) && !onlyOn(member));
	const freed = all.filter((member) => own(member) && !onlyOn(own(member)) && onlyOn(member));
	return sentences(
		group.description,
		`See ${link(sharedAs(group))}${absent.length > 0 ? `, without ${names(absent)}` : ''}`,
		limited.length > 0 && `Here Classic only: ${names(limited)}`,
		freed.length > 0 && `Here on both APIs: ${names(freed)}`,
	);
}

const optionsOf = ({ fields }) => fields.find(({ name }) => name === 'options').options;
const optionUses = new Map();
for (const option of operations.flatMap(optionsOf))
	optionUses.set(row(option), (optionUses.get(row(option)) ?? 0) + 1);
const usesOf = (option) => optionUses.get(row(option));

const ownRows = (operation) => [
	...operation.fields
		.filter(({ name }) => name !== 'options')
		.flatMap((field) => (sharedAs(field) ? row(field, referenceTo(field)) : rowsOf([field]))),
	...optionsOf(operation)
		.filter((option) => usesOf(option) === 1)
		.map((option) => row({ ...option, path: `options.${option.name}` })),
];

const invoiceRow = ownRows(operations.find(({ value }) => value === 'send'))[0];

function section(operation, index) {
	const rows = ownRows(operation);
	// One that has all of an earlier one's many fields refers to it.
	const base = operations
		.slice(0, index)
		.find(
			(other) => ownRows(other).length > 10 && ownRows(other).every((line) => rows.includes(line)),
		);
	const shared = optionsOf(operation).filter(
		(option) => usesOf(option) > 1 && usesOf(option) < operations.length,
	);
	return [
		`### ${operation.name}`,
		sentences(
			code(operation.value),
			operation.description,
			operation.resource === 'invoice' && onlyOn(operation) && 'REST only',
			base && `It has the fields of ${link(base.name)}`,
			rows.includes(invoiceRow) && 'It takes an Invoice',
			shared.length > 0 &&
				`Shared options: ${shared.map(({ displayName }) => displayName).join(', ')}`,
		),
		table(rows.filter((line) => line !== invoiceRow && !(base && ownRows(base).includes(line)))),
	];
}

const resources = invoice.properties.find(({ name }) => name === 'resource').options;
const optionRows = (isMeant) =>
	[...optionUses].filter(([, count]) => isMeant(count)).map(([line]) => line);

const text = `${[
	'# Field reference',
	'Generated from the node descriptions by `npm run docs`, for [the newest node version](versions.md). A field inside a collection counts only once it has been added; its default is the value that it starts with.',
	"With Input Mode set to JSON, one object takes the place of the payer, currency, number, line items, details and contacts. It uses the same names, with a contact's address under `address`.",
	...resources.flatMap((resource) => [
		`## ${resource.name}`,
		sentences(`The resource ${code(resource.value)}`, onlyOn(resource) && 'REST only'),
		...operations.flatMap((operation, index) =>
			operation.resource === resource.value ? section(operation, index) : [],
		),
	]),
	'## Shared fields',
	table([
		...rowsOf(invoice.properties.filter(({ name }) => name === 'authentication')),
		invoiceRow,
	]),
	'### Options of every operation',
	table(optionRows((count) => count === operations.length)),
	'### Shared options',
	table(optionRows((count) => count > 1 && count < operations.length)),
	...Object.entries(sharedSets).flatMap(([title, members]) => [
		`### ${title}`,
		table(members.map((member) => row(member))),
	]),
	...[trigger, poller, ...credentials].flatMap(({ displayName, properties }) => [
		`## ${displayName}`,
		table(rowsOf(properties)),
	]),
]
	.filter(Boolean)
	.join('\n\n')}\n`;

if (!process.argv.includes('--check')) fs.writeFileSync(FILE, text);
else if (fs.readFileSync(FILE, 'utf8') !== text) {
	console.error('docs/reference/fields.md is out of date: run `npm run docs`');
	process.exit(1);
}
