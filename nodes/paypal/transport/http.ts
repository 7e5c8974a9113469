import type {
	ICredentialTestFunctions,
	IHttpRequestMethods,
	IN8nHttpFullResponse,
	RequestHelperFunctions,
} from 'n8n-workflow';

import { textAt } from '../../reading/json';
import { PayPalError, refusedError } from '../errors';

export interface HttpRequest {
	method: IHttpRequestMethods;
	url: string;
	headers: Record<string, string>;
	/** Bytes, as n8n's helper and axios each rework a body given as text. */
	body?: Buffer;
	clientCertificate?: { cert: string; key: string; passphrase?: string };
}

export interface HttpReply {
	status: number;
	headers: Record<string, unknown>;
	body: Buffer;
}

/** Makes one call, follows no redirect, and throws only when there is no whole reply. */
export type Http = (request: HttpRequest) => Promise<HttpReply>;

export type Helpers =
	ICredentialTestFunctions['helpers'] | Pick<RequestHelperFunctions, 'httpRequest' | 'request'>;

const NEVER_CONNECTED = new Set(['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN']);
const BAD_CERTIFICATE = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY|UNKNOWN_CA|HANDSHAKE_FAILURE|^ERR_OSSL/;
export const TRY_LATER = 'Try again later. If it lasts, check the network between n8n and PayPal.';

export function stopped(outcome: 'refused' | 'unknown'): PayPalError {
	return new PayPalError('The execution was stopped', { outcome, fix: 'Run it again to finish.' });
}

/** Takes only the code from the helper's error: the rest of it holds the request's secrets. */
function networkError(error: unknown, url: string): PayPalError {
	const { host } = new URL(url);
	const code =
		textAt(error, 'code') ?? textAt(error, 'cause', 'code') ?? textAt(error, 'name') ?? 'no code';
	if (BAD_CERTIFICATE.test(code)) {
		return refusedError(
			`No secure connection to ${host} could be made (${code})`,
			"Check the credential's certificate, private key and passphrase, and any proxy in between.",
			{ kind: 'denied' },
		);
	}
	if (/ssrf/i.test(code)) {
		return refusedError(
			`This n8n does not allow requests to ${host}`,
			"Ask n8n's administrator to allow that address.",
			{ kind: 'denied' },
		);
	}
	if (NEVER_CONNECTED.has(code) || textAt(error, 'cause', 'syscall') === 'connect') {
		return new PayPalError(`${host} could not be reached (${code})`, {
			outcome: 'notDone',
			fix: TRY_LATER,
		});
	}
	return new PayPalError(
		`The connection to PayPal was cut off before its reply was complete (${code})`,
		{ outcome: 'unknown', fix: TRY_LATER },
	);
}

async function viaHelpers(
	helpers: Helpers,
	request: HttpRequest,
	timeout: number,
	abortSignal: AbortSignal,
): Promise<HttpReply> {
	const { method, url, headers, body, clientCertificate } = request;
	// n8n gives a credential test only the older helper, and on 1.x only that one takes a certificate.
	const reply = (
		'httpRequest' in helpers && !clientCertificate
			? await helpers.httpRequest({
					method,
					url,
					headers,
					body,
					abortSignal,
					encoding: 'arraybuffer',
					returnFullResponse: true,
					ignoreHttpStatusErrors: true,
					disableFollowRedirect: true,
				})
			: await helpers.request({
					method,
					url,
					headers,
					body,
					timeout,
					agentOptions: clientCertificate,
					encoding: null,
					json: false,
					resolveWithFullResponse: true,
					simple: false,
					followRedirect: false,
				})
	) as IN8nHttpFullResponse;
	const bytes = Buffer.isBuffer(reply.body)
		? reply.body
		: Buffer.from(typeof reply.body === 'string' ? reply.body : '');
	return { status: reply.statusCode, headers: reply.headers, body: bytes };
}

/** HTTP through n8n's helpers, which apply the instance's proxy and address policy. */
export function n8nHttp(helpers: Helpers, timeoutMs: number, stop?: AbortSignal): Http {
	// One listener serves all calls, as Node warns of a leak past ten.
	const onStop = new Set<() => void>();
	stop?.addEventListener('abort', () => onStop.forEach((abort) => abort()), { once: true });

	return async (request) => {
		if (stop?.aborted) throw stopped('refused');
		// The helper's own timeout restarts with every byte; this one covers the whole call.
		const deadline = AbortSignal.timeout(timeoutMs);
		const call = new AbortController();
		let abort = (): void => undefined;
		const aborted = new Promise<never>((_, reject) => {
			abort = () => {
				const late = `PayPal did not answer within ${timeoutMs / 1000} seconds`;
				reject(
					stop?.aborted
						? stopped('unknown')
						: new PayPalError(late, { outcome: 'unknown', fix: TRY_LATER }),
				);
				call.abort();
			};
		});
		deadline.addEventListener('abort', abort);
		onStop.add(abort);
		try {
			const reply = viaHelpers(helpers, request, timeoutMs, call.signal);
			return await Promise.race([
				aborted,
				reply.catch((error: unknown) => Promise.reject(networkError(error, request.url))),
			]);
		} finally {
			deadline.removeEventListener('abort', abort);
			onStop.delete(abort);
		}
	};
}
