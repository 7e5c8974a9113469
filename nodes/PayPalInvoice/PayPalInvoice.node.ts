import {
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
	NodeConnectionTypes,
} from 'n8n-workflow';
import { authenticationFields } from '../shared/connect';
import { testClassic, testRest } from '../shared/credentialTest';
import { searchInvoices, searchSeries, searchTemplates } from './methods/listSearch';
import { chosenOperation, operationProperties } from './operations';
import { runOperation } from './run/runOperation';
import { NEWEST_VERSION, VERSIONS } from './versions';

export class PayPalInvoice implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'PayPal Invoice',
		name: 'payPalInvoice',
		icon: { light: 'file:../icons/invoice.svg', dark: 'file:../icons/invoice.dark.svg' },
		group: ['output'],
		version: VERSIONS,
		defaultVersion: NEWEST_VERSION,
		subtitle: '={{ $parameter["operation"] + ": " + $parameter["resource"] }}',
		description: 'Send, track and reconcile PayPal invoices',
		defaults: { name: 'PayPal Invoice' },
		usableAsTool: true,
		builderHint: {
			searchHint:
				'To bill an order from a shop, CRM or accounting node, use createAndSend with inputMode "order" and map nothing. In other modes, always map deduplicationKey to the ID of the deal, or a second run bills again. Reconcile takes an export as a file and finds its columns itself.',
		},
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main],
		// Preview needs none, so neither is required. A second entry for Preview would make the editor list each credential twice.
		credentials: [
			{
				name: 'payPalInvoicingRestApi',
				required: false,
				testedBy: 'testRest',
				displayOptions: { show: { authentication: ['rest'] } },
			},
			{
				name: 'payPalInvoicingClassicApi',
				required: false,
				testedBy: 'testClassic',
				displayOptions: { show: { authentication: ['classic'] } },
			},
		],
		properties: [...authenticationFields, ...operationProperties],
	};

	methods = {
		credentialTest: { testClassic, testRest },
		listSearch: { searchInvoices, searchSeries, searchTemplates },
	};

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return [await runOperation(this, chosenOperation(this))];
	}
}
