import { textAt } from '../../reading/json';
import { type Facts, PayPalError } from '../errors';
import { type HttpReply, TRY_LATER } from './http';

/** A timeout, and a conflict with an earlier copy of the same request. */
const MAY_BE_UNDER_WAY = new Set([408, 409]);

/** PayPal publishes no rate, and may not say how long to wait. */
const THROTTLED_WAIT_MS = 30_000;

function retryAfterMs(reply: HttpReply): number | undefined {
	const value = textAt(reply.headers, 'retry-after')?.trim() ?? '';
	const ms = /^\d+(\.\d+)?$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
	return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}

/** What the HTTP status alone says of a failed call. Only a 4xx proves that nothing was done. */
export function statusFacts(reply: HttpReply): Facts {
	const { status } = reply;
	const common = { httpStatus: status, retryAfterMs: retryAfterMs(reply) };
	if (status === 429) {
		return {
			...common,
			retryAfterMs: common.retryAfterMs ?? THROTTLED_WAIT_MS,
			outcome: 'notDone',
			kind: 'throttled',
			fix: 'Lower Concurrency in Options, or try again later.',
		};
	}
	if (status === 406)
		return {
			...common,
			outcome: 'refused',
			fix: "Nothing was done. PayPal would not answer in the format that was asked for, which usually means that a proxy has changed the request's Accept header. Ask n8n's administrator to check that.",
		};
	if (status >= 400 && status < 500 && !MAY_BE_UNDER_WAY.has(status)) {
		return {
			...common,
			outcome: 'refused',
			fix: "Check the credential's Environment, and any proxy or firewall in between.",
		};
	}
	return { ...common, outcome: 'unknown', fix: TRY_LATER };
}

/** The error for a reply that is not the message expected. It quotes nothing of the reply. */
export function unreadable(
	reply: HttpReply,
	what = 'a reply that is cut off or unreadable',
): PayPalError {
	const { status, body } = reply;
	let got = what;
	if (status === 429) got = 'a request to slow down';
	else if (status >= 300 && status < 400) got = 'a redirect, which is never followed';
	else if (/<(!doctype html|html|body)\b/i.test(body.toString('latin1', 0, 1000)))
		got = 'an HTML page instead of data';
	else if (body.length === 0) got = 'an empty reply';
	return new PayPalError(`PayPal answered with ${got} (HTTP ${status})`, statusFacts(reply));
}
