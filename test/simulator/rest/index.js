const { randomUUID } = require('node:crypto');
const { Breach, insist } = require('../account');
const { breachReply, errorReply } = require('./errors');
const { bodies, faultsOf } = require('./schema');
const { appOf, TOKEN_CALLS, tokenCall } = require('./tokens');

const ROUTES = [
	...require('./disputes').routes,
	...require('./invoices'),
	...require('./payments'),
	...require('./recurring').routes,
	...require('./reminders'),
	...require('./statement'),
	...require('./templates').routes,
	...require('./webhooks').routes,
].map(([name, method, path, schema, handler]) => ({
	name,
	method,
	schema,
	handler,
	pattern: new RegExp(`^${path.replace(/\{\w+\}/g, '([^/]+)')}$`),
}));

const routeOf = ({ method, path }) =>
	ROUTES.find((route) => route.method === method && route.pattern.test(path));

const grantOf = ({ headers }, { tokens }) =>
	tokens.get(/^Bearer (.+)/.exec(headers.authorization)?.[1]);

function claimant(request, world) {
	return request.path in TOKEN_CALLS ? appOf(request, world) : grantOf(request, world)?.account;
}

async function perform(request, world) {
	if (request.path in TOKEN_CALLS) return tokenCall(request, world);
	const grant = grantOf(request, world);
	if (!grant || grant.expiresAt <= Date.now())
		return { status: 401, json: { error: 'invalid_token', error_description: 'No such token' } };
	const route = routeOf(request);
	insist(route, 'noSuchThing');
	const feature = request.path.split('/')[2];
	insist(feature === 'notifications' || grant.features.has(feature), 'noPermission');

	let body;
	if (route.schema) {
		try {
			body = JSON.parse(request.body.toString());
		} catch {
			return errorReply(400, [{ issue: 'MALFORMED_REQUEST_JSON' }]);
		}
		const faults = faultsOf(body, bodies[route.schema]);
		if (faults.length > 0 || !request.headers['content-type']?.startsWith('application/json'))
			return errorReply(400, faults);
	}

	const { account } = grant;
	const ids = route.pattern.exec(request.path).slice(1);
	const isOnInvoice = request.path.startsWith('/v2/invoicing/invoices/');
	insist(
		!isOnInvoice ||
			!world.accounts.some((other) => other !== account && other.invoices.has(ids[0])),
		'otherMerchant',
	);
	const invoice = isOnInvoice ? account.find(ids[0]) : undefined;
	return await route.handler({
		...request,
		bytes: request.body,
		body,
		account,
		ids,
		invoice,
		links: world.links,
	});
}

function finish({ status = 200, json, headers, body }) {
	const debugId = randomUUID().replaceAll('-', '').slice(-13);
	const content = status >= 400 && json.name ? { ...json, debug_id: debugId } : json;
	return {
		status,
		headers: {
			...(json && { 'Content-Type': 'application/json' }),
			'Paypal-Debug-Id': debugId,
			...headers,
		},
		body: body ?? JSON.stringify(content) ?? '',
	};
}

module.exports = {
	api: 'rest',
	serves: ({ path }) => /^\/v[12]\//.test(path),
	operationOf: (request) => (TOKEN_CALLS[request.path] ?? routeOf(request))?.name,
	claimant,
	internalError: () => finish(errorReply(500)),
	throttled: () => finish(errorReply(429)),
	async handle(request, world) {
		try {
			return finish(await perform(request, world));
		} catch (error) {
			if (error instanceof Breach) return finish(breachReply(error.message));
			throw error;
		}
	},
};
