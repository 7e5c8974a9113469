// The app's token, lent to n8n's HTTP Request node. n8n stores it in the credential, so it is kept
// with a mark of its app: after the credential is changed, it must not go on acting as the old one.
import { shortHash } from '../../invoice/stored/hash';
import { refusedError } from '../errors';
import { n8nHttp, type Helpers } from '../transport/http';
import { setting } from '../transport/origin';
import { appOf, TokenSource, type App } from './tokens';

const TOKEN_TIMEOUT_MS = 30_000;

const markOf = (app: App): string => `${shortHash(JSON.stringify(app), 16)}:`;

function heldToken(credential: unknown, app: App): string | undefined {
	const stored = setting(credential, 'sessionToken');
	return stored.startsWith(markOf(app)) ? stored.slice(markOf(app).length) : undefined;
}

/** What to store as `sessionToken`. n8n asks when it has none, or PayPal has rejected the one that it has. */
export async function tokenToLend(credential: unknown, helpers: Helpers): Promise<string> {
	const app = appOf(credential);
	const { value } = await new TokenSource(app).get(
		n8nHttp(helpers, TOKEN_TIMEOUT_MS),
		heldToken(credential, app),
	);
	return markOf(app) + value;
}

/** The header for a call to this address, which must be the credential's own PayPal. */
export function authorizationFor(credential: unknown, address: string): string {
	const app = appOf(credential);
	// PayPal's API answers under two names.
	const isOwn = [
		app.baseUrl,
		app.baseUrl.replace(/\/\/api-m(?=(\.sandbox)?\.paypal\.com$)/, '//api'),
	].some((base) => `${address}/`.startsWith(`${base}/`));
	if (!isOwn)
		throw refusedError(
			`This credential is only for addresses that start with ${app.baseUrl}/`,
			'Correct the URL.',
		);
	// PayPal rejects the stand-in, and n8n then asks for a new token.
	return `Bearer ${heldToken(credential, app) ?? 'none'}`;
}
