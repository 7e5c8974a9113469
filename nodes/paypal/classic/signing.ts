import { createHmac } from 'node:crypto';

export interface Permission {
	userId: string;
	password: string;
	accessToken: string;
	tokenSecret: string;
}

/** PayPal's own variant of OAuth's encoding: lower-case hex, with `.` and `-` encoded too. */
function encode(text: string): string {
	return text.replace(/\W/gu, (character) =>
		character === ' ' ? '+' : Buffer.from(character).toString('hex').replace(/../g, '%$&'),
	);
}

/** The X-PAYPAL-AUTHORIZATION header for a call made with a Permissions token. */
export function permissionHeader(
	{ userId, password, accessToken, tokenSecret }: Permission,
	url: string,
	timestamp: number,
): string {
	const parameters = `oauth_consumer_key=${userId}&oauth_signature_method=HMAC-SHA1&oauth_timestamp=${timestamp}&oauth_token=${accessToken}&oauth_version=1.0`;
	const signature = createHmac('sha1', `${encode(password)}&${encode(tokenSecret)}`)
		.update(`POST&${encode(url)}&${encode(parameters)}`)
		.digest('base64');
	return `token=${accessToken},signature=${signature},timestamp=${timestamp}`;
}
