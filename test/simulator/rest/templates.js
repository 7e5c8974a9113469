const { code, insist } = require('../account');

const ALL = '/v2/invoicing/templates';
const MOST = 53;

function addStandardTemplates(account) {
	for (const name of ['Quantity', 'Hours', 'Amount']) {
		const id = `TEMP-${code(17)}`;
		const info = { detail: { currency_code: 'USD' } };
		account.templates.set(id, {
			id,
			name,
			default_template: name === 'Quantity',
			standard_template: true,
			unit_of_measure: name.toUpperCase(),
			template_info: info,
		});
	}
}

function find({ account, ids: [id] }) {
	insist(account.templates.has(id), 'noSuchThing');
	return account.templates.get(id);
}

function save({ account, body }, id) {
	const others = [...account.templates.values()].filter((template) => template.id !== id);
	insist(!others.some(({ name }) => name === body.name), 'templateNameUsed');
	insist(others.length < MOST, 'tooManyTemplates');
	if (body.default_template) for (const other of others) other.default_template = false;
	account.templates.set(id, { ...body, id, standard_template: false });
	return account.templates.get(id);
}

const routes = [
	[
		'list templates',
		'GET',
		ALL,
		null,
		({ account, query }) => ({
			json: {
				templates: [...account.templates.values()].slice(0, Number(query.get('page_size') ?? 20)),
			},
		}),
	],
	[
		'create template',
		'POST',
		ALL,
		'template',
		(call) => ({ status: 201, json: save(call, `TEMP-${code(17)}`) }),
	],
	['get template', 'GET', `${ALL}/{id}`, null, (call) => ({ json: find(call) })],
	[
		'update template',
		'PUT',
		`${ALL}/{id}`,
		'template',
		(call) => ({ json: save(call, find(call).id) }),
	],
	[
		'delete template',
		'DELETE',
		`${ALL}/{id}`,
		null,
		(call) => {
			insist(!find(call).standard_template, 'standardTemplate');
			call.account.templates.delete(find(call).id);
			return { status: 204 };
		},
	],
];

module.exports = { routes, addStandardTemplates };
