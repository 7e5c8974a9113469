import { createHash } from 'node:crypto';
import { countAt, parseTree, textAt } from '../../reading/json';
import { attempt, PayPalError, refusal } from '../errors';
import type { Http } from '../transport/http';
import { unreadable } from '../transport/replies';

export interface App {
	baseUrl: string;
	clientId: string;
	clientSecret: string;
}

interface Token {
	value: string;
	renewAt: number;
}

const RENEWAL_MARGIN_MS = 60_000;
const MAX_APPS = 1000;

/** Shared by every item and run in this process. A pending fetch is shared too. */
const tokens = new Map<string, Promise<Token>>();

async function fetchToken({ baseUrl, clientId, clientSecret }: App, http: Http): Promise<Token> {
	const reply = await http({
		method: 'POST',
		url: `${baseUrl}/v1/oauth2/token`,
		headers: {
			Authorization: `Basic ${Buffer.from(`${clientId}:${clientSecret}`).toString('base64')}`,
			'Content-Type': 'application/x-www-form-urlencoded; charset=UTF-8',
			Accept: 'application/json',
		},
		body: Buffer.from('grant_type=client_credentials'),
	});
	const body = parseTree(reply.body.toString());
	if (reply.status === 401 || textAt(body, 'error') === 'invalid_client') {
		throw refusal(
			'PayPal did not accept the Client ID and Client Secret',
			"Copy both again from PayPal's developer dashboard, and check the Environment: sandbox and live have different ones.",
			{
				kind: 'denied',
				errorId: 'invalid_client',
				httpStatus: reply.status,
				correlationId: textAt(reply.headers, 'paypal-debug-id'),
			},
		);
	}
	const value = textAt(body, 'access_token');
	if (reply.status !== 200 || !value) throw unreadable(reply);
	const lifetimeMs = (countAt(body, 'expires_in') ?? Infinity) * 1000;
	return { value, renewAt: Date.now() + Math.max(lifetimeMs / 2, lifetimeMs - RENEWAL_MARGIN_MS) };
}

export class TokenSource {
	private readonly key: string;

	constructor(private readonly app: App) {
		// The secret is part of the key, so that a wrong one never gets the right one's token.
		this.key = createHash('sha256').update(JSON.stringify(app)).digest('hex');
	}

	/** A valid token other than `rejected`. */
	async get(http: Http, rejected?: string): Promise<string> {
		const held = tokens.get(this.key);
		const token = held && (await this.settle(held));
		if (token && token.value !== rejected && Date.now() < token.renewAt) return token.value;

		let renewal = tokens.get(this.key);
		if (!renewal || renewal === held) {
			if (tokens.size >= MAX_APPS) tokens.clear();
			tokens.set(this.key, (renewal = fetchToken(this.app, http)));
		}
		return (await this.settle(renewal)).value;
	}

	forget(): void {
		tokens.delete(this.key);
	}

	private async settle(pending: Promise<Token>): Promise<Token> {
		const token = await attempt(async () => await pending);
		if (!(token instanceof PayPalError)) return token;
		if (tokens.get(this.key) === pending) this.forget();
		// Whatever became of the token's call, the call that needed it was never made.
		throw token.facts.outcome === 'unknown'
			? new PayPalError(token.message, { ...token.facts, outcome: 'notDone' })
			: token;
	}
}
