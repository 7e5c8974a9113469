import type { Verdict } from '../../../invoice/event';
import { attempt, PayPalError } from '../../errors';
import { baseUrlOf } from '../../transport/origin';
import type { Sender } from '../../transport/sender';
import { decodeIpn } from './decode';
import { ipnEvent, isForMerchant } from './event';

const HOSTS = { sandbox: 'ipnpb.sandbox.paypal.com', live: 'ipnpb.paypal.com' };

export interface IpnSettings {
	verifyUrl: string;
	isLive: boolean;
	merchantEmails: string[];
}

export function verifyUrlOf(environment: unknown, baseUrl: unknown): string {
	return `${baseUrlOf({ environment, baseUrl }, HOSTS)}/cgi-bin/webscr`;
}

export async function receiveIpn(
	body: Buffer,
	settings: IpnSettings,
	sender: Sender,
): Promise<Verdict> {
	const message = decodeIpn(body);
	if (settings.isLive && message.test_ipn === '1') {
		return {
			kind: 'ignored',
			reason: "The message is from PayPal's sandbox, but the trigger's Environment is Live.",
		};
	}

	// No Content-Type is set: given the form type, n8n's helper parses the bytes, which fails.
	// Without one, axios sends that same type and leaves them alone.
	const postBack = Buffer.concat([Buffer.from('cmd=_notify-validate&'), body]);
	const headers = { 'User-Agent': 'n8n-nodes-paypal-invoicing' };
	const reply = await attempt(
		async () =>
			await sender.read(
				async (http) =>
					await http({ method: 'POST', url: settings.verifyUrl, headers, body: postBack }),
			),
	);
	if (reply instanceof PayPalError)
		return { kind: 'undecided', reason: `The message could not be verified: ${reply.message}.` };
	const word = reply.status === 200 ? reply.body.toString().trim() : '';
	if (word === 'INVALID') {
		return {
			kind: 'forged',
			reason:
				"PayPal did not send this message (INVALID). If it is a test of yours, check the trigger's Environment.",
		};
	}
	if (word !== 'VERIFIED')
		return {
			kind: 'undecided',
			reason: `PayPal answered neither VERIFIED nor INVALID (HTTP ${reply.status}).`,
		};

	const event = ipnEvent(message);
	if (!event) return { kind: 'ignored', reason: 'The message is not an event of an invoice.' };
	if (!isForMerchant(message, settings.merchantEmails)) {
		return {
			kind: 'ignored',
			reason:
				"The message is for another merchant: its receiver is not among the trigger's Merchant Emails.",
		};
	}
	return { kind: 'event', event };
}
