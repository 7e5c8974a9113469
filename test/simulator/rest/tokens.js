const { randomBytes } = require('node:crypto');

const SERVICES = 'https://uri.paypal.com/services';
const SCOPES = {
	customer: [`${SERVICES}/disputes/read-seller`],
	invoicing: [`${SERVICES}/invoicing`],
	payments: [`${SERVICES}/payments/refund`, `${SERVICES}/payments/payment/authcapture`],
	reporting: [`${SERVICES}/reporting/search/read`],
};

function basicLogin({ headers }) {
	const login = Buffer.from(/^Basic (.+)/.exec(headers.authorization)?.[1] ?? '', 'base64');
	const [id, ...secret] = login.toString().split(':');
	return { id, secret: secret.join(':') };
}

const appOf = (request, { accounts }) =>
	accounts.find(({ clientId, otherApps }) =>
		[clientId, ...otherApps].includes(basicLogin(request).id),
	);

/** The same token is handed out for as long as it lasts, with the features that it began with. */
function issue(account, form, { tokens }) {
	if (form.get('grant_type') !== 'client_credentials')
		return { status: 400, json: { error: 'unsupported_grant_type' } };
	if (!(tokens.get(account.token)?.expiresAt > Date.now())) {
		account.token = `A21${randomBytes(24).toString('base64url')}`;
		tokens.set(account.token, {
			account,
			features: new Set(account.features),
			expiresAt: Date.now() + account.tokenLifetime * 1000,
		});
	}
	const { features, expiresAt } = tokens.get(account.token);
	return {
		json: {
			scope: [...features]
				.flatMap((feature) => SCOPES[feature])
				.concat(`${SERVICES}/applications/webhooks`)
				.join(' '),
			access_token: account.token,
			token_type: 'Bearer',
			expires_in: Math.round((expiresAt - Date.now()) / 1000),
		},
	};
}

function terminate(account, form, { tokens }) {
	const grant = tokens.get(form.get('token'));
	if (grant?.account === account) grant.expiresAt = 0;
	return { status: 200 };
}

const TOKEN_CALLS = {
	'/v1/oauth2/token': { name: 'token', handler: issue },
	'/v1/oauth2/token/terminate': { name: 'end token', handler: terminate },
};

function tokenCall(request, world) {
	const account = appOf(request, world);
	if (!account || account.clientSecret !== basicLogin(request).secret)
		return { status: 401, json: { error: 'invalid_client', error_description: 'Unknown client' } };
	return TOKEN_CALLS[request.path].handler(
		account,
		new URLSearchParams(request.body.toString()),
		world,
	);
}

module.exports = { TOKEN_CALLS, appOf, tokenCall };
