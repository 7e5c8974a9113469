import type { Receipt } from '../../invoice/model';
import { isRecord, listAt, parseTree, textAt } from '../../reading/json';
import { redact, refusedError } from '../errors';
import type { Http, HttpReply, HttpRequest } from '../transport/http';
import { setting } from '../transport/origin';
import { unreadable } from '../transport/replies';
import type { Sender } from '../transport/sender';
import { restError } from './errors';
import { featureFor } from './features';
import { appOf, TokenSource, type App, type Token } from './tokens';

export interface Answer extends Receipt {
	status: number;
}

export interface Call {
	method: HttpRequest['method'];
	path: string;
	body?: object;
	/** For the calls that PayPal makes once for each such ID. */
	requestId?: string;
	/** Gives the reply's content, or undefined if it is not whole. Without it any JSON, or none, will do. */
	accept?: (json: unknown, bytes: Buffer) => unknown;
}

/** For `Call.accept`: JSON that has one of these keys. */
export function having(...keys: string[]): Call['accept'] {
	return (json) => (isRecord(json) && keys.some((key) => key in json) ? json : undefined);
}

/** For `Call.accept`: any JSON object, as PayPal leaves out a list that is empty. */
export const anyObject: Call['accept'] = (json) => (isRecord(json) ? json : undefined);

/** For `Call.accept`: PayPal leaves out an empty list, so `{}` is a page; an error with status 200 is not. */
export const anyPage: Call['accept'] = (json) =>
	isRecord(json) && !('debug_id' in json) ? json : undefined;

/** A create answers with what it made, or with only a link to it. */
export function createdId(reply: unknown): string | undefined {
	const href = textAt(reply, 'href') ?? textAt(listAt(reply, 'links')[0], 'href') ?? '';
	return textAt(reply, 'id') ?? /[/-]invoices\/([\w-]+)/.exec(href)?.[1];
}

/** For `Call.accept`: the reply to a create. */
export const namingId: Call['accept'] = (json) => (createdId(json) ? json : undefined);

/** A user's text as one segment of a path. */
export function segment(id: string): string {
	// Encoded or not, a URL takes these two as steps between folders.
	if (id === '.' || id === '..')
		throw refusedError(`"${id}" is not an ID`, 'Copy the ID from PayPal, or pick from the list.');
	return encodeURIComponent(id);
}

export class RestClient {
	readonly merchantEmail: string;
	readonly isCustom: boolean;
	/** Where the pages for people are. */
	readonly siteUrl: string;
	readonly app: App;
	private readonly tokens: TokenSource;

	constructor(
		credential: unknown,
		readonly sender: Sender,
	) {
		this.app = appOf(credential);
		this.siteUrl = this.app.baseUrl.replace(/\/\/api(-m)?\.(?=(sandbox\.)?paypal\.com$)/, '//www.');
		this.merchantEmail = setting(credential, 'merchantEmail');
		this.isCustom = setting(credential, 'environment') === 'custom';
		this.tokens = new TokenSource(this.app);
	}

	async read(call: Call): Promise<Answer> {
		return await this.sender.read(async (http) => await this.exchange(call, http));
	}

	async write(call: Call): Promise<Answer> {
		return await this.sender.write(async (http) => await this.exchange(call, http));
	}

	private async exchange(call: Call, http: Http): Promise<Answer> {
		const { method, path } = call;
		const body = Buffer.isBuffer(call.body)
			? call.body
			: call.body && Buffer.from(JSON.stringify(call.body));
		const sendWith = async (token: Token): Promise<HttpReply> => {
			const headers = {
				Authorization: `Bearer ${token.value}`,
				'Content-Type': 'application/json',
				Accept: 'application/json',
				Prefer: 'return=representation',
				...(call.requestId && { 'PayPal-Request-Id': call.requestId }),
			};
			return await http({ method, url: this.app.baseUrl + path, headers, body });
		};

		let token = await this.tokens.get(http);
		let reply = await sendWith(token);
		if (reply.status === 401)
			reply = await sendWith((token = await this.tokens.get(http, token.value)));
		const feature = reply.status === 403 ? featureFor(path) : undefined;
		if (feature && !token.scope?.includes(feature.scope)) {
			const fresh = await this.tokens.replace(http, token);
			if (fresh) reply = await sendWith((token = fresh));
		}

		const json = parseTree(reply.body.toString());
		if (reply.status >= 300)
			throw restError(reply, json, path, (words) =>
				redact(words, [this.app.clientSecret, token.value]),
			);
		const raw = call.accept ? call.accept(json, reply.body) : reply.body.length === 0 ? null : json;
		if (raw === undefined) throw unreadable(reply);
		return {
			status: reply.status,
			raw,
			warnings: [],
			correlationId: textAt(reply.headers, 'paypal-debug-id') ?? null,
		};
	}
}
