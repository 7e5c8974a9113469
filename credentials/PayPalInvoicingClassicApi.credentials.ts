import type { Icon, ICredentialType, INodeProperties } from 'n8n-workflow';
import { environmentFields } from './environment';

export class PayPalInvoicingClassicApi implements ICredentialType {
	name = 'payPalInvoicingClassicApi';

	displayName = 'PayPal Invoicing Classic API';

	icon: Icon = {
		light: 'file:../nodes/icons/invoice.svg',
		dark: 'file:../nodes/icons/invoice.dark.svg',
	};

	documentationUrl = 'https://www.npmjs.com/package/n8n-nodes-paypal-invoicing#set-up-a-credential';

	properties: INodeProperties[] = [
		{
			displayName:
				'PayPal has closed the Classic API to new users. Unless your account already uses it, choose a REST credential.',
			name: 'deprecationNotice',
			type: 'notice',
			default: '',
		},
		...environmentFields,
		{
			displayName: 'Merchant Email',
			name: 'merchantEmail',
			type: 'string',
			default: '',
			required: true,
			placeholder: 'e.g. billing@example.com',
			description: 'The address of the PayPal account that sends the invoices',
		},
		{
			displayName: 'Sign In With',
			name: 'authMethod',
			type: 'options',
			options: [
				{ name: 'API Signature', value: 'signature' },
				{ name: 'API Certificate', value: 'certificate' },
			],
			default: 'signature',
		},
		{
			displayName: 'API Username',
			name: 'userId',
			type: 'string',
			default: '',
			required: true,
			placeholder: 'e.g. billing_api1.example.com',
			description:
				"The user ID under API Access in your PayPal account's settings. It is not your login.",
		},
		{
			displayName: 'API Password',
			name: 'password',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			required: true,
		},
		// eslint-disable-next-line @n8n/community-nodes/credential-unnecessary-password -- it is a secret
		{
			displayName: 'Signature',
			name: 'signature',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			displayOptions: { show: { authMethod: ['signature'] } },
		},
		{
			displayName: 'Certificate',
			name: 'certificate',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			required: true,
			description: "The text of PayPal's certificate file, with its BEGIN and END lines",
			displayOptions: { show: { authMethod: ['certificate'] } },
		},
		{
			displayName: 'Private Key',
			name: 'privateKey',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			description: 'Leave empty if the text under Certificate holds the key too',
			displayOptions: { show: { authMethod: ['certificate'] } },
		},
		{
			displayName: 'Passphrase',
			name: 'passphrase',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			description: 'You need this only if the private key is encrypted',
			displayOptions: { show: { authMethod: ['certificate'] } },
		},
		{
			displayName: 'Application ID',
			name: 'appId',
			type: 'string',
			default: 'APP-80W284485P519543T',
			required: true,
			description:
				"The prefilled ID is the sandbox's. For Live, enter the one PayPal issued to you.",
		},
		{
			displayName:
				'Most accounts need nothing below this line. The next three fields are for invoicing on behalf of another merchant.',
			name: 'advancedNotice',
			type: 'notice',
			default: '',
		},
		{
			displayName: 'Subject',
			name: 'subject',
			type: 'string',
			default: '',
			description: 'The email address or phone number of a merchant who has given you API access',
		},
		{
			displayName: 'Access Token',
			name: 'accessToken',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			description: "A token from PayPal's Permissions service",
		},
		{
			displayName: 'Token Secret',
			name: 'tokenSecret',
			type: 'string',
			typeOptions: { password: true },
			default: '',
		},
		{
			displayName: 'Device IP Address',
			name: 'deviceIpAddress',
			type: 'string',
			default: '127.0.0.1',
			description: 'An IP address that is sent with every call, as PayPal requires',
		},
		{ displayName: 'Device ID', name: 'deviceId', type: 'string', default: '' },
		{
			displayName: 'Service Version',
			name: 'serviceVersion',
			type: 'string',
			default: '',
			placeholder: 'e.g. 1.12.0',
			description: "Leave empty for PayPal's current version",
		},
		{
			displayName: 'Request Format',
			name: 'requestFormat',
			type: 'options',
			options: [
				{ name: 'JSON', value: 'JSON' },
				{ name: 'Name-Value Pairs', value: 'NV' },
				{ name: 'SOAP 1.1', value: 'SOAP' },
				{ name: 'XML', value: 'XML' },
			],
			default: 'JSON',
			description: "How calls are written. The node's output is the same with each.",
		},
		{
			displayName: 'Response Format',
			name: 'responseFormat',
			type: 'options',
			options: [
				{ name: 'JSON', value: 'JSON' },
				{ name: 'Name-Value Pairs', value: 'NV' },
				{ name: 'XML', value: 'XML' },
			],
			default: 'JSON',
			displayOptions: { hide: { requestFormat: ['SOAP'] } },
		},
	];
}
