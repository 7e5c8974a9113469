// A stand-in for the user's own systems: a shop, a CRM, an accounting package and a chat.
const { once } = require('node:events');
const http = require('node:http');
const { buffer, json } = require('node:stream/consumers');

/** A won deal, as the CRM posts it. */
const dealOf = (id, more) => ({
	id,
	stage: 'won',
	total: '153.97',
	currency: 'USD',
	contact: { email: 'customer@example.com', firstName: 'Café', lastName: 'Customer' },
	lineItems: [
		{
			id: 81,
			product: { sku: 'D-1', name: 'Design' },
			qty: 2,
			price: { net: '70.00', taxRate: '9.975' },
		},
	],
	...more,
});

/** Each is [the path, what answers it], with the paths of WooCommerce's and Salesforce's own APIs. */
const routesOf = (office) => [
	[/^\/deals$/, () => office.deals],
	[
		/^\/(payments|reports|notices|warnings)$/,
		([, list], body) => ({ count: office[list].push(body) }),
	],
	[
		/^\/wp-json\/wc\/v3\/orders$/,
		(_, __, query) =>
			office.orders
				.filter(({ date_modified: day }) => day > query.get('modified_after'))
				.slice((query.get('page') - 1) * 100, query.get('page') * 100),
	],
	[
		/^\/wp-json\/wc\/v3\/orders\/(\d+)$/,
		([, id], body) =>
			Object.assign(
				office.orders.find((order) => order.id === Number(id)),
				body,
			),
	],
	[/^\/services\/data\/v[\d.]+\/query$/, () => ({ done: true, records: office.opportunities })],
	[
		/^\/services\/data\/v[\d.]+\/sobjects\/note$/i,
		(_, body) => ({ id: `note${office.notes.push(body)}` }),
	],
];

async function startOffice() {
	const office = {
		payments: [],
		reports: [],
		notices: [],
		warnings: [],
		files: [],
		deals: [],
		orders: [],
		opportunities: [],
		notes: [],
		export: '',
	};
	const server = http.createServer(async (request, response) => {
		const { pathname, searchParams } = new URL(request.url, office.url);
		if (pathname.startsWith('/export'))
			return response.writeHead(200, { 'Content-Type': 'text/csv' }).end(office.export);
		if (pathname === '/files')
			return response.end(String(office.files.push(await buffer(request))));
		const [path, answer] = routesOf(office).find(([each]) => each.test(pathname)) ?? [];
		if (!path) return response.writeHead(404).end();
		const body = request.method === 'GET' ? undefined : await json(request);
		response
			// WordPress always sends a link, and n8n's node looks in it for a next page.
			.writeHead(200, {
				'Content-Type': 'application/json',
				Link: `<${office.url}/wp-json/>; rel="api"`,
			})
			.end(JSON.stringify(answer(path.exec(pathname), body, searchParams)));
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	return Object.assign(office, { url: `http://127.0.0.1:${server.address().port}` });
}

/** Gives n8n's own WooCommerce and Salesforce nodes credentials that lead to the stand-in. */
async function connectOffice(n8n, office) {
	const add = async (type, name, data) => {
		const { id } = await n8n.api('POST', '/credentials', { name, type, data });
		return { [type]: { id, name } };
	};
	office.credentials = {
		'n8n-nodes-base.wooCommerce': await add('wooCommerceApi', 'Stand-in shop', {
			url: office.url,
			consumerKey: 'demo',
			consumerSecret: 'demo',
		}),
		'n8n-nodes-base.salesforce': await add('salesforceOAuth2Api', 'Stand-in CRM', {
			clientId: 'demo',
			clientSecret: 'demo',
			oauthTokenData: { access_token: 'demo', token_type: 'Bearer', instance_url: office.url },
		}),
	};
}

module.exports = { dealOf, startOffice, connectOffice };
