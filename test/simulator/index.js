// A strict, stateful stand-in for PayPal on loopback, written from the specs.
const { once } = require('node:events');
const http = require('node:http');
const https = require('node:https');
const { buffer } = require('node:stream/consumers');
const { setTimeout: delay } = require('node:timers/promises');
const { Account } = require('./account');
const classic = require('./classic');
const { Courier } = require('./courier');
const FAULTS = require('./faults');
const { IpnService } = require('./ipn');
const page = require('./page');
const rest = require('./rest');
const { addStandardTemplates } = require('./rest/templates');
const { deliveriesOf, webhookDeliveries } = require('./rest/webhooks');

class Simulator {
	accounts = [];
	opened = 0;
	tokens = new Map();
	ipn = new IpnService();
	/** How long a search takes, if longer than other calls. On a crowded account it took 20 seconds. */
	searchLatencyMs = 0;
	/** Called with every API request and its reply. */
	onExchange;

	links = {
		payer: ({ id }) => `${this.url}/invoice/payerView/details/${id}`,
		shared: ({ id }) => `${this.url}/invoice/p/#${id}`,
		short: ({ id }) => `${this.url}/invoice/p/#${id.slice(5).replaceAll('-', '')}`,
		series: ({ id }) => ({
			href: `${this.url}/v2/invoicing/recurring-invoices/${id}`,
			rel: 'self',
		}),
		capture: ({ id }) => ({
			href: `${this.url}/v2/payments/captures/${id}`,
			rel: 'up',
			method: 'GET',
		}),
		merchant: ({ id }) => `${this.url}/invoice/details/${id}`,
		self: ({ id }) => ({
			href: `${this.url}/v2/invoicing/invoices/${id}`,
			rel: 'self',
			method: 'GET',
		}),
	};

	constructor({ tls, latencyMs = 0, resendAfterMs = 1000, keepsRequests = true }) {
		Object.assign(this, { latencyMs, keepsRequests, courier: new Courier(resendAfterMs) });
		const listener = (incoming, response) =>
			this.serve(incoming, response).catch((error) => {
				if (incoming.complete) console.error('The simulator failed:', error);
				response.destroy();
			});
		this.server = tls
			? https.createServer(
					{ ...tls, requestCert: Boolean(tls.ca), rejectUnauthorized: false },
					listener,
				)
			: http.createServer(listener);
	}

	addAccount(email = `shop${this.opened++}@example.com`, secrets = {}) {
		const account = new Account(email, secrets);
		addStandardTemplates(account);
		account.on('change', (what, invoice, transaction) => {
			const deliveries = [
				...this.ipn.deliveries(account, what, invoice, transaction),
				...webhookDeliveries(account, what, invoice, this.links),
			];
			for (const delivery of deliveries) this.courier.dispatch(delivery);
		});
		account.on('notification', (type, resource) => {
			for (const delivery of deliveriesOf(account, type, () => ({ resource })))
				this.courier.dispatch(delivery);
		});
		this.accounts.push(account);
		return account;
	}

	/** The data of n8n's two credentials for an account. */
	credentials({ email: merchantEmail, userId, password, signature, clientId, clientSecret }) {
		const common = { environment: 'custom', baseUrl: this.url, merchantEmail };
		return {
			classic: { ...common, authMethod: 'signature', userId, password, signature },
			rest: { ...common, clientId, clientSecret },
		};
	}

	async read(incoming) {
		const url = new URL(incoming.url, this.url);
		const { method, headers, rawHeaders, socket } = incoming;
		const exactHeaders = Object.fromEntries(
			rawHeaders.flatMap((name, index) => (index % 2 ? [] : [[name, rawHeaders[index + 1]]])),
		);
		const clientCertificateName = socket.authorized
			? socket.getPeerCertificate().subject?.CN
			: undefined;
		return {
			method,
			url: url.href,
			path: url.pathname,
			query: url.searchParams,
			headers,
			exactHeaders,
			clientCertificateName,
			body: await buffer(incoming),
		};
	}

	async serve(incoming, response) {
		const request = await this.read(incoming);

		const service = [classic, rest, this.ipn, page].find((candidate) => candidate.serves(request));
		const latencyMs =
			(/^search/i.test(service.operationOf?.(request)) && this.searchLatencyMs) || this.latencyMs;
		const due = latencyMs > 0 && delay(latencyMs);
		const account = service.claimant?.(request, this);
		const call = {
			api: service.api,
			operation: service.operationOf?.(request),
			at: Date.now(),
			request: this.keepsRequests ? request : undefined,
		};
		account?.calls.push(call);

		const perform = async () => {
			const reply = await service.handle(request, this);
			this.onExchange?.({ ...call, request, reply });
			return reply;
		};
		const answer = ({ status, headers, body }) => response.writeHead(status, headers).end(body);
		// A fault is the name of one, or a reply to give instead.
		const fault = service.faultFor?.() ?? account?.fault?.(call);
		if (typeof fault === 'string')
			return await FAULTS[fault]({
				perform,
				answer,
				response,
				service,
				request,
				account,
				world: this,
			});
		const reply = fault ?? (await perform());
		await due;
		answer(reply);
	}

	async close() {
		this.courier.stopping.abort();
		this.server.close();
		this.server.closeAllConnections();
		await once(this.server, 'close');
	}
}

async function startSimulator({ port = 0, ...options } = {}) {
	const simulator = new Simulator(options);
	await once(simulator.server.listen(port, '127.0.0.1'), 'listening');
	simulator.url = `${options.tls ? 'https' : 'http'}://127.0.0.1:${simulator.server.address().port}`;
	return simulator;
}

module.exports = { startSimulator };
