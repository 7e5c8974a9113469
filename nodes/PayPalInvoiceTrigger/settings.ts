import type { IHookFunctions, IWebhookFunctions } from 'n8n-workflow';
import type { EventName } from '../invoice/event';
import { Problems } from '../invoice/input/problems';
import { type IpnSettings, verifyUrlOf } from '../paypal/classic/ipn/receive';
import { RestClient } from '../paypal/rest/client';
import type { Sender } from '../paypal/transport/sender';
import { listOf, readEmail } from '../reading/texts';
import { CREDENTIAL_TYPES } from '../shared/connect';

type Context = IHookFunctions | IWebhookFunctions;

export function usesIpn(context: Context): boolean {
	return context.getNodeParameter('source') === 'ipn';
}

export function isTest(context: Context): boolean {
	return context.getMode() === 'manual';
}

export function chosenEvents(context: Context): EventName[] {
	return context.getNodeParameter('events', []) as EventName[];
}

export function ipnSettings(context: Context): IpnSettings {
	const problems = new Problems();
	const emails = listOf(readEmail)(context.getNodeParameter('merchantEmails', ''), {
		timezone: 'UTC',
	});
	const merchantEmails = problems.take('merchantEmails', emails);
	if (merchantEmails?.length === 0)
		problems.add('merchantEmails', "is empty. Enter your PayPal account's email addresses.");
	problems.throwIfAny();
	const environment = context.getNodeParameter('environment');
	return {
		merchantEmails: merchantEmails ?? [],
		isLive: environment === 'live',
		verifyUrl: verifyUrlOf(environment, context.getNodeParameter('baseUrl', '')),
	};
}

export async function restClient(context: Context, sender: Sender): Promise<RestClient> {
	return new RestClient(await context.getCredentials(CREDENTIAL_TYPES.rest), sender);
}

/** Where the registration's ID is kept in static data. The test URL has one of its own. */
export function webhookIdKey(context: Context): 'testWebhookId' | 'webhookId' {
	return isTest(context) ? 'testWebhookId' : 'webhookId';
}
