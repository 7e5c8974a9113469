import type { Icon, ICredentialType, INodeProperties } from 'n8n-workflow';
import { environmentFields } from './environment';

export class PayPalInvoicingRestApi implements ICredentialType {
	name = 'payPalInvoicingRestApi';

	displayName = 'PayPal Invoicing REST API';

	icon: Icon = {
		light: 'file:../nodes/icons/invoice.svg',
		dark: 'file:../nodes/icons/invoice.dark.svg',
	};

	documentationUrl = 'https://www.npmjs.com/package/n8n-nodes-paypal-invoicing#set-up-a-credential';

	properties: INodeProperties[] = [
		...environmentFields,
		{
			displayName: 'Client ID',
			name: 'clientId',
			type: 'string',
			default: '',
			required: true,
			description:
				"From Apps & Credentials in PayPal's developer dashboard. The app needs the Invoicing feature.",
		},
		{
			displayName: 'Client Secret',
			name: 'clientSecret',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			required: true,
		},
		{
			displayName: 'Merchant Email',
			name: 'merchantEmail',
			type: 'string',
			default: '',
			placeholder: 'e.g. billing@example.com',
			description:
				"The address of your PayPal account to show on invoices. Leave empty for the account's main one.",
		},
	];
}
