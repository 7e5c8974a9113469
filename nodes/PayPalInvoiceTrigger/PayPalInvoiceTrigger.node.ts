import {
	type IExecuteFunctions,
	type IHookFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
	type ITriggerFunctions,
	type ITriggerResponse,
	type IWebhookFunctions,
	type IWebhookResponseData,
	NodeConnectionTypes,
} from 'n8n-workflow';
import { testRest } from '../shared/credentialTest';
import { makeSearchable } from '../shared/history';
import { triggerFields } from './fields';
import { receive } from './receive';
import { createRegistration, findRegistration, removeRegistration } from './registration';
import { withoutRepeats } from './repeats';
import { watchForStop } from './stopping';

export class PayPalInvoiceTrigger implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'PayPal Invoice Trigger',
		name: 'payPalInvoiceTrigger',
		icon: { light: 'file:../icons/invoice.svg', dark: 'file:../icons/invoice.dark.svg' },
		group: ['trigger'],
		// Only for version 1 does n8n honour `options.binaryData` and leave the body unparsed.
		version: 1,
		subtitle: '={{ $parameter["events"].join(", ") || "all events" }}',
		// The node picker shows this on the card of the whole package.
		description:
			'Bill orders with PayPal invoices, act when they are paid, and keep your books in step',
		defaults: { name: 'PayPal Invoice Trigger' },
		builderHint: {
			searchHint:
				'Needs a public HTTPS address. For overdue invoices, or where seconds do not matter, use the PayPal Invoice Poll Trigger. An event names its deal in deduplicationKey, and its order in order.id.',
		},
		inputs: [],
		outputs: [NodeConnectionTypes.Main],
		credentials: [
			{
				name: 'payPalInvoicingRestApi',
				required: true,
				testedBy: 'testRest',
				displayOptions: { show: { source: ['webhook'] } },
			},
		],
		// Only with `responseData` empty does n8n read `webhookResponse`, which receive.ts depends on.
		webhooks: [
			{
				name: 'default',
				httpMethod: 'POST',
				responseMode: 'onReceived',
				responseData: '',
				path: 'webhook',
			},
		],
		properties: triggerFields,
	};

	methods = { credentialTest: { testRest } };

	webhookMethods = {
		default: {
			async checkExists(this: IHookFunctions): Promise<boolean> {
				return await findRegistration(this);
			},
			async create(this: IHookFunctions): Promise<boolean> {
				return await createRegistration(this);
			},
			async delete(this: IHookFunctions): Promise<boolean> {
				return await removeRegistration(this);
			},
		},
	};

	async trigger(this: ITriggerFunctions): Promise<ITriggerResponse> {
		return watchForStop(this);
	}

	async webhook(this: IWebhookFunctions): Promise<IWebhookResponseData> {
		return await receive(this);
	}

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		const items = await withoutRepeats(this);
		makeSearchable(
			this,
			items.map(({ json }) => json),
		);
		return [items];
	}
}
