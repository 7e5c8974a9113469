import { createHash } from 'node:crypto';

import { countAt, parseTree, textAt } from '../../reading/json';
import { Cache } from '../cache';
import { attempt, PayPalError, refusedError } from '../errors';
import type { Http, HttpRequest } from '../transport/http';
import { baseUrlOf, requiredSetting } from '../transport/origin';
import { unreadable } from '../transport/replies';

export interface App {
	baseUrl: string;
	clientId: string;
	clientSecret: string;
}

export interface Token {
	value: string;
	/** What it may be used for, if PayPal says. */
	scope?: string;
	renewAt: number;
}

const RENEWAL_MARGIN_MS = 60_000;
const MAX_APPS = 1000;

/** Shared by every item and run in this process. A pending fetch is shared too. */
const tokens = new Cache<{ pending?: Promise<Token> }>(MAX_APPS);

const HOSTS = { sandbox: 'api-m.sandbox.paypal.com', live: 'api-m.paypal.com' };

export function appOf(credential: unknown): App {
	return {
		baseUrl: baseUrlOf(credential, HOSTS),
		clientId: requiredSetting(credential, 'clientId', 'Client ID'),
		clientSecret: requiredSetting(credential, 'clientSecret', 'Client Secret'),
	};
}

function tokenRequest(
	{ baseUrl, clientId, clientSecret }: App,
	path: string,
	form: Record<string, string>,
): HttpRequest {
	return {
		method: 'POST',
		url: `${baseUrl}/v1/oauth2/token${path}`,
		headers: {
			Authorization: `Basic ${Buffer.from(`${clientId}:${clientSecret}`).toString('base64')}`,
			'Content-Type': 'application/x-www-form-urlencoded; charset=UTF-8',
			Accept: 'application/json',
		},
		body: Buffer.from(new URLSearchParams(form).toString()),
	};
}

export async function fetchToken(app: App, http: Http): Promise<Token> {
	const reply = await http(tokenRequest(app, '', { grant_type: 'client_credentials' }));
	const body = parseTree(reply.body.toString());
	if (reply.status === 401 || textAt(body, 'error') === 'invalid_client') {
		throw refusedError(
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
	return {
		value,
		scope: textAt(body, 'scope'),
		renewAt: Date.now() + Math.max(lifetimeMs / 2, lifetimeMs - RENEWAL_MARGIN_MS),
	};
}

export class TokenSource {
	private readonly slot: { pending?: Promise<Token> };
	private ending?: { value: string; done: Promise<unknown> };

	constructor(private readonly app: App) {
		// The secret is part of the key, so that a wrong one never gets the right one's token.
		this.slot = tokens.obtain(
			createHash('sha256').update(JSON.stringify(app)).digest('hex'),
			() => ({}),
		);
	}

	/** A valid token other than `rejected`. */
	async get(http: Http, rejected?: string): Promise<Token> {
		const held = this.slot.pending;
		const token = held && (await this.settle(held));
		if (token && token.value !== rejected && Date.now() < token.renewAt) return token;

		let renewal = this.slot.pending;
		if (!renewal || renewal === held) renewal = this.slot.pending = fetchToken(this.app, http);
		return await this.settle(renewal);
	}

	/**
	 * PayPal hands out one token for hours, with the permissions that it began with. So this ends it
	 * and gives a really new one: once for each run, and undefined after that.
	 */
	async replace(http: Http, { value }: Token): Promise<Token | undefined> {
		const request = tokenRequest(this.app, '/terminate', {
			token: value,
			token_type_hint: 'ACCESS_TOKEN',
		});
		this.ending ??= { value, done: attempt(async () => await http(request)) };
		if (this.ending.value !== value) return undefined;
		await this.ending.done;
		return await this.get(http, value);
	}

	private async settle(pending: Promise<Token>): Promise<Token> {
		const token = await attempt(async () => await pending);
		if (!(token instanceof PayPalError)) return token;
		if (this.slot.pending === pending) this.slot.pending = undefined;
		// Whatever became of the token's call, the call that needed it was never made.
		throw token.facts.outcome === 'unknown'
			? new PayPalError(token.message, { ...token.facts, outcome: 'notDone' })
			: token;
	}
}
