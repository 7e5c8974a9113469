import type { INodeProperties } from 'n8n-workflow';

export const environmentFields: INodeProperties[] = [
	{
		displayName: 'Environment',
		name: 'environment',
		type: 'options',
		options: [
			{
				name: 'Sandbox',
				value: 'sandbox',
				description: "PayPal's test system. Nobody is really billed.",
			},
			{ name: 'Live', value: 'live', description: 'Real invoices to real customers' },
			{
				name: 'Custom',
				value: 'custom',
				description: 'Another address, such as a simulator or a proxy',
			},
		],
		default: 'sandbox',
	},
	{
		displayName: 'Base URL',
		name: 'baseUrl',
		type: 'string',
		default: '',
		required: true,
		placeholder: 'e.g. http://127.0.0.1:4010',
		description:
			'The address that your secrets are sent to. It must use HTTPS, unless it is on this computer.',
		displayOptions: { show: { environment: ['custom'] } },
	},
];
