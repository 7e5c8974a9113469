// The yardstick: the node's own requests, built beforehand and sent through n8n's HTTP helper.
const { plainNode } = require('../../test/support/engine');
const { readAccount } = require('../../dist/nodes/paypal/classic/account');
const { invoiceType } = require('../../dist/nodes/paypal/classic/requests');
const { invoiceBody } = require('../../dist/nodes/paypal/rest/requests');
const { compact } = require('../../dist/nodes/reading/json');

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

function restWork({ baseUrl, clientId, clientSecret, merchantEmail }, invoices) {
	const bodies = invoices.map((fields) => bytes(invoiceBody({ ...fields, merchantEmail })));
	const notice = bytes({ send_to_recipient: true, send_to_invoicer: false });
	return async (post) => {
		const grant = await post(
			`${baseUrl}/v1/oauth2/token`,
			{ Authorization: `Basic ${btoa(`${clientId}:${clientSecret}`)}` },
			'grant_type=client_credentials',
		);
		const headers = {
			Authorization: `Bearer ${grant.access_token}`,
			'Content-Type': 'application/json',
			Prefer: 'return=representation',
		};
		return bodies.map((body) => async () => {
			const { id } = await post(`${baseUrl}/v2/invoicing/invoices`, headers, body);
			await post(`${baseUrl}/v2/invoicing/invoices/${id}/send`, headers, notice);
		});
	};
}

function bareNode(api, credential, invoices, concurrency) {
	const work = (api === 'rest' ? restWork : classicWork)(credential, invoices);
	return plainNode('bare', async function () {
		const post = (url, headers, body) =>
			this.helpers.httpRequest({
				method: 'POST',
				url,
				headers: { ...headers },
				body,
				disableFollowRedirect: true,
			});
		const queue = (await work(post)).values();
		await Promise.all(
			Array.from({ length: concurrency }, async () => {
				for (const bill of queue) await bill();
			}),
		);
		return [[]];
	});
}

module.exports = { bareNode };
