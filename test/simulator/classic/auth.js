const { createHmac } = require('node:crypto');
const { insist } = require('../account');

const SANDBOX_APP_ID = 'APP-80W284485P519543T';
const TOKEN_WINDOW_SECONDS = 300;

function encoded(text) {
	let out = '';
	for (const byte of Buffer.from(text)) {
		const character = String.fromCharCode(byte);
		if (/[A-Za-z0-9_]/.test(character)) out += character;
		else out += byte === 32 ? '+' : `%${byte.toString(16).padStart(2, '0')}`;
	}
	return out;
}

const tokenParts = (headers) =>
	/^token=(.+),signature=(.+),timestamp=(\d+)$/.exec(headers['X-PAYPAL-AUTHORIZATION'] ?? '');

function isSigned(account, url, [, token, signature, timestamp]) {
	const parameters = {
		oauth_version: '1.0',
		oauth_token: token,
		oauth_timestamp: timestamp,
		oauth_signature_method: 'HMAC-SHA1',
		oauth_consumer_key: account.userId,
	};
	const joined = Object.keys(parameters)
		.sort()
		.map((name) => `${name}=${parameters[name]}`)
		.join('&');
	const key = [account.password, account.tokenSecret].map(encoded).join('&');
	const expected = createHmac('sha1', key)
		.update(['POST', encoded(url), encoded(joined)].join('&'))
		.digest('base64');
	return signature === expected && Math.abs(Date.now() / 1000 - timestamp) < TOKEN_WINDOW_SECONDS;
}

/** Who the call claims to be from. `headers` have their names as sent: letter case counts. */
function claimant(accounts, headers) {
	const token = tokenParts(headers)?.[1];
	return accounts.find((account) =>
		token ? account.accessToken === token : account.userId === headers['X-PAYPAL-SECURITY-USERID'],
	);
}

/** Gives the account that the call acts on. */
function authenticate(accounts, { exactHeaders: headers, url, clientCertificateName }) {
	const account = claimant(accounts, headers);
	if ('X-PAYPAL-AUTHORIZATION' in headers) {
		insist(account && isSigned(account, url, tokenParts(headers)), 'badToken');
	} else {
		insist(
			account?.password === headers['X-PAYPAL-SECURITY-PASSWORD'] && account,
			'badCredentials',
		);
		const signature = headers['X-PAYPAL-SECURITY-SIGNATURE'];
		insist(
			signature ? signature === account.signature : clientCertificateName === account.userId,
			'badCredentials',
		);
	}
	insist(
		headers['X-PAYPAL-APPLICATION-ID'] === SANDBOX_APP_ID && headers['X-PAYPAL-DEVICE-IPADDRESS'],
		'badHeader',
	);
	insist(!account.isRestricted, 'restricted');
	const subject = headers['X-PAYPAL-SECURITY-SUBJECT'];
	insist(!subject || account.actsFor.has(subject), 'badCredentials');
	return subject ? accounts.find(({ email }) => email === subject) : account;
}

module.exports = { claimant, authenticate };
