// A stand-in for the user's own systems: a CRM, an accounting package and a chat.
const { once } = require('node:events');
const http = require('node:http');
const { json } = require('node:stream/consumers');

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

async function startOffice() {
	const office = { payments: [], reports: [], deals: [], export: '' };
	const server = http.createServer(async (request, response) => {
		if (request.url === '/export.csv')
			return response.writeHead(200, { 'Content-Type': 'text/csv' }).end(office.export);
		if (request.method === 'POST') office[request.url.slice(1)].push(await json(request));
		response
			.writeHead(200, { 'Content-Type': 'application/json' })
			.end(JSON.stringify(request.url === '/deals' ? office.deals : {}));
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	return Object.assign(office, { url: `http://127.0.0.1:${server.address().port}` });
}

module.exports = { dealOf, startOffice };
