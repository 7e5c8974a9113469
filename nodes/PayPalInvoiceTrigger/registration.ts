import type { IHookFunctions } from 'n8n-workflow';
import { DISPUTE_EVENTS } from '../invoice/event';
import type { RestClient } from '../paypal/rest/client';
import { RestDisputes } from '../paypal/rest/disputes';
import {
	adopt,
	eventTypesFor,
	listRegistrations,
	register,
	type Registration,
	unregister,
} from '../paypal/rest/webhooks/registration';
import { Sender } from '../paypal/transport/sender';
import { isStartingUp } from '../shared/activation';
import { explain, toActivationError } from '../shared/nodeError';
import { chosenEvents, ipnSettings, restClient, usesIpn, webhookIdKey } from './settings';

interface Hook {
	client: RestClient;
	url: string;
	eventTypes: string[];
	remember(id: string | undefined): void;
	find(): Promise<Registration | undefined>;
}

/** Whether n8n is taking up a trigger that was registered before it started. */
function isResuming(context: IHookFunctions): boolean {
	return (
		isStartingUp(context) && Boolean(context.getWorkflowStaticData('node')[webhookIdKey(context)])
	);
}

async function hookOf(context: IHookFunctions): Promise<Hook> {
	// Retries would hold up n8n's start.
	const sender = new Sender(context.helpers, { timeoutMs: 20_000, retries: !isResuming(context) });
	const client = await restClient(context, sender);
	const url = context.getNodeWebhookUrl('default') ?? '';
	const stored = context.getWorkflowStaticData('node');
	const key = webhookIdKey(context);
	return {
		client,
		url,
		eventTypes: eventTypesFor(chosenEvents(context)),
		remember: (id) => void (stored[key] = id),
		async find() {
			const all = await listRegistrations(client);
			// A changed WEBHOOK_URL cannot be told from a copy of the instance, so the stored ID proves nothing.
			const former = all.find((other) => other.id === stored[key] && other.url !== url);
			if (former) {
				context.logger.warn(
					`PayPal Invoice Trigger leaves the webhook for ${new URL(former.url).origin} alone. If no n8n runs there any more, delete it in PayPal's developer dashboard.`,
				);
			}
			return all.find((other) => other.url === url);
		},
	};
}

async function explaining(context: IHookFunctions, work: () => Promise<boolean>): Promise<boolean> {
	try {
		return await work();
	} catch (error) {
		throw toActivationError(context.getNode(), error);
	}
}

async function adoptExisting(context: IHookFunctions): Promise<boolean> {
	const hook = await hookOf(context);
	// Without the feature PayPal would take the registration and deliver no dispute.
	if (chosenEvents(context).some((event) => DISPUTE_EVENTS.includes(event)))
		await new RestDisputes(hook.client).changedSince(Date.now());
	const existing = await hook.find();
	if (existing) await adopt(hook.client, existing, hook.eventTypes);
	hook.remember(existing?.id);
	return existing !== undefined;
}

export async function findRegistration(context: IHookFunctions): Promise<boolean> {
	return await explaining(context, async () => {
		if (usesIpn(context)) {
			// IPN has nothing to register, but bad settings should stop activation, not a payment.
			ipnSettings(context);
			return true;
		}
		if (!isResuming(context)) return await adoptExisting(context);
		// On an error n8n would stop listening and remove a registration that most likely works.
		return await adoptExisting(context).catch((error: unknown) => {
			context.logger.warn(
				`PayPal Invoice Trigger could not check its webhook, and keeps listening: ${explain(error).message}`,
			);
			return true;
		});
	});
}

export async function createRegistration(context: IHookFunctions): Promise<boolean> {
	return await explaining(context, async () => {
		if (usesIpn(context)) return true;
		const hook = await hookOf(context);
		hook.remember(await register(hook.client, hook.url, hook.eventTypes));
		return true;
	});
}

export async function removeRegistration(context: IHookFunctions): Promise<boolean> {
	return await explaining(context, async () => {
		if (usesIpn(context)) return true;
		const hook = await hookOf(context);
		const existing = await hook.find();
		if (existing) await unregister(hook.client, existing.id);
		hook.remember(undefined);
		return true;
	});
}
