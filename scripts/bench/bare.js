// The yardstick: the node's own requests, built beforehand and sent through n8n's HTTP helper.
const { plainNode } = require('../../test/support/engine');
const { readAccount } = require('../../dist/nodes/paypal/classic/account');
const { invoiceType } = require('../../dist/nodes/paypal/classic/requests');
const { invoiceBody } = require('../../dist/nodes/paypal/rest/requests');
const { compact } = require('../../dist/nodes/reading/json');

const EXPRESSIONS = Object.fromEntries(
	['number', 'email', 'product', 'price'].map((name) => [name, `={{ $json.${name} }}`]),
);

const bytes = (body) => Buffer.from(JSON.stringify(body));

function classicWork(credential, invoices) {
	const { baseUrl, headers, merchantEmail } = readAccount(credential);
	const bodies = invoices.map((fields) =>
		bytes(
			compact({
				requestEnvelope: { errorLanguage: 'en_US' },
				invoice: invoiceType(fields, merchantEmail),
			}),
		),
	);
	return async (post) =>
		bodies.map((body) => () => post(`${baseUrl}/Invoice/CreateAndSendInvoice`, headers, body));
}

async function restHeaders({ baseUrl, clientId, clientSecret }, post) {
	const grant = await post(
		`${baseUrl}/v1/oauth2/token`,
		{ Authorization: `Basic ${btoa(`${clientId}:${clientSecret}`)}` },
		'grant_type=client_credentials',
	);
	return {
		Authorization: `Bearer ${grant.access_token}`,
		'Content-Type': 'application/json',
		Prefer: 'return=representation',
	};
}

const poster =
	({ helpers }) =>
	(url, headers, body) =>
		helpers.httpRequest({
			method: 'POST',
			url,
			headers: { ...headers },
			body,
			disableFollowRedirect: true,
		});

function restWork(credential, invoices) {
	const { baseUrl, merchantEmail } = credential;
	const bodies = invoices.map((fields) => bytes(invoiceBody({ ...fields, merchantEmail })));
	const notice = bytes({ send_to_recipient: true, send_to_invoicer: false });
	return async (post) => {
		const headers = await restHeaders(credential, post);
		return bodies.map((body) => async () => {
			const { id } = await post(`${baseUrl}/v2/invoicing/invoices`, headers, body);
			await post(`${baseUrl}/v2/invoicing/invoices/${id}/send`, headers, notice);
		});
	};
}

/** Given `EXPRESSIONS` as its parameters, it has n8n evaluate them for each item, as the node must. */
function bareNode(api, credential, invoices, concurrency) {
	const work = (api === 'rest' ? restWork : classicWork)(credential, invoices);
	const node = plainNode('bare', async function () {
		const names = Object.keys(EXPRESSIONS).filter((name) => this.getNode().parameters[name]);
		for (const index of invoices.keys())
			for (const name of names) this.getNodeParameter(name, index);
		const queue = (await work(poster(this))).values();
		await Promise.all(
			Array.from({ length: concurrency }, async () => {
				for (const bill of queue) await bill();
			}),
		);
		return [[]];
	});
	node.description.properties = Object.keys(EXPRESSIONS).map((name) => ({
		name,
		type: 'string',
		default: '',
	}));
	return node;
}

/** Reads a listing's pages one after the other. */
function barePager(credential, pages) {
	return plainNode('bare', async function () {
		const headers = await restHeaders(credential, poster(this));
		for (let page = 1; page <= pages; page++)
			await this.helpers.httpRequest({
				url: `${credential.baseUrl}/v2/invoicing/invoices?page=${page}&page_size=100&total_required=true`,
				headers: { ...headers },
			});
		return [[]];
	});
}

module.exports = { bareNode, barePager, EXPRESSIONS };
