import {
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
	type IPollFunctions,
	NodeConnectionTypes,
} from 'n8n-workflow';
import { authenticationFields } from '../shared/connect';
import { testClassic, testRest } from '../shared/credentialTest';
import { toActivationError } from '../shared/nodeError';
import { pollFields } from './fields';
import { poll } from './poll';

export class PayPalInvoicePollTrigger implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'PayPal Invoice Poll Trigger',
		name: 'payPalInvoicePollTrigger',
		icon: { light: 'file:../icons/invoice.svg', dark: 'file:../icons/invoice.dark.svg' },
		group: ['trigger'],
		version: 1,
		subtitle: '={{ $parameter["events"].join(", ") || "all events" }}',
		description:
			'Starts the workflow when a PayPal invoice is paid, refunded or overdue. It needs no public address.',
		defaults: { name: 'PayPal Invoice Poll Trigger' },
		builderHint: {
			searchHint:
				'The usual trigger for PayPal invoices: it catches up after downtime. Give it a workflow of its own. An event names its deal in deduplicationKey, and its order in order.id.',
		},
		polling: true,
		inputs: [],
		outputs: [NodeConnectionTypes.Main],
		credentials: [
			{
				name: 'payPalInvoicingRestApi',
				required: true,
				testedBy: 'testRest',
				displayOptions: { show: { authentication: ['rest'] } },
			},
			{
				name: 'payPalInvoicingClassicApi',
				required: true,
				testedBy: 'testClassic',
				displayOptions: { show: { authentication: ['classic'] } },
			},
		],
		properties: [...authenticationFields, ...pollFields],
	};

	methods = { credentialTest: { testClassic, testRest } };

	async poll(this: IPollFunctions): Promise<INodeExecutionData[][] | null> {
		const events = await poll(this).catch((error: unknown) =>
			Promise.reject(toActivationError(this.getNode(), error)),
		);
		return events.length > 0
			? [events.map((event) => ({ json: { ...event, isTest: this.getMode() === 'manual' } }))]
			: null;
	}
}
