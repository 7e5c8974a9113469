import {
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
	NodeConnectionTypes,
} from 'n8n-workflow';
import { testClassic, testRest } from '../shared/credentialTest';
import { chosenOperation, operationProperties } from './actions';
import { searchInvoices, searchTemplates } from './methods/listSearch';
import { runOperation } from './run/runOperation';

export class PayPalInvoice implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'PayPal Invoice',
		name: 'payPalInvoice',
		icon: { light: 'file:../icons/invoice.svg', dark: 'file:../icons/invoice.dark.svg' },
		group: ['output'],
		version: [1, 1.1],
		defaultVersion: 1.1,
		subtitle: '={{ $parameter["operation"] + ": " + $parameter["resource"] }}',
		description: 'Send, track and reconcile PayPal invoices',
		defaults: { name: 'PayPal Invoice' },
		usableAsTool: true,
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main],
		credentials: [
			{
				name: 'payPalInvoicingRestApi',
				required: true,
				testedBy: 'testRest',
				displayOptions: { show: { authentication: ['rest'] }, hide: { operation: ['preview'] } },
			},
			{
				name: 'payPalInvoicingClassicApi',
				required: true,
				testedBy: 'testClassic',
				displayOptions: { show: { authentication: ['classic'] }, hide: { operation: ['preview'] } },
			},
		],
		properties: [
			{
				displayName: 'Authentication',
				name: 'authentication',
				type: 'options',
				noDataExpression: true,
				options: [
					{
						name: 'REST (Client ID and Secret)',
						value: 'rest',
						description: "PayPal's current API",
					},
					{
						name: 'Classic (API Username and Password)',
						value: 'classic',
						description: 'Deprecated by PayPal',
					},
				],
				default: 'rest',
			},
			{
				displayName:
					'PayPal has deprecated the Classic API, and may turn it off. To move to REST, choose a REST credential for the same account.',
				name: 'classicNotice',
				type: 'notice',
				default: '',
				displayOptions: { show: { authentication: ['classic'] } },
			},
			...operationProperties,
		],
	};

	methods = {
		credentialTest: { testClassic, testRest },
		listSearch: { searchInvoices, searchTemplates },
	};

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return [await runOperation(this, chosenOperation(this))];
	}
}
